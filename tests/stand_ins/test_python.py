"""With a stand-in for a spoilt operation, a right Python solution gives the plan's answers."""

import ast

import pytest

from tests.command import NAMES, edited, reference_text
from tests.stand_ins.trial import (
    assignment_for,
    first_difference,
    loaded,
    remedies,
    solution,
    spoilt,
)

SOME = 60


def operations(kind):
    return list(assignment_for(kind).contract.operations)


def with_spoilt(kind, style, ops, how="stub"):
    files = solution(kind, style) if style else {f"{kind}.py": reference_text(kind)}
    for op in ops:
        files[f"{kind}.py"] = spoilt(files[f"{kind}.py"], op, how)
    return files


@pytest.mark.parametrize("kind", NAMES)
@pytest.mark.parametrize("how", [pytest.param("stub", marks=pytest.mark.slow), "absent"])
def test_the_stand_ins_alone_make_a_right_graph_of_bare_records(kind, how):
    ops = operations(kind)
    assert first_difference(kind, with_spoilt(kind, "camel_case", ops, how), ops, SOME) is None


@pytest.mark.parametrize(
    ("kind", "style", "op", "how"),
    [
        ("multilist", "camel_case", "search_node", "absent"),
        ("multilist", "slots_methods", "create_graph", "stub"),
        ("multilist", "slots_methods", "insert_node", 1),
        ("multilist", "slots_methods", "delete_node", "stub"),
        ("multilist", "indexed_properties", "create_graph", "stub"),
        ("multilist", "nested_private", "insert_edge", "stub"),
        ("multilist", "pascal_case", "insert_node", "stub"),
        ("multilist", "recursive", "insert_edge", "stub"),
        ("adjacency_list", "", "insert_directed_edge", "stub"),
        ("adjacency_list", "camel_case", "insert_directed_edge", 1),
        ("adjacency_list", "camel_case", "remove_edge", "stub"),
        ("adjacency_list", "generators", "insert_edge", "stub"),
        ("adjacency_list", "linked_lists", "insert_edge", "stub"),
        ("adjacency_list", "linked_lists", "reverse_direction", "stub"),
        ("adjacency_list", "nested_private", "Graph", "stub"),
        ("adjacency_list", "nested_private", "directed_edges", "stub"),
        ("adjacency_list", "pascal_case", "make_undirected", 0),
        ("adjacency_list", "properties", "insert_directed_edge", "stub"),
        ("adjacency_matrix", "camel_case", "Graph", "stub"),
        ("adjacency_matrix", "flat_array", "remove_edge", "stub"),
        ("adjacency_matrix", "generators", "vertices", "stub"),
        ("adjacency_matrix", "generators", "remove_vertex", "stub"),
        ("adjacency_matrix", "numpy_matrix", "insert_vertex", "stub"),
        ("adjacency_matrix", "properties", "replace_element", "stub"),
    ],
)
@pytest.mark.sampled(8)
def test_a_stand_in_keeps_the_students_own_invariants(kind, style, op, how):
    files = with_spoilt(kind, style, [op], how)
    assert first_difference(kind, files, [], SOME) is not None
    assert first_difference(kind, files, [op], SOME) is None


@pytest.mark.parametrize(
    ("kind", "op", "old", "new"),
    [
        ("multilist", "create_graph", "g.first = newGraphNode(x)", "g.frist = newGraphNode(x)"),
        ("multilist", "create_graph", "createGraph(x)", "createGraph()"),
        ("adjacency_list", "insert_vertex", "v = Vertex(o)", "while True: v = Vertex(o)"),
        ("adjacency_list", "insert_edge", "e = Edge(v, w, o, False)", "self._vertices.clear()"),
        ("adjacency_list", "insert_vertex", "self.iUn = set()", "self.iUn = self.iIn"),
        ("adjacency_list", "Graph", "self._edges = set()", "self._edges = self._vertices"),
        ("adjacency_matrix", "Graph", "[[None] * 4 for _ in range(4)]", "[[None] * 4] * 4"),
        ("adjacency_matrix", "Graph", "self._numEdges = 0", "self._numEdgs = 0"),
    ],
)
def test_what_a_broken_version_does_leaves_no_trace(kind, op, old, new):
    text = edited(solution(kind, "camel_case")[f"{kind}.py"], (old, new))
    assert first_difference(kind, {f"{kind}.py": text}, [op], SOME * 4) is None


def test_a_stand_in_does_not_make_up_for_its_callers_fault():
    text = solution("adjacency_list", "camel_case")["adjacency_list.py"]
    text = edited(
        text,
        (
            "def removeVertex(self, v):",
            "def removeVertex(self, v):\n        for w in self.adjacentVertices(v): w.degree += 1",
        ),
    )
    files = {"adjacency_list.py": spoilt(text, "remove_edge", "stub")}
    calls, _ = first_difference("adjacency_list", files, ["remove_edge"], SOME // 4)
    assert calls[-1].op == "remove_vertex"


def test_a_caller_may_direct_an_undirected_edge_through_a_stand_in():
    text = spoilt(reference_text("adjacency_list"), "set_direction_from", "stub")
    text += """
def directed(g, first, second, element):
    e = Edge(element, False, second, first)
    g._attach(e)
    g.set_direction_from(e, first)
    return e
Graph.insert_directed_edge = directed
"""
    files = {"adjacency_list.py": text}
    assert first_difference("adjacency_list", files, ["set_direction_from"], SOME * 4) is None


@pytest.mark.parametrize("how", ["stub", "absent"])
def test_the_undo_leaves_everything_as_it_was(how):
    ops = operations("multilist")
    with loaded("multilist", with_spoilt("multilist", "camel_case", ops[:2], how)) as (
        subject,
        replay,
    ):
        before = dict(subject.calls), dict(vars(subject.modules[0]))
        replay.remedy(remedies("multilist", ops))
        assert all(subject.calls[op] is not before[0].get(op) for op in ops)
        replay.remedy(remedies("multilist", []))
        assert (subject.calls, vars(subject.modules[0])) == before


@pytest.mark.parametrize("kind", NAMES)
def test_a_stand_in_holds_only_its_operation_and_what_that_calls(kind):
    contract = assignment_for(kind).contract
    for op in operations(kind):
        tree = ast.parse(contract.stand_in(op))
        defined = {node.name for node in tree.body if isinstance(node, ast.FunctionDef)}
        calls = (node.func for node in ast.walk(tree) if isinstance(node, ast.Call))
        assert defined <= {op, *(ast.unparse(callee).rpartition(".")[2] for callee in calls)}

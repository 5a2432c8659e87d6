"""What a draft makes of solutions in several styles. The solutions are model-written."""

import os
from pathlib import Path

import pytest
import yaml

from grader.contract.definitions import Function, Parameter
from grader.course.draft.naming import adds_edges
from grader.course.draft.run import study
from grader.course.draft.sources import read_sources
from grader.errors import UsageError
from tests.command import hand_in

CLASSES = Path(__file__).parent / "classes"
EXPLORING = {"explore": "breadth_first", "route": "shortest_path", "islands": "groups"}
SMALLEST = """
class Graph:
    def __init__(self):
        self.next = {}
    def add_edge(self, u, v):
        self.next.setdefault(u, []).append(v)
"""


def studied(path, class_name=""):
    draft = study(read_sources([path], class_name), class_name)
    return draft, yaml.safe_load(draft.text())


def drafted(name):
    return studied(CLASSES / f"{name}.py")


def left_out(draft):
    return {op.name: op.left_out for op in draft.operations if op.left_out}


def calls(file):
    return {name: entry.get("call") for name, entry in file["operations"].items()}


def checks(draft):
    return {op.name: op.check for op in draft.operations if op.check}


@pytest.mark.slow
def test_records_that_a_class_with_labels_returns_are_not_taken_for_its_vertices():
    _, file = drafted("keyed_records")
    assert file["vertices"] == {"are": "labels", "listed_by": "getVertices"}
    assert file["edges"] == {"directed": True}
    assert file["operations"]["addVertex"]["takes"] == ["new_vertex"]
    assert file["operations"]["addEdge"] == {
        "takes": ["vertex", "vertex", "weight"],
        "returns": "ignored",
        "when": "new_edge",
    }
    assert calls(file)["getConnections"] == "[v.getId() for v in g.getVertex($1).getConnections()]"
    assert calls(file)["getWeight"] == "g.getVertex($1).getWeight(g.getVertex($2))"
    assert "fields" not in file


@pytest.mark.slow
def test_labels_that_become_indices_a_shared_default_and_marks_left_behind():
    draft, file = drafted("indexed_labels")
    assert file["constructor"] == {"call": "Graph([])"}
    assert calls(file)["add_edge"] == "g.add_edge(g.get_index($1), g.get_index($2), $3)"
    assert "clear the marks" in left_out(draft)["dfs"]
    assert (file["fields"], file["rubric"]) == ({"matrix": "exact"}, {"representation": 0})
    # Only add_vertex has a comment on its odd calls.
    assert file["operations"]["add_vertex"]["takes"] == ["any_vertex"]
    assert file["operations"]["delete_edge"]["when"] == "has_edge"


def test_edges_of_a_subclass_are_read_by_their_getters():
    draft, file = drafted("edge_subclass")
    assert calls(file)["add_edge"] == "g.add_edge(TollEdge(Node($1), Node($2), $3, $4))"
    assert "v.get_destination().get_name(), v.get_minutes()" in calls(file)["leaving"]
    assert file["operations"]["add_node"]["raises"] == "graded"
    assert file["operations"]["quickest"]["takes"] == ["vertex", "vertex", "weight"]
    assert left_out(draft).keys() == {"extend"}


def test_a_size_in_the_constructor_makes_indices_and_a_demo_does_no_harm():
    draft, file = drafted("sized")
    assert file["constructor"] == {"takes": ["size"]}
    assert file["vertices"] == {"are": "indices", "listed_by": "V"}
    assert file["operations"]["hasEdge"] == {"takes": ["any_vertex", "any_vertex"]}
    assert file["operations"]["BFS"] == {
        "takes": ["vertex"],
        "returns": "printed",
        "check": "breadth_first",
    }
    assert file["operations"]["topologicalSort"] == {"when": "acyclic", "check": "topological"}
    assert left_out(draft).keys() == {"visit", "printGraph"}


def test_a_flag_exceptions_and_an_order_that_comes_from_a_set():
    draft, file = drafted("dict_of_sets")
    assert file["constructor"] == {"takes": ["flag"]}
    assert file["edges"] == {"directed": "directed"}
    assert file["operations"]["connect"]["raises"] == "graded"
    assert file["operations"]["neighbours"] == {"takes": ["vertex"], "returns": "any_order"}
    assert checks(draft) == EXPLORING
    assert file["operations"]["islands"]["when"] == "undirected"
    assert left_out(draft).keys() == {"save"}


@pytest.mark.slow
def test_names_in_another_language_are_understood_by_running_the_code():
    draft, file = drafted("dict_of_dicts")
    assert file["vertices"] == {"are": "labels", "listed_by": "daftar_kota"}
    assert file["edges"] == {"directed": False}
    assert file["fields"] == {"jalan": "any_order"}
    assert file["operations"]["tambah_jalan"]["takes"] == ["vertex", "vertex", "weight"]
    assert checks(draft) == {
        "terpendek": "cheapest_path",
        "rute": "cheapest_path",
        "kelompok": "groups",
    }


@pytest.mark.slow
def test_a_method_that_hangs_is_left_out_with_the_reason():
    draft, file = drafted("edge_list")
    assert "did not finish" in left_out(draft)["last_stop"]
    assert file["fields"] == {"edges": "edges"}
    assert checks(draft) == {"kruskal": "spanning_tree"}


@pytest.mark.slow
def test_an_edge_as_one_argument_and_paths_that_keep_their_order():
    _, file = drafted("pairs")
    assert file["operations"]["add_edge"]["takes"] == ["any_pair"]
    assert file["operations"]["find_all_paths"] == {
        "takes": ["vertex", "vertex"],
        "returns": "any_order",
    }


def test_nodes_that_the_caller_makes_and_a_class_of_algorithms():
    draft, file = drafted("made_nodes")
    assert calls(file) == {
        "add_node": "g.add_node(Node($1))",
        "add_edge": "g.add_edge(Edge(Node($1), Node($2), $3))",
        "nodes": "[v.name for v in g.nodes()]",
        "edges_from": "g.edges_from(Node($1))",
        "route": "[v.name for v in Planner(g).route(Node($1), Node($2))]",
    }
    assert checks(draft) == {"route": "shortest_path"}
    assert "counts changes" in left_out(draft)["version"]
    assert "order of inserts" in left_out(draft)["busiest"]


def test_plain_functions_and_a_traversal_that_prints_a_set():
    _, file = drafted("functions")
    assert (file["graph"], file["edges"]) == ("weights", {"directed": True, "weighted": True})
    assert file["operations"] == {
        "walk": {"takes": ["vertex"], "returns": "printed", "check": "breadth_first"},
        "costs_from": {"takes": ["vertex"]},
        "out_degree": {"takes": ["vertex"], "call": "out_degree($1, g)"},
    }


def test_a_graph_whose_name_says_nothing_is_the_first_parameter(tmp_path):
    text = "def busiest(rivals):\n    return max(map(len, rivals.values()))\n"
    _, file = studied(hand_in(tmp_path, {"teams.py": text}) / "teams.py")
    assert (file["graph"], file["operations"]) == ("lists", {"busiest": {}})


@pytest.mark.slow
def test_a_function_that_counts_through_its_graph_gets_a_list_of_rows(tmp_path):
    text = "def sinks(adj):\n    return [v for v in range(len(adj)) if not adj[v]]\n"
    draft, file = studied(hand_in(tmp_path, {"g.py": text}) / "g.py")
    assert (file["graph"], file["vertices"]) == ("rows", {"are": "indices"})
    assert "no answer changed" in draft.warnings[0]  # Undirected samples have no sink.


def test_functions_that_give_sets_get_sets_and_a_tie_leaves_half_an_answer(tmp_path):
    text = """
def search(graph, start):
    steps, parents, waiting = {start: 0}, {}, [start]
    for u in waiting:
        for v in graph[u]:
            if v not in steps:
                steps[v], parents[v] = steps[u] + 1, u
                waiting.append(v)
    return steps, parents

def drop(graph, v):
    graph[v].clear()

def reached_without(graph, start, v):
    drop(graph, v)
    return set(search(graph, start)[0])
"""
    draft, file = studied(hand_in(tmp_path, {"g.py": text}) / "g.py")
    assert (file["graph"], calls(file)["search"]) == ("sets", "search(g, $1)[0]")
    assert left_out(draft) == {"drop": "it looks like a helper"}


def test_a_repository_with_an_interface_a_given_queue_and_imports_from_its_top(tmp_path):
    interface = "class Base:\n    def add_edge(self, u, v): ...\n    def count(self): ...\n"
    graph = "from src.base import Base\nfrom src import queues, nodes\n"
    graph += SMALLEST.replace("Graph", "G(Base)") + "    def count(self): return len(self.next)\n"
    files = {"src/base.py": interface, "src/g.py": graph + "    def mine(self): return 1\n"}
    files |= {"src/queues.py": "class Queue: size = 0\n", "src/nodes.py": "class Vertex: id = 0\n"}
    files |= {"tests/test_g.py": SMALLEST, "notes.py": "print 'old'\n"}
    for named in (tmp_path / "src/g.py", hand_in(tmp_path, files)):
        draft, file = studied(named)
        assert (file["module"], file["given"]) == ("src/g.py", ["src/base.py", "src/queues.py"])
        assert left_out(draft) == {"mine": "the interface does not ask for it"}


@pytest.mark.slow
def test_a_method_that_ends_the_process_costs_only_itself(tmp_path):
    more = "    def stop(self):\n        __import__('os')._exit(0)\n"
    more += "    def count(self):\n        return len(self.next)\n"
    draft, _ = studied(hand_in(tmp_path, {"g.py": SMALLEST + more}) / "g.py")
    assert [operation.name for operation in draft.graded] == ["add_edge", "count"]


@pytest.mark.slow
def test_a_constructor_that_reads_a_file_gets_an_empty_one(tmp_path):
    text = SMALLEST.replace("(self):", "(self, filename):\n        open(filename).close()")
    _, file = studied(hand_in(tmp_path, {"g.py": text}) / "g.py")
    assert file["constructor"] == {"call": f'Graph("{os.devnull}")'}


@pytest.mark.slow
def test_a_flag_that_no_query_tells_leaves_the_direction_to_the_grader(tmp_path):
    text = (CLASSES / "dict_of_sets.py").read_text().replace("self.directed", "self.__directed")
    draft, file = studied(hand_in(tmp_path, {"g.py": text}) / "g.py")
    assert "edges" not in file
    assert checks(draft) == EXPLORING


def test_one_method_may_add_a_vertex_or_an_edge():
    ends = Parameter("start_id"), Parameter("dest_id", default="None")
    assert adds_edges(Function("add_to_graph", ends))
    assert not adds_edges(Function("add_node", (ends[0], Parameter("pos", default="None"))))


def test_imported_files_come_along_and_others_do_not(tmp_path):
    files = {"g.py": "import yaml, not_installed\nfrom parts.queue import Q\n", "other.py": ""}
    files |= {"parts/queue.py": "from . import item\n", "parts/item.py": "import os\n"}
    sources = read_sources([hand_in(tmp_path, files) / "g.py"], "")
    assert sources.files.keys() == {"g.py", "parts/queue.py", "parts/item.py"}
    assert (sources.imports, sources.missing) == (["yaml"], ["not_installed"])


@pytest.mark.parametrize(
    ("text", "class_name", "problem"),
    [
        ("def f(:\n", "", r"g.py:1: .* Mend the line"),
        ("def f(): pass\n", "", "No way was found .* with g.py"),
        (f"from gone import B\n{SMALLEST}".replace("Graph", "Graph(B)"), "", "g.py:.*named 'gone'"),
        ("class Stack:\n    def push(self, x): pass\n", "", "No way was found .* with g.py"),
        (SMALLEST.replace("= {}", "= [][0]"), "", "Most tries ended in IndexError"),
        (SMALLEST, "Grahp", "Did you mean 'Graph'"),
    ],
)
def test_a_file_that_cannot_be_drafted_is_refused_with_the_cause(
    tmp_path, text, class_name, problem
):
    with pytest.raises(UsageError, match=problem):
        studied(hand_in(tmp_path, {"g.py": text}) / "g.py", class_name)


@pytest.mark.slow
def test_a_private_field_is_graded_if_nothing_else_shows_the_edges(tmp_path):
    text = SMALLEST.replace("self.next", "self._next")
    draft, _ = studied(hand_in(tmp_path, {"g.py": text}) / "g.py")
    assert draft.fields == {"_next": "any_order"}
    assert draft.needs_fields
    assert not draft.warnings


def test_the_only_graded_class_is_not_handed_out(tmp_path):
    graph = (CLASSES / "sized.py").read_text(encoding="utf-8")
    loader = "from sized import Graph\n\n\ndef load(path):\n    return Graph(len(path))\n"
    files = hand_in(tmp_path, {"sized.py": graph, "loader.py": loader})
    _, file = studied(files / "loader.py", "Graph")
    assert file["module"] == "sized.py" and "given" not in file


def test_a_named_file_with_nothing_to_grade_is_not_dropped_in_silence(tmp_path):
    graph = (CLASSES / "sized.py").read_text(encoding="utf-8")
    files = hand_in(tmp_path, {"sized.py": graph, "notes.py": "WEEK = 4\n"})
    draft = study(read_sources([files / "sized.py", files / "notes.py"], ""))
    assert draft.modules == ["sized.py"]
    assert draft.warnings == ["notes.py is no module of the draft, as nothing in it is graded."]

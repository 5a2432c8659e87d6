"""One slip costs one operation, and the report names its line."""

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from grader.api import grade
from grader.report import html, junit, plain
from grader.result import Result
from grader.sandbox.runner import Runner
from tests.command import ROOT, edited, hand_in
from tests.hanging import with_bodies
from tests.judge.marking import item, lost, lost_operations, marked, shown

pytestmark = pytest.mark.usefixtures("short_plan")

ALL_EDGES = """\
        return self._all_edges()

    def _all_edges(self):
        found = []
        for v in self._vertex:
            for e in self._row(v):
                if e.vertex1 is v:
                    found.append(e)
        return found
"""
THROUGH_A_HELPER = (
    (
        "        return [e for v in self._vertex for e in self._row(v) if e.vertex1 is v]\n",
        ALL_EDGES,
    ),
    ("for e in self.edges() if e.directed", "for e in self._all_edges() if e.directed"),
    ("for e in self.edges() if not e.directed", "for e in self._all_edges() if not e.directed"),
)
SLIPS = {
    "create_graph": (
        "multilist",
        "    return Graph(first=new_graph_node(x))",
        "    g = Graph(None)\n    g.frist = new_graph_node(x)\n    return g",
        "g.frist = new_graph_node(x)",
    ),
    "search_node": ("multilist", "p.id != x:", "p.id == x:", "while p is not None and p.id == x:"),
    "insert_directed_edge": (
        "adjacency_list",
        "directed=True, vertex1=first, vertex2=second",
        "directed=True, vertex1=second, vertex2=first",
        "e = Edge(element, directed=True, vertex1=second, vertex2=first)",
    ),
}


@pytest.mark.parametrize("op", SLIPS)
def test_a_slip_costs_its_operation_alone_and_its_line_is_named(op, tmp_path):
    name, old, new, source = SLIPS[op]
    result = marked(tmp_path, name, (old, new))
    assert lost_operations(result) == {op: "failed"}
    (failure,) = shown(result).values()
    assert failure.source == source
    assert failure.certainty == "mended"
    assert any(f"the slip in {op} mended" in other.note for other in result.items)


@pytest.mark.parametrize(
    ("gone", "op"),
    [
        ("    doomed = search_node(g, x)\n", "delete_node"),
        ("        target.n_pred += 1\n", "insert_edge"),
    ],
)
def test_a_missing_statement_costs_its_operation_alone(gone, op, tmp_path):
    assert lost_operations(marked(tmp_path, "multilist", (gone, ""))) == {op: "failed"}


def test_an_operation_that_its_own_patch_spoils_still_pays(tmp_path):
    result = marked(tmp_path, "adjacency_matrix", ("self._vertex.pop()", "pass"))
    assert lost_operations(result) == {"remove_vertex": "failed"}


def test_a_slip_in_a_helper_is_shown_once_at_the_helper(tmp_path):
    slip = ("found.append(e)", "found.append(v)")
    result = marked(tmp_path, "adjacency_matrix", *THROUGH_A_HELPER, slip)
    assert lost_operations(result) == {"edges": "failed"}
    (failure,) = shown(result).values()
    assert failure.helper == "Graph._all_edges"
    assert failure.touches == ["edges", "directed_edges", "undirected_edges"]


def test_a_field_that_is_never_set_is_patched_in_the_students_spelling(tmp_path):
    solution = ROOT / "tests/solutions/adjacency_list/camel_case/adjacency_list.py"
    text = edited(solution.read_text(encoding="utf-8"), ("self.outDegree = 0", "self.inDegree = 0"))
    (result,) = grade(hand_in(tmp_path, {"adjacency_list.py": text})).assignments
    assert lost_operations(result) == {"insert_vertex": "failed"}


def test_a_slip_in_the_property_of_a_field_costs_one_operation(tmp_path):
    tail = """
class Vertex(Vertex):
    @property
    def degree(self):
        return self.in_degree - self.out_degree + len(self.undirected)

    @degree.setter
    def degree(self, value):
        pass
"""
    result = marked(tmp_path, "adjacency_list", tail=tail)
    assert len(lost_operations(result)) == 1
    (failure,) = shown(result).values()
    assert "a_vertex" not in failure.touches  # Only the grader reads a degree in that call.
    assert failure.source.startswith("return self.in_degree - self.out_degree")


@pytest.mark.slow
def test_an_operation_that_hangs_on_anothers_cycle_keeps_its_points(tmp_path):
    link, enter = "        t.next = source.trail\n", "        source.trail = t\n"
    result = marked(tmp_path, "multilist", (link + enter, enter + link))
    assert lost_operations(result) == {"insert_edge": "failed"}


@pytest.mark.slow
def test_a_hang_in_the_set_up_of_a_callees_tests_kills_no_child_for_each(monkeypatch, tmp_path):
    deaths, accident = [], Runner.accident
    monkeypatch.setattr(Runner, "accident", lambda *given: deaths.append(1) or accident(*given))
    result = marked(tmp_path, "multilist", ("last = last.next", "last.next = last.next"))
    assert lost_operations(result) == {"insert_node": "failed"}
    assert len(deaths) <= 4


@pytest.mark.parametrize(
    "body",
    [
        pytest.param("self._count = 1; import os; os._exit(3)", id="kills the child"),
        pytest.param("return [0] * 3", id="has zeros that are no cells"),
    ],
)
def test_a_broken_insert_does_not_lead_its_stand_in_astray(body, tmp_path):
    text = with_bodies("adjacency_matrix", {"insert_vertex": body})
    (result,) = grade(hand_in(tmp_path, {"adjacency_matrix.py": text})).assignments
    assert lost_operations(result) == {"insert_vertex": "failed"}


def test_a_wrong_remove_edge_leaves_a_right_remove_vertex_its_points(tmp_path):
    tail = "Graph.remove_edge = lambda g, e: g._edge.clear()\n"
    result = marked(tmp_path, "adjacency_matrix", tail=tail)
    assert lost_operations(result) == {"remove_edge": "failed"}
    assert item(result, "remove_vertex").note == "Judged with a stand-in for remove_edge."


def test_a_second_slip_in_one_operation_is_found_in_the_same_run(tmp_path):
    slips = (
        ("g.first = doomed.next", "g.first = doomed"),
        ("p.next = doomed.next", "p.next = doomed"),
    )
    result = marked(tmp_path, "multilist", *slips)
    failed = item(result, "delete_node")
    sources = {failure.source for failure in (failed.failure, *failed.further)}
    assert sources == {"g.first = doomed", "p.next = doomed"}
    assert plain.result_text(Result.of("ada", [result])).count("✗ delete_node") == 2


@pytest.mark.slow
def test_an_edit_that_only_hides_a_constructors_fault_blocks_nothing(tmp_path):
    """The right edit runs more lines than a try is given, so only wrong ones cure `Graph()`."""
    solution = ROOT / "tests/solutions/adjacency_matrix/camel_case/adjacency_matrix.py"
    text = edited(
        solution.read_text(encoding="utf-8"),
        ("class Graph:", "MAX = 1000\n\n\nclass Graph:"),
        ("self._vertex = [None] * 4", "self._vertex = [None] * MAX"),
        ("[[None] * 4 for _ in range(4)]", "[[None] * MAX for _ in MAX]"),
    )
    (result,) = grade(hand_in(tmp_path, {"adjacency_matrix.py": text})).assignments
    assert lost_operations(result) == {"insert_vertex": "failed"}


def test_a_try_that_takes_a_node_for_the_graph_spoils_no_later_reading(tmp_path):
    without_slots = (", slots=True)\nclass Node:", ")\nclass Node:")
    without_g = ("return Graph(first=new_graph_node(x))", "g.first = new_graph_node(x); return g")
    result = marked(tmp_path, "multilist", without_slots, without_g)
    assert lost_operations(result) == {"create_graph": "failed"}


def test_only_an_instructor_sees_the_edit(tmp_path):
    _, old, new, source = SLIPS["search_node"]
    for show_hidden in (False, True):
        result = Result.of(
            "ada", [marked(tmp_path, "multilist", (old, new), show_hidden=show_hidden)]
        )
        reports = [render(result) for render in (plain.result_text, html.render, junit.render)]
        for report in (*reports, result.to_json().decode()):
            assert source in report
            assert ("p.id != x" in report) == show_hidden


def test_a_count_lowered_at_the_wrong_end_gets_a_true_hint(tmp_path):
    wrong_end = ("    target.n_pred -= 1\n", "    source.n_pred -= 1\n")
    assert (
        "An arc into it changes no"
        in shown(marked(tmp_path, "multilist", wrong_end))["delete_node"].hint
    )


TAIL = (
    ("    first: Node | None\n", "    first: Node | None\n    last: Node | None = None\n"),
    (
        "    return Graph(first=new_graph_node(x))",
        "    p = new_graph_node(x)\n    return Graph(p, p)",
    ),
    (
        "        last = g.first\n        while last.next is not None:\n"
        "            last = last.next\n        last.next = pn\n",
        "        g.last.next = pn\n    if pn is not None:\n        g.last = pn\n",
    ),
    ("        p = p.next\n    dealloc", "        g.last = p\n        p = p.next\n    dealloc"),
)
FAULTS = (
    ("        g.last = pn\n", "        pass\n"),
    ("        g.last = p\n", ""),
    ("p.id != x:", "p.id is not x:"),
    ("        _remove_arc(p, doomed)\n", ""),
    ("        target.n_pred += 1\n", ""),
    ("    target.n_pred -= 1\n", ""),
    (" or search_edge(g, prec, succ) is not None", ""),
    ("while t is not None and t.succ.id != succ:", "if t is not None and t.succ.id != succ:"),
    ("    dealloc_succ_node(t)\n", ""),
    ("    return Graph(p, p)", "    return Graph(p, None)"),
    ("def search_edge(", "def look_for_edge("),
)
SCORES = {}


def score_with(folder, *faults):
    key = frozenset(faults)
    if key not in SCORES:
        SCORES[key] = marked(folder, "multilist", *TAIL, *faults).score
    return SCORES[key]


def test_a_stale_tail_is_not_charged_to_an_update_that_may_be_right(tmp_path):
    """Such a file can be mended in insert_node alone, so nothing shows delete_node to be wrong.

    Mending insert_node so that it trusts the tail makes delete_node wrong, and can cost more.
    """
    linking = "        g.last.next = pn\n"
    walking = "        g.last = g.first\n        while g.last.next:\n"
    walking += "            g.last = g.last.next\n"
    neglected = (*TAIL, *FAULTS[:2])
    assert lost(marked(tmp_path, "multilist", *neglected, (linking, walking + linking))) == {}
    assert lost_operations(marked(tmp_path, "multilist", *neglected)) == {"insert_node": "failed"}


@pytest.mark.slow
@settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.sampled_from(FAULTS), min_size=2, max_size=2, unique=True))
def test_mending_one_of_two_faults_never_lowers_the_total(tmp_path, pair):
    assume(set(pair) != set(FAULTS[:2]))  # Not two faults: see the test above.
    both = score_with(tmp_path, *pair)
    assert all(both <= score_with(tmp_path, fault) < 100 for fault in pair)

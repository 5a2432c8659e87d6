"""Who is charged for a fault, and what the student is told."""

import pytest

from grader.api import Result, grade
from tests.command import ROOT, edited, hand_in, reference_text, run_grade
from tests.judge.marking import item, lost, lost_operations, marked

pytestmark = pytest.mark.usefixtures("short_plan")

MULTILIST = reference_text("multilist")
ARCS_KEPT = ("        _remove_arc(p, doomed)\n", "")
DUPLICATE = (" or search_edge(g, prec, succ) is not None", "")
HEAD_ONLY = (
    "while t is not None and t.succ.id != succ:",
    "if t is not None and t.succ.id != succ:",
)
UNCOUNTED = ("        target.n_pred += 1\n", "")


def multilist(folder, *edits, **options):
    return marked(folder, "multilist", *edits, **options)


def graded(path, assignment=None, **options):
    return grade(path, assignment, **options).assignments[0]


@pytest.mark.parametrize(
    ("example", "name", "steps", "hint"),
    [
        ("notes_multilist", "delete_node", 3, "other nodes' trails"),
        ("notes_matrix", "remove_vertex", 5, "The note never lowers"),
        ("notes_list", "remove_vertex", 5, "shrinks under it"),
    ],
)
@pytest.mark.sampled(3)
def test_each_slip_in_the_notes_gets_its_hint_and_the_fewest_steps(example, name, steps, hint):
    slip = item(graded(ROOT / "examples" / example), name)
    assert (slip.status, slip.score) == ("failed", 0)
    assert len(slip.failure.steps) == steps
    assert hint in slip.failure.hint


def test_a_small_fault_in_insert_edge_costs_no_other_operation(tmp_path):
    assert lost_operations(multilist(tmp_path, DUPLICATE)).keys() == {"insert_edge"}


def test_an_insert_that_only_miscounts_blocks_nothing(tmp_path):
    assert lost_operations(multilist(tmp_path, UNCOUNTED)).keys() == {"insert_edge"}


def test_an_insert_that_miscounts_hides_no_wrong_count_or_answer(tmp_path):
    result = multilist(tmp_path, UNCOUNTED, HEAD_ONLY, ("    target.n_pred -= 1\n", ""))
    assert lost_operations(result).keys() == {"insert_edge", "search_edge", "delete_node"}


def test_a_broken_insert_hides_no_fault_and_blocks_nothing(tmp_path):
    reversed_cells = """
inner = Graph.insert_directed_edge
def insert_directed_edge(g, first, second, element):
    e, i, j = inner(g, first, second, element), first.index, second.index
    g._edge[i][j], g._edge[j][i] = g._edge[j][i], g._edge[i][j]
    return e
Graph.insert_directed_edge = insert_directed_edge
Graph.origin = lambda g, e: e.vertex1
Graph.destination = lambda g, e: e.vertex1
"""
    text = reference_text("adjacency_matrix") + reversed_cells
    result = graded(hand_in(tmp_path, {"adjacency_matrix.py": text}))
    statuses = [item(result, op).status for op in ("origin", "destination", "reverse_direction")]
    assert statuses == ["passed", "failed", "passed"]


def test_a_query_may_hand_on_the_count_that_an_insert_got_wrong(tmp_path):
    twice = """
inner = Graph.insert_directed_edge
def insert_directed_edge(g, first, second, element):
    first.out_degree += 1
    return inner(g, first, second, element)
Graph.insert_directed_edge = insert_directed_edge
"""
    result = graded(
        hand_in(tmp_path, {"adjacency_list.py": reference_text("adjacency_list") + twice})
    )
    assert lost_operations(result).keys() == {"insert_directed_edge"}


def test_a_caller_of_a_broken_operation_passes_and_says_so(tmp_path):
    result = multilist(tmp_path, HEAD_ONLY)
    assert lost(result) == {"search_edge": "failed", "sequences": "partial"}
    assert "search_edge" in item(result, "insert_edge").note


def test_a_callers_own_fault_is_not_hidden_by_its_callee(tmp_path):
    own = ("        target.n_pred += 1", "        target.n_pred += prec != succ")
    result = multilist(tmp_path, HEAD_ONLY, own)
    assert lost_operations(result).keys() == {"search_edge", "insert_edge"}


TWO_USERS = (
    (
        "    p = search_node(g, prec)\n    if p is None:",
        "    p, _, _ = _find(g, prec)\n    if p is None:",
    ),
    ("    doomed = search_node(g, x)\n", "    doomed, _, _ = _find(g, x)\n"),
    ("def _require(", "def _find(g, x):\n    raise LookupError\n\n\ndef _require("),
)


def test_an_unwritten_helper_is_shown_once_and_blocks_its_other_users(tmp_path):
    result = multilist(tmp_path, *TWO_USERS)
    assert lost_operations(result) == {"delete_node": "failed", "search_edge": "blocked"}
    assert item(result, "search_edge").caused_by == ["delete_node"]
    failure = item(result, "delete_node").failure
    assert (failure.helper, failure.touches) == ("_find", ["search_edge", "delete_node"])


@pytest.mark.slow
def test_only_still_shows_the_fault_that_blocks_the_item(tmp_path):
    (only,) = multilist(tmp_path, *TWO_USERS, only=["search_edge"]).items
    assert only.failure.steps and only.failure.helper == "_find"


def test_a_missing_operation_suggests_a_near_name(tmp_path):
    missing = item(multilist(tmp_path, ("def delete_node(", "def delet_node(")), "delete_node")
    assert missing.status == "missing"
    assert "delet_node" in missing.failure.hint


def test_a_wrong_signature_shows_the_right_one(tmp_path):
    edit = ("def delete_node(g: Graph, x: int)", "def deleteNode(g, x, p)")
    failure = item(multilist(tmp_path, edit), "delete_node").failure
    assert (failure.expected, failure.actual) == (
        ["deleteNode(g, x)"],
        ["deleteNode(g, x, p)"],
    )


def test_an_exception_is_shown_on_the_students_line(tmp_path):
    edit = ("    dealloc_graph_node(doomed)", "    dealloc_graph_node(doomed.nxt)")
    failure = item(multilist(tmp_path, edit), "delete_node").failure
    lines = (tmp_path / failure.file).read_text(encoding="utf-8").splitlines()
    assert lines[failure.line - 1] == edit[1]


@pytest.mark.slow
def test_without_readable_fields_the_queries_still_find_a_fault(tmp_path):
    text = edited(MULTILIST, ARCS_KEPT).replace("trail", "arcs")
    result = graded(hand_in(tmp_path, {"multilist.py": text}))
    assert item(result, "representation").score == 0
    assert lost_operations(result).keys() == {"delete_node"}


HIDDEN = """\
version: 1
name: week-11
extends: multilist
rubric: {delete_node: {points: 20, hint: Draw it first.}}
traces:
  - name: a big id
    item: delete_node
    hidden: true
    steps: [{create_graph: 1}, {insert_node: 424242}, {delete_node: 424242}]
"""


@pytest.mark.slow
def test_a_hidden_trace_shows_its_verdict_and_nothing_of_its_steps(tmp_path):
    edit = ("    doomed = search_node(g, x)\n", "    doomed = search_node(g, x % 424242 and x)\n")
    text = edited(MULTILIST, edit)
    hand_in(tmp_path, {"ada/multilist.py": text, "week.yaml": HIDDEN})
    reports = {kind: tmp_path / f"report.{kind}" for kind in ("json", "junit", "html")}
    arguments = [tmp_path / "ada", "--assignment", tmp_path / "week.yaml"]
    done = run_grade(*arguments, *(x for k, path in reports.items() for x in (f"--{k}", path)))
    for report in (done.stdout, *(path.read_text(encoding="utf-8") for path in reports.values())):
        assert "a big id" in report
        assert "424242" not in report
    result = Result.from_json(reports["json"].read_bytes()).assignments[0]
    assert item(result, "delete_node").score == 0
    shown = run_grade(*arguments, "--show-hidden").stdout
    assert "delete_node(g, int('424242'))" in shown
    assert "Draw it first." in shown


def test_a_callee_without_points_cannot_carry_the_blame(tmp_path):
    edit = ("return len(self._edges)", "return len(self._vertices)")
    rubric = "version: 1\nname: t\nrepresentation: adjacency_list\nrubric: {size: 5}\n"
    files = {"adjacency_list.py": edited(reference_text("adjacency_list"), edit), "t.yaml": rubric}
    result = graded(hand_in(tmp_path, files), tmp_path / "t.yaml")
    assert lost(result) == {"size": "failed"}


def test_a_fault_that_needs_many_earlier_graphs_costs_sequences(tmp_path):
    counted = (
        "    global MADE\n    MADE += 1\n    return Graph(first=new_graph_node(x + MADE // 900))"
    )
    edits = (
        ("    return Graph(first=new_graph_node(x))", counted),
        ("def create_graph(", "MADE = 0\ndef create_graph("),
    )
    assert lost(multilist(tmp_path, *edits)) == {"sequences": "failed"}


def test_a_fault_that_does_not_repeat_is_the_operations_own(tmp_path):
    flaky = "    if next(CALLS) % 100 == 99: raise KeyError\n    doomed = search_node(g, x)\n"
    edits = (
        ("    doomed = search_node(g, x)\n", flaky),
        ("def create_graph(", "import itertools\nCALLS = itertools.count()\ndef create_graph("),
    )
    assert lost(multilist(tmp_path, *edits))["delete_node"] == "failed"


def test_a_registry_in_the_module_is_no_fault(tmp_path):
    edits = (
        ("    pn = new_graph_node(x)\n", "    pn = new_graph_node(x)\n    OWNER[pn] = g\n"),
        ("def create_graph(", "OWNER = {}\ndef create_graph("),
    )
    assert lost(multilist(tmp_path, *edits)) == {}


@pytest.mark.slow
def test_a_fault_behind_a_broken_insert_is_found(tmp_path):
    wrong_end = ("        target.n_pred += 1", "        source.n_pred += 1")
    assert lost(multilist(tmp_path, wrong_end, ARCS_KEPT))["delete_node"] == "failed"


@pytest.mark.slow
def test_an_answer_that_is_kept_too_long_is_found(tmp_path):
    kept = (
        "    def degree(self, v: Vertex) -> int:\n",
        "    def degree(self, v):\n"
        "        return self._kept.setdefault(v, v.degree)\n\n"
        "    def unused(self, v):\n",
    )
    edits = (
        kept,
        (
            "        self._edges: set[Edge] = set()\n",
            "        self._edges, self._kept = set(), {}\n",
        ),
        ("        _count(e, 1)\n", "        _count(e, 1)\n        self._kept.clear()\n"),
    )
    text = edited(reference_text("adjacency_list"), *edits)
    result = graded(hand_in(tmp_path, {"adjacency_list.py": text}), only=["Degree"])
    steps = item(result, "degree").failure.steps
    assert sum(step.startswith("g.degree(") for step in steps) == 2


MAPS = """
from itertools import chain
class Neighbours(dict):
    def __init__(self, owner):
        self.owner = owner
    def add(self, e):
        self[e.vertex2 if e.vertex1 is self.owner else e.vertex1] = e
    def remove(self, e):
        del self[e.vertex2 if e.vertex1 is self.owner else e.vertex1]
"""


def test_incidence_may_map_neighbours_to_edges(tmp_path):
    maps = "        v.incoming, v.outgoing, v.undirected = (Neighbours(v) for _ in range(3))\n"
    edits = (
        ("        self._vertices.add(v)\n", maps + "        self._vertices.add(v)\n"),
        (
            "*v.incoming, *v.outgoing, *v.undirected",
            "*chain(v.incoming.values(), v.outgoing.values(), v.undirected.values())",
        ),
        ("list(v.incoming)", "v.incoming.values()"),
        ("list(v.outgoing)", "v.outgoing.values()"),
    )
    text = edited(reference_text("adjacency_list"), *edits) + MAPS
    assert lost(graded(hand_in(tmp_path, {"adjacency_list.py": text}))) == {}


RAISES = """\
version: 1
name: t
representation: multilist
rubric: {refusals: 5}
traces:
  - name: twice
    item: refusals
    steps: [{create_graph: 1}, {insert_node: 1, raises: ValueError}]
"""


@pytest.mark.parametrize(
    ("check", "instead"),
    [("pass", "and did not"), ("assert not search_node(g, x)", "but raised AssertionError")],
)
def test_a_call_that_must_raise_says_what_it_must_raise(check, instead, tmp_path):
    edit = ('_require(search_node(g, x) is None, "the node is already in the graph")', check)
    hand_in(tmp_path, {"t.yaml": RAISES})
    result = multilist(tmp_path, edit, assignment=tmp_path / "t.yaml")
    message = item(result, "refusals").failure.message
    assert message == f"insert_node must raise ValueError here, {instead}"

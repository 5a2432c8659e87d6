"""A report is true of the code as handed in, and its hint names a cause that was confirmed."""

import os
import subprocess
import sys

import msgspec
import pytest

from benchmarks.true_reports import verdict
from grader.contract.calls import Call
from grader.kinds.declared.calls import holding
from grader.kinds.declared.declaration import Declaration, Declared, Survey
from grader.kinds.declared.feedback.variants import Variants
from tests.command import ROOT, edited, hand_in
from tests.declared.courses import SOLUTION as ROADS
from tests.declared.courses import course, failures, marked, script_passes

DECLARATION = """\
version: 1
name: walks
module: walks.py
solution: solution.py
class: Graph
vertices: {are: labels, at_most: 5}
edges: {directed: false, listed_by: edges}
fields: {near: any_order}
operations:
  add: {takes: [new_vertex], returns: ignored}
  join: {takes: [vertex, vertex], returns: ignored}
  edges: {returns: edges}
  walk: {takes: [any_vertex], may_take: [vertex]}
  show: {takes: [vertex], returns: printed}
random: {sequences: 4, steps: 20}
limits: {seconds: 0.3}
"""
SOLUTION = """\
class Graph:
    def __init__(self):
        self.near = {}

    def add(self, v):
        self.near[v] = []

    def join(self, u, v):
        if u != v and v not in self.near[u]:
            self.near[u].append(v)
            self.near[v].append(u)

    def edges(self):
        return [(u, v) for u in self.near for v in self.near[u] if u < v]

    def walk(self, v, goal=None):
        if v not in self.near:
            return []
        return list(self._visit(v, goal, []))

    def _visit(self, v, goal, seen):
        seen.append(v)
        for w in sorted(self.near[v]):
            if seen[-1] == goal:
                break
            if w not in seen:
                self._visit(w, goal, seen)
        return seen

    def show(self, v):
        for w in sorted(self.near[v]):
            print(w)
"""
FRESH = "self._visit(v, goal, [])"
ON_THE_CLASS = ("class Graph:\n", "class Graph:\n    seen = []\n")
# Each has its edits, words of its hint, and the line that an experiment confirms.
CAUSES = {
    "default argument": (
        [(FRESH, "self._visit(v, goal)"), ("goal, seen):", "goal, seen=[]):")],
        "a new `seen`. A default argument",
        "def _visit(self, v, goal, seen=[]):",
    ),
    "is for ==": ([("== goal", "is goal")], "`is` asks", "if seen[-1] is goal:"),
    "extra words": ([("print(w)", "print('next:', w)")], "among other words", ""),
    "marks on the class": (
        [ON_THE_CLASS, (FRESH, "self._visit(v, goal, self.seen)")],
        "a new `seen`. It is made only once",
        "seen = []",
    ),
    "absent vertex": (
        [("if v not in self.near:", "if not self.near:")],
        "pass once each vertex is in the graph",
        "",
    ),
    "graph on the class": (
        [("    def __init__(self):\n        self.near", "    near")],
        "each graph has its own `near`",
        "near = {}",
    ),
    "marks in a field": (
        [("= {}", "= {}\n        self.seen = []"), (FRESH, "self._visit(v, goal, self.seen)")],
        "a new `self.seen`",
        "",
    ),
    "empty for absent": (
        [("if v not in self.near:", "if not self.near.get(v):")],
        "an empty collection counts as a value",
        "if not self.near.get(v):",
    ),
    "order of inserts": (
        [("sorted(self.near[v]):\n            if", "self.near[v]:\n            if")],
        "pass with the edges added in another order",
        "",
    ),
    "a set for a list": ([(f"list({FRESH})", f"set({FRESH})")], "A set has no order", ""),
    "objects for labels": (
        [(f"list({FRESH})", f"[type('Stop', (), {{}})() for _ in {FRESH}]")],
        "It holds objects",
        "",
    ),
    "runs on": ([("seen[-1] == goal", "False")], "Where must it stop?", ""),
}


@pytest.fixture(scope="session")
def walks(tmp_path_factory):
    files = {"assignment.yaml": DECLARATION, "solution.py": SOLUTION}
    return hand_in(tmp_path_factory.mktemp("walks"), files)


def true_failure(folder, text, assignment, module="walks.py"):
    """The only failure, once its steps and its script were seen to do what it says."""
    result = marked(folder, text, assignment, module)
    (failure,) = failures(result).values()
    outcome, why = verdict(folder, msgspec.to_builtins(result), msgspec.to_builtins(failure))
    assert outcome in ("true", "depends on the order of a set"), why
    return failure


@pytest.mark.sampled(4)
@pytest.mark.parametrize("cause", CAUSES)
def test_the_hint_names_the_cause(walks, tmp_path, cause):
    edits, words, line = CAUSES[cause]
    failure = true_failure(tmp_path, edited(SOLUTION, *edits), walks)
    assert words in failure.hint
    assert (failure.source if failure.certainty == "certain" else "") == line
    assert script_passes(tmp_path, failure.script, "walks.py", SOLUTION)


def test_a_variant_adds_an_edge_in_the_form_that_the_insert_takes():
    operations = {"G": Declared(), "join": Declared(("weight", "pair")), "count": Declared()}
    survey = Survey(edge_builders=["join"])
    course = Declaration(
        graph_class="G", operations=operations, vertices_are="labels", survey=survey
    )
    edges = [Call("join", (1, holding("pair", ends))) for ends in ("AB", "CD", "AC", "AD")]
    variants = Variants(course, [Call("G"), *edges[:2], Call("count")], 3).of_the_graph(1)
    assert [v.calls[1:-1] for v in variants if v.cause == "disconnected"] == [edges]


def test_a_trap_that_is_not_the_cause_is_not_named(walks, tmp_path):
    harmless = ("goal=None):\n", "goal=None, spare=[]):\n        spare.append(v is goal)\n")
    text = edited(SOLUTION, harmless, (f"list({FRESH})", f"{FRESH}[:2]"))
    failure = true_failure(tmp_path, text, walks)
    assert failure.certainty != "certain" and "but for its last member" in failure.hint


def test_yours_is_in_the_students_own_order_and_form(walks, tmp_path):
    failure = true_failure(tmp_path, edited(SOLUTION, (" if u < v]", "][::-1]")), walks)
    assert failure.actual in (["[('B', 'A'), ('A', 'B')]"], ["[('A', 'B'), ('B', 'A')]"])
    assert "from both of its ends" in failure.hint


def test_a_forgotten_statement_names_the_function_and_the_field(walks, tmp_path):
    text = edited(SOLUTION, ("            self.near[v].append(u)\n", ""))
    assert true_failure(tmp_path, text, walks).message.startswith("after join, g.near[")


def test_the_script_fails_in_every_order_of_a_set(walks, tmp_path):
    text = edited(
        SOLUTION, ("sorted(self.near[v]):\n            if", "set(self.near[v]):\n            if")
    )
    failure = true_failure(tmp_path, text, walks)
    assert "a set of strings" in failure.hint
    for seed in range(1, 7):
        environment = os.environ | {"PYTHONHASHSEED": str(seed)}
        command = [sys.executable, "-SBc", failure.script]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        assert b"AssertionError" in done.stderr
    assert script_passes(tmp_path, failure.script, "walks.py", SOLUTION)


ODD_INPUTS = {
    "if 0 counts as a value": (
        "stack and v_end not in visited",
        "stack and not (v_end and v_end in visited)",
    ),
    "a negative index": (
        "if self._has(src) and self._has(dst):",
        "if max(src, dst) < self.v_count:",
    ),
    "with a weight of 1": ("weight > 0:\n            self", "weight >= 0:\n            self"),
    "reach every vertex": ("left = set(range(self.v_count))", "left = set(self.dfs(0))"),
}


@pytest.mark.slow
@pytest.mark.parametrize("words", ODD_INPUTS)
def test_the_hint_names_what_is_odd_about_the_input(tmp_path, words):
    course = ROOT / "examples/courses/weighted_matrix"
    text = edited((course / "solution.py").read_text(encoding="utf-8"), ODD_INPUTS[words])
    assert words in true_failure(tmp_path, text, course, "d_graph.py").hint


@pytest.mark.slow
def test_the_script_fails_although_a_vertex_equals_everything(tmp_path):
    course = ROOT / "examples/courses/adjacency_map"
    solution = (course / "solution.py").read_text(encoding="utf-8")
    equal = "class Vertex:\n    __eq__, __hash__ = lambda *_: True, object.__hash__\n"
    first = ("return list(self._leaving)", "return [*self._leaving][:1] * len(self._leaving)")
    text = edited(solution, ("class Vertex:\n", equal), first)
    script = failures(marked(tmp_path, text, course, "graph.py"))["vertices"].script
    assert not script_passes(tmp_path, script, "graph.py", text)
    assert script_passes(tmp_path, script, "graph.py", solution)


def test_the_script_of_a_bug_behind_another_fails_all_the_same(roads, tmp_path):
    """Each bug spoils the checked answer, so a script that refuses one answer could pass."""
    backwards = ("return so_far, path", "return so_far, path[::-1]")
    doubled = ("self._search(a, b)[1]", "self._search(a, b)[1] * 2")
    text = edited(ROADS, backwards, doubled)
    (item,) = [item for item in marked(tmp_path, text, roads).items if item.name == "route"]
    (hidden,) = [failure for failure in (item.failure, *item.further) if failure.behind]
    assert not script_passes(tmp_path, hidden.script, "roads.py", text)
    assert script_passes(tmp_path, hidden.script, "roads.py", ROADS)


def test_a_hang_is_stopped_at_its_loop_and_not_in_a_right_helper(walks, tmp_path):
    endless = "while self._visit(v, goal, []):\n            goal = None"
    failure = true_failure(tmp_path, edited(SOLUTION, (f"return list({FRESH})", endless)), walks)
    assert failure.source.startswith(("while ", "for "))


def test_the_order_of_visits_is_told_from_a_path(tmp_path):
    check = (
        "when: checks.py:connected, check: checks.py:is_shortest",
        "when: reachable, check: path",
    )
    assignment = course(tmp_path / "course", [check])
    text = edited(
        ROADS,
        (
            "return self._search(a, b)[1]",
            "return [a, *sorted(set(self.neighbours) - {a, b}), b] if a != b else [a]",
        ),
    )
    assert "order of visits" in true_failure(tmp_path / "work", text, assignment, "roads.py").hint


def test_the_order_of_visits_is_named_although_another_order_of_edges_hides_it(tmp_path):
    functions = ROOT / "examples/courses/dict_functions"
    text = (
        (functions / "solution.py").read_text(encoding="utf-8")
        + """
def shortest_chain(graph, start, goal):
    order = breadth_first(graph, start)
    return order[: order.index(goal) + 1] if goal in order else None
"""
    )
    assert "order of visits" in true_failure(tmp_path, text, functions, "prerequisites.py").hint


STALE_HEAP = """
def dijkstra(self, src):
    import heapq
    entries = [[0 if v == src else float("inf"), v] for v in range(self.v_count)]
    heap = sorted(entries)
    while heap:
        so_far, v = heapq.heappop(heap)
        for w, weight in enumerate(self.adj_matrix[v]):
            if weight and entries[w] in heap:
                entries[w][0] = min(entries[w][0], so_far + weight)
    return [distance for distance, _ in entries]

DirectedGraph.dijkstra = dijkstra
"""


def test_a_priority_that_changes_inside_the_heap_is_named(tmp_path):
    matrix = ROOT / "examples/courses/weighted_matrix"
    text = (matrix / "solution.py").read_text(encoding="utf-8") + STALE_HEAP
    assert "heap is put in order again" in true_failure(tmp_path, text, matrix, "d_graph.py").hint


@pytest.mark.parametrize(
    ("like", "labels", "cause", "renamed"),
    [("text", ["ab", "cd"], "long label", ["a", "b"]), ("numbers", [0, 543], "zero", [1, 544])],
)
def test_a_variant_of_the_labels_changes_only_what_its_hint_names(like, labels, cause, renamed):
    operations = {"Graph": Declared(), "add": Declared(("new_vertex",))}
    survey = Survey(labels_like=like, vertex_builder="add", seen_by={"add": []})
    declaration = Declaration(
        graph_class="Graph", operations=operations, vertices_are="labels", survey=survey
    )
    calls = [Call("Graph", out=0), *(Call("add", (label,)) for label in labels)]
    found = {each.cause: each for each in Variants(declaration, calls, 2).of_odd_arguments()}
    assert [call.args[0] for call in found[cause].calls[1:]] == renamed


def test_a_tie_between_tuples_that_hold_objects_is_named(walks, tmp_path):
    tied = "[w for *_, w in sorted((0, object(), w) for w in self.near[v])]"
    text = edited(
        SOLUTION, ("sorted(self.near[v]):\n            print", f"{tied}:\n            print")
    )
    assert "when their first parts tie" in true_failure(tmp_path, text, walks).hint

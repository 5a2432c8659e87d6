"""Files with several bugs, or a bug outside the operations: who pays, and what is shown."""

import shutil
import subprocess
import sys

import pytest

from grader.api import grade
from grader.languages.python.dialect import PythonDialect
from tests.command import ROOT, edited, hand_in
from tests.declared.courses import SOLUTION, course, failures, marked, script_passes, statuses

COURSES = ROOT / "examples/courses"
WEIGHTED = (COURSES / "weighted_matrix/solution.py").read_text(encoding="utf-8")
UNDIRECTED = (COURSES / "undirected_graph/solution.py").read_text(encoding="utf-8")


def weighted(folder, *edits, tail="", assignment=COURSES / "weighted_matrix"):
    return marked(folder, edited(WEIGHTED, *edits) + tail, assignment, "d_graph.py")


def extended(folder, name, keys):
    shutil.copytree(COURSES / name, folder / name)
    hand_in(folder, {"t.yaml": f"extends: ./{name}\n{keys}"})


def undirected(folder, *edits, tail=""):
    text = edited(UNDIRECTED, *edits) + tail
    return marked(folder, text, COURSES / "undirected_graph", "ud_graph.py")


@pytest.mark.parametrize(
    "edit", [("import heapq\n", ""), ("import math\n", "class math:\n    inf = 999999\n")]
)
def test_an_import_or_a_constant_costs_the_operation_that_needs_it(edit, tmp_path):
    assert statuses(weighted(tmp_path, edit)) == {"dijkstra": "failed"}


def test_a_name_left_out_of_an_import_of_the_students_own_is_charged_once(tmp_path):
    hand_in(
        tmp_path, {"util.py": "LIMIT = 9\n\n\ndef in_order(*a, **k):\n    return sorted(*a, **k)\n"}
    )
    text = "from util import LIMIT\n" + UNDIRECTED.replace(
        "sorted(self.adj_list[v]", "in_order(self.adj_list[v]"
    )
    result = marked(tmp_path, text, COURSES / "undirected_graph", "ud_graph.py")
    (failure,) = failures(result).values()
    assert len(statuses(result)) == 1
    assert failure.helper == "the import of in_order" and {"dfs", "bfs"} <= set(failure.touches)


@pytest.mark.parametrize("slip", ["v = stack.pop(0)", "v = sorted(stack)[0]; stack.remove(v)"])
@pytest.mark.sampled(3)
def test_a_helpers_bug_and_a_users_own_cost_two_operations(slip, tmp_path):
    helper = "    def _next(self, v):\n        return sorted(self.adj_lst[v])\n"
    result = undirected(
        tmp_path,
        ("sorted(self.adj_list[v], reverse=True)", "self._next(v)[::-1]"),
        ("sorted(self.adj_list[v])", "self._next(v)"),
        ("v = stack.pop()", slip),
        tail=helper,
    )
    assert statuses(result) == {"dfs": "failed", "bfs": "failed"}
    assert failures(result)["bfs"].source == "return sorted(self.adj_lst[v])"
    assert failures(result)["dfs"].behind == ["bfs"]


def test_two_bugs_are_not_taken_for_one_in_a_right_class_that_both_use(tmp_path):
    stack = "\n\nclass Stack(list):\n    def size(self):\n        return len(self)\n"
    result = weighted(
        tmp_path,
        ("stack = [v_start]", "stack = Stack([v_start])"),
        ("while stack and v_end not in visited", "while stack.size()"),
        ("queue = deque([v_start])", "queue = Stack([v_start])"),
        ("while queue and", "while queue.size() and"),
        ("v = queue.popleft()", "v = max(queue); queue.remove(v)"),
        tail=stack,
    )
    assert statuses(result) == {"dfs": "failed", "bfs": "failed"}
    assert [failure.helper for failure in failures(result).values()] == ["", ""]


@pytest.mark.slow
def test_a_right_callee_does_not_pay_for_a_count_that_its_caller_overdoes(tmp_path):
    counting = (
        ("        self.neighbours = {}\n", "        self.neighbours, self.count = {}, 0\n"),
        ("    def towns(", "    def close_road(self, a, b):\n        if self.neighbours[a].pop(b, 0):\n            del self.neighbours[b][a]\n            self.count += 1\n\n    def changes(self):\n        return self.count\n\n    def towns("),  # noqa: E501
        ("            del self.neighbours[other][name]\n", "            del self.neighbours[other][name]\n        self.count += 1\n"),  # noqa: E501
    )  # fmt: skip
    declared = ("  towns:", "  close_road: {takes: [vertex, vertex]}\n  changes: {}\n  towns:")
    folder = course(tmp_path / "course", [declared, ("sequences: 2", "sequences: 20")], counting)
    through_close_road = (
        "self.neighbours.pop(name):\n            del self.neighbours[other][name]\n",
        "list(self.neighbours[name]):\n            self.close_road(name, other)\n"
        "        del self.neighbours[name]\n",
    )
    text = edited(SOLUTION, *counting, through_close_road)
    assert statuses(marked(tmp_path / "in", text, folder)) == {"close_town": "failed"}


@pytest.mark.slow
def test_a_query_that_leaves_marks_pays_where_no_fields_can_be_read(tmp_path):
    marks = (
        "        return len(self.get_edges()) >",
        "        edges = self.get_edges()\n"
        "        self.seen.update(self.adj_list)\n        return len(edges) >",
    )
    text = edited(
        UNDIRECTED,
        ("self.adj_list = {}", "self.adj_list, self.seen = {}, set()"),
        ("reached = set()", "reached = set(self.seen)"),
        marks,
    ).replace("adj_list", "links")
    result = marked(tmp_path, text, COURSES / "undirected_graph", "ud_graph.py")
    assert statuses(result) == {"has_cycle": "failed"}


@pytest.mark.slow
def test_an_insert_pays_for_damage_that_no_query_shows_and_others_trip_over(tmp_path):
    text = (COURSES / "adjacency_map/solution.py").read_text(encoding="utf-8")
    text = edited(text, ("Edge(u, v, x)\n", "Edge(u, x, x)\n"))
    result = marked(tmp_path, text, COURSES / "adjacency_map", "graph.py")
    assert statuses(result) == {"insert_edge": "failed"}


@pytest.mark.slow
def test_a_patch_that_only_switches_an_insert_off_accuses_no_query(tmp_path):
    text = edited(WEIGHTED, ("row.append(0)", "pass")).replace("adj_matrix", "cells")
    result = marked(tmp_path, text, COURSES / "weighted_matrix", "d_graph.py")
    assert statuses(result)["get_edges"] == statuses(result)["dfs"] == "blocked"


@pytest.mark.parametrize("line", ["self._leaving = {}", "self._directed = directed"])
@pytest.mark.sampled(2)
def test_a_field_that_the_constructor_forgets_is_shown_once_and_as_handed_in(line, tmp_path):
    text = (COURSES / "adjacency_map/solution.py").read_text(encoding="utf-8")
    result = marked(tmp_path, edited(text, (line, "pass")), COURSES / "adjacency_map", "graph.py")
    shown = [failure for failure in failures(result).values() if failure.steps]
    assert len(shown) <= (1 if "_leaving" in line else 2)
    assert [failure.behind for failure in shown if line[5:13] in failure.message] == [[]] * len(
        shown
    )


def test_syntax_errors_that_no_operation_runs_cost_one_operation_between_them(tmp_path):
    result = weighted(tmp_path, tail='def show():\n    print "a"\n\ndef tell():\n    print "b"\n')
    (failure,) = failures(result).values()
    assert failure.source == 'print "a"'
    assert any("no test needs it" in warning for warning in result.warnings)


@pytest.mark.parametrize("rows", ["[[0] * n] * n", "[row for row in [[0] * n] for _ in range(n)]"])
@pytest.mark.sampled(2)
def test_rows_that_are_one_list_cost_the_call_that_made_them(rows, tmp_path):
    last = "        self.adj_matrix.append([0] * self.v_count)\n"
    anew = "        if n := not self.get_edges() and self.v_count:\n"
    result = weighted(tmp_path, (last, f"{last}{anew}            self.adj_matrix = {rows}\n"))
    assert statuses(result) == {"add_vertex": "failed"}
    assert "one and the same object" in failures(result)["add_vertex"].hint


def without_fields(folder, *edits):
    text = edited(UNDIRECTED, *edits).replace("adj_list", "links")
    return statuses(marked(folder, text, COURSES / "undirected_graph", "ud_graph.py"))


@pytest.mark.slow
def test_a_bug_is_shown_beside_an_insert_that_set_its_test_up_right(tmp_path):
    twice = ("        if v not in self.adj_list:\n            self.adj", "        self.adj")
    guarded = (
        "        for end in {u, v} - self.adj_list.keys():\n            self.add_vertex(end)\n"
    )
    once = ("        self.add_vertex(u)\n        self.add_vertex(v)\n", guarded)
    one_way = ("            self.adj_list[v].remove(u)\n", "")
    lost = without_fields(tmp_path, twice, once, one_way)
    assert lost == {"add_vertex": "failed", "remove_edge": "failed"}


@pytest.mark.slow
def test_a_right_insert_does_not_pay_for_a_caller_that_misuses_it(tmp_path):
    text = (COURSES / "adjacency_map/solution.py").read_text(encoding="utf-8")
    new = "        if v not in self._leaving:\n            self._leaving[v] = {}\n    "
    text = edited(
        text,
        ("        self._leaving[v] = {}\n", new),
        ("        e = Edge(u", "        self.insert_vertex(u)\n        self.insert_vertex(v)\n        e = Edge(u"),  # noqa: E501
    )  # fmt: skip
    result = marked(tmp_path, text, COURSES / "adjacency_map", "graph.py")
    assert statuses(result) == {"insert_edge": "failed"}


def test_a_callee_that_passes_its_tests_and_fails_its_callers_is_charged_once(tmp_path):
    once = ("return list(range(self.v_count))", "return iter(list(range(self.v_count)))")
    callers = (
        ("set(range(self.v_count))", "set(self.get_vertices()[:])"),
        ("[math.inf] * self.v_count", "[math.inf] * len(self.get_vertices())"),
    )
    ((name, failure),) = failures(weighted(tmp_path, once, *callers)).items()
    assert name in ("has_cycle", "dijkstra")
    assert failure.helper == "DirectedGraph.get_vertices"


def test_a_cached_query_pays_and_the_update_that_calls_it_does_not(tmp_path):
    result = undirected(
        tmp_path,
        ("from itertools", "from functools import cache\nfrom itertools"),
        ("    def get_vertices", "    @cache\n    def get_vertices"),
        ("        if v not in self.adj_list:\n            self.adj", "        if v not in self.get_vertices():\n            self.adj"),  # noqa: E501
    )  # fmt: skip
    assert statuses(result) == {"get_vertices": "failed"}


LOGGING = {
    "each visit": (
        "                visited.append(v)\n                stack",
        "                with open('log', 'a') as log:\n                    log.write('x' * 9000)\n"
        "                visited.append(v)\n                stack",
    ),
    "a handler for each graph": (
        "        self.v_count = 0\n",
        "        self.v_count = 0\n        import logging\n"
        "        logging.getLogger('g').addHandler(logging.FileHandler('log'))\n",
    ),
}


@pytest.mark.parametrize("edit", LOGGING.values(), ids=LOGGING)
@pytest.mark.sampled(3)
def test_limits_on_files_hold_for_one_test_and_not_for_all(edit, tmp_path):
    assert weighted(tmp_path, edit).score == 100


@pytest.mark.slow
def test_one_test_that_fills_a_file_fails(tmp_path):
    endless = (
        "        with open('log', 'w') as log:\n            while True: log.write('x' * 9000)\n"
    )
    result = weighted(tmp_path, ("        left = set(", f"{endless}        left = set("))
    assert statuses(result) == {"has_cycle": "failed"}
    assert "than one test may" in failures(result)["has_cycle"].message


@pytest.mark.slow
def test_a_long_demo_costs_nothing(tmp_path):
    assert weighted(tmp_path, tail="import time\n" + "time.sleep(3)\n" * 7).score == 100


def test_a_bug_that_shows_only_behind_another_says_so_and_its_script_fails(tmp_path):
    edits = (
        ("return list(range(self.v_count))", "return list(range(self.v_cuont))"),
        ("left = set(range(self.v_count))", "left = set(self.get_vertices())"),
        ("left -= dead_ends", "left.clear()"),
    )
    shown = failures(weighted(tmp_path, *edits))
    assert (shown["get_vertices"].behind, shown["has_cycle"].behind) == ([], ["get_vertices"])
    assert shown["has_cycle"].message.startswith("once get_vertices is fixed, has_cycle returned")
    text = edited(WEIGHTED, *edits)
    assert not script_passes(tmp_path, shown["has_cycle"].script, "d_graph.py", text)


def test_no_line_is_named_for_a_patch_that_leaves_the_operation_failing(tmp_path):
    reverse = ("reversed(self._successors(v))", "self._successors(v)")
    early = ("while stack and v_end not in visited", "while stack and len(visited) < 5")
    failure = failures(weighted(tmp_path, reverse, early))["dfs"]
    assert (failure.line, failure.certainty) == (0, "")


def test_a_failure_that_only_two_edits_together_cure_is_shown_once(tmp_path):
    bfs = """
    def bfs(self, v_start, v_end=None):
        if v_start not in self.adj_list:
            return []
        if v_end is not None and v_end not in self.adj_list:
            v_end = None
        order = [v_start]
        for u in order if v_start != v_end else ():
            for v in sorted(self.adj_list[u]):
                order += [] if v in order else [v]
                if v == v_end:
                    break
            if v == v_end:
                break
        return order
"""
    (item,) = [item for item in undirected(tmp_path, tail=bfs).items if item.failure]
    assert (item.failure.source, item.failure.certainty) == ("if v == v_end:", "stopped")
    assert item.further == []


@pytest.mark.slow
def test_a_hidden_trace_that_fails_in_a_callee_shows_nothing_of_itself(tmp_path):
    trace = "traces:\n  - {name: t, item: has_cycle, hidden: true, steps: [add_vertex: Atlantis, has_cycle]}\n"  # noqa: E501
    extended(tmp_path, "undirected_graph", trace)
    text = edited(UNDIRECTED, ("count += 1", "count += 1 + (v[::-1] == 'sitnaltA')"))
    result = grade(hand_in(tmp_path / "in", {"ud_graph.py": text}), tmp_path / "t.yaml")
    assert result.score < 100
    assert b"Atlantis" not in result.to_json()


EDGE_CASES = {
    "a weight of 0": ((" and weight > 0:", ":"), ("partial", 6)),
    "a negative index": (("if self._has(src) and self._has(dst) and src", "if src < self.v_count and self._has(dst) and src"), ("partial", 6)),  # noqa: E501
    "an ordinary call": (("[src][dst] = weight", "[src][dst] = min(weight, 5)"), ("failed", 0)),
}  # fmt: skip


@pytest.mark.parametrize(("edit", "expected"), EDGE_CASES.values(), ids=EDGE_CASES)
def test_an_operation_that_is_wrong_on_odd_calls_alone_keeps_a_part(edit, expected, tmp_path):
    extended(tmp_path, "weighted_matrix", "edge_cases: 25%\n")
    result = weighted(tmp_path / "in", edit, assignment=tmp_path / "t.yaml")
    (item,) = [item for item in result.items if item.name in statuses(result)]
    assert (item.name, item.max_score, (item.status, item.score)) == ("add_edge", 9, expected)
    assert item.status == "failed" or result.score == 97


def test_an_operation_that_loses_all_its_points_shows_an_ordinary_call(tmp_path):
    extended(tmp_path, "weighted_matrix", "edge_cases: 25%\n")
    guard = "if not self._has(v_start):\n            return []\n        visited = []\n        stack"
    edits = ((guard, "visited = []\n        stack"), ("stack.pop()", "stack.pop(0)"))
    failure = failures(weighted(tmp_path / "in", *edits, assignment=tmp_path / "t.yaml"))["dfs"]
    assert any(step.startswith("g.add_edge(") for step in failure.steps)


def test_a_typo_in_the_search_for_patches_is_no_grade(tmp_path, monkeypatch):
    monkeypatch.setattr(PythonDialect, "patches", lambda self, *_: self.typo)
    with pytest.raises(AttributeError):
        weighted(tmp_path, ("queue.popleft()", "queue.pop()"))


@pytest.mark.parametrize("typo", ["valeu", "self.encodng", "{}[op]"])
@pytest.mark.sampled(3)
def test_a_typo_in_the_childs_encoder_is_exit_status_3(typo, tmp_path):
    """Only the student returns a set, so the solution's answers are recorded as ever."""
    for package in ("grader", "reference"):
        shutil.copytree(ROOT / package, tmp_path / package)
    reader = tmp_path / "grader/kinds/declared/child/reader.py"
    start = '        comparison = self._reading["results"][op]\n'
    planted = f"{start}        value = {typo} if type(value) is set else value\n"
    reader.write_text(
        edited(reader.read_text(encoding="utf-8"), (start, planted)), encoding="utf-8"
    )
    text = edited(SOLUTION, ("list(self.neighbours)", "set(self.neighbours)"))
    arguments = [
        hand_in(tmp_path / "in", {"roads.py": text}),
        "--assignment",
        course(tmp_path / "c"),
    ]
    command = [sys.executable, "-m", "grader", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (3, "")
    assert "reader.py, line" in done.stderr


def test_a_rubric_of_traces_alone_gives_right_code_its_points(tmp_path):
    traces = "traces: [{name: t, item: counting, steps: [size: []]}]"
    keys = f"version: 1\nname: t\nrepresentation: adjacency_list\nrubric: {{counting: 5}}\n{traces}"
    hand_in(tmp_path, {"t.yaml": keys})
    assert grade(ROOT / "reference/adjacency_list.py", tmp_path / "t.yaml").score == 5


def test_without_fields_a_stale_entry_costs_its_update_and_no_insert_that_meets_it(tmp_path):
    right = (COURSES / "adjacency_map/solution.py").read_text(encoding="utf-8")
    text = edited(right, ("del self._arriving[v][u]", "pass"))
    result = marked(tmp_path, text, COURSES / "adjacency_map", "graph.py")
    assert statuses(result) == {"remove_edge": "failed", "remove_vertex": "blocked"}


def test_without_fields_neither_a_caller_nor_a_query_is_patched_for_a_forgotten_count(tmp_path):
    text = edited(
        (COURSES / "adjacency_map/solution.py").read_text(encoding="utf-8"),
        ("self._directed = directed", "self._directed, self._size, self._age = directed, 0, 0"),
        ("return len(self.edges())", "return self._size"),
        ("e = Edge(u, v, x)", "e = Edge(u, v, x)\n        self._size += 1"),
        (
            "incident_edges(v):\n            self.r",
            "incident_edges(v):\n            self._age -= 1\n            self.r",
        ),
        (
            "outgoing=False):\n            self.r",
            "outgoing=False):\n            self._age -= 1\n            self.r",
        ),
    )
    result = marked(tmp_path, text, COURSES / "adjacency_map", "graph.py")
    assert statuses(result) == {"remove_edge": "failed", "remove_vertex": "blocked"}


def test_without_fields_no_operation_pays_for_a_wrong_patch_that_an_insert_passes_with(tmp_path):
    right = (COURSES / "adjacency_map/solution.py").read_text(encoding="utf-8")
    text = edited(right, ("e = Edge(u, v, x)", "e = Edge(u, e, x)"))
    result = marked(tmp_path, text, COURSES / "adjacency_map", "graph.py")
    assert statuses(result) == {"insert_edge": "failed"}

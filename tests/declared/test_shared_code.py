"""A slip in code that several algorithms share is charged once."""

from dataclasses import replace

import pytest

from grader.languages.python.dialect import PythonDialect
from tests.command import ROOT, edited
from tests.declared.courses import failures, marked, statuses

COURSE, MODULE = ROOT / "examples/courses/weighted_matrix", "d_graph.py"
SOLUTION = (COURSE / "solution.py").read_text(encoding="utf-8")
PEELING = SOLUTION[SOLUTION.index("        # Peel off") : SOLUTION.index("    def dijkstra")]
# On the largest graphs this runs far more lines than any short program does.
BY_SEARCHING = """\
        for v in range(self.v_count):
            for w in self.dfs(v):
                if v in self._successors(w):
                    return True
        return False

"""
HELPERS = """\
    def _joins(self, src, dst):
        return self._cell(src, dst) > 0

    def _cell(self, src, dst):
        return self.adj_matrix[src][dst]

    def _successors(self, v):
        return [w for w in range(self.v_count) if self._joins(v, w)]
"""
LAYERED = edited(
    SOLUTION,
    (PEELING, BY_SEARCHING),
    (SOLUTION[SOLUTION.index("    def _successors") :], HELPERS),
    ("(src, dst, self.adj_matrix[src][dst])", "(src, dst, self._cell(src, dst))"),
    ("all(dst in self._successors(src) for", "all(self._joins(src, dst) for"),
)


@pytest.mark.slow
def test_the_layered_solution_is_right(tmp_path):
    assert marked(tmp_path, LAYERED, COURSE, MODULE).score == 100


@pytest.mark.slow
def test_an_edit_is_not_refused_because_the_mended_code_runs_long(tmp_path):
    guard = "if not self._has(v_start):\n            return []\n        visited = []\n        stack"
    text = edited(LAYERED, (guard, guard.replace("not ", "")))
    result = marked(tmp_path, text, COURSE, MODULE)
    assert statuses(result) == {"dfs": "failed"}
    failure = failures(result)["dfs"]
    assert (failure.source, failure.certainty) == ("if self._has(v_start):", "mended")


def test_one_edit_that_cures_two_callers_replaces_an_edit_in_each(tmp_path):
    text = edited(LAYERED, ("self._cell(src, dst) > 0", "self._cell(dst, src) > 0"))
    result = marked(tmp_path, text, COURSE, MODULE)
    (failure,) = failures(result).values()
    assert len(statuses(result)) == 1
    assert failure.source == "return self._cell(dst, src) > 0"


def test_a_helper_with_half_a_test_of_range_costs_one_operation(tmp_path):
    half = "return v < self.v_count"
    text = edited(LAYERED, ("return v in range(self.v_count)", half))
    result = marked(tmp_path, text, COURSE, MODULE)
    (failure,) = failures(result).values()
    assert len(statuses(result)) == 1
    assert (failure.source, failure.certainty) == (half, "mended")


@pytest.mark.slow
def test_a_long_callee_is_not_blamed_for_its_callers_hang(tmp_path):
    slow = "        for _ in range(2 * self.v_count**3): pass\n        visited = []\n        stack"
    stuck = "        while self.dfs(0): pass\n        return False\n\n"
    text = edited(LAYERED, ("        visited = []\n        stack", slow), (BY_SEARCHING, stuck))
    assert statuses(marked(tmp_path, text, COURSE, MODULE)) == {"has_cycle": "failed"}


@pytest.mark.slow
def test_a_slip_made_for_both_ends_does_not_block_an_operation_that_calls_it(tmp_path):
    course = ROOT / "examples/courses/undirected_graph"
    listing = "        return [(u, v) for u in self.adj_list for v in self.adj_list[u] if u < v]\n"
    by_copying = (
        "        pairs = [(u, v) for u in self.adj_list for v in self.adj_list[u]]\n"
        "        copy = UndirectedGraph(pairs)\n"
        "        return [(u, v) for u in copy.adj_list for v in copy.adj_list[u] if u < v]\n"
    )
    text = edited(
        (course / "solution.py").read_text(encoding="utf-8"),
        ("self.adj_list[u].append(v)", "self.adj_list[u] += v"),
        ("self.adj_list[v].append(u)", "self.adj_list[v] += u"),
        (listing, by_copying),
    )
    result = marked(tmp_path, text, course, "ud_graph.py")
    assert statuses(result) == {"add_edge": "failed"}
    failure = failures(result)["add_edge"]
    assert (failure.source, failure.certainty) == ("self.adj_list[u] += v", "mended")


IN_RANGE = "return v >= 0 and v < self.v_count"
ALLOWS_LOOPS = edited(
    SOLUTION, (" and src != dst", ""), ("return v in range(self.v_count)", IN_RANGE)
)


def test_a_lost_condition_costs_its_operation_and_gets_no_patch(tmp_path):
    result = marked(tmp_path, ALLOWS_LOOPS, COURSE, MODULE, show_hidden=True)
    assert statuses(result) == {"add_edge": "failed"}
    assert not failures(result)["add_edge"].edit


def test_a_right_operation_does_not_pay_for_a_wrong_edit_in_its_helper(tmp_path, monkeypatch):
    """The first search offers one edit. It hides a loop on a lone vertex, and so the vertex."""
    wrong, search = f"{IN_RANGE} and 1 < self.v_count", PythonDialect.patches

    def misleading(*known):
        monkeypatch.setattr(PythonDialect, "patches", search)
        near = next(patch for patch in search(*known) if patch.old == IN_RANGE)
        file, ((number, action, _),) = near.change
        yield replace(near, new=wrong, change=(file, ((number, action, wrong),)))

    monkeypatch.setattr(PythonDialect, "patches", misleading)
    assert statuses(marked(tmp_path, ALLOWS_LOOPS, COURSE, MODULE)) == {"add_edge": "failed"}


@pytest.mark.slow
def test_a_cache_on_a_query_costs_no_update_that_calls_it(tmp_path):
    course = ROOT / "examples/courses/undirected_graph"
    text = edited(
        (course / "solution.py").read_text(encoding="utf-8"),
        ("class Und", "from functools import cache\nclass Und"),
        ("    def get_vertices", "    @cache\n    def get_vertices"),
        (
            'has it."""\n        if v not in self.adj_list:',
            'has it."""\n        if v not in self.get_vertices():',
        ),
    )
    result = marked(tmp_path, text, course, "ud_graph.py")
    assert statuses(result) == {"get_vertices": "failed"}
    assert failures(result)["get_vertices"].source == "@cache"

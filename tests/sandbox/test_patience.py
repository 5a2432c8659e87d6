"""Hangs make the grader less patient, but only where a right call is quick."""

import pytest

from grader.api import grade
from grader.sandbox import rooms
from grader.sandbox.patience import Patience
from grader.sandbox.vigil import NoHang, Vigil
from tests.command import hand_in
from tests.hanging import IN_A_BUILT_IN, operations, with_bodies
from tests.judge.marking import lost_operations, shown
from tests.short_plan import shorten

CONSTRUCTOR, EARLY, LATE = 0, 5, 30


@pytest.mark.parametrize(
    ("hangs", "limits"),
    [
        (0, [2, 2, 2]),
        (1, [1, 0.5, 1]),
        (2, [0.5, 0.2, 0.5]),
        (7, [0.2, 0.2, 0.2]),
        (8, [0.2, 0.05, 0.2]),
        (99, [0.2, 0.05, 0.2]),
    ],
)
def test_the_limits_are_those_of_the_manual(hangs, limits):
    limit = Patience(2, hangs).limit(hurry=False)
    assert [limit.of_call(index) for index in (CONSTRUCTOR, EARLY, LATE)] == limits


def test_repeating_a_known_hang_shortens_only_other_repeats():
    patience = Patience(2)
    assert patience.limit(hurry=True) == (0.2, 0.2)
    for _ in range(8):
        patience.note_hang(hurry=True)
    assert patience.limit(hurry=True) == (0.2, 0.05)
    assert patience.limit(hurry=False) == (2, 2)


def test_hangs_that_lines_can_stop_do_not_shorten_the_repeats():
    assert Patience(2, hangs=99).limit(hurry=True) == (0.2, 0.2)


@pytest.fixture(autouse=True)
def _short_plan(monkeypatch):
    shorten(monkeypatch)


def graded(folder, bodies):
    text = with_bodies("adjacency_list", bodies)
    return grade(hand_in(folder, {"adjacency_list.py": text})).assignments[0]


def test_after_many_hangs_each_has_its_line_and_the_callers_keep_their_points(tmp_path):
    queries = operations("adjacency_list", spared=("create", "build", "update"))
    stuck = queries[::2]
    assert len(stuck) > 10
    result = graded(tmp_path, dict.fromkeys(stuck, "n = 0\nwhile n >= 0:\n    n += 1"))
    assert lost_operations(result) == dict.fromkeys(stuck, "failed")
    lines = {failure.source for failure in shown(result).values()}
    assert lines <= {"n = 0", "while n >= 0:", "n += 1"}


def test_a_call_that_is_slow_but_within_the_limit_costs_nothing(monkeypatch, tmp_path):
    """With a second core it is first taken for a hang."""
    monkeypatch.setattr(rooms, "cores", lambda: 2)
    monkeypatch.setenv("GRAPH_GRADER_CHILDREN", "2")
    refutations, check = [], Vigil.check

    def noting(vigil, wait=False):
        try:
            check(vigil, wait)
        except NoHang:
            refutations.append(vigil)
            raise

    monkeypatch.setattr(Vigil, "check", noting)
    waking = "import sys, time\nif not hasattr(sys, 'awake'): sys.awake = time.sleep(0.4)\n"
    result = graded(tmp_path, {"size": waking + "return len(self._vertices) + len(self._edges)"})
    assert (result.score, len(refutations)) == (100, 1)


def test_a_hang_is_reported_alike_with_one_core_and_two(monkeypatch, tmp_path):
    monkeypatch.setattr(rooms, "cores", lambda: 2)
    results = []
    for children in "12":
        monkeypatch.setenv("GRAPH_GRADER_CHILDREN", children)
        results.append(graded(tmp_path, {"size": "n = 0\nwhile n >= 0:\n    n += 1"}))
    assert results[0] == results[1]
    assert lost_operations(results[0]) == {"size": "failed"}


def test_a_built_in_that_never_comes_back_has_its_line(tmp_path):
    result = graded(tmp_path, {"a_vertex": IN_A_BUILT_IN})
    assert shown(result)["a_vertex"].source == "sum(itertools.repeat(0))"

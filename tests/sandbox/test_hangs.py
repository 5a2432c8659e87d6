"""A call hangs only at the full time limit, however many others have."""

from textwrap import indent

import pytest

from grader.api import grade
from grader.judge import repair
from grader.sandbox import prefetch
from tests.command import hand_in
from tests.hanging import IN_A_BUILT_IN, operations, with_bodies
from tests.judge.marking import lost_operations, shown
from tests.short_plan import shorten

LOOP = "n = 0\nwhile n >= 0:\n    n += 1"


@pytest.fixture(autouse=True)
def _short_plan(monkeypatch):
    shorten(monkeypatch)


def graded(folder, bodies):
    text = with_bodies("adjacency_list", bodies)
    return grade(hand_in(folder, {"adjacency_list.py": text})).assignments[0]


@pytest.mark.slow
def test_two_hangs_of_one_run_that_do_not_repeat_are_both_tried_again(monkeypatch, tmp_path):
    isolate, flukes = repair.isolate, iter([True, True])
    monkeypatch.setattr(repair, "isolate", lambda *a: None if next(flukes, False) else isolate(*a))
    result = graded(tmp_path, {"size": LOOP, "is_empty": LOOP})
    assert lost_operations(result) == {"size": "failed", "is_empty": "failed"}


@pytest.mark.slow
def test_after_many_hangs_each_has_its_line_and_the_callers_keep_their_points(tmp_path):
    queries = operations("adjacency_list", spared=("create", "build", "update"))
    stuck = queries[::2]
    assert len(stuck) > 10
    result = graded(tmp_path, dict.fromkeys(stuck, LOOP))
    assert lost_operations(result) == dict.fromkeys(stuck, "failed")
    lines = {failure.source for failure in shown(result).values()}
    assert lines <= {"n = 0", "while n >= 0:", "n += 1"}


def test_a_call_that_is_slow_but_within_the_limit_passes_beside_hangs(tmp_path):
    waking = "import sys, time\nif not hasattr(sys, 'awake'): sys.awake = time.sleep(0.4)\n"
    size = f"if len(self._edges) == 3:\n{indent(waking, '    ')}return len(self.positions())"
    result = graded(tmp_path, {"size": size, "degree": LOOP, "is_empty": LOOP})
    assert lost_operations(result) == {"degree": "failed", "is_empty": "failed"}


@pytest.mark.slow
@pytest.mark.slow
def test_a_hang_is_reported_alike_with_one_core_and_two(monkeypatch, tmp_path):
    monkeypatch.setattr(prefetch, "cores", lambda: 2)
    results = []
    for children in "12":
        monkeypatch.setenv("GRAPH_GRADER_CHILDREN", children)
        results.append(graded(tmp_path, {"size": LOOP}))
    assert results[0] == results[1]
    assert lost_operations(results[0]) == {"size": "failed"}


@pytest.mark.slow
def test_a_built_in_that_never_comes_back_has_its_line(tmp_path):
    result = graded(tmp_path, {"a_vertex": IN_A_BUILT_IN})
    assert shown(result)["a_vertex"].source == "sum(itertools.repeat(0))"

"""A second child saves time, and never changes a result."""

import threading

import psutil
import pytest

from grader.api import grade
from grader.judge.testing import Suite
from grader.sandbox import prefetch
from grader.sandbox.prefetch import Prefetcher
from grader.sandbox.runner import Runner
from tests.command import edited, hand_in, reference_text
from tests.short_plan import shorten

RIGHT = reference_text("adjacency_list")
START = "    def __init__(self) -> None:\n"
# Each goes wrong only if one child makes nearly all of the graphs.
COUNTERS = {
    "class": ("    made = 0\n", "Graph.made += 1", "Graph.made"),
    "iterator": ("    made = __import__('itertools').count(1)\n", "n = next(self.made)", "n"),
}


@pytest.fixture
def prefetched(monkeypatch):
    """The sizes of the batches taken from a second child that has had all the time it wants."""
    shorten(monkeypatch)
    monkeypatch.setattr(prefetch, "cores", lambda: 2)
    sizes, start, run, own_run, own = [], Prefetcher.start, Prefetcher.run, Runner.run, []

    def start_and_wait(*arguments):
        before = set(threading.enumerate())
        start(*arguments)
        for thread in set(threading.enumerate()) - before:
            thread.join()

    def noting(prefetcher, requests):
        replies = run(prefetcher, requests)
        sizes.append(0 if own[-1] is requests else len(replies))
        return replies

    monkeypatch.setattr(Prefetcher, "start", start_and_wait)
    monkeypatch.setattr(Prefetcher, "run", noting)
    monkeypatch.setattr(Runner, "run", lambda r, asked: own.append(asked) or own_run(r, asked))
    return sizes


def with_one_and_two(monkeypatch, folder, text):
    hand_in(folder, {"adjacency_list.py": text})
    results = []
    for children in "12":
        monkeypatch.setenv("GRAPH_GRADER_CHILDREN", children)
        results.append(grade(folder))
    assert results[0] == results[1]
    return results[0]


def test_right_code_is_answered_by_the_second_child(prefetched, monkeypatch, tmp_path):
    assert with_one_and_two(monkeypatch, tmp_path, RIGHT).score == 100
    assert sum(prefetched) > 500


def test_a_fault_past_what_the_second_child_answered_is_reported_alike(
    prefetched, monkeypatch, tmp_path
):
    old = "        return [p.element for p in self.positions()]\n"
    text = edited(RIGHT, (old, "        return list({p.element for p in self.positions()})\n"))
    assert with_one_and_two(monkeypatch, tmp_path, text).score < 100
    assert sum(prefetched)


def test_a_cost_that_is_too_high_is_reported_alike(prefetched, monkeypatch, tmp_path):
    text = edited(RIGHT, ("return v.degree", "return len(self.incident_edges(v))"))
    (graded,) = with_one_and_two(monkeypatch, tmp_path, text).assignments
    assert [item.name for item in graded.items if item.status != "passed"] == ["cost"]


def test_a_second_child_that_hangs_is_ended_at_once(prefetched, monkeypatch, tmp_path):
    """Lists are elements only at the end of the plan, where the scout starts."""
    old = "        v = Vertex(element)\n"
    text = edited(RIGHT, (old, f"        while type(element) is list: pass\n{old}"))
    alive = []

    def count_children(*arguments):
        alive.append(len(set(psutil.Process().children()) - before))
        raise KeyboardInterrupt

    before = set(psutil.Process().children())
    monkeypatch.setenv("GRAPH_GRADER_CHILDREN", "2")
    monkeypatch.setattr(Suite, "results", count_children)
    with pytest.raises(KeyboardInterrupt):
        grade(hand_in(tmp_path, {"adjacency_list.py": text}))
    assert alive == [1]
    assert set(psutil.Process().children()) <= before


@pytest.mark.parametrize("counter", COUNTERS)
@pytest.mark.sampled(2)
def test_code_that_remembers_earlier_graphs_gets_no_second_child(
    counter, prefetched, monkeypatch, tmp_path
):
    field, count, value = COUNTERS[counter]
    body = f"        {count}\n        assert {value} != 800\n"
    text = edited(RIGHT, (START, field + START + body))
    assert with_one_and_two(monkeypatch, tmp_path, text).score < 100
    assert not sum(prefetched)

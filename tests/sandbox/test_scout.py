"""A second child saves time, and never changes a result."""

import threading

import psutil
import pytest

from grader.api import grade
from grader.sandbox import rooms
from grader.sandbox.runner import Runner
from grader.sandbox.scout import Scout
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
def scouted(monkeypatch):
    """The sizes of the batches taken from a scout that has had all the time that it wants."""
    shorten(monkeypatch)
    monkeypatch.setattr(rooms, "cores", lambda: 2)
    sizes, set_out, ask = [], Scout.set_out, Runner.scouted

    def set_out_and_wait(*arguments):
        before = set(threading.enumerate())
        set_out(*arguments)
        for thread in set(threading.enumerate()) - before:
            thread.join()

    def noting(runner, requests):
        replies = ask(runner, requests)
        sizes.append(len(replies))
        return replies

    monkeypatch.setattr(Scout, "set_out", set_out_and_wait)
    monkeypatch.setattr(Runner, "scouted", noting)
    return sizes


def with_one_and_two(monkeypatch, folder, text):
    hand_in(folder, {"adjacency_list.py": text})
    results = []
    for children in "12":
        monkeypatch.setenv("GRAPH_GRADER_CHILDREN", children)
        results.append(grade(folder))
    assert results[0] == results[1]
    return results[0]


def test_right_code_is_answered_by_the_scout(scouted, monkeypatch, tmp_path):
    assert with_one_and_two(monkeypatch, tmp_path, RIGHT).score == 100
    assert sum(scouted) > 500


def test_a_fault_past_what_the_scout_answered_is_reported_alike(scouted, monkeypatch, tmp_path):
    old = "        return [p.element for p in self.positions()]\n"
    text = edited(RIGHT, (old, "        return list({p.element for p in self.positions()})\n"))
    assert with_one_and_two(monkeypatch, tmp_path, text).score < 100
    assert sum(scouted)


def test_mended_code_gets_a_scout_again(scouted, monkeypatch, tmp_path):
    text = edited(RIGHT, ("= q.element, p.element", "= q.element, q.element"))
    assert with_one_and_two(monkeypatch, tmp_path, text).score < 100
    assert sum(scouted) > 300  # The first scout is dismissed within the first few batches.


def test_code_with_a_stand_in_gets_a_scout_again(scouted, monkeypatch, tmp_path):
    text = edited(RIGHT, ("return v.degree", "raise NotImplementedError"))
    assert with_one_and_two(monkeypatch, tmp_path, text).score < 100
    assert sum(scouted) > 300


def test_a_cost_that_is_too_high_is_reported_alike(scouted, monkeypatch, tmp_path):
    text = edited(RIGHT, ("return v.degree", "return len(self.incident_edges(v))"))
    (graded,) = with_one_and_two(monkeypatch, tmp_path, text).assignments
    assert [item.name for item in graded.items if item.status != "passed"] == ["cost"]


def test_a_scout_that_hangs_is_ended_at_once(scouted, monkeypatch, tmp_path):
    """Lists are elements only at the end of the plan, where the scout starts."""
    old = "        v = Vertex(element)\n"
    text = edited(RIGHT, (old, f"        while type(element) is list: pass\n{old}"))
    alive = []

    def count_children(runner, requests):
        if runner._scout and runner._scout.is_out:
            alive.append(len(set(psutil.Process().children()) - before))
            raise KeyboardInterrupt
        return []

    before = set(psutil.Process().children())
    monkeypatch.setenv("GRAPH_GRADER_CHILDREN", "2")
    monkeypatch.setattr(Runner, "scouted", count_children)
    with pytest.raises(KeyboardInterrupt):
        grade(hand_in(tmp_path, {"adjacency_list.py": text}))
    assert alive == [1]
    assert set(psutil.Process().children()) <= before


@pytest.mark.parametrize("counter", COUNTERS)
@pytest.mark.sampled(2)
def test_code_that_remembers_earlier_graphs_gets_no_scout(counter, scouted, monkeypatch, tmp_path):
    field, count, value = COUNTERS[counter]
    body = f"        {count}\n        assert {value} != 800\n"
    text = edited(RIGHT, (START, field + START + body))
    assert with_one_and_two(monkeypatch, tmp_path, text).score < 100
    assert not sum(scouted)

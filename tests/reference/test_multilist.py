from collections import Counter

import pytest

from reference import multilist
from reference.multilist import (
    PreconditionError,
    create_graph,
    delete_node,
    insert_edge,
    insert_node,
    search_edge,
    search_node,
)
from tests.reference.fields import linked, snapshot


def built(first, *arcs):
    g = create_graph(first)
    for arc in arcs:
        insert_edge(g, *arc)
    return g


def shape(g):
    """(id, n_pred, successors) for each leader, in order."""
    return [(p.id, p.n_pred, sorted(t.succ.id for t in linked(p.trail))) for p in linked(g.first)]


def records(g):
    return [record for p in linked(g.first) for record in (p, *linked(p.trail))]


def fail_allocation(monkeypatch, number):
    """Make the allocation with this number, counted from 1, return None."""
    succeeds = (n != number for n in range(1, 10))
    for name in ("new_graph_node", "new_succ_node"):
        real = getattr(multilist, name)
        monkeypatch.setattr(multilist, name, lambda x, new=real: new(x) if next(succeeds) else None)


def test_a_new_graph_has_one_node():
    assert shape(create_graph(0)) == [(0, 0, [])]


def test_a_new_node_goes_last_and_is_returned():
    g = built(5, (5, 9))
    assert insert_node(g, -1) is linked(g.first)[-1]
    assert shape(g) == [(5, 0, [9]), (9, 1, []), (-1, 0, [])]


def test_an_arc_adds_prec_before_succ():
    assert shape(built(1, (3, 2))) == [(1, 0, []), (3, 0, [2]), (2, 1, [])]


def test_a_self_loop_on_a_new_id_adds_one_node():
    assert shape(built(1, (2, 2))) == [(1, 0, []), (2, 1, [2])]


def test_the_same_arc_twice_changes_nothing():
    g = built(1, (1, 2), (1, 3))
    before = snapshot(g)
    insert_edge(g, 1, 2)
    assert snapshot(g) == before


def test_a_search_returns_the_very_record():
    g = built(1, (1, 2))
    assert search_node(g, 2) is g.first.next
    assert search_edge(g, 1, 2) is g.first.trail


def test_a_search_for_something_absent_returns_none():
    g = built(1, (1, 2))
    assert search_node(g, 3) is None
    assert [search_edge(g, *arc) for arc in [(2, 1), (1, 3), (3, 1)]] == [None] * 3


def test_ids_compare_by_value():
    g = built(1, (1, int("1000000")))
    assert search_edge(g, 1, int("1000000")).succ is search_node(g, int("1000000"))


@pytest.mark.parametrize(
    ("x", "left"),
    [
        (1, [(2, 2, [2, 3]), (3, 1, [2])]),
        (2, [(1, 1, [3]), (3, 1, [1])]),
        (3, [(1, 0, [2]), (2, 2, [2])]),
    ],
    ids=["first", "middle, with a loop", "last"],
)
def test_a_deleted_node_takes_its_arcs_and_each_record_is_freed_once(monkeypatch, x, left):
    g = built(1, (1, 2), (1, 3), (2, 2), (2, 3), (3, 1), (3, 2))
    before, leaders, trailers = records(g), [], []
    doomed = search_node(g, x)
    monkeypatch.setattr(multilist, "dealloc_graph_node", leaders.append)
    monkeypatch.setattr(multilist, "dealloc_succ_node", trailers.append)
    delete_node(g, x)
    assert shape(g) == left
    assert leaders == [doomed]
    assert Counter(leaders + trailers + records(g)) == Counter(before)


@pytest.mark.parametrize(
    ("operation", "x", "reason"),
    [(insert_node, 1, "already"), (delete_node, 2, "not in"), (delete_node, 1, "only node")],
)
def test_a_broken_precondition_raises_and_changes_nothing(operation, x, reason):
    g = built(1, (1, 1))
    before = snapshot(g)
    with pytest.raises(PreconditionError, match=reason) as raised:
        operation(g, x)
    assert isinstance(raised.value, ValueError)
    assert snapshot(g) == before


def test_a_node_that_cannot_be_allocated_changes_nothing(monkeypatch):
    g = built(1, (1, 2))
    before = snapshot(g)
    fail_allocation(monkeypatch, 1)
    assert insert_node(g, 3) is None
    assert snapshot(g) == before


@pytest.mark.parametrize(("number", "ids"), [(1, [1]), (2, [1, 2]), (3, [1, 2, 3])])
def test_a_failed_allocation_adds_no_arc(monkeypatch, number, ids):
    g = create_graph(1)
    fail_allocation(monkeypatch, number)
    insert_edge(g, 2, 3)
    assert shape(g) == [(x, 0, []) for x in ids]


def test_a_graph_whose_first_node_was_not_allocated_can_still_grow(monkeypatch):
    fail_allocation(monkeypatch, 1)
    assert shape(built(1, (2, 3))) == [(2, 0, [3]), (3, 1, [])]

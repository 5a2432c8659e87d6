"""A directed graph as a multilist: a list of leaders, each with a list of trailers.

    first → [1 | nPred 0] → [2 | nPred 1] → ∅        leaders: one per node
               ↓ trail
              (succ → leader 2) → ∅                  trailers: one per arc out of the node

Self-loops are allowed. Records come from the allocators, which may return None, and go back
through the deallocators, as they would in a language without a garbage collector.
"""

from __future__ import annotations

from dataclasses import dataclass


class PreconditionError(ValueError):
    """An operation was called outside its precondition. The graph is unchanged."""


@dataclass(eq=False, repr=False, slots=True)
class Node:
    """A leader. `n_pred` counts the arcs that point at it."""

    id: int
    n_pred: int
    trail: SuccNode | None
    next: Node | None


@dataclass(eq=False, repr=False, slots=True)
class SuccNode:
    """A trailer: one arc, from the leader whose trail holds it to the leader `succ`."""

    succ: Node
    next: SuccNode | None


@dataclass(eq=False, repr=False, slots=True)
class Graph:
    first: Node | None


def new_graph_node(x: int) -> Node | None:
    """A leader with no arcs, or None when memory has run out."""
    return Node(id=x, n_pred=0, trail=None, next=None)


def new_succ_node(pn: Node) -> SuccNode | None:
    """A trailer that points at `pn`, or None when memory has run out."""
    return SuccNode(succ=pn, next=None)


def dealloc_graph_node(p: Node) -> None:
    """Give a leader back. Python reclaims it; the call marks where C would free it."""


def dealloc_succ_node(p: SuccNode) -> None:
    """Give a trailer back."""


def create_graph(x: int) -> Graph:
    """A graph whose only node is `x`."""
    return Graph(first=new_graph_node(x))


def search_node(g: Graph, x: int) -> Node | None:
    """The leader of `x`, or None. O(nodes)."""
    p = g.first
    while p is not None and p.id != x:
        p = p.next
    return p


def search_edge(g: Graph, prec: int, succ: int) -> SuccNode | None:
    """The trailer of the arc prec → succ, or None. O(nodes + arcs out of prec)."""
    p = search_node(g, prec)
    if p is None:
        return None
    t = p.trail
    while t is not None and t.succ.id != succ:
        t = t.next
    return t


def insert_node(g: Graph, x: int) -> Node | None:
    """Add the new node `x` last and return its leader; None if allocation fails. O(nodes)."""
    _require(search_node(g, x) is None, "the node is already in the graph")
    pn = new_graph_node(x)
    if g.first is None:
        g.first = pn
    else:
        last = g.first
        while last.next is not None:
            last = last.next
        last.next = pn
    return pn


def insert_edge(g: Graph, prec: int, succ: int) -> None:
    """Add the arc prec → succ unless it is there, first adding any end that is missing.

    If an allocation fails no arc is added; an end that was already added stays.
    """
    source = search_node(g, prec) or insert_node(g, prec)
    if source is None:
        return
    # Searched only now: for a self-loop on a new id, the line above has just added it.
    target = search_node(g, succ) or insert_node(g, succ)
    if target is None or search_edge(g, prec, succ) is not None:
        return
    t = new_succ_node(target)
    if t is not None:
        t.next = source.trail
        source.trail = t
        target.n_pred += 1


def delete_node(g: Graph, x: int) -> None:
    """Remove `x`, which is not the only node, with every arc into or out of it. O(nodes + arcs)."""
    doomed = search_node(g, x)
    if doomed is None:
        raise PreconditionError("the node is not in the graph")
    _require(g.first is not doomed or doomed.next is not None, "the only node cannot be deleted")

    while doomed.trail is not None:
        _remove_arc(doomed, doomed.trail.succ)
    if g.first is doomed:
        g.first = doomed.next
    # Arcs into the node live in the other leaders' trails, so every leader is visited.
    p = g.first
    while p is not None:
        _remove_arc(p, doomed)
        if p.next is doomed:
            p.next = doomed.next
        p = p.next
    dealloc_graph_node(doomed)


def _remove_arc(source: Node, target: Node) -> None:
    before = None
    t = source.trail
    while t is not None and t.succ is not target:
        before = t
        t = t.next
    if t is None:
        return
    if before is None:
        source.trail = t.next
    else:
        before.next = t.next
    target.n_pred -= 1
    dealloc_succ_node(t)


def _require(condition: bool, problem: str) -> None:
    if not condition:
        raise PreconditionError(problem)

"""Model-written from the handout alone: dataclasses, generators, appended trailers.

A deletion filters each list and links the survivors again.
"""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(eq=False)
class Node:
    id: int
    n_pred: int = 0
    trail: SuccNode | None = field(default=None, repr=False)
    next: Node | None = field(default=None, repr=False)


@dataclass(eq=False)
class SuccNode:
    succ: Node
    next: SuccNode | None = field(default=None, repr=False)


@dataclass(eq=False)
class Graph:
    first: Node | None = None


def new_graph_node(x: int) -> Node | None:
    return Node(x)


def new_succ_node(pn: Node) -> SuccNode | None:
    return SuccNode(pn)


def dealloc_graph_node(p: Node) -> None:
    """Free a leader."""


def dealloc_succ_node(p: SuccNode) -> None:
    """Free a trailer."""


def _walk(record):
    while record:
        yield record
        record = record.next


def _link(records):
    """Chain the records in order, and return the head."""
    head = None
    for record in reversed(list(records)):
        record.next, head = head, record
    return head


def create_graph(x: int) -> Graph:
    return Graph(new_graph_node(x))


def search_node(g: Graph, x: int) -> Node | None:
    return next((node for node in _walk(g.first) if node.id == x), None)


def search_edge(g: Graph, prec: int, succ: int) -> SuccNode | None:
    arcs = (arc for node in _walk(g.first) if node.id == prec for arc in _walk(node.trail))
    return next((arc for arc in arcs if arc.succ.id == succ), None)


def insert_node(g: Graph, x: int) -> Node | None:
    if node := new_graph_node(x):
        g.first = _link([*_walk(g.first), node])
    return node


def insert_edge(g: Graph, prec: int, succ: int) -> None:
    if (
        not search_edge(g, prec, succ)
        and (source := search_node(g, prec) or insert_node(g, prec))
        and (target := search_node(g, succ) or insert_node(g, succ))
        and (arc := new_succ_node(target))
    ):
        source.trail = _link([*_walk(source.trail), arc])
        target.n_pred += 1


def delete_node(g: Graph, x: int) -> None:
    victim = search_node(g, x)
    garbage = []
    for node in _walk(g.first):
        kept = []
        for arc in _walk(node.trail):
            (garbage if victim in (node, arc.succ) else kept).append(arc)
        node.trail = _link(kept)
    g.first = _link(node for node in _walk(g.first) if node is not victim)
    for arc in garbage:
        arc.succ.n_pred -= 1
        dealloc_succ_node(arc)
    dealloc_graph_node(victim)

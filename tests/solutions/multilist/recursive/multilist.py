"""Model-written from the handout alone: recursion for every loop, trailers sorted by id."""

from __future__ import annotations

import sys
from dataclasses import dataclass

# One frame for each record of a list.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 10_000))


@dataclass(eq=False, repr=False, slots=True)
class Node:
    id: int
    n_pred: int = 0
    trail: SuccNode | None = None
    next: Node | None = None


@dataclass(eq=False, repr=False, slots=True)
class SuccNode:
    succ: Node
    next: SuccNode | None = None


@dataclass(eq=False, slots=True)
class Graph:
    first: Node | None


def new_graph_node(x):
    return Node(x)


def new_succ_node(pn):
    return SuccNode(pn)


def dealloc_graph_node(p):
    """Free a leader."""


def dealloc_succ_node(p):
    """Free a trailer."""


def find(cell, wanted):
    return cell if cell is None or wanted(cell) else find(cell.next, wanted)


def placed(cell, new, goes_before):
    """Return the list with new in front of the first cell that it goes before, or last."""
    if cell is None or goes_before(cell):
        new.next = cell
        return new
    cell.next = placed(cell.next, new, goes_before)
    return cell


def arcs_without(arc, unwanted):
    if arc is None:
        return None
    rest = arcs_without(arc.next, unwanted)
    if unwanted(arc):
        arc.succ.n_pred -= 1
        dealloc_succ_node(arc)
        return rest
    arc.next = rest
    return arc


def nodes_without(node, x):
    if node is None:
        return None
    node.trail = arcs_without(node.trail, lambda arc: x in (node.id, arc.succ.id))
    rest = nodes_without(node.next, x)
    if node.id == x:
        dealloc_graph_node(node)
        return rest
    node.next = rest
    return node


def create_graph(x):
    return Graph(new_graph_node(x))


def search_node(g, x):
    return find(g.first, lambda node: node.id == x)


def search_edge(g, prec, succ):
    node = search_node(g, prec)
    return node and find(node.trail, lambda arc: arc.succ.id == succ)


def insert_node(g, x):
    node = new_graph_node(x)
    if node is not None:
        g.first = placed(g.first, node, lambda _: False)
    return node


def insert_edge(g, prec, succ):
    match search_node(g, prec), search_node(g, succ):
        case None, _:
            if insert_node(g, prec):
                insert_edge(g, prec, succ)
        case _, None:
            if insert_node(g, succ):
                insert_edge(g, prec, succ)
        case tail, head if search_edge(g, prec, succ) is None:
            if arc := new_succ_node(head):
                tail.trail = placed(tail.trail, arc, lambda other: succ < other.succ.id)
                head.n_pred += 1


def delete_node(g, x):
    g.first = nodes_without(g.first, x)

"""The ADT of the multilist: a directed graph with self-loops, whose nodes are named by ids."""

from __future__ import annotations

from collections.abc import Container, Iterable
from itertools import product

from grader.adt.table import Adt, Operation, table
from grader.contract.calls import Arc, Call, Model


def _add_node(model: Model, call: Call) -> str:
    if not call.fail:
        model.vertices[call.args[0]] = None
    return ""


def _add_arc(model: Model, call: Call) -> str:
    prec, succ = call.args
    arc = Arc(prec, succ, True)
    if arc in model.edges:
        return "again"
    new = [name for name, x in (("prec", prec), ("succ", succ)) if x not in model.vertices]
    if not call.fail:
        model.vertices.update({prec: None, succ: None})
        model.add(arc)
    return "+".join(["loop" if prec == succ else "arc", *new])


class Digraph(Adt):
    name = "digraph"
    constructor = "create_graph"
    plain = frozenset({"create_graph:", "insert_node:", "insert_edge:arc", "insert_edge:loop"})
    observers = ("search_node", "search_edge")
    operations = table(
        Operation(
            "create_graph", {"x": "id"}, "graph", "Graph",
            "Return a graph whose only node is x.",
            "create", _add_node, makes="graph",
        ),
        Operation(
            "search_node", {"x": "id"}, "leader", "Node | None",
            "Return the leader whose id is x, the very record in the list; NIL if there is none.",
        ),
        Operation(
            "search_edge", {"prec": "id", "succ": "id"}, "trailer", "SuccNode | None",
            "Return the trailer of the arc from prec to succ, or NIL if there is none. "
            "Either id may be absent from the graph.",
        ),
        Operation(
            "insert_node", {"x": "id"}, "leader", "Node | None",
            "Add x as the last leader and return that leader. "
            "If allocation fails, change nothing and return NIL.",
            "build", _add_node, "x is not in the graph", lambda m, x: x not in m.vertices,
        ),
        Operation(
            "insert_edge", {"prec": "id", "succ": "id"}, "nothing", "None",
            "Add the arc from prec to succ, unless it is there. An end that is not in the graph "
            "is added first, prec before succ. If an allocation fails, add no arc; "
            "a node already added may stay.",
            "build", _add_arc,
        ),
        Operation(
            "delete_node", {"x": "id"}, "nothing", "None",
            "Remove x and every arc into or out of it, and free each removed record once.",
            "update", lambda m, call: m.remove_vertex(call.args[0]),
            "x is in the graph, and is not its only node",
            lambda m, x: x in m.vertices and len(m.vertices) > 1,
        ),
    )  # fmt: skip

    def set_up(self, model: Model, on: int = 0, avoid: Container[str] = ()) -> list[Call]:
        first, *others = model.vertices
        calls = [Call("create_graph", (first,), out=on, on=on)]
        calls += [Call("insert_node", (x,), on=on) for x in others]
        return calls + [Call("insert_edge", arc[:2], on=on) for arc in model.edges]

    def choices(self, op: Operation, model: Model, label: int) -> Iterable[Call]:
        # A new id lies above the old ones or below them, so that sorting cannot pass for order.
        high, low = max(model.vertices) + 1, min(model.vertices) - 1
        new, other = (low, high) if len(model.edges) % 2 else (high, low)
        for args in product([*model.vertices, new], repeat=len(op.params)):
            yield Call(op.name, args)
        if len(op.params) == 2:
            yield Call(op.name, (new, other))


DIGRAPH = Digraph()

"""The ADT of the multilist: a directed graph with self-loops, whose nodes are named by ids."""

from collections.abc import Container, Iterable, Iterator
from itertools import product

from grader.contract.calls import Call
from grader.plan.adt import Adt, Rule, table
from grader.plan.machine import Script
from grader.plan.model import Arc, Model

# As text, 1 and 12 join to what 11 and 2 do, and 1 and 11 to what 11 and 1 do.
_ALIKE_AS_TEXT = (1, 2, 11, 12, 21, -1)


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
    fewest_vertices = 1
    has_loops = True
    plain = (
        ("create_graph", ""),
        ("insert_node", ""),
        ("insert_edge", "arc"),
        ("insert_edge", "loop"),
    )
    observers = ("search_node", "search_edge")
    operations = table(
        Rule(
            "create_graph", {"x": "id"}, "graph", "Graph",
            "Return a graph whose only node is x.",
            "create", _add_node, makes="graph",
        ),
        Rule(
            "search_node", {"x": "id"}, "leader", "Node | None",
            "Return the leader whose id is x, the very record in the list; NIL if there is none.",
        ),
        Rule(
            "search_edge", {"prec": "id", "succ": "id"}, "trailer", "SuccNode | None",
            "Return the trailer of the arc from prec to succ, or NIL if there is none. "
            "Either id may be absent from the graph.",
        ),
        Rule(
            "insert_node", {"x": "id"}, "leader", "Node | None",
            "Add x as the last leader and return that leader. "
            "If allocation fails, change nothing and return NIL.",
            "build", _add_node, "V", lambda m, x: x not in m.vertices, pre="x is not in the graph",
        ),
        Rule(
            "insert_edge", {"prec": "id", "succ": "id"}, "nothing", "None",
            "Add the arc from prec to succ, unless it is there. An end that is not in the graph "
            "is added first, prec before succ. If an allocation fails, add no arc; "
            "a node already added may stay.",
            "build", _add_arc, "E",
        ),
        Rule(
            "delete_node", {"x": "id"}, "nothing", "None",
            "Remove x and every arc into or out of it, and free each removed record once.",
            "update", lambda m, call: m.drop(call.args[0]), "v",
            lambda m, x: x in m.vertices and len(m.vertices) > 1,
            pre="x is in the graph, and is not its only node",
        ),
    )  # fmt: skip

    def set_up(self, model: Model, on: int = 0) -> list[Call]:
        first, *others = model.vertices
        calls = [Call("create_graph", (first,), out=on, on=on)]
        calls += [Call("insert_node", (x,), on=on) for x in others]
        return calls + [Call("insert_edge", arc[:2], on=on) for arc in model.edges]

    def choices(self, op: Rule, model: Model, label: int) -> Iterable[Call]:
        # A new id lies above the old ones or below them, so that sorting cannot pass for order.
        high, low = max(model.vertices) + 1, min(model.vertices) - 1
        new, other = (low, high) if len(model.edges) % 2 else (high, low)
        for args in product([*model.vertices, new], repeat=len(op.params)):
            yield Call(op.name, args)
        if len(op.params) == 2:
            yield Call(op.name, (new, other))

    def keeping_shape(self, calls: list[Call], model: Model, label: int) -> dict[int, Call]:
        return {
            index: call
            for index, call in enumerate(calls)
            if call.op == "insert_edge" and Arc(call.args[0], call.args[1], True) in model.edges
        }

    def follow_up(self, call: Call, label: int) -> list[Call]:
        again = ("search_node", "insert_node") if call.op == "delete_node" else ()
        return [Call(op, call.args) for op in again]

    def oddities(self, used: Container[str]) -> Iterator[Script]:
        set_up = self.set_up(Model(dict.fromkeys(_ALIKE_AS_TEXT)))
        pairs = list(product(_ALIKE_AS_TEXT, repeat=2))
        steps = [Call(op, pair) for pair in pairs for op in ("search_edge", "insert_edge")]
        for x in _ALIKE_AS_TEXT[:2]:
            steps += [Call("delete_node", (x,)), *(Call("search_edge", pair) for pair in pairs)]
        yield set_up, [call for call in steps if call.op in used]


DIGRAPH = Digraph()

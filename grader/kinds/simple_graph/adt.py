"""The ADT of the adjacency list and matrix, and what its tests are made of."""

from collections.abc import Callable, Collection, Container, Iterable, Iterator
from itertools import chain, count, permutations, product
from typing import Any

from grader.contract.calls import Call, Element
from grader.kinds.simple_graph.operations import OPERATIONS
from grader.plan.adt import Adt, Rule
from grader.plan.machine import Script
from grader.plan.model import FALSY, Arc, Model
from grader.sandbox.wire import TUPLE

TURNS = ("make_undirected", "reverse_direction", "set_direction_from", "set_direction_to")
# As text, the indices 1 and 10 join to what 11 and 0 do.
_TWO_DIGITS = 12
# What cannot be tested without each kind of edge.
_BOTH_KINDS = {"make_undirected", "is_directed", "directed_edges", "undirected_edges"}
_NEEDING = {
    "insert_edge": _BOTH_KINDS,
    "insert_directed_edge": _BOTH_KINDS | {
        "reverse_direction", "set_direction_from", "set_direction_to", "origin", "destination",
        "in_degree", "out_degree", "in_incident_edges", "out_incident_edges",
        "in_adjacent_vertices", "out_adjacent_vertices",
    },
}  # fmt: skip


class SimpleGraph(Adt):
    name = "simple graph"
    constructor = "Graph"
    has_undirected_edges = True
    operations = OPERATIONS
    plain = (
        ("Graph", ""), ("insert_vertex", ""), ("insert_edge", ""),
        ("insert_directed_edge", ""), ("insert_directed_edge", "back"),
    )  # fmt: skip
    observers = (
        "vertices", "edges", "num_vertices", "num_edges", "elements", "degree", "in_degree",
        "out_degree", "incident_edges", "in_incident_edges", "out_incident_edges", "end_vertices",
        "is_directed",
    )  # fmt: skip

    def builders(self, graded: Collection[str]) -> list[str]:
        """A course may teach one kind of edge alone."""
        wanted = {op for op, users in _NEEDING.items() if op in graded or users & set(graded)}
        spare = _NEEDING.keys() - wanted if _NEEDING.keys() & graded else ()
        return [op for op in super().builders(graded) if op not in spare]

    def set_up(self, model: Model, on: int = 0) -> list[Call]:
        calls = [Call("Graph", out=on, on=on)]
        calls += [Call("insert_vertex", (x,), v, on) for v, x in model.vertices.items()]
        for (first, second, directed), (e, element) in model.edges.items():
            op = "insert_directed_edge" if directed else "insert_edge"
            calls.append(Call(op, (first, second, element), e, on))
        return calls

    def choices(self, op: Rule, model: Model, label: int) -> Iterable[Call]:
        used = model.elements()
        elements: list[Element] = [*(x for x in FALSY if x not in used), label * 10]
        pools: dict[str, Iterable[Element]] = {
            "vertex": model.vertices,
            "edge": model.arcs,
            "position": [*model.vertices, *model.arcs],
            "element": [elements[-1 - len(used) % len(elements)]],
        }
        for args in product(*(pools[kind] for kind in op.params.values())):
            yield Call(op.name, args, label if op.makes else -1)

    def keeping_shape(self, calls: list[Call], model: Model, label: int) -> dict[int, Call]:
        elements = chain(FALSY[label % 3 :], FALSY[: label % 3], count(label * 10))
        keeping = {}
        for index, call in enumerate(calls):
            if call.op == "replace_element":
                keeping[index] = call._replace(args=(call.args[0], next(elements)))
            elif call.op == "swap_elements":
                keeping[index] = call
        return keeping

    def follow_up(self, call: Call, label: int) -> list[Call]:
        if call.op in TURNS:
            return [Call("remove_edge", call.args[:1])]
        return [Call("insert_vertex", (label * 10,), label)] if call.op == "remove_vertex" else []

    def oddities(self, used: Container[str]) -> Iterator[Script]:
        for directed in _directions(used):
            yield from self._on_collections(directed, lambda n: {TUPLE: [n, "t"]}, used)
            set_up = self.set_up(Model.of(_TWO_DIGITS, [Arc(2, 11, directed)], int))
            if "are_adjacent" in used:
                pairs = permutations(range(1, _TWO_DIGITS + 1), 2)
                yield set_up, [Call("are_adjacent", pair) for pair in pairs]

    def unhashable(self, used: Container[str]) -> Iterator[Script]:
        for directed in _directions(used):
            yield from self._on_collections(directed, lambda n: [n, "l"], used)

    def _on_collections(
        self, directed: bool, element: Callable[[int], Any], used: Container[str]
    ) -> Iterator[Script]:
        """An element that is itself a collection may be unpacked, flattened or hashed."""
        model = Model.of(3, [Arc(1, 2, directed)], element)
        set_up = self.set_up(model)
        yield [], set_up
        for op in self.operations.values():
            if op.name in used and op.role != "create":
                for call in self.legal_calls(op, model, len(set_up))[:2]:
                    args = (*call.args[: op.handles], element(len(set_up)))[: len(op.params)]
                    yield set_up, [call._replace(args=args)]


def _directions(used: Container[str]) -> list[bool]:
    ways = {"insert_edge": False, "insert_directed_edge": True}
    return [directed for op, directed in ways.items() if op in used]


SIMPLE_GRAPH = SimpleGraph()

"""Which calls of a course's own operations are edge cases, told from the calls alone.

Recorded answers come without the solution, so the graph is followed by what each call names. In
doubt a call is odd: a fault in ordinary calls also shows on the many graphs that leave no doubt.
"""

from collections.abc import Sequence
from typing import Any

from grader.contract.calls import Call
from grader.contract.values import MADE, pack
from grader.kinds.declared.calls import LIVE_KINDS, unbuilt, vertices_in
from grader.kinds.declared.declaration import Declaration


def is_odd(declaration: Declaration, calls: Sequence[Call]) -> bool:
    *earlier, last = unbuilt(calls)
    if declaration.role(last.op) == "create":
        return False
    constructor, *others = (call for call in earlier if call.on == last.on and not call.raises)
    graph = _Graph(declaration, constructor)
    for call in others:
        graph.follow(call)
    return graph.is_odd(last)


def oddities(declaration: Declaration, call: Call) -> list[str]:
    """Name what is odd about the arguments, whatever the graph. A vertex twice is a "loop"."""
    ends, weight = declaration.vertices_of(call), declaration.weight_of(call)
    found = ["loop"] if len(set(ends)) < len(ends) else []
    if isinstance(weight, int | float) and weight <= 0:
        found.append("negative weight" if weight else "zero weight")
    return found


class _Graph:
    """`_named` also has the ends of inserted edges, which a class may or may not add itself.

    `_odd_edges` has the ends of each loop or edge of a low weight, by its object or by those ends.
    """

    def __init__(self, declaration: Declaration, constructor: Call) -> None:
        self._declaration, self._survey = declaration, declaration.survey
        self._are = declaration.vertices_are
        self._undirected = declaration.is_undirected([constructor], constructor.on)
        self._may_be_prefilled = any(":" in kind for kind, _ in declaration.arguments(constructor))
        # With no other insert, this is how a class gets its vertices.
        by_edges = self._are == "labels" and not self._survey.vertex_builder
        self._making_their_ends = self._survey.edge_builders if by_edges else []
        self._vertices = set(declaration.vertices_made([constructor]))
        self._named = set(self._vertices)
        self._odd_edges: dict[Any, list[Any]] = {}

    def is_odd(self, call: Call) -> bool:
        ends, given = self._declaration.vertices_of(call), self._declaration.arguments(call)
        is_negative = self._are == "indices" and any(vertex < 0 for vertex in ends)
        if self._odd_edges or oddities(self._declaration, call) or is_negative:
            return True
        if call.op == self._survey.vertex_builder:
            return not self._named.isdisjoint(ends)
        if self._may_be_prefilled or call.op in self._making_their_ends:
            return False
        doubtful = {v for kind, x in given if kind.startswith("any_") for v in vertices_in(kind, x)}
        return not self._vertices >= doubtful or not (self._named or ends)

    def follow(self, call: Call) -> None:
        role, given = self._declaration.role(call.op), self._declaration.arguments(call)
        ends = self._declaration.vertices_of(call)
        for kind, argument in given:
            if kind in LIVE_KINDS or (kind == "new_vertex" and role != "query"):
                self._vertices.update(vertices_in(kind, argument))
        if call.op in (self._survey.vertex_builder, *self._making_their_ends):
            made = {"indices": [len(self._vertices)], "objects": [pack({MADE: call.out})]}
            self._vertices.update(made.get(self._are, ends))
        self._named |= self._vertices
        if role == "update" and [kind for kind, _ in given] in (["vertex"], ["any_vertex"]):
            self._remove(ends[0])
        elif role != "query" and call.op != self._survey.vertex_builder:
            self._follow_edge(call, ends)

    def _follow_edge(self, call: Call, ends: list[Any]) -> None:
        """Follow an insert of an edge, a change of its weight, or its removal."""
        declaration, inserts = self._declaration, call.op in self._survey.edge_builders
        self._named.update(ends if inserts and self._are == "labels" else ())
        edge = frozenset(ends) if self._undirected else tuple(ends)
        objects = [x for kind, x in declaration.arguments(call) if kind == "edge"]
        name = pack({MADE: call.out}) if call.out > 0 else next(iter(objects), edge)
        odd = set(oddities(declaration, call))
        if not inserts and declaration.weight_of(call) is None:
            self._odd_edges.pop(name, None)
        elif odd and odd.isdisjoint(self._survey.ignored_edges):
            self._odd_edges[name] = ends

    def _remove(self, vertex: Any) -> None:
        self._odd_edges = {name: e for name, e in self._odd_edges.items() if vertex not in e}
        if self._are == "indices" and vertex in self._vertices:
            vertex = max(self._vertices)  # The others are numbered anew.
        self._vertices.discard(vertex)
        self._named.discard(vertex)

"""Which calls of a course's own operations are edge cases, told from the calls alone.

Recorded answers come without the solution, so the graph is followed by what each call names. In
doubt a call is odd: a fault in ordinary calls also shows on the many graphs that leave no doubt.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from grader.contract.calls import Call
from grader.contract.values import MADE, pack
from grader.kinds.declared.calls import unbuilt, vertices_in
from grader.kinds.declared.declaration import Declaration

_LIVE_KINDS = ("vertex", "pair", "path")


def is_odd(declaration: Declaration, calls: Sequence[Call]) -> bool:
    *earlier, last = unbuilt(calls)
    if declaration.role(last.op) == "create":
        return False
    graph = _Graph(declaration)
    for call in earlier:
        if call.on == last.on and not call.raises:
            graph.follow(call)
    return graph.is_odd(last)


def oddities(declaration: Declaration, call: Call) -> list[str]:
    """Name what is odd about the arguments, whatever the graph. A vertex twice is a "loop"."""
    ends, weight = declaration.vertices_of(call), declaration.weight_of(call)
    found = ["loop"] if len(set(ends)) < len(ends) else []
    if isinstance(weight, int | float) and weight <= 0:
        found.append("negative weight" if weight else "zero weight")
    return found


@dataclass
class _Graph:
    """`named` also has the ends of inserted edges, which a class may or may not add itself.

    `odd_edges` has the ends of each loop or edge of a low weight, by its object or by those ends.
    A graph is `prefilled` if its constructor was given something that may hold vertices.
    """

    declaration: Declaration
    vertices: set[Any] = field(default_factory=set)
    named: set[Any] = field(default_factory=set)
    odd_edges: dict[Any, list[Any]] = field(default_factory=dict)
    undirected: bool = False
    prefilled: bool = False

    def is_odd(self, call: Call) -> bool:
        declaration, survey = self.declaration, self.declaration.survey
        ends = declaration.vertices_of(call)
        if self.odd_edges or oddities(declaration, call):
            return True
        if declaration.vertices_are == "indices" and any(vertex < 0 for vertex in ends):
            return True
        if call.op == survey.vertex_builder:
            return not self.named.isdisjoint(ends)
        if self.prefilled or self._makes_its_ends(call):
            return False
        for kind, argument in declaration.arguments(call):
            if kind.startswith("any_") and not self.vertices >= {*vertices_in(kind, argument)}:
                return True
        return not self.named and not ends

    def follow(self, call: Call) -> None:
        declaration, survey = self.declaration, self.declaration.survey
        role, given = declaration.role(call.op), declaration.arguments(call)
        ends = declaration.vertices_of(call)
        for kind, argument in given:
            if kind in _LIVE_KINDS or (kind == "new_vertex" and role != "query"):
                self._add(vertices_in(kind, argument))
        if role == "create":
            self.undirected = declaration.is_undirected([call], call.on)
            self.prefilled = any(":" in kind for kind, _ in given)
            if declaration.vertices_are == "indices":
                self._add(range(sum(size for kind, size in given if kind == "size")))
        elif call.op == survey.vertex_builder or survey.makes.get(call.op) == "vertex":
            made = {"indices": [len(self.vertices)], "objects": [pack({MADE: call.out})]}
            self._add(made.get(declaration.vertices_are, ends))
        elif role == "update" and [kind for kind, _ in given] in (["vertex"], ["any_vertex"]):
            self._remove(ends[0])
        elif role != "query":
            self._follow_edge(call, ends)

    def _follow_edge(self, call: Call, ends: list[Any]) -> None:
        """Follow an insert of an edge, a change of its weight, or its removal."""
        declaration = self.declaration
        inserts = declaration.role(call.op) == "build"
        if self._makes_its_ends(call):
            self._add(ends)
        elif inserts and declaration.vertices_are == "labels":
            self.named.update(ends)
        edge = frozenset(ends) if self.undirected else tuple(ends)
        objects = [x for kind, x in declaration.arguments(call) if kind == "edge"]
        name = pack({MADE: call.out}) if call.out > 0 else next(iter(objects), edge)
        odd = set(oddities(declaration, call))
        if not inserts and declaration.weight_of(call) is None:
            self.odd_edges.pop(name, None)
        elif odd and odd.isdisjoint(declaration.survey.ignored_edges):
            self.odd_edges[name] = ends

    def _add(self, vertices: Sequence[Any]) -> None:
        self.vertices.update(vertices)
        self.named.update(vertices)

    def _remove(self, vertex: Any) -> None:
        self.odd_edges = {name: ends for name, ends in self.odd_edges.items() if vertex not in ends}
        if self.declaration.vertices_are == "indices" and vertex in self.vertices:
            vertex = max(self.vertices)  # The others are numbered anew.
        self.vertices.discard(vertex)
        self.named.discard(vertex)

    def _makes_its_ends(self, call: Call) -> bool:
        """Say whether this is how the class gets its vertices, having no other insert."""
        survey = self.declaration.survey
        by_edges = self.declaration.vertices_are == "labels" and not survey.vertex_builder
        return by_edges and call.op in survey.edge_builders

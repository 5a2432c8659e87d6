"""The bare shape of a graph, which decides which calls are legal."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from grader.contract.calls import Element

FALSY: tuple[Element, ...] = (0, "", None)


class Arc(NamedTuple):
    first: int
    second: int
    directed: bool


@dataclass(slots=True)
class Model:
    """Which vertices and edges one graph has, oldest first. Answers come from the reference."""

    vertices: dict[int, Element] = field(default_factory=dict)
    edges: dict[Arc, tuple[int, Element]] = field(default_factory=dict)
    arcs: dict[int, Arc] = field(default_factory=dict)

    @classmethod
    def of(cls, order: int, arcs: Sequence[Arc], element: Callable[[int], Any]) -> Model:
        """Return a graph on the vertices from 1 to `order`. `element` gives each label's."""
        model = cls({v: element(v) for v in range(1, order + 1)})
        for label, arc in enumerate(arcs, order + 1):
            model.add(arc, label, element(label))
        return model

    def copy(self) -> Model:
        return Model(dict(self.vertices), dict(self.edges), dict(self.arcs))

    def add(self, arc: Arc, label: int = -1, element: Element = None) -> None:
        self.edges[arc] = (label, element)
        if label >= 0:
            self.arcs[label] = arc

    def remove(self, arc: Arc) -> tuple[int, Element]:
        label, element = self.edges.pop(arc)
        self.arcs.pop(label, None)
        return label, element

    def elements(self) -> list[Element]:
        return [*self.vertices.values(), *(element for _, element in self.edges.values())]

    def between(self, a: int, b: int) -> list[Arc]:
        ways = (Arc(a, b, True), Arc(b, a, True), Arc(a, b, False), Arc(b, a, False))
        return [arc for arc in ways if arc in self.edges]

    def drop(self, v: int) -> str:
        """Remove the vertex, and name the kinds of edge that went with it."""
        incident = [arc for arc in self.edges if v in arc[:2]]
        for arc in incident:
            self.remove(arc)
        del self.vertices[v]
        ways = {
            "un" if not d else "loop" if a == b else "out" if a == v else "in"
            for a, b, d in incident
        }
        return "+".join(sorted(ways)) or "isolated"

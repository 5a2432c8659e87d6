"""A graph's edges, read from plain data in any of the usual shapes, for the named checks."""

import math
import re
from functools import cached_property
from typing import Any

import msgspec

from grader.contract.values import MADE, RECORD, members_of, pack, pairs_of

_WEIGHT_NAME = re.compile(r"weight|cost|dist|length|^w$")

# Two vertices as a call has them, and the weight if there is one.
Edge = tuple[Any, Any, Any]


class NoEdges(Exception):
    """The value does not hold edges in the shape that was asked for."""


class Graph(msgspec.Struct, array_like=True, dict=True):
    """The solution's graph at one moment. Recorded answers hold this form.

    `arcs` has an undirected edge both ways. `elements` pairs each vertex object with what it
    stores, and `made` each edge object's label with its edge.
    """

    vertices: list[Any]
    arcs: list[Edge] = []
    elements: list[tuple[Any, Any]] = []
    made: list[tuple[int, Edge]] = []

    @cached_property
    def weights(self) -> dict[Any, dict[Any, Any]]:
        """Return the least weight from each vertex to each neighbour. No weight counts as 1."""
        found: dict[Any, dict[Any, Any]] = {}
        for a, b, weight in self.arcs:
            row = found.setdefault(a, {})
            row[b] = min(row.get(b, math.inf), 1 if weight is None else weight)
        return found

    def distances(self, start: Any, weighed: bool = False) -> dict[Any, Any]:
        """Return the distance to each vertex that can be reached, in edges or by their weights."""
        found, waiting = {start: 0}, [start]
        for vertex in waiting:
            for other, weight in self.weights.get(vertex, {}).items():
                distance = found[vertex] + (weight if weighed else 1)
                if distance < found.get(other, math.inf):
                    found[other] = distance
                    waiting.append(other)
        return found

    def read(self, value: Any, shape: str) -> list[Edge]:
        """Return the edges of a list of "edges", a "matrix", or "rows" of neighbours."""
        if shape == "edges":
            return [self._edge(entry, ()) for entry in _members(value)]
        rows = pairs_of(value) or list(enumerate(_members(value)))
        if shape == "matrix":
            cells = ((a, b, x) for a, row in rows for b, x in enumerate(_members(row)))
            # A vertex that is no number is listed in the order of the rows.
            name = {at: v for at, v in enumerate(self.vertices) if not isinstance(v, int)}.get
            edges = ((a, b, x) for a, b, x in cells if x and not isinstance(x, dict))
            return [(name(a, a), name(b, b), _weight(x)) for a, b, x in edges]
        return [
            self._edge(entry, (self._vertex(vertex),))
            for vertex, row in rows
            for entry in pairs_of(row) or _members(row)
        ]

    def _edge(self, entry: Any, start: tuple[Any, ...]) -> Edge:
        """In a row, `start` is the row's vertex, and the entry need not repeat it."""
        if made := [edge for label, edge in self.made if entry == {MADE: label}]:
            return made[0]
        if start and self._find(entry) and not _has_weight(entry):
            return start[0], self._vertex(entry), None
        if fields := _fields(entry):
            found = (self._find(x) for name, x in fields.items() if not _WEIGHT_NAME.search(name))
            ends = [vertex for vertices in found for vertex in vertices]
            if start and len(ends) == 2 and start[0] in ends:
                ends.remove(start[0])
            parts = [*start, *ends, entry] if len(start) + len(ends) == 2 else []
        else:
            listed = _members(entry)
            parts = [
                *start,
                *map(self._vertex, listed[: 2 - len(start)]),
                *listed[2 - len(start) :],
            ]
        if len(parts) < 2:
            raise NoEdges
        return parts[0], parts[1], _weight(parts[2]) if len(parts) > 2 else None

    def _vertex(self, value: Any) -> Any:
        if found := self._find(value):
            return found[0]
        raise NoEdges

    def _find(self, value: Any) -> list[Any]:
        """Return the vertex that it is, or that it names as a node made by the caller."""
        names = _fields(value).values() if _fields(value) else [value]
        return [name for name in map(pack, names) if name in self.vertices][:1]


def _fields(value: Any) -> dict[str, Any]:
    fields = value.get(RECORD) if isinstance(value, dict) else None
    return fields if isinstance(fields, dict) else {}


def _members(value: Any) -> list[Any]:
    if (members := members_of(value)) is None:
        raise NoEdges
    return members


def _has_weight(value: Any) -> bool:
    return any(map(_WEIGHT_NAME.search, _fields(value)))


def _weight(value: Any) -> Any:
    for name, part in pairs_of(value) or _fields(value).items():
        if _WEIGHT_NAME.search(str(name)):
            return _weight(part)
    return value if type(value) in (int, float) else None

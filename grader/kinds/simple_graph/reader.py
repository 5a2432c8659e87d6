"""Reading the adjacency list and the adjacency matrix. Rows are sorted by label.

An edge's row is label, element, directed, and its ends: in order if directed, else sorted.
"""

from __future__ import annotations

from abc import abstractmethod
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from itertools import compress, repeat
from operator import is_not
from typing import Any

from grader.contract.names import Fields, Problem
from grader.sandbox.child.subject import Encoder, Reader
from grader.sandbox.child.values import PLAIN, describe, dumps, is_collection, members, plain

_BUILT_IN = frozenset({set, list, tuple, frozenset, deque, type({}.keys()), type({}.values())})
_MUTABLE = frozenset({set, list, dict, deque})
_SIZED = _BUILT_IN | {dict}


class _Getters(dict[type, Callable[[Any], Any]]):
    def __init__(self, fields: Fields, kind: str) -> None:
        self._fields, self._kind = fields, kind

    def read(self, record: Any) -> Any:
        if type(record) not in self:
            self[type(record)] = self._fields.getter(self._kind, record)
        return self[type(record)](record)


class AdjacencyReader(Reader):
    def __init__(self, fields: Fields) -> None:
        super().__init__()
        self._graph = _Getters(fields, "Graph")
        self._vertex = _Getters(fields, "Vertex")
        self._edge = _Getters(fields, "Edge")
        self._kinds: dict[int, str] = {}

    @abstractmethod
    def _records(self, graph: Any) -> list[Any]:
        """Everything that the graph holds as a vertex or an edge."""

    def adopt(self, graph: Any, made: Any, label: int, kind: str) -> None:
        # An insert that forgets to return its record must not cost the other operations.
        if type(made) in PLAIN or id(made) in self.labels:
            with suppress(Exception):
                new = [p for p in self._records(graph) if id(p) not in self.labels]
                made = next(p for p in new if type(p) not in PLAIN)
        self.held[label], self._kinds[label] = made, kind
        if made is not None:
            self.labels.setdefault(id(made), label)

    def _labelled(self, collection: Any, where: str, kind: str = "edge") -> list[int]:
        labels, kinds = self.labels, self._kinds
        if type(collection) not in _BUILT_IN:
            if not is_collection(collection):
                raise Problem(f"{where} is {describe(collection)}, not a collection")
            collection = members(collection, lambda i: i in labels and kinds[labels[i]] == kind)
        try:
            found = sorted(map(labels.__getitem__, map(id, collection)))
        except KeyError:
            raise self._stranger(collection, where) from None
        if self.careful and any(kinds[label] != kind for label in found):
            raise Problem(f"{where} holds {'a vertex' if kind == 'edge' else 'an edge'}")
        return found

    def _stranger(self, collection: Any, where: str) -> Problem:
        stranger = next(p for p in collection if id(p) not in self.labels)
        return Problem(f"{where} holds {describe(stranger)} that no insert returned")

    def _edge_rows(self, edges: list[int]) -> list[Any]:
        labels, held, getters, rows = self.labels, self.held, self._edge, []
        for label in edges:
            e = held[label]
            get = getters.get(type(e))
            element, directed, first, second = get(e) if get else getters.read(e)
            try:
                a, b = labels[id(first)], labels[id(second)]
            except KeyError:
                raise self._stranger((first, second), "an end of an edge") from None
            if directed:
                rows.append((label, element, True, a, b))
            elif a < b:
                rows.append((label, element, False, a, b))
            else:
                rows.append((label, element, False, b, a))
        return rows

    def encoders(self) -> dict[str, Encoder]:
        return {
            "position": self._position,
            "positions": self._positions,
            "ends": self._ends,
            "any vertex": self._any_vertex,
            "elements": _elements,
        }

    def _position(self, graph: Any, value: Any, args: list[Any]) -> Any:
        return self.labels.get(id(value)) or {"?": describe(value)}

    def _any_vertex(self, graph: Any, value: Any, args: list[Any]) -> Any:
        label = self._position(graph, value, args)
        if isinstance(label, int) and (self.blind or label in map(_label, self.state(graph)[0])):
            return {"?": "a vertex of the graph"}
        return label

    def _ends(self, graph: Any, value: Any, args: list[Any]) -> Any:
        if self.blind or not self._edge.read(self.held[args[0]])[1]:
            return self._positions(graph, value, args)
        if isinstance(value, (set, frozenset)):
            return {"?": "a set, which has no order"}
        return self._in_order(value)

    def _in_order(self, value: Any) -> Any:
        if not is_collection(value):
            return {"?": describe(value)}
        return [self._position(None, p, []) for p in members(value, self.labels.__contains__)]

    def _positions(self, graph: Any, value: Any, args: list[Any]) -> Any:
        if type(value) in _BUILT_IN:
            labels: list[Any] = list(map(self.labels.get, map(id, value)))
            if None not in labels:
                labels.sort()
                return labels
        found = self._in_order(value)
        if isinstance(found, dict):
            return found
        return sorted(found, key=lambda p: p if isinstance(p, int) else 0)


def _elements(graph: Any, value: Any, args: list[Any]) -> Any:
    if not is_collection(value):
        return {"?": describe(value)}
    return sorted(map(plain, members(value)), key=dumps)


class ListReader(AdjacencyReader):
    """A state is the vertices' rows and the edges' rows.

    A vertex's row is label, element, the three degrees, and the three incidence sets.
    """

    def _records(self, graph: Any) -> list[Any]:
        found = []
        for collection in self._graph.read(graph):
            found += members(collection)
            found += collection.values() if isinstance(collection, dict) else ()
        return found

    def state(self, graph: Any) -> Any:
        vertices, edges = self._graph.read(graph)
        held, getters, labelled, rows = self.held, self._vertex, self._labelled, []
        where = "an incidence set"
        for label in labelled(vertices, "the set of vertices", "vertex"):
            v = held[label]
            get = getters.get(type(v))
            element, degree, d_in, d_out, i_in, i_out, i_un = get(v) if get else getters.read(v)
            # Most sets are empty, and this loop is a third of all the time that grading takes.
            rows.append((
                label, element, degree, d_in, d_out,
                () if type(i_in) in _SIZED and not i_in else labelled(i_in, where),
                () if type(i_out) in _SIZED and not i_out else labelled(i_out, where),
                () if type(i_un) in _SIZED and not i_un else labelled(i_un, where),
            ))  # fmt: skip
        if self.watched:
            sets = [
                s for row in rows for s in getters.read(held[row[0]])[4:] if type(s) in _MUTABLE
            ]
            self.notes = {"shared_parts": len(set(map(id, sets))) < len(sets)}
        return rows, self._edge_rows(labelled(edges, "the set of edges"))


class MatrixReader(AdjacencyReader):
    """A state is the vertices' rows, the edges' rows, the two counts, and the filled cells.

    A vertex's row is label, element, the three degrees, and its index and slot if they differ.
    A cell is the labels of its row's vertex, its column's vertex and its edge.
    """

    def _records(self, graph: Any) -> list[Any]:
        count, _, vertex, edge = self._graph.read(graph)
        span = range(count)
        return [*(vertex[i] for i in span), *(e for i in span for e in _row(edge, i, count))]

    def state(self, graph: Any) -> Any:
        count, num_edges, vertex, edge = self._graph.read(graph)
        labels, getters = self.labels, self._vertex
        try:
            live = vertex[:count] if type(vertex) is list else [vertex[i] for i in range(count)]
            order = [labels[id(v)] for v in live]
        except (LookupError, TypeError):
            order = []
        if len(order) != count:
            raise Problem(
                f"the count of vertices is {describe(plain(count))}, "
                "but the vertex array does not start with that many inserted vertices"
            )
        if self.watched:
            self.notes = {"slots": order} | _layout(vertex, edge, count)
        rows, cells = [], []
        for i, v in enumerate(live):
            get = getters.get(type(v))
            element, degree, d_in, d_out, index = get(v) if get else getters.read(v)
            slot = () if type(index) is int and index == i else _slot(index, i)
            rows.append((order[i], element, degree, d_in, d_out, slot))
            row = _row(edge, i, count)
            for j, e in compress(zip(order, row, strict=True), map(is_not, row, repeat(None))):
                label = labels.get(id(e))
                if label:
                    cells.append((order[i], j, label))
                elif plain(e) != 0:
                    raise self._stranger([e], "a cell of the matrix")
        rows.sort(key=_label)
        cells.sort()
        edges = self._edge_rows(sorted({cell[2] for cell in cells}))
        return rows, edges, count, num_edges, cells


def _layout(vertex: Any, edge: Any, count: int) -> dict[str, Any]:
    room = max((len(array) for array in (vertex, edge) if hasattr(array, "__len__")), default=0)
    rows = edge[:count] if type(edge) is list else []
    return {"room": room, "shared_parts": len(set(map(id, rows))) < len(rows)}


def _label(row: tuple[Any, ...]) -> Any:
    return row[0]


def _slot(index: Any, i: int) -> tuple[Any, ...]:
    return () if type(plain(index)) is int and plain(index) == i else (plain(index), i)


def _row(matrix: Any, i: int, count: int) -> list[Any]:
    try:
        row = matrix[i]
        cells = row[:count] if type(row) is list else [row[j] for j in range(count)]
    except (LookupError, TypeError):
        cells = []
    if len(cells) < count:
        raise Problem(f"the matrix lacks cells in row {i}: it must be at least {count} by {count}")
    return cells

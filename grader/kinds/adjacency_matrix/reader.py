"""Reading the adjacency matrix, in the child."""

from collections.abc import Callable
from itertools import compress, repeat
from operator import is_not, itemgetter
from typing import Any

from grader.contract.names import Problem
from grader.kinds.adjacency_matrix.stand_in import MatrixStandIn
from grader.kinds.builtin.excerpt import definitions_in
from grader.kinds.simple_graph.reader import AdjacencyReader, SimpleGraphSubject
from grader.languages.python.recycling import Recycler
from grader.languages.python.watched_rows import PLAIN_LISTS
from grader.sandbox.child.subject import Reader
from grader.sandbox.child.values import describe, has_shared, plain

_LABEL = itemgetter(0)
_LONG_ROW = 64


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
            self.notes |= {"slots": order} | _layout(vertex, edge, count)
        rows, cells = [], []
        for i, v in enumerate(live):
            get = getters.get(type(v))
            element, degree, d_in, d_out, index = get(v) if get else getters.read(v)
            slot = () if type(index) is int and index == i else _slot(index, i)
            rows.append((order[i], element, degree, d_in, d_out, slot))
            row = _row(edge, i, count)
            if count > _LONG_ROW and _is_empty(row):
                continue
            for j, e in compress(zip(order, row, strict=True), map(is_not, row, repeat(None))):
                label = labels.get(id(e))
                if label:
                    cells.append((order[i], j, label))
                elif plain(e) != 0:
                    raise self._stranger([e], "a cell of the matrix")
        rows.sort(key=_LABEL)
        cells.sort()
        edges = self._edge_rows(sorted({cell[2] for cell in cells}))
        return rows, edges, count, num_edges, cells


def _layout(vertex: Any, edge: Any, count: int) -> dict[str, Any]:
    room = max((len(array) for array in (vertex, edge) if hasattr(array, "__len__")), default=0)
    rows = edge[:count] if type(edge) is list else []
    return {"room": room, "shared_parts": has_shared(rows)}


def _is_empty(row: list[Any]) -> bool:
    """At C speed. An edge would have to be false, and to equal an empty cell as well."""
    blank = row[0]
    is_blank = blank is None or type(blank) is int
    return is_blank and not any(row) and row.count(blank) == len(row)


def _slot(index: Any, i: int) -> tuple[Any, ...]:
    return () if type(plain(index)) is int and plain(index) == i else (plain(index), i)


def _row(matrix: Any, i: int, count: int) -> list[Any]:
    try:
        row = matrix[i]
        cells = row[:count] if type(row) in PLAIN_LISTS else [row[j] for j in range(count)]
    except (LookupError, TypeError):
        cells = []
    if len(cells) < count:
        raise Problem(f"the matrix lacks cells in row {i}: it must be at least {count} by {count}")
    return cells


class MatrixSubject(SimpleGraphSubject):
    _is_watching = False

    def make_reader(self) -> Reader:
        sources = self._loader.files.values()
        self._recycler = Recycler(self.modules, self.classes, self.is_as_loaded, sources)
        return MatrixReader(self.fields)

    def stand_in(self, op: str, text: str) -> Callable[[], None]:
        return MatrixStandIn(self, op, definitions_in(text)).install()

    def begin(self, mode: str) -> None:
        super().begin(mode)
        self._recycler.begin()

    def create(self, construct: Callable[..., Any], args: list[Any]) -> Any:
        # While it is watched, the constructor's own lines are of interest.
        return construct() if self._is_watching else self._recycler.graph(construct)

    def watching(self, op: str, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        self._is_watching = True
        try:
            return super().watching(op, call, seen)
        finally:
            self._is_watching = False

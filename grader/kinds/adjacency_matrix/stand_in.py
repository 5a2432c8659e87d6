"""The vertex array and the matrix, as a stand-in reads and writes them."""

import re
import sys
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

from grader.kinds.simple_graph.stand_in import Copy, GraphStandIn

# For arrays that the student's constructor failed to make, and the student's insert never grows.
_ROOM = 128


class _Array:
    """Is the part of an array that is in use, as a list. `known` has what was read or set."""

    def __init__(self, length: int, read: Callable[[int], Any], blank: Any = None) -> None:
        self.known: dict[int, Any] = {}
        self._length, self._read, self._blank = length, read, blank

    def __getitem__(self, index: int) -> Any:
        if index not in self.known:
            self.known[index] = self._read(index)
        return self.known[index]

    def __setitem__(self, index: int, value: Any) -> None:
        if self._blank is None:
            self.known[index] = value
        else:  # A row stays where it is, and takes the other's cells.
            self[index].known.update(enumerate(list(value)))

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(self._length))

    def append(self, value: Any) -> None:
        self[self._length] = value
        self._length += 1

    def pop(self) -> None:
        self._length -= 1
        self[self._length] = self._blank


class MatrixStandIn(GraphStandIn):
    @cached_property
    def _empty_cell(self) -> Any:
        """What an empty cell holds. The line that fills the cells may be the one that is lost."""
        has = partial(re.search, string=self.code)
        fills_zeros = has(r"\[0\] *\*|\[0 for|append\(0\)") and not has(r"\[None|append\(None")
        tests_zero = has(r"\] *[!=]= *0|if \w+ *!= *0")
        tests_none = has(r"(is|is not|[!=]=) *None")
        return 0 if fills_zeros and (tests_zero or not tests_none) else None

    def read_collection(self, owner: Copy, field: str) -> Any:
        array, count = self.get(owner.record, field), self.get(owner.record, "_num_vertices")

        def cell(i: int, j: int) -> Any:
            edge = _edge_in(array[i][j])
            return None if edge is None else owner.copy_of(edge)

        if field == "_vertex":
            return _Array(count, lambda i: owner.copy_of(array[i]))
        return _Array(count, lambda i: _Array(count, partial(cell, i)), [None] * count)

    def read_all(self, graph: Copy) -> tuple[list[Copy], list[Copy]]:
        return list(graph._vertex), [e for row in graph._edge for e in row if e]

    def write_collections(self, graph: Copy) -> bool:
        if self.op in ("insert_vertex", "remove_vertex"):
            self._make_room(graph.record, len(graph._edge.known))
        changed = False
        array, matrix = self.get(graph.record, "_vertex"), self.get(graph.record, "_edge")
        for i, v in graph._vertex.known.items():
            if array[i] is not (vertex := v and v.record):
                array[i], changed = vertex, True
        for i, row in graph._edge.known.items():
            for j, e in row.known.items():
                if _edge_in(matrix[i][j]) is not (e and e.record):
                    matrix[i][j], changed = e.record if e else self._empty_cell, True
        return changed

    def empty(self, graph: Any) -> None:
        array, matrix = self.get(graph, "_vertex"), self.get(graph, "_edge")
        sizes = [len(a) for a in (array, matrix) if hasattr(a, "__len__")]
        room = min(sizes, default=0 if self._is_appended_to(graph, "_edge") else _ROOM)
        if type(array) is list or not hasattr(array, "__len__"):
            length = 0 if self._is_appended_to(graph, "_vertex") else room
            self.put(graph, "_vertex", [None] * length)
        if type(matrix) is list or not hasattr(matrix, "__len__"):
            side = len(matrix) if type(matrix) is list else room
            self.put(graph, "_edge", [[self._empty_cell] * side for _ in range(side)])
        self.put(graph, "_num_vertices", 0)
        self.put(graph, "_num_edges", 0)

    def finish(self, graph: Copy) -> None:
        """An array that the student's insert appends to must end where the vertices do."""
        for field in ("_vertex", "_edge") if self.op == "remove_vertex" else ():
            array, count = self.get(graph.record, field), graph._num_vertices
            is_too_long = type(array) is list and len(array) == count + 1
            if is_too_long and self._is_appended_to(graph.record, field):
                array.pop()
                for row in array if field == "_edge" else ():
                    del row[count:]

    def _make_room(self, graph: Any, count: int) -> None:
        for field in ("_vertex", "_edge"):
            array = self.get(graph, field)
            if type(array).__name__ == "ndarray" and len(array) < count:
                padded = sys.modules["numpy"].pad(array, (0, 1), constant_values=None)
                self.put(graph, field, padded)
        array, matrix = self.get(graph, "_vertex"), self.get(graph, "_edge")
        if type(array) is list:
            array += [None] * (count - len(array))
        if type(matrix) is list and all(k.__name__ == "list" for k in set(map(type, matrix))):
            side = max(count, len(matrix))
            if len(set(map(id, matrix))) < side or min(map(len, matrix)) < side:
                # Copies, since a broken insert may have made one row serve as several.
                rows: list[list[Any]] = [*matrix, *[[]] * (side - len(matrix))]
                matrix[:] = [row + [self._empty_cell] * (side - len(row)) for row in rows]

    def _is_appended_to(self, graph: Any, field: str) -> bool:
        return f"{self.name_of(graph, field).rpartition('__')[2]}.append(" in self.code


def _edge_in(cell: Any) -> Any:
    return None if isinstance(cell, int) else cell

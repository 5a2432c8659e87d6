"""The vertex array and the matrix, as the stand-ins read and change them."""

import re
import sys
from functools import cached_property, partial
from typing import Any

from grader.kinds.simple_graph.stand_ins.transaction import Transaction
from grader.kinds.simple_graph.stand_ins.updates import EDGE_FIELDS, VERTEX_FIELDS, Updates

# For arrays that the student's constructor failed to make, and the student's insert never grows.
_ROOM = 128


class MatrixStandIn(Updates):
    @cached_property
    def _empty_cell(self) -> Any:
        """What an empty cell holds. The line that fills the cells may be the one that is lost."""
        has = partial(re.search, string=self.code)
        fills_zeros = has(r"\[0\] *\*|\[0 for|append\(0\)") and not has(r"\[None|append\(None")
        tests_zero = has(r"\] *[!=]= *0|if \w+ *!= *0")
        tests_none = has(r"(is|is not|[!=]=) *None")
        return 0 if fills_zeros and (tests_zero or not tests_none) else None

    def all_vertices(self, graph: Any) -> list[Any]:
        array = self.get(graph, "_vertex")
        return [array[i] for i in range(self.get(graph, "_num_vertices"))]

    def all_edges(self, graph: Any) -> list[Any]:
        matrix, span = self.get(graph, "_edge"), range(self.get(graph, "_num_vertices"))
        return _once([row[j] for row in map(matrix.__getitem__, span) for j in span])

    def edges_at(self, graph: Any, v: Any) -> list[Any]:
        matrix, span = self.get(graph, "_edge"), range(self.get(graph, "_num_vertices"))
        i = self.get(v, "index")
        return _once([e for j in span for e in (matrix[i][j], matrix[j][i])])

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

    def read_all(self, changes: Transaction) -> int:
        graph = changes.graph
        changes.read(graph, ("_num_vertices", "_num_edges"))
        changes.slots = dict(enumerate(self.all_vertices(graph)))
        matrix = self.get(graph, "_edge")
        for i, v in changes.slots.items():
            changes.read(v, (*VERTEX_FIELDS, "index"))
            row = matrix[i]
            for j in changes.slots:
                changes.cells[i, j] = row[j]
        for e in _once(list(changes.cells.values())):
            changes.read(e, EDGE_FIELDS)
        return len(changes.slots)

    def add_vertex(self, changes: Transaction, made: Any, element: Any) -> Any:
        n = changes.value(changes.graph, "_num_vertices")
        v = self.construct("Vertex", {"element": element, "index": n}) if made is None else made
        changes.assign(v, "index", n)
        changes.count(changes.graph, "_num_vertices", +1)
        changes.slots[n] = v
        for k in range(n + 1):
            changes.cells[n, k] = changes.cells[k, n] = self._empty_cell
        changes.before.append(partial(self._make_room, changes.graph, n + 1))
        return v

    def drop_vertex(self, changes: Transaction, v: Any) -> None:
        """The last vertex moves into the hole."""
        graph, hole = changes.graph, changes.value(v, "index")
        last = changes.value(graph, "_num_vertices") - 1
        matrix, cells = self.get(graph, "_edge"), changes.cells
        moved = changes.slots[last] if last in changes.slots else self.get(graph, "_vertex")[last]
        for k in range(last):
            for old, new in (((last, k), (hole, k)), ((k, last), (k, hole))):
                if hole not in (k, last):
                    cells[new] = cells[old] if old in cells else matrix[old[0]][old[1]]
                cells[old] = self._empty_cell
        changes.slots[hole], changes.slots[last] = moved, None
        changes.assign(moved, "index", hole)
        changes.assign(graph, "_num_vertices", last)
        changes.before.append(partial(self._make_room, graph, last + 1))
        changes.after.append(partial(self._give_back_room, graph, last))

    def hold_edge(self, changes: Transaction, e: Any, held: bool) -> None:
        i, j = (changes.value(changes.value(e, end), "index") for end in ("vertex1", "vertex2"))
        for cell in [(i, j)] if changes.value(e, "directed") else [(i, j), (j, i)]:
            changes.cells[cell] = e if held else self._empty_cell
        changes.count(changes.graph, "_num_edges", 1 if held else -1)

    def _make_room(self, graph: Any, count: int) -> None:
        for field in ("_vertex", "_edge"):
            array = self.get(graph, field)
            if type(array).__name__ == "ndarray" and len(array) < count:
                self.put(
                    graph, field, sys.modules["numpy"].pad(array, (0, 1), constant_values=None)
                )
        array, matrix = self.get(graph, "_vertex"), self.get(graph, "_edge")
        if type(array) is list:
            array += [None] * (count - len(array))
        if type(matrix) is list and all(k.__name__ == "list" for k in set(map(type, matrix))):
            side = max(count, len(matrix))
            if len(set(map(id, matrix))) == side and min(map(len, matrix), default=0) >= side:
                return
            # Copies, since a broken insert may have made one row serve as several.
            rows: list[list[Any]] = [*matrix, *[[]] * (side - len(matrix))]
            matrix[:] = [row + [self._empty_cell] * (side - len(row)) for row in rows]

    def _give_back_room(self, graph: Any, count: int) -> None:
        """An array that the student's insert appends to must end where the vertices do."""
        for field in ("_vertex", "_edge"):
            array = self.get(graph, field)
            if (
                type(array) is list
                and len(array) == count + 1
                and self._is_appended_to(graph, field)
            ):
                array.pop()
                for row in array if field == "_edge" else ():
                    del row[count:]

    def _is_appended_to(self, graph: Any, field: str) -> bool:
        return f"{self.name_of(graph, field).rpartition('__')[2]}.append(" in self.code


def _once(cells: list[Any]) -> list[Any]:
    """The edges in these cells."""
    return list({id(e): e for e in cells if e is not None and type(e) is not int}.values())

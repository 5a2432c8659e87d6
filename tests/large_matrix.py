"""The reference matrix, changed to allocate all its cells when the graph is made."""

from tests.command import edited, reference_text

ROWS = "[[None] * CAPACITY for _ in range(CAPACITY)]"
CELL_BY_CELL = "[[None for _ in range(CAPACITY)] for _ in range(CAPACITY)]"

_OLD_INSERT = """\
        for row in self._edge:
            row.append(None)
        self._edge.append([None] * self._num_vertices)
"""
_INSERT = """\
        if self._num_vertices > len(self._edge):
            for row in self._edge:
                row.append(None)
            self._edge.append([None] * self._num_vertices)
"""
_REFUSE = """\
        if self._num_vertices > CAPACITY:
            raise OverflowError("the graph is full")
"""
_OLD_REMOVE = """\
        self._edge[i] = self._edge[last]
        self._edge.pop()
        for row in self._edge:
            row[i] = row[last]
            row.pop()
"""
_REMOVE = """\
        self._edge[i], self._edge[last] = self._edge[last], self._edge[i]
        for row in self._edge[:last]:
            row[i] = row[last]
            row[last] = None
"""


def large_matrix(capacity=1000, cells=ROWS, grows=True):
    return edited(
        reference_text("adjacency_matrix"),
        ("class Graph:", f"CAPACITY = {capacity}\n\n\nclass Graph:"),
        ("list[list[Edge | None]] = []", f"list[list[Edge | None]] = {cells}"),
        (_OLD_INSERT, _INSERT if grows else _REFUSE),
        (_OLD_REMOVE, _REMOVE),
        ("in self._edge[v.index] if", "in self._edge[v.index][: self._num_vertices] if"),
    )

"""Reading the adjacency list, in the child."""

from collections.abc import Callable
from typing import Any

from grader.kinds.adjacency_list.stand_in import ListStandIn
from grader.kinds.builtin.excerpt import definitions_in
from grader.kinds.simple_graph.reader import BUILT_IN, AdjacencyReader, SimpleGraphSubject
from grader.sandbox.child.subject import Reader
from grader.sandbox.child.values import has_shared, members

_SIZED = BUILT_IN | {dict}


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
            # Most sets are empty, and this loop is much of the time that grading takes.
            rows.append((
                label, element, degree, d_in, d_out,
                () if type(i_in) in _SIZED and not i_in else labelled(i_in, where),
                () if type(i_out) in _SIZED and not i_out else labelled(i_out, where),
                () if type(i_un) in _SIZED and not i_un else labelled(i_un, where),
            ))  # fmt: skip
        if self.watched:
            sets = [s for row in rows for s in getters.read(held[row[0]])[4:]]
            self.notes["shared_parts"] = has_shared(sets)
        return rows, self._edge_rows(labelled(edges, "the set of edges"))


class ListSubject(SimpleGraphSubject):
    def make_reader(self) -> Reader:
        return ListReader(self.fields)

    def stand_in(self, op: str, text: str) -> Callable[[], None]:
        return ListStandIn(self, op, definitions_in(text)).install()

"""The queries, read from the fields. None calls another, so that each can be sent alone."""

from abc import abstractmethod
from typing import Any

from grader.languages.python.stand_ins.records import Records


class Queries(Records):
    @abstractmethod
    def all_vertices(self, graph: Any) -> list[Any]: ...

    @abstractmethod
    def all_edges(self, graph: Any) -> list[Any]: ...

    @abstractmethod
    def edges_at(self, graph: Any, v: Any) -> list[Any]: ...

    def num_vertices(self, graph: Any) -> int:
        return len(self.all_vertices(graph))

    def num_edges(self, graph: Any) -> int:
        return len(self.all_edges(graph))

    def size(self, graph: Any) -> int:
        return len(self.all_vertices(graph)) + len(self.all_edges(graph))

    def is_empty(self, graph: Any) -> bool:
        return not self.all_vertices(graph)

    def vertices(self, graph: Any) -> list[Any]:
        return self.all_vertices(graph)

    def edges(self, graph: Any) -> list[Any]:
        return self.all_edges(graph)

    def directed_edges(self, graph: Any) -> list[Any]:
        return [e for e in self.all_edges(graph) if self.get(e, "directed")]

    def undirected_edges(self, graph: Any) -> list[Any]:
        return [e for e in self.all_edges(graph) if not self.get(e, "directed")]

    def elements(self, graph: Any) -> list[Any]:
        return [self.get(p, "element") for p in self.all_vertices(graph) + self.all_edges(graph)]

    def positions(self, graph: Any) -> list[Any]:
        return self.all_vertices(graph) + self.all_edges(graph)

    def a_vertex(self, graph: Any) -> Any:
        return self.all_vertices(graph)[0]

    def degree(self, graph: Any, v: Any) -> Any:
        return self.get(v, "degree")

    def in_degree(self, graph: Any, v: Any) -> Any:
        return self.get(v, "in_degree")

    def out_degree(self, graph: Any, v: Any) -> Any:
        return self.get(v, "out_degree")

    def incident_edges(self, graph: Any, v: Any) -> list[Any]:
        return self.edges_at(graph, v)

    def in_incident_edges(self, graph: Any, v: Any) -> list[Any]:
        return self._directed_at(graph, v, "vertex2")

    def out_incident_edges(self, graph: Any, v: Any) -> list[Any]:
        return self._directed_at(graph, v, "vertex1")

    def adjacent_vertices(self, graph: Any, v: Any) -> list[Any]:
        return [self.far_end(e, v) for e in self.edges_at(graph, v)]

    def in_adjacent_vertices(self, graph: Any, v: Any) -> list[Any]:
        return [self.get(e, "vertex1") for e in self._directed_at(graph, v, "vertex2")]

    def out_adjacent_vertices(self, graph: Any, v: Any) -> list[Any]:
        return [self.get(e, "vertex2") for e in self._directed_at(graph, v, "vertex1")]

    def are_adjacent(self, graph: Any, first: Any, second: Any) -> bool:
        return any(self.far_end(e, first) is second for e in self.edges_at(graph, first))

    def end_vertices(self, graph: Any, e: Any) -> tuple[Any, Any]:
        return self.get(e, "vertex1"), self.get(e, "vertex2")

    def opposite(self, graph: Any, v: Any, e: Any) -> Any:
        return self.far_end(e, v)

    def origin(self, graph: Any, e: Any) -> Any:
        return self.get(e, "vertex1")

    def destination(self, graph: Any, e: Any) -> Any:
        return self.get(e, "vertex2")

    def is_directed(self, graph: Any, e: Any) -> bool:
        return bool(self.get(e, "directed"))

    def _directed_at(self, graph: Any, v: Any, end: str) -> list[Any]:
        incident = self.edges_at(graph, v)
        return [e for e in incident if self.get(e, "directed") and self.get(e, end) is v]

    def far_end(self, e: Any, v: Any) -> Any:
        return self.get(e, "vertex2" if v is self.get(e, "vertex1") else "vertex1")

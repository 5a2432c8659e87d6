"""A simple graph, with directed and undirected edges, as an adjacency list.

Each vertex keeps three incidence sets. Each edge points at the two sets that hold it, so it can
be taken out of them in constant time.

    O(1)               insert_vertex, remove_edge, the degrees
    O(smaller degree)  are_adjacent, the edge inserts, the direction changes
    O(degree)          incident_edges, adjacent_vertices, remove_vertex
"""

from __future__ import annotations

from dataclasses import dataclass, field


class PreconditionError(ValueError):
    """An operation was called outside its precondition. The graph is unchanged."""


@dataclass(eq=False, repr=False, slots=True)
class Vertex:
    element: object
    degree: int = 0
    in_degree: int = 0
    out_degree: int = 0
    incoming: set[Edge] = field(default_factory=set)
    outgoing: set[Edge] = field(default_factory=set)
    undirected: set[Edge] = field(default_factory=set)


@dataclass(eq=False, repr=False, slots=True)
class Edge:
    """If directed, it runs from `vertex1` to `vertex2`."""

    element: object
    directed: bool
    vertex1: Vertex
    vertex2: Vertex
    pointers: tuple[set[Edge], ...] = ()


class Graph:
    def __init__(self) -> None:
        self._vertices: set[Vertex] = set()
        self._edges: set[Edge] = set()

    # The whole graph

    def num_vertices(self) -> int:
        return len(self._vertices)

    def num_edges(self) -> int:
        return len(self._edges)

    def vertices(self) -> list[Vertex]:
        return list(self._vertices)

    def edges(self) -> list[Edge]:
        return list(self._edges)

    def a_vertex(self) -> Vertex:
        _require(not self.is_empty(), "the graph is empty")
        return next(iter(self._vertices))

    def size(self) -> int:
        return self.num_vertices() + self.num_edges()

    def is_empty(self) -> bool:
        return self.num_vertices() == 0

    def directed_edges(self) -> list[Edge]:
        return [e for e in self.edges() if e.directed]

    def undirected_edges(self) -> list[Edge]:
        return [e for e in self.edges() if not e.directed]

    def positions(self) -> list[Vertex | Edge]:
        return [*self.vertices(), *self.edges()]

    def elements(self) -> list[object]:
        return [p.element for p in self.positions()]

    # Vertices

    def degree(self, v: Vertex) -> int:
        self._require_live(v)
        return v.degree

    def in_degree(self, v: Vertex) -> int:
        self._require_live(v)
        return v.in_degree

    def out_degree(self, v: Vertex) -> int:
        self._require_live(v)
        return v.out_degree

    def incident_edges(self, v: Vertex) -> list[Edge]:
        self._require_live(v)
        return [*v.incoming, *v.outgoing, *v.undirected]

    def in_incident_edges(self, v: Vertex) -> list[Edge]:
        self._require_live(v)
        return list(v.incoming)

    def out_incident_edges(self, v: Vertex) -> list[Edge]:
        self._require_live(v)
        return list(v.outgoing)

    def adjacent_vertices(self, v: Vertex) -> list[Vertex]:
        """One entry per incident edge: with a → b and b → a, b is adjacent to a twice."""
        return [self.opposite(v, e) for e in self.incident_edges(v)]

    def in_adjacent_vertices(self, v: Vertex) -> list[Vertex]:
        return [e.vertex1 for e in self.in_incident_edges(v)]

    def out_adjacent_vertices(self, v: Vertex) -> list[Vertex]:
        return [e.vertex2 for e in self.out_incident_edges(v)]

    def are_adjacent(self, first: Vertex, second: Vertex) -> bool:
        """Whether any edge joins them, in either direction."""
        self._require_live(first)
        self._require_live(second)
        return bool(self._between(first, second))

    # Edges

    def end_vertices(self, e: Edge) -> tuple[Vertex, Vertex]:
        """Both ends, the origin first if the edge is directed."""
        self._require_live(e)
        return e.vertex1, e.vertex2

    def opposite(self, v: Vertex, e: Edge) -> Vertex:
        self._require_end(e, v)
        return e.vertex2 if v is e.vertex1 else e.vertex1

    def origin(self, e: Edge) -> Vertex:
        self._require_directed(e)
        return e.vertex1

    def destination(self, e: Edge) -> Vertex:
        self._require_directed(e)
        return e.vertex2

    def is_directed(self, e: Edge) -> bool:
        self._require_live(e)
        return e.directed

    # Updates

    def insert_vertex(self, element: object) -> Vertex:
        v = Vertex(element)
        self._vertices.add(v)
        return v

    def insert_edge(self, first: Vertex, second: Vertex, element: object) -> Edge:
        """Join two different vertices that have no edge between them."""
        self._require_room(first, second, directed=False)
        e = Edge(element, directed=False, vertex1=first, vertex2=second)
        self._attach(e)
        return e

    def insert_directed_edge(self, first: Vertex, second: Vertex, element: object) -> Edge:
        """Add first → second. The only edge that may already join them is second → first."""
        self._require_room(first, second, directed=True)
        e = Edge(element, directed=True, vertex1=first, vertex2=second)
        self._attach(e)
        return e

    def remove_vertex(self, v: Vertex) -> None:
        # incident_edges returns a copy; the sets themselves shrink during the loop.
        for e in self.incident_edges(v):
            self.remove_edge(e)
        self._vertices.remove(v)

    def remove_edge(self, e: Edge) -> None:
        self._require_live(e)
        self._detach(e)

    def make_undirected(self, e: Edge) -> None:
        self._require_live(e)
        self._require_alone(e)
        self._detach(e)
        e.directed = False
        self._attach(e)

    def reverse_direction(self, e: Edge) -> None:
        self._require_directed(e)
        self._require_alone(e)
        self._detach(e)
        e.vertex1, e.vertex2 = e.vertex2, e.vertex1
        self._attach(e)

    def set_direction_from(self, e: Edge, v: Vertex) -> None:
        self._require_end(e, v)
        if self.origin(e) is not v:
            self.reverse_direction(e)

    def set_direction_to(self, e: Edge, v: Vertex) -> None:
        self._require_end(e, v)
        if self.destination(e) is not v:
            self.reverse_direction(e)

    def replace_element(self, p: Vertex | Edge, element: object) -> object:
        """Store `element` at `p` and return what was there."""
        self._require_live(p)
        old = p.element
        p.element = element
        return old

    def swap_elements(self, p: Vertex | Edge, q: Vertex | Edge) -> None:
        self._require_live(p)
        self._require_live(q)
        p.element, q.element = q.element, p.element

    # The structure. A direction change is a detach, a change of the edge, and an attach.

    def _attach(self, e: Edge) -> None:
        if e.directed:
            e.pointers = (e.vertex1.outgoing, e.vertex2.incoming)
        else:
            e.pointers = (e.vertex1.undirected, e.vertex2.undirected)
        for incidence in e.pointers:
            incidence.add(e)
        self._edges.add(e)
        _count(e, 1)

    def _detach(self, e: Edge) -> None:
        for incidence in e.pointers:
            incidence.remove(e)
        self._edges.remove(e)
        _count(e, -1)

    def _between(self, first: Vertex, second: Vertex) -> list[Edge]:
        if second.degree < first.degree:
            first, second = second, first
        return [e for e in self.incident_edges(first) if self.opposite(first, e) is second]

    # Preconditions

    def _require_live(self, p: Vertex | Edge) -> None:
        _require(p in self._vertices or p in self._edges, "it is not in this graph")

    def _require_directed(self, e: Edge) -> None:
        _require(self.is_directed(e), "the edge is undirected")

    def _require_end(self, e: Edge, v: Vertex) -> None:
        _require(v in self.end_vertices(e), "the vertex is not an end of the edge")

    def _require_alone(self, e: Edge) -> None:
        between = self._between(e.vertex1, e.vertex2)
        _require(all(other is e for other in between), "it would run parallel to another edge")

    def _require_room(self, first: Vertex, second: Vertex, directed: bool) -> None:
        self._require_live(first)
        self._require_live(second)
        _require(first is not second, "a simple graph has no self-loops")
        for e in self._between(first, second):
            _require(directed and e.directed and e.vertex1 is second, "they are already joined")


def _count(e: Edge, change: int) -> None:
    e.vertex1.degree += change
    e.vertex2.degree += change
    if e.directed:
        e.vertex1.out_degree += change
        e.vertex2.in_degree += change


def _require(condition: bool, problem: str) -> None:
    if not condition:
        raise PreconditionError(problem)

"""A simple graph, with directed and undirected edges, as an adjacency matrix.

Invariant: `_vertex[i]` is the vertex with index i. A directed edge sits in
`_edge[origin][destination]` alone, an undirected one in both of its cells. Other cells hold None.

    O(1)         are_adjacent, the edge inserts, remove_edge, the direction changes, the degrees
    O(vertices)  incident_edges, adjacent_vertices, insert_vertex, remove_vertex
"""

from __future__ import annotations

from dataclasses import dataclass


class PreconditionError(ValueError):
    """An operation was called outside its precondition. The graph is unchanged."""


@dataclass(eq=False, repr=False, slots=True)
class Vertex:
    element: object
    index: int
    degree: int = 0
    in_degree: int = 0
    out_degree: int = 0


@dataclass(eq=False, repr=False, slots=True)
class Edge:
    """If directed, it runs from `vertex1` to `vertex2`."""

    element: object
    directed: bool
    vertex1: Vertex
    vertex2: Vertex


class Graph:
    def __init__(self) -> None:
        self._num_vertices = 0
        self._num_edges = 0
        self._vertex: list[Vertex] = []
        self._edge: list[list[Edge | None]] = []

    # The whole graph

    def num_vertices(self) -> int:
        return self._num_vertices

    def num_edges(self) -> int:
        return self._num_edges

    def vertices(self) -> list[Vertex]:
        return list(self._vertex)

    def edges(self) -> list[Edge]:
        # An undirected edge fills two cells; it is reported from the row of its first end.
        return [e for v in self._vertex for e in self._row(v) if e.vertex1 is v]

    def a_vertex(self) -> Vertex:
        _require(not self.is_empty(), "the graph is empty")
        return self._vertex[0]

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
        return self.in_incident_edges(v) + self._row(v)

    def in_incident_edges(self, v: Vertex) -> list[Edge]:
        self._require_live(v)
        column = (row[v.index] for row in self._edge)
        return [e for e in column if e is not None and e.directed]

    def out_incident_edges(self, v: Vertex) -> list[Edge]:
        self._require_live(v)
        return [e for e in self._row(v) if e.directed]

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
        v = Vertex(element, index=self._num_vertices)
        self._vertex.append(v)
        self._num_vertices += 1
        for row in self._edge:
            row.append(None)
        self._edge.append([None] * self._num_vertices)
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
        """Move the last vertex into the gap, with its whole row and column, empty cells too."""
        for e in self.incident_edges(v):
            self.remove_edge(e)
        i, last = v.index, self._num_vertices - 1
        self._vertex[i] = self._vertex[last]
        self._vertex[i].index = i
        self._vertex.pop()
        self._edge[i] = self._edge[last]
        self._edge.pop()
        for row in self._edge:
            row[i] = row[last]
            row.pop()
        self._num_vertices -= 1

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
        self._fill(e, e)
        self._num_edges += 1
        _count(e, 1)

    def _detach(self, e: Edge) -> None:
        self._fill(e, None)
        self._num_edges -= 1
        _count(e, -1)

    def _fill(self, e: Edge, content: Edge | None) -> None:
        i, j = e.vertex1.index, e.vertex2.index
        self._edge[i][j] = content
        if not e.directed:
            self._edge[j][i] = content

    def _row(self, v: Vertex) -> list[Edge]:
        return [e for e in self._edge[v.index] if e is not None]

    def _between(self, first: Vertex, second: Vertex) -> list[Edge]:
        i, j = first.index, second.index
        return [e for e in (self._edge[i][j], self._edge[j][i]) if e is not None]

    # Preconditions

    def _require_live(self, p: Vertex | Edge) -> None:
        ends = (p.vertex1, p.vertex2) if isinstance(p, Edge) else (p,)
        for v in ends:
            _require(v in self._vertex[v.index : v.index + 1], "it is not in this graph")
        if isinstance(p, Edge):
            _require(p in self._between(*ends), "it is not in this graph")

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

"""Model-written from the handout alone: dataclasses, generators, a matrix of exact size."""

from __future__ import annotations

from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, filterfalse


@dataclass(eq=False)
class Vertex:
    element: object
    index: int
    degree: int = 0
    in_degree: int = 0
    out_degree: int = 0


@dataclass(eq=False)
class Edge:
    element: object
    directed: bool
    vertex1: Vertex
    vertex2: Vertex

    def cells(self):
        yield self.vertex1.index, self.vertex2.index
        if not self.directed:
            yield self.vertex2.index, self.vertex1.index


def swap_pop(items, index):
    items[index] = items[-1]
    items.pop()


@dataclass(eq=False, repr=False)
class Graph:
    _num_vertices: int = 0
    _num_edges: int = 0
    _vertex: list[Vertex] = field(default_factory=list)
    _edge: list[list[Edge | None]] = field(default_factory=list)

    def _account(self, edge, sign):
        for i, j in edge.cells():
            self._edge[i][j] = edge if sign > 0 else None
        edge.vertex1.degree += sign
        edge.vertex2.degree += sign
        edge.vertex1.out_degree += sign * edge.directed
        edge.vertex2.in_degree += sign * edge.directed
        self._num_edges += sign
        return edge

    @contextmanager
    def _editing(self, edge):
        self._account(edge, -1)
        yield
        self._account(edge, +1)

    def insert_vertex(self, element):
        self._vertex.append(Vertex(element, self._num_vertices))
        self._num_vertices += 1
        for row in self._edge:
            row.append(None)
        self._edge.append([None] * self._num_vertices)
        return self._vertex[-1]

    def insert_edge(self, first, second, element):
        return self._account(Edge(element, False, first, second), +1)

    def insert_directed_edge(self, first, second, element):
        return self._account(Edge(element, True, first, second), +1)

    def remove_vertex(self, v):
        for edge in list(self.incident_edges(v)):
            self._account(edge, -1)
        self._vertex[-1].index = v.index
        for items in (*self._edge, self._edge, self._vertex):
            swap_pop(items, v.index)
        self._num_vertices -= 1

    def remove_edge(self, e):
        self._account(e, -1)

    def make_undirected(self, e):
        with self._editing(e):
            e.directed = False

    def reverse_direction(self, e):
        self.set_direction_to(e, e.vertex1)

    def set_direction_from(self, e, v):
        self.set_direction_to(e, self.opposite(v, e))

    def set_direction_to(self, e, v):
        with self._editing(e):
            e.vertex1, e.vertex2 = self.opposite(v, e), v

    def replace_element(self, p, element):
        old, p.element = p.element, element
        return old

    def swap_elements(self, p, q):
        p.element, q.element = q.element, p.element

    def num_vertices(self):
        return self._num_vertices

    def num_edges(self):
        return self._num_edges

    def size(self):
        return self._num_vertices + self._num_edges

    def is_empty(self):
        return not self._vertex

    def vertices(self):
        yield from self._vertex

    def edges(self):
        for vertex, row in zip(self._vertex, self._edge, strict=True):
            yield from (edge for edge in filter(None, row) if edge.vertex1 is vertex)

    def directed_edges(self):
        return filter(self.is_directed, self.edges())

    def undirected_edges(self):
        return filterfalse(self.is_directed, self.edges())

    def elements(self):
        return (position.element for position in self.positions())

    def positions(self):
        return chain(self.vertices(), self.edges())

    def a_vertex(self):
        return next(self.vertices())

    def degree(self, v):
        return v.degree

    def in_degree(self, v):
        return v.in_degree

    def out_degree(self, v):
        return v.out_degree

    def incident_edges(self, v):
        yield from filter(None, self._edge[v.index])
        yield from self.in_incident_edges(v)

    def in_incident_edges(self, v):
        for row in self._edge:
            if (edge := row[v.index]) and edge.directed:
                yield edge

    def out_incident_edges(self, v):
        return (edge for edge in self._edge[v.index] if edge and edge.directed)

    def adjacent_vertices(self, v):
        return (self.opposite(v, edge) for edge in self.incident_edges(v))

    def in_adjacent_vertices(self, v):
        return map(self.origin, self.in_incident_edges(v))

    def out_adjacent_vertices(self, v):
        return map(self.destination, self.out_incident_edges(v))

    def are_adjacent(self, first, second):
        i, j = first.index, second.index
        return bool(self._edge[i][j] or self._edge[j][i])

    def end_vertices(self, e):
        return e.vertex1, e.vertex2

    def opposite(self, v, e):
        return e.vertex1 if v is e.vertex2 else e.vertex2

    def origin(self, e):
        return e.vertex1

    def destination(self, e):
        return e.vertex2

    def is_directed(self, e):
        return e.directed

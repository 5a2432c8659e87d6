"""Model-written from the handout alone: dataclasses, dicts as sets, lazy generators."""

from __future__ import annotations

from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain


@dataclass(eq=False)
class Vertex:
    element: object
    degree: int = 0
    in_degree: int = 0
    out_degree: int = 0
    incoming: dict[Edge, None] = field(default_factory=dict, repr=False)
    outgoing: dict[Edge, None] = field(default_factory=dict, repr=False)
    undirected: dict[Edge, None] = field(default_factory=dict, repr=False)

    def recount(self):
        self.in_degree, self.out_degree = len(self.incoming), len(self.outgoing)
        self.degree = self.in_degree + self.out_degree + len(self.undirected)


@dataclass(eq=False)
class Edge:
    element: object
    directed: bool
    vertex1: Vertex
    vertex2: Vertex

    def homes(self):
        yield self.vertex1, self.vertex1.outgoing if self.directed else self.vertex1.undirected
        yield self.vertex2, self.vertex2.incoming if self.directed else self.vertex2.undirected

    def enter(self):
        for end, home in self.homes():
            home[self] = None
            end.recount()

    def leave(self):
        for end, home in self.homes():
            del home[self]
            end.recount()


@contextmanager
def lifted(edge):
    """Hold the edge out of its incidence sets while it changes."""
    edge.leave()
    yield
    edge.enter()


@dataclass(eq=False)
class Graph:
    _vertices: dict[Vertex, None] = field(default_factory=dict)
    _edges: dict[Edge, None] = field(default_factory=dict)

    def _add(self, edge):
        self._edges[edge] = None
        edge.enter()
        return edge

    def insert_vertex(self, element):
        vertex = Vertex(element)
        self._vertices[vertex] = None
        return vertex

    def insert_edge(self, first, second, element):
        return self._add(Edge(element, False, first, second))

    def insert_directed_edge(self, first, second, element):
        return self._add(Edge(element, True, first, second))

    def remove_vertex(self, v):
        for edge in tuple(self.incident_edges(v)):
            self.remove_edge(edge)
        del self._vertices[v]

    def remove_edge(self, e):
        e.leave()
        del self._edges[e]

    def make_undirected(self, e):
        with lifted(e):
            e.directed = False

    def reverse_direction(self, e):
        self.set_direction_from(e, e.vertex2)

    def set_direction_from(self, e, v):
        with lifted(e):
            e.vertex1, e.vertex2 = v, self.opposite(v, e)

    def set_direction_to(self, e, v):
        self.set_direction_from(e, self.opposite(v, e))

    def replace_element(self, p, element):
        old, p.element = p.element, element
        return old

    def swap_elements(self, p, q):
        p.element, q.element = q.element, p.element

    def num_vertices(self):
        return len(self._vertices)

    def num_edges(self):
        return len(self._edges)

    def size(self):
        return sum(1 for _ in self.positions())

    def is_empty(self):
        return not self._vertices

    def vertices(self):
        yield from self._vertices

    def edges(self):
        yield from self._edges

    def directed_edges(self):
        return filter(self.is_directed, self._edges)

    def undirected_edges(self):
        return (edge for edge in self._edges if not edge.directed)

    def elements(self):
        for position in self.positions():
            yield position.element

    def positions(self):
        return chain(self._vertices, self._edges)

    def a_vertex(self):
        return next(reversed(self._vertices))

    def degree(self, v):
        return v.degree

    def in_degree(self, v):
        return v.in_degree

    def out_degree(self, v):
        return v.out_degree

    def incident_edges(self, v):
        yield from v.undirected
        yield from v.outgoing
        yield from v.incoming

    def in_incident_edges(self, v):
        return iter(v.incoming)

    def out_incident_edges(self, v):
        return v.outgoing.keys()

    def adjacent_vertices(self, v):
        return (self.opposite(v, edge) for edge in self.incident_edges(v))

    def in_adjacent_vertices(self, v):
        return map(self.origin, v.incoming)

    def out_adjacent_vertices(self, v):
        return map(self.destination, v.outgoing)

    def are_adjacent(self, first, second):
        # Walk both neighbourhoods in step: the shorter one ends the search.
        pairs = zip(self.adjacent_vertices(first), self.adjacent_vertices(second), strict=False)
        return any(a is second or b is first for a, b in pairs)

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

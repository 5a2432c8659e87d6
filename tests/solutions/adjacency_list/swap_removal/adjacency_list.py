"""Model-written from the handout alone: lists with swap-removal, origin and destination.

A record's `places` maps the id of each list that holds it to its index there.
"""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(eq=False, repr=False, slots=True)
class Vertex:
    element: object
    degree: int = 0
    in_degree: int = 0
    out_degree: int = 0
    incoming: list[Edge] = field(default_factory=list)
    outgoing: list[Edge] = field(default_factory=list)
    undirected: list[Edge] = field(default_factory=list)
    places: dict[int, int] = field(default_factory=dict)


@dataclass(eq=False, repr=False, slots=True)
class Edge:
    origin: Vertex
    destination: Vertex
    element: object
    directed: bool
    places: dict[int, int] = field(default_factory=dict)


def put(array, record):
    record.places[id(array)] = len(array)
    array.append(record)


def take(array, record):
    hole = record.places.pop(id(array))
    last = array.pop()
    if last is not record:
        array[hole] = last
        last.places[id(array)] = hole


def at_both_ends(action, edge):
    a, b = edge.origin, edge.destination
    action(a.outgoing if edge.directed else a.undirected, edge)
    action(b.incoming if edge.directed else b.undirected, edge)
    for end in (a, b):
        end.in_degree = len(end.incoming)
        end.out_degree = len(end.outgoing)
        end.degree = end.in_degree + end.out_degree + len(end.undirected)


class Graph:
    def __init__(self):
        self._vertices = []
        self._edges = []

    def insert_vertex(self, element):
        put(self._vertices, Vertex(element))
        return self._vertices[-1]

    def insert_edge(self, first, second, element, directed=False):
        edge = Edge(first, second, element, directed)
        put(self._edges, edge)
        at_both_ends(put, edge)
        return edge

    def insert_directed_edge(self, first, second, element):
        return self.insert_edge(first, second, element, directed=True)

    def remove_vertex(self, v):
        while array := v.incoming or v.outgoing or v.undirected:
            self.remove_edge(array[-1])
        take(self._vertices, v)

    def remove_edge(self, e):
        at_both_ends(take, e)
        take(self._edges, e)

    def make_undirected(self, e):
        if e.directed:
            at_both_ends(take, e)
            e.directed = False
            at_both_ends(put, e)
        return e

    def reverse_direction(self, e):
        at_both_ends(take, e)
        e.origin, e.destination = e.destination, e.origin
        at_both_ends(put, e)
        return e

    def set_direction_from(self, e, v):
        return e if e.origin is v else self.reverse_direction(e)

    def set_direction_to(self, e, v):
        return e if e.destination is v else self.reverse_direction(e)

    def replace_element(self, p, element):
        p.element, element = element, p.element
        return element

    def swap_elements(self, p, q):
        q.element, p.element = p.element, q.element

    def num_vertices(self):
        return len(self._vertices)

    def num_edges(self):
        return sum(v.degree for v in self._vertices) // 2

    def size(self):
        return len(self._vertices) + len(self._edges)

    def is_empty(self):
        return self._vertices == []

    def vertices(self):
        return self._vertices[:]

    def edges(self):
        return self._edges[:]

    def directed_edges(self):
        return [e for v in self._vertices for e in v.incoming]

    def undirected_edges(self):
        return {e for v in self._vertices for e in v.undirected}

    def elements(self):
        return [v.element for v in self._vertices] + [e.element for e in self._edges]

    def positions(self):
        return self._vertices + self._edges

    def a_vertex(self):
        return self._vertices[-1]

    def degree(self, v):
        return v.degree

    def in_degree(self, v):
        return len(v.incoming)

    def out_degree(self, v):
        return len(v.outgoing)

    def incident_edges(self, v):
        return v.incoming + v.outgoing + v.undirected

    def in_incident_edges(self, v):
        return v.incoming[:]

    def out_incident_edges(self, v):
        return v.outgoing[:]

    def adjacent_vertices(self, v):
        either_way = [self.opposite(v, e) for e in v.undirected]
        return self.in_adjacent_vertices(v) + self.out_adjacent_vertices(v) + either_way

    def in_adjacent_vertices(self, v):
        return [e.origin for e in v.incoming]

    def out_adjacent_vertices(self, v):
        return [e.destination for e in v.outgoing]

    def are_adjacent(self, first, second):
        edges = self.incident_edges(min(first, second, key=self.degree))
        return any({e.origin, e.destination} == {first, second} for e in edges)

    def end_vertices(self, e):
        return e.origin, e.destination

    def opposite(self, v, e):
        return e.origin if e.destination is v else e.destination

    def origin(self, e):
        return e.origin

    def destination(self, e):
        return e.destination

    def is_directed(self, e):
        return e.directed

"""Model-written from the handout alone: NumPy object arrays that double when full.

It assumes that the instructor allows numpy.
"""

from dataclasses import dataclass

import numpy as np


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
    origin: Vertex
    destination: Vertex


def occupied(cells):
    return cells[cells.astype(bool)]


class Graph:
    def __init__(self):
        self._num_vertices = self._num_edges = 0
        self._vertex = np.full(2, None, dtype=object)
        self._edge = np.full((2, 2), None, dtype=object)

    @property
    def _live(self):
        return self._edge[: self._num_vertices, : self._num_vertices]

    def _write(self, edge, present):
        a, b = edge.origin, edge.destination
        delta, content = (1, edge) if present else (-1, None)
        if edge.directed:
            self._edge[a.index, b.index] = content
            a.out_degree += delta
            b.in_degree += delta
        else:
            self._edge[[a.index, b.index], [b.index, a.index]] = content
        a.degree += delta
        b.degree += delta
        self._num_edges += delta
        return edge

    def insert_vertex(self, element):
        n = self._num_vertices
        if n == self._vertex.size:
            self._vertex = np.concatenate([self._vertex, np.full(n, None, dtype=object)])
            bigger = np.full((2 * n, 2 * n), None, dtype=object)
            bigger[:n, :n] = self._edge
            self._edge = bigger
        self._vertex[n] = Vertex(element, n)
        self._num_vertices += 1
        return self._vertex[n]

    def insert_edge(self, first, second, element):
        return self._write(Edge(element, False, first, second), present=True)

    def insert_directed_edge(self, first, second, element):
        return self._write(Edge(element, True, first, second), present=True)

    def remove_vertex(self, v):
        for edge in self.incident_edges(v):
            self.remove_edge(edge)
        live, hole = self._live, v.index
        live[hole, :] = live[-1, :]
        live[:, hole] = live[:, -1]
        live[-1, :] = live[:, -1] = None
        self._num_vertices -= 1
        moved = self._vertex[self._num_vertices]
        moved.index = hole
        self._vertex[hole] = moved
        self._vertex[self._num_vertices] = None

    def remove_edge(self, e):
        self._write(e, present=False)

    def make_undirected(self, e):
        self._write(e, present=False).directed = False
        self._write(e, present=True)

    def reverse_direction(self, e):
        self._write(e, present=False)
        e.origin, e.destination = e.destination, e.origin
        self._write(e, present=True)

    def set_direction_from(self, e, v):
        if v is not e.origin:
            self.reverse_direction(e)

    def set_direction_to(self, e, v):
        if v is not e.destination:
            self.reverse_direction(e)

    def replace_element(self, p, element):
        before, p.element = p.element, element
        return before

    def swap_elements(self, p, q):
        p.element, q.element = q.element, p.element

    def num_vertices(self):
        return self._live.shape[0]

    def num_edges(self):
        return self._num_edges

    def size(self):
        return self._num_vertices + self._num_edges

    def is_empty(self):
        return self._live.size == 0

    def vertices(self):
        return self._vertex[: self._num_vertices].copy()

    def edges(self):
        return np.concatenate([self.directed_edges(), self.undirected_edges()])

    def directed_edges(self):
        live = self._live
        return occupied(live[live != live.T])

    def undirected_edges(self):
        live = self._live
        return occupied(live[np.triu(live == live.T)])

    def elements(self):
        return [p.element for p in self.positions()]

    def positions(self):
        return np.concatenate([self.vertices(), self.edges()])

    def a_vertex(self):
        return self._vertex[0]

    def degree(self, v):
        return v.degree

    def in_degree(self, v):
        return v.in_degree

    def out_degree(self, v):
        return v.out_degree

    def incident_edges(self, v):
        return np.concatenate([occupied(self._live[v.index]), self.in_incident_edges(v)])

    def in_incident_edges(self, v):
        row, column = self._live[v.index], self._live[:, v.index]
        return occupied(column[column != row])

    def out_incident_edges(self, v):
        row, column = self._live[v.index], self._live[:, v.index]
        return occupied(row[row != column])

    def adjacent_vertices(self, v):
        return [self.opposite(v, e) for e in self.incident_edges(v)]

    def in_adjacent_vertices(self, v):
        return [e.origin for e in self.in_incident_edges(v)]

    def out_adjacent_vertices(self, v):
        return [e.destination for e in self.out_incident_edges(v)]

    def are_adjacent(self, first, second):
        pair = [first.index, second.index]
        return occupied(self._edge[pair, pair[::-1]]).size > 0

    def end_vertices(self, e):
        return e.origin, e.destination

    def opposite(self, v, e):
        return e.destination if v is e.origin else e.origin

    def origin(self, e):
        return e.origin

    def destination(self, e):
        return e.destination

    def is_directed(self, e):
        return e.directed

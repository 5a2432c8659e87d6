"""Model-written from the handout alone: __slots__, linked lists in a helper module.

Each record keeps the list cells that hold it, so that it leaves in constant time.
"""

from ring import Ring


class Position:
    __slots__ = ("cell", "element")


class Vertex(Position):
    __slots__ = ("degree", "i_in", "i_out", "i_un", "in_degree", "out_degree")

    def __init__(self, element):
        self.element = element
        self.degree = self.in_degree = self.out_degree = 0
        self.i_in, self.i_out, self.i_un = Ring(), Ring(), Ring()


class Edge(Position):
    __slots__ = ("directed", "pointers", "vertex1", "vertex2")

    def __init__(self, element):
        self.element = element

    def _count(self, step):
        self.vertex1.degree += step
        self.vertex2.degree += step
        if self.directed:
            self.vertex1.out_degree += step
            self.vertex2.in_degree += step

    def hook(self, tail, head, directed):
        self.vertex1, self.vertex2, self.directed = tail, head, directed
        rings = (tail.i_out, head.i_in) if directed else (tail.i_un, head.i_un)
        self.pointers = tuple(ring.push(self) for ring in rings)
        self._count(+1)

    def unhook(self):
        for cell in self.pointers:
            cell.unlink()
        self._count(-1)


class Graph:
    __slots__ = ("_edges", "_vertices")

    def __init__(self):
        self._vertices, self._edges = Ring(), Ring()

    def _join(self, tail, head, element, directed):
        edge = Edge(element)
        edge.cell = self._edges.push(edge)
        edge.hook(tail, head, directed)
        return edge

    def insert_vertex(self, element):
        vertex = Vertex(element)
        vertex.cell = self._vertices.push(vertex)
        return vertex

    def insert_edge(self, first, second, element):
        return self._join(first, second, element, directed=False)

    def insert_directed_edge(self, first, second, element):
        return self._join(first, second, element, directed=True)

    def remove_vertex(self, vertex):
        for ring in (vertex.i_in, vertex.i_out, vertex.i_un):
            while ring:
                self.remove_edge(ring.front())
        vertex.cell.unlink()

    def remove_edge(self, edge):
        edge.unhook()
        edge.cell.unlink()

    def make_undirected(self, edge):
        if edge.directed:
            edge.unhook()
            edge.hook(edge.vertex1, edge.vertex2, directed=False)

    def reverse_direction(self, edge):
        edge.unhook()
        edge.hook(edge.vertex2, edge.vertex1, directed=True)

    def set_direction_from(self, edge, vertex):
        if edge.pointers[0].owner is not vertex.i_out:
            self.reverse_direction(edge)

    def set_direction_to(self, edge, vertex):
        if edge.pointers[1].owner is not vertex.i_in:
            self.reverse_direction(edge)

    def replace_element(self, position, element):
        previous = position.element
        position.element = element
        return previous

    def swap_elements(self, one, other):
        one.element = self.replace_element(other, one.element)

    def num_vertices(self):
        return self._vertices.length

    def num_edges(self):
        return self._edges.length

    def size(self):
        return self._vertices.length + self._edges.length

    def is_empty(self):
        return self._vertices.length == 0

    def vertices(self):
        return self._vertices

    def edges(self):
        return self._edges

    def directed_edges(self):
        return [edge for vertex in self._vertices for edge in vertex.i_out]

    def undirected_edges(self):
        return [edge for v in self._vertices for edge in v.i_un if edge.vertex1 is v]

    def elements(self):
        return [position.element for position in self.positions()]

    def positions(self):
        return [*self._edges, *self._vertices]

    def a_vertex(self):
        return self._vertices.front()

    def degree(self, vertex):
        return vertex.degree

    def in_degree(self, vertex):
        return vertex.i_in.length

    def out_degree(self, vertex):
        return vertex.i_out.length

    def incident_edges(self, vertex):
        return [*vertex.i_out, *vertex.i_un, *vertex.i_in]

    def in_incident_edges(self, vertex):
        return vertex.i_in

    def out_incident_edges(self, vertex):
        return vertex.i_out

    def adjacent_vertices(self, vertex):
        return [self.opposite(vertex, edge) for edge in self.incident_edges(vertex)]

    def in_adjacent_vertices(self, vertex):
        return [edge.vertex1 for edge in vertex.i_in]

    def out_adjacent_vertices(self, vertex):
        return [edge.vertex2 for edge in vertex.i_out]

    def are_adjacent(self, first, second):
        low, high = sorted((first, second), key=self.degree)
        return any(other is high for other in self.adjacent_vertices(low))

    def end_vertices(self, edge):
        return edge.vertex1, edge.vertex2

    def opposite(self, vertex, edge):
        return edge.vertex2 if edge.vertex1 is vertex else edge.vertex1

    def origin(self, edge):
        return edge.vertex1

    def destination(self, edge):
        return edge.vertex2

    def is_directed(self, edge):
        return edge.directed

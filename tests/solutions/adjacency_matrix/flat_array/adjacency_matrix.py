"""Model-written from the handout alone: __slots__, and a flat matrix in a helper module."""

from grid import Grid


class Vertex:
    __slots__ = ("degree", "element", "in_degree", "index", "out_degree")

    def __init__(self, element, index):
        self.element, self.index = element, index
        self.degree = self.in_degree = self.out_degree = 0


class Edge:
    __slots__ = ("directed", "element", "vertex1", "vertex2")

    def __init__(self, element):
        self.element = element

    def tally(self, step):
        for end in (self.vertex1, self.vertex2):
            end.degree += step
        if self.directed:
            self.vertex1.out_degree += step
            self.vertex2.in_degree += step


class Graph:
    __slots__ = ("_edge", "_num_edges", "_num_vertices", "_vertex")

    def __init__(self, capacity=1):
        self._num_vertices = self._num_edges = 0
        self._vertex = []
        self._edge = Grid(capacity)

    def _fill(self, edge, value):
        i, j = edge.vertex1.index, edge.vertex2.index
        self._edge[i][j] = value
        if not edge.directed:
            self._edge[j][i] = value

    def _lay(self, edge, tail, head, directed):
        edge.vertex1, edge.vertex2, edge.directed = tail, head, directed
        self._fill(edge, edge)
        edge.tally(+1)
        self._num_edges += 1
        return edge

    def _along(self, line, vertex):
        cells = self._edge.cells[line(vertex.index, self._num_vertices)]
        return [edge for edge in cells if edge is not None]

    def insert_vertex(self, element):
        if self._num_vertices == len(self._edge):
            self._edge = self._edge.doubled()
        vertex = Vertex(element, self._num_vertices)
        self._vertex.append(vertex)
        self._num_vertices += 1
        return vertex

    def insert_edge(self, first, second, element):
        return self._lay(Edge(element), first, second, False)

    def insert_directed_edge(self, first, second, element):
        return self._lay(Edge(element), first, second, True)

    def remove_vertex(self, vertex):
        self._num_edges -= vertex.degree
        for edge in self.incident_edges(vertex):
            edge.tally(-1)
        self._edge.fold_last_into(vertex.index, self._num_vertices)
        self._num_vertices -= 1
        last = self._vertex.pop()
        if last is not vertex:
            last.index = vertex.index
            self._vertex[last.index] = last
        vertex.index = -1

    def remove_edge(self, edge):
        self._fill(edge, None)
        edge.tally(-1)
        self._num_edges -= 1
        return edge

    def make_undirected(self, edge):
        self._lay(self.remove_edge(edge), edge.vertex1, edge.vertex2, False)

    def reverse_direction(self, edge):
        self._lay(self.remove_edge(edge), edge.vertex2, edge.vertex1, True)

    def set_direction_from(self, edge, vertex):
        self._lay(self.remove_edge(edge), vertex, self.opposite(vertex, edge), True)

    def set_direction_to(self, edge, vertex):
        self._lay(self.remove_edge(edge), self.opposite(vertex, edge), vertex, True)

    def replace_element(self, position, element):
        previous = position.element
        position.element = element
        return previous

    def swap_elements(self, one, other):
        one.element = self.replace_element(other, one.element)

    def num_vertices(self):
        return len(self._vertex)

    def num_edges(self):
        return self._num_edges

    def size(self):
        return len(self._vertex) + self._num_edges

    def is_empty(self):
        return len(self._vertex) == 0

    def vertices(self):
        return tuple(self._vertex)

    def edges(self):
        return set(self._edge.cells) - {None}

    def directed_edges(self):
        return {edge for edge in self.edges() if edge.directed}

    def undirected_edges(self):
        return self.edges() - self.directed_edges()

    def elements(self):
        return [position.element for position in self.positions()]

    def positions(self):
        return self.edges().union(self._vertex)

    def a_vertex(self):
        return self._vertex[-1]

    def degree(self, vertex):
        return vertex.degree

    def in_degree(self, vertex):
        return vertex.in_degree

    def out_degree(self, vertex):
        return vertex.out_degree

    def incident_edges(self, vertex):
        return {*self._along(self._edge.row, vertex), *self._along(self._edge.column, vertex)}

    def in_incident_edges(self, vertex):
        return [edge for edge in self._along(self._edge.column, vertex) if edge.directed]

    def out_incident_edges(self, vertex):
        return [edge for edge in self._along(self._edge.row, vertex) if edge.directed]

    def adjacent_vertices(self, vertex):
        return [self.opposite(vertex, edge) for edge in self.incident_edges(vertex)]

    def in_adjacent_vertices(self, vertex):
        return {edge.vertex1 for edge in self.in_incident_edges(vertex)}

    def out_adjacent_vertices(self, vertex):
        return {edge.vertex2 for edge in self.out_incident_edges(vertex)}

    def are_adjacent(self, first, second):
        i, j = first.index, second.index
        return (self._edge[i][j], self._edge[j][i]) != (None, None)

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

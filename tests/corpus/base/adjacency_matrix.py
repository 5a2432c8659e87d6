"""A right adjacency matrix in a student's style, model-written. The corpus edits this text."""

CAPACITY = 8


class Vertex:
    def __init__(self, element, index):
        self.element = element
        self.degree = 0
        self.in_degree = 0
        self.out_degree = 0
        self.index = index


class Edge:
    def __init__(self, element, directed, vertex1, vertex2):
        self.element = element
        self.directed = directed
        self.vertex1 = vertex1
        self.vertex2 = vertex2


class Graph:
    def __init__(self):
        self._num_vertices = 0
        self._num_edges = 0
        self._vertex = [None] * CAPACITY
        self._edge = [[None] * CAPACITY for _ in range(CAPACITY)]

    def _grow(self):
        old = len(self._vertex)
        new = 2 * old
        self._vertex += [None] * (new - old)
        bigger = [[None] * new for _ in range(new)]
        for i in range(old):
            bigger[i][:old] = self._edge[i]
        self._edge = bigger

    def _update_degrees(self, e):
        e.vertex1.degree -= 1
        e.vertex2.degree -= 1
        if e.directed:
            e.vertex1.out_degree -= 1
            e.vertex2.in_degree -= 1

    def insert_vertex(self, element):
        if self._num_vertices == len(self._vertex):
            self._grow()
        v = Vertex(element, self._num_vertices)
        self._vertex[v.index] = v
        self._num_vertices += 1
        return v

    def insert_edge(self, first, second, element):
        e = Edge(element, False, first, second)
        self._edge[first.index][second.index] = e
        self._edge[second.index][first.index] = e
        first.degree += 1
        second.degree += 1
        self._num_edges += 1
        return e

    def insert_directed_edge(self, first, second, element):
        e = Edge(element, True, first, second)
        self._edge[first.index][second.index] = e
        first.degree += 1
        second.degree += 1
        first.out_degree += 1
        second.in_degree += 1
        self._num_edges += 1
        return e

    def remove_vertex(self, v):
        for e in self.incident_edges(v):
            self.remove_edge(e)
        i, last = v.index, self._num_vertices - 1
        for j in range(last):
            self._edge[i][j] = self._edge[last][j]
            self._edge[j][i] = self._edge[j][last]
        for j in range(last):
            self._edge[last][j] = None
            self._edge[j][last] = None
        self._vertex[i] = self._vertex[last]
        self._vertex[i].index = i
        self._vertex[last] = None
        self._num_vertices -= 1

    def remove_edge(self, e):
        i, j = e.vertex1.index, e.vertex2.index
        self._edge[i][j] = None
        if not e.directed:
            self._edge[j][i] = None
        self._update_degrees(e)
        self._num_edges -= 1

    def make_undirected(self, e):
        if not e.directed:
            return
        a, b = e.vertex1, e.vertex2
        e.directed = False
        self._edge[b.index][a.index] = e
        a.out_degree -= 1
        b.in_degree -= 1

    def reverse_direction(self, e):
        a, b = e.vertex1, e.vertex2
        self._edge[a.index][b.index] = None
        self._edge[b.index][a.index] = e
        e.vertex1, e.vertex2 = b, a
        a.out_degree -= 1
        b.in_degree -= 1
        b.out_degree += 1
        a.in_degree += 1

    def num_vertices(self):
        return self._num_vertices

    def num_edges(self):
        return self._num_edges

    def vertices(self):
        return self._vertex[: self._num_vertices]

    def edges(self):
        found = []
        for i in range(self._num_vertices):
            for j in range(i):
                if self._edge[i][j] is not None:
                    found.append(self._edge[i][j])
                if self._edge[j][i] is not None and self._edge[j][i].directed:
                    found.append(self._edge[j][i])
        return found

    def a_vertex(self):
        return self._vertex[0]

    def incident_edges(self, v):
        found = []
        for j in range(self._num_vertices):
            leaving, entering = self._edge[v.index][j], self._edge[j][v.index]
            if leaving is not None:
                found.append(leaving)
            if entering is not None and entering.directed:
                found.append(entering)
        return found

    def in_incident_edges(self, v):
        column = [self._edge[j][v.index] for j in range(self._num_vertices)]
        return [e for e in column if e is not None and e.directed]

    def out_incident_edges(self, v):
        row = [self._edge[v.index][j] for j in range(self._num_vertices)]
        return [e for e in row if e is not None and e.directed]

    def are_adjacent(self, first, second):
        i, j = first.index, second.index
        return self._edge[i][j] is not None or self._edge[j][i] is not None

    def size(self):
        return self.num_vertices() + self.num_edges()

    def is_empty(self):
        return self.num_vertices() == 0

    def directed_edges(self):
        return [e for e in self.edges() if e.directed]

    def undirected_edges(self):
        return [e for e in self.edges() if not e.directed]

    def positions(self):
        return self.vertices() + self.edges()

    def elements(self):
        return [p.element for p in self.positions()]

    def degree(self, v):
        return v.degree

    def in_degree(self, v):
        return v.in_degree

    def out_degree(self, v):
        return v.out_degree

    def adjacent_vertices(self, v):
        return [self.opposite(v, e) for e in self.incident_edges(v)]

    def in_adjacent_vertices(self, v):
        return [e.vertex1 for e in self.in_incident_edges(v)]

    def out_adjacent_vertices(self, v):
        return [e.vertex2 for e in self.out_incident_edges(v)]

    def end_vertices(self, e):
        return e.vertex1, e.vertex2

    def opposite(self, v, e):
        if v is e.vertex1:
            return e.vertex2
        return e.vertex1

    def origin(self, e):
        return e.vertex1

    def destination(self, e):
        return e.vertex2

    def is_directed(self, e):
        return e.directed

    def set_direction_from(self, e, v):
        if e.vertex1 is not v:
            self.reverse_direction(e)

    def set_direction_to(self, e, v):
        if e.vertex2 is not v:
            self.reverse_direction(e)

    def replace_element(self, p, element):
        old = p.element
        p.element = element
        return old

    def swap_elements(self, p, q):
        p.element, q.element = q.element, p.element

"""Model-written from the handout alone: nested classes, name-mangled fields, accessors.

It checks its preconditions, and keeps its edges in a dict used as a set besides the matrix.
"""


class Graph:
    class Position:
        def __init__(self, element):
            self.__element = element

        def element(self):
            return self.__element

        def exchange(self, element):
            old, self.__element = self.__element, element
            return old

    class Vertex(Position):
        def __init__(self, element, index):
            super().__init__(element)
            self.__index = index
            self.__degree = self.__inDegree = self.__outDegree = 0

        def index(self):
            return self.__index

        def renumber(self, index):
            self.__index = index

        def degrees(self):
            return self.__degree, self.__inDegree, self.__outDegree

        def adjust(self, total, inward=0, outward=0):
            self.__degree += total
            self.__inDegree += inward
            self.__outDegree += outward

    class Edge(Position):
        def __init__(self, element, start, finish, directed):
            super().__init__(element)
            self.define(start, finish, directed)

        def define(self, start, finish, directed):
            self.__origin, self.__destination, self.__directed = start, finish, directed

        def ends(self):
            return self.__origin, self.__destination

        def directed(self):
            return self.__directed

    def __init__(self):
        self.__numVertices = 0
        self.__numEdges = 0
        self.__vertex = []
        self.__edge = []
        self.__registry = {}

    def __cell(self, a, b):
        return self.__edge[a.index()][b.index()]

    def __store(self, edge):
        a, b = edge.ends()
        if a is b or self.__cell(a, b) or (not edge.directed() and self.__cell(b, a)):
            raise ValueError("the graph must stay simple")
        self.__edge[a.index()][b.index()] = edge
        if not edge.directed():
            self.__edge[b.index()][a.index()] = edge
        a.adjust(1, outward=int(edge.directed()))
        b.adjust(1, inward=int(edge.directed()))
        self.__registry[edge] = True
        self.__numEdges = len(self.__registry)
        return edge

    def __redefine(self, edge, start, finish, directed):
        if (edge.ends(), edge.directed()) == ((start, finish), directed):
            return
        if self.__cell(*reversed(edge.ends())) not in (None, edge):
            raise ValueError("the graph must stay simple")
        self.remove_edge(edge)
        edge.define(start, finish, directed)
        self.__store(edge)

    def __trade_places(self, i, j):
        for array in (self.__vertex, self.__edge, *self.__edge):
            array[i], array[j] = array[j], array[i]
        self.__vertex[i].renumber(i)
        self.__vertex[j].renumber(j)

    def insert_vertex(self, element):
        n = self.__numVertices
        if n == len(self.__edge):  # Otherwise a removal has left a blank row and column.
            self.__edge.append([None] * n)
            for row in self.__edge:
                row.append(None)
        self.__vertex.append(self.Vertex(element, n))
        self.__numVertices = n + 1
        return self.__vertex[n]

    def insert_edge(self, first, second, element):
        return self.__store(self.Edge(element, first, second, False))

    def insert_directed_edge(self, first, second, element):
        return self.__store(self.Edge(element, first, second, True))

    def remove_vertex(self, v):
        self.__trade_places(v.index(), self.__numVertices - 1)
        for edge in self.incident_edges(v):
            self.remove_edge(edge)
        self.__vertex.pop()
        self.__numVertices -= 1
        # Give back one spare line, so that the matrix shrinks with the graph.
        if len(self.__edge) > self.__numVertices + 8:
            self.__edge.pop()
            for row in self.__edge:
                row.pop()

    def remove_edge(self, e):
        del self.__registry[e]
        self.__numEdges = len(self.__registry)
        a, b = e.ends()
        for start, finish in ((a, b), (b, a)):
            if self.__cell(start, finish) is e:
                self.__edge[start.index()][finish.index()] = None
        a.adjust(-1, outward=-int(e.directed()))
        b.adjust(-1, inward=-int(e.directed()))

    def make_undirected(self, e):
        self.__redefine(e, *e.ends(), False)

    def reverse_direction(self, e):
        self.__redefine(e, *reversed(e.ends()), True)

    def set_direction_from(self, e, v):
        self.__redefine(e, v, self.opposite(v, e), True)

    def set_direction_to(self, e, v):
        self.__redefine(e, self.opposite(v, e), v, True)

    def replace_element(self, p, element):
        return p.exchange(element)

    def swap_elements(self, p, q):
        p.exchange(q.exchange(p.element()))

    def num_vertices(self):
        return self.__numVertices

    def num_edges(self):
        return self.__numEdges

    def size(self):
        return self.__numVertices + self.__numEdges

    def is_empty(self):
        return self.size() == 0

    def vertices(self):
        return iter(self.__vertex)

    def edges(self):
        return self.__registry.keys()

    def directed_edges(self):
        return [edge for edge in self.__registry if edge.directed()]

    def undirected_edges(self):
        return [edge for edge in self.__registry if not edge.directed()]

    def elements(self):
        return tuple(position.element() for position in self.positions())

    def positions(self):
        return (*self.__registry, *self.__vertex)

    def a_vertex(self):
        return self.__vertex[self.__numVertices // 2]

    def degree(self, v):
        return v.degrees()[0]

    def in_degree(self, v):
        return v.degrees()[1]

    def out_degree(self, v):
        return v.degrees()[2]

    def incident_edges(self, v):
        cells = (edge for w in self.__vertex for edge in (self.__cell(v, w), self.__cell(w, v)))
        return dict.fromkeys(filter(None, cells))

    def in_incident_edges(self, v):
        return [self.__cell(w, v) for w in self.in_adjacent_vertices(v)]

    def out_incident_edges(self, v):
        return [self.__cell(v, w) for w in self.out_adjacent_vertices(v)]

    def adjacent_vertices(self, v):
        return [self.opposite(v, edge) for edge in self.incident_edges(v)]

    def in_adjacent_vertices(self, v):
        return [w for w in self.__vertex if self.__cell(w, v) not in (None, self.__cell(v, w))]

    def out_adjacent_vertices(self, v):
        return [w for w in self.__vertex if self.__cell(v, w) not in (None, self.__cell(w, v))]

    def are_adjacent(self, first, second):
        return any((self.__cell(first, second), self.__cell(second, first)))

    def end_vertices(self, e):
        return e.ends()

    def opposite(self, v, e):
        return e.ends()[1 - e.ends().index(v)]

    def origin(self, e):
        return e.ends()[0]

    def destination(self, e):
        return e.ends()[1]

    def is_directed(self, e):
        return e.directed()

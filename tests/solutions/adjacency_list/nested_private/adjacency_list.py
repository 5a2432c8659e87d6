"""Model-written from the handout alone: nested classes, name-mangled fields, accessors.

It checks its preconditions, within the stated costs.
"""


class GraphError(Exception):
    """A precondition does not hold."""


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
        def __init__(self, element):
            super().__init__(element)
            self.__incoming, self.__outgoing, self.__undirected = set(), set(), set()
            self.__degree = self.__inDegree = self.__outDegree = 0

        def toggle(self, edge):
            """Add the edge to the set where it belongs, or remove it if it is there."""
            if not edge.is_directed():
                self.__undirected ^= {edge}
            elif edge.ends()[0] is self:
                self.__outgoing ^= {edge}
            else:
                self.__incoming ^= {edge}
            self.__inDegree = len(self.__incoming)
            self.__outDegree = len(self.__outgoing)
            self.__degree = self.__inDegree + self.__outDegree + len(self.__undirected)

        def degree(self):
            return self.__degree

        def in_degree(self):
            return self.__inDegree

        def out_degree(self):
            return self.__outDegree

        def entering(self):
            return frozenset(self.__incoming)

        def leaving(self):
            return frozenset(self.__outgoing)

        def touching(self):
            return self.__incoming | self.__outgoing | self.__undirected

    class Edge(Position):
        def __init__(self, start, finish, element, directed):
            super().__init__(element)
            self.__vertex1, self.__vertex2, self.__directed = start, finish, directed

        def ends(self):
            return self.__vertex1, self.__vertex2

        def is_directed(self):
            return self.__directed

        def toggle(self):
            for end in self.ends():
                end.toggle(self)

        def become(self, start, finish, directed):
            self.toggle()
            self.__vertex1, self.__vertex2, self.__directed = start, finish, directed
            self.toggle()

    def __init__(self):
        self.__vertices = set()
        self.__edges = set()

    def __between(self, a, b):
        near, far = (a, b) if a.degree() <= b.degree() else (b, a)
        return [edge for edge in near.touching() if far in edge.ends()]

    def __insert(self, a, b, element, directed):
        if a is b or a not in self.__vertices or b not in self.__vertices:
            raise GraphError("an edge needs two vertices of this graph")
        for other in self.__between(a, b):
            if not (directed and other.is_directed() and other.ends() == (b, a)):
                raise GraphError("parallel edge")
        edge = self.Edge(a, b, element, directed)
        edge.toggle()
        self.__edges.add(edge)
        return edge

    def __change(self, edge, start, finish, directed):
        if edge.ends() == (start, finish) and edge.is_directed() == directed:
            return
        if len(self.__between(start, finish)) > 1:
            raise GraphError("parallel edge")
        edge.become(start, finish, directed)

    def insert_vertex(self, element):
        vertex = self.Vertex(element)
        self.__vertices.add(vertex)
        return vertex

    def insert_edge(self, first, second, element):
        return self.__insert(first, second, element, False)

    def insert_directed_edge(self, first, second, element):
        return self.__insert(first, second, element, True)

    def remove_vertex(self, v):
        self.__vertices.remove(v)
        for edge in v.touching():
            self.remove_edge(edge)

    def remove_edge(self, e):
        self.__edges.remove(e)
        e.toggle()

    def make_undirected(self, e):
        self.__change(e, *e.ends(), False)

    def reverse_direction(self, e):
        self.__change(e, self.destination(e), self.origin(e), True)

    def set_direction_from(self, e, v):
        self.__change(e, v, self.opposite(v, e), True)

    def set_direction_to(self, e, v):
        self.__change(e, self.opposite(v, e), v, True)

    def replace_element(self, p, element):
        return p.exchange(element)

    def swap_elements(self, p, q):
        p.exchange(q.exchange(p.element()))

    def num_vertices(self):
        return len(self.__vertices)

    def num_edges(self):
        return len(self.__edges)

    def size(self):
        return len(self.positions())

    def is_empty(self):
        return self.size() == 0

    def vertices(self):
        return frozenset(self.__vertices)

    def edges(self):
        return frozenset(self.__edges)

    def directed_edges(self):
        return {edge for edge in self.__edges if edge.is_directed()}

    def undirected_edges(self):
        return self.__edges - self.directed_edges()

    def elements(self):
        return tuple(position.element() for position in self.positions())

    def positions(self):
        return self.__vertices | self.__edges

    def a_vertex(self):
        for vertex in self.__vertices:
            return vertex
        raise GraphError("the graph is empty")

    def degree(self, v):
        return v.degree()

    def in_degree(self, v):
        return v.in_degree()

    def out_degree(self, v):
        return v.out_degree()

    def incident_edges(self, v):
        return v.touching()

    def in_incident_edges(self, v):
        return v.entering()

    def out_incident_edges(self, v):
        return v.leaving()

    def adjacent_vertices(self, v):
        return tuple(self.opposite(v, edge) for edge in v.touching())

    def in_adjacent_vertices(self, v):
        return {self.origin(edge) for edge in v.entering()}

    def out_adjacent_vertices(self, v):
        return {self.destination(edge) for edge in v.leaving()}

    def are_adjacent(self, first, second):
        return first is not second and bool(self.__between(first, second))

    def end_vertices(self, e):
        return e.ends()

    def opposite(self, v, e):
        if v not in e.ends():
            raise GraphError("not an end of the edge")
        return e.ends()[1 - e.ends().index(v)]

    def origin(self, e):
        if not e.is_directed():
            raise GraphError("the edge is undirected")
        return e.ends()[0]

    def destination(self, e):
        return self.opposite(self.origin(e), e)

    def is_directed(self, e):
        return e.is_directed()

"""A right adjacency list in a student's style, model-written. The corpus edits this text."""


class Vertex:
    def __init__(self, element):
        self.element = element
        self.degree = 0
        self.in_degree = 0
        self.out_degree = 0
        self.incoming = set()
        self.outgoing = set()
        self.undirected = set()


class Edge:
    def __init__(self, element, directed, vertex1, vertex2):
        self.element = element
        self.directed = directed
        self.vertex1 = vertex1
        self.vertex2 = vertex2
        self.pointers = []


class Graph:
    def __init__(self):
        self._vertices = set()
        self._edges = set()

    def insert_vertex(self, element):
        v = Vertex(element)
        self._vertices.add(v)
        return v

    def insert_edge(self, first, second, element):
        e = Edge(element, False, first, second)
        self._edges.add(e)
        first.undirected.add(e)
        second.undirected.add(e)
        e.pointers = [first.undirected, second.undirected]
        first.degree += 1
        second.degree += 1
        return e

    def insert_directed_edge(self, first, second, element):
        e = Edge(element, True, first, second)
        self._edges.add(e)
        first.outgoing.add(e)
        second.incoming.add(e)
        e.pointers = [first.outgoing, second.incoming]
        first.degree += 1
        second.degree += 1
        first.out_degree += 1
        second.in_degree += 1
        return e

    def remove_vertex(self, v):
        for e in self.incident_edges(v):
            self.remove_edge(e)
        self._vertices.remove(v)

    def remove_edge(self, e):
        e.vertex1.degree -= 1
        e.vertex2.degree -= 1
        if e.directed:
            e.vertex1.out_degree -= 1
            e.vertex2.in_degree -= 1
        for incidence in e.pointers:
            incidence.discard(e)
        self._edges.remove(e)

    def make_undirected(self, e):
        if not e.directed:
            return
        a, b = e.vertex1, e.vertex2
        a.outgoing.discard(e)
        b.incoming.discard(e)
        a.out_degree -= 1
        b.in_degree -= 1
        e.directed = False
        a.undirected.add(e)
        b.undirected.add(e)
        e.pointers = [a.undirected, b.undirected]

    def reverse_direction(self, e):
        a, b = e.vertex1, e.vertex2
        a.outgoing.remove(e)
        b.incoming.remove(e)
        a.out_degree -= 1
        b.in_degree -= 1
        e.vertex1, e.vertex2 = b, a
        b.outgoing.add(e)
        a.incoming.add(e)
        b.out_degree += 1
        a.in_degree += 1
        e.pointers = [b.outgoing, a.incoming]

    def num_vertices(self):
        return len(self._vertices)

    def num_edges(self):
        return len(self._edges)

    def vertices(self):
        return list(self._vertices)

    def edges(self):
        return list(self._edges)

    def a_vertex(self):
        return next(iter(self._vertices))

    def incident_edges(self, v):
        return list(v.incoming | v.outgoing | v.undirected)

    def in_incident_edges(self, v):
        return list(v.incoming)

    def out_incident_edges(self, v):
        return list(v.outgoing)

    def are_adjacent(self, first, second):
        if second.degree < first.degree:
            first, second = second, first
        return any(self.opposite(first, e) is second for e in self.incident_edges(first))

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

"""Model-written from the handout alone: properties, and rows that are dicts keyed by vertex.

A row looks its column number up in the vertex array. So a removal can keep the vertices in
order and renumber all the later ones in linear time: no cell has to move.
"""


class Row:
    def __init__(self, order):
        self.order = order
        self.cells = {}

    def __len__(self):
        return len(self.order)

    def __getitem__(self, column):
        return self.cells.get(self.order[column])


class Item:
    def __init__(self, value):
        self.value = value

    @property
    def element(self):
        return self.value


class Vertex(Item):
    def __init__(self, value, place):
        super().__init__(value)
        self.place = place
        self.counts = {"in": 0, "out": 0, "both": 0}

    @property
    def index(self):
        return self.place

    @property
    def degree(self):
        return sum(self.counts.values())

    @property
    def in_degree(self):
        return self.counts["in"]

    @property
    def out_degree(self):
        return self.counts["out"]


class Edge(Item):
    """`arcs` holds the pairs of vertices whose cells it fills: one if directed, else two."""

    def __init__(self, value):
        super().__init__(value)
        self.arcs = ()

    @property
    def directed(self):
        return len(self.arcs) == 1

    @property
    def origin(self):
        return self.arcs[0][0]

    @property
    def destination(self):
        return self.arcs[0][1]

    def count(self, change):
        for start, finish in self.arcs:
            if self.directed:
                start.counts["out"] += change
                finish.counts["in"] += change
            else:
                start.counts["both"] += change


class Graph:
    def __init__(self):
        self._vertex = []
        self._edge = []

    @property
    def _num_vertices(self):
        return len(self._vertex)

    @property
    def _num_edges(self):
        return sum(vertex.degree for vertex in self._vertex) // 2

    def _row(self, vertex):
        return self._edge[vertex.index].cells

    def _route(self, edge, *arcs):
        """Make the edge fill just these cells."""
        edge.count(-1)
        for start, finish in edge.arcs:
            del self._row(start)[finish]
        edge.arcs = arcs
        for start, finish in arcs:
            self._row(start)[finish] = edge
        edge.count(+1)
        return edge

    def insert_vertex(self, element):
        vertex = Vertex(element, self._num_vertices)
        self._vertex.append(vertex)
        self._edge.append(Row(self._vertex))
        return vertex

    def insert_edge(self, first, second, element):
        return self._route(Edge(element), (first, second), (second, first))

    def insert_directed_edge(self, first, second, element):
        return self._route(Edge(element), (first, second))

    def remove_vertex(self, v):
        for edge in self.incident_edges(v):
            self._route(edge)
        del self._vertex[v.index], self._edge[v.index]
        for later in self._vertex[v.index :]:
            later.place -= 1

    def remove_edge(self, e):
        self._route(e)

    def make_undirected(self, e):
        self._route(e, e.arcs[0], e.arcs[0][::-1])

    def reverse_direction(self, e):
        self._route(e, e.arcs[0][::-1])

    def set_direction_from(self, e, v):
        self._route(e, (v, self.opposite(v, e)))

    def set_direction_to(self, e, v):
        self._route(e, (self.opposite(v, e), v))

    def replace_element(self, p, element):
        was, p.value = p.value, element
        return was

    def swap_elements(self, p, q):
        p.value, q.value = q.value, p.value

    def num_vertices(self):
        return self._num_vertices

    def num_edges(self):
        return self._num_edges

    def size(self):
        return self._num_vertices + self._num_edges

    def is_empty(self):
        return not self._edge

    def vertices(self):
        return self._vertex

    def edges(self):
        return list({edge: None for row in self._edge for edge in row.cells.values()})

    def directed_edges(self):
        return [edge for edge in self.edges() if len(edge.arcs) == 1]

    def undirected_edges(self):
        return [edge for edge in self.edges() if len(edge.arcs) == 2]

    def elements(self):
        return [item.value for item in self.positions()]

    def positions(self):
        return self._vertex + self.edges()

    def a_vertex(self):
        return self._vertex[0]

    def degree(self, v):
        return v.degree

    def in_degree(self, v):
        return v.in_degree

    def out_degree(self, v):
        return v.out_degree

    def incident_edges(self, v):
        return [*self._row(v).values(), *self.in_incident_edges(v)]

    def in_incident_edges(self, v):
        return [edge for row in self._edge if (edge := row.cells.get(v)) and edge.directed]

    def out_incident_edges(self, v):
        return [edge for edge in self._row(v).values() if edge.directed]

    def adjacent_vertices(self, v):
        return [*self._row(v), *self.in_adjacent_vertices(v)]

    def in_adjacent_vertices(self, v):
        return [edge.origin for edge in self.in_incident_edges(v)]

    def out_adjacent_vertices(self, v):
        return [other for other, edge in self._row(v).items() if edge.directed]

    def are_adjacent(self, first, second):
        return second in self._row(first) or first in self._row(second)

    def end_vertices(self, e):
        return e.arcs[0]

    def opposite(self, v, e):
        return e.destination if v is e.origin else e.origin

    def origin(self, e):
        return e.origin

    def destination(self, e):
        return e.destination

    def is_directed(self, e):
        return e.directed

"""Model-written from the handout alone: every field a property over maps keyed by neighbour."""

from enum import Enum
from itertools import count


class Way(Enum):
    IN = -1
    BOTH = 0
    OUT = 1

    @property
    def mirror(self):
        return Way(-self.value)


class Item:
    def __init__(self, serial, value):
        self.serial = serial
        self.value = value

    @property
    def element(self):
        return self.value


class Vertex(Item):
    def __init__(self, serial, value):
        super().__init__(serial, value)
        self.links = {way: {} for way in Way}

    @property
    def incoming(self):
        return self.links[Way.IN].values()

    @property
    def outgoing(self):
        return self.links[Way.OUT].values()

    @property
    def undirected(self):
        return self.links[Way.BOTH].values()

    @property
    def in_degree(self):
        return len(self.incoming)

    @property
    def out_degree(self):
        return len(self.outgoing)

    @property
    def degree(self):
        return sum(map(len, self.links.values()))


class Edge(Item):
    """`way` is how the edge runs as seen from `left`. The two ends never move."""

    def __init__(self, serial, value, left, right, way):
        super().__init__(serial, value)
        self.left, self.right, self.way = left, right, way

    @property
    def directed(self):
        return self.way is not Way.BOTH

    @property
    def origin(self):
        return self.right if self.way is Way.IN else self.left

    @property
    def destination(self):
        return self.left if self.way is Way.IN else self.right

    def register(self):
        self.left.links[self.way][self.right] = self
        self.right.links[self.way.mirror][self.left] = self

    def withdraw(self):
        del self.left.links[self.way][self.right]
        del self.right.links[self.way.mirror][self.left]

    def turn(self, way):
        self.withdraw()
        self.way = way
        self.register()


class Graph:
    def __init__(self):
        self._serials = count()
        self._vertex_table = {}
        self._edge_table = {}

    @property
    def _vertices(self):
        return self._vertex_table.values()

    @property
    def _edges(self):
        return self._edge_table.values()

    def _connect(self, left, right, value, way):
        edge = Edge(next(self._serials), value, left, right, way)
        self._edge_table[edge.serial] = edge
        edge.register()
        return edge

    def insert_vertex(self, element):
        serial = next(self._serials)
        return self._vertex_table.setdefault(serial, Vertex(serial, element))

    def insert_edge(self, first, second, element):
        return self._connect(first, second, element, Way.BOTH)

    def insert_directed_edge(self, first, second, element):
        return self._connect(first, second, element, Way.OUT)

    def remove_vertex(self, v):
        for way, table in self._vertex_table.pop(v.serial).links.items():
            for neighbour, edge in table.items():
                del neighbour.links[way.mirror][v]
                del self._edge_table[edge.serial]

    def remove_edge(self, e):
        self._edge_table.pop(e.serial).withdraw()

    def make_undirected(self, e):
        e.turn(Way.BOTH)

    def reverse_direction(self, e):
        e.turn(e.way.mirror)

    def set_direction_from(self, e, v):
        e.turn(Way.OUT if v is e.left else Way.IN)

    def set_direction_to(self, e, v):
        e.turn(Way.IN if v is e.left else Way.OUT)

    def replace_element(self, p, element):
        was, p.value = p.value, element
        return was

    def swap_elements(self, p, q):
        p.value, q.value = q.value, p.value

    def num_vertices(self):
        return len(self._vertex_table)

    def num_edges(self):
        return len(self._edge_table)

    def size(self):
        return len(self._vertex_table) + len(self._edge_table)

    def is_empty(self):
        return not self._vertex_table

    def vertices(self):
        return self._vertices

    def edges(self):
        return self._edges

    def directed_edges(self):
        return [edge for edge in self._edges if edge.way is not Way.BOTH]

    def undirected_edges(self):
        return [edge for edge in self._edges if edge.way is Way.BOTH]

    def elements(self):
        return [item.value for item in self.positions()]

    def positions(self):
        return (self._vertex_table | self._edge_table).values()

    def a_vertex(self):
        return self._vertex_table[min(self._vertex_table)]

    def degree(self, v):
        return v.degree

    def in_degree(self, v):
        return v.in_degree

    def out_degree(self, v):
        return v.out_degree

    def incident_edges(self, v):
        return [edge for table in v.links.values() for edge in table.values()]

    def in_incident_edges(self, v):
        return v.incoming

    def out_incident_edges(self, v):
        return v.outgoing

    def adjacent_vertices(self, v):
        return [neighbour for table in v.links.values() for neighbour in table]

    def in_adjacent_vertices(self, v):
        return v.links[Way.IN].keys()

    def out_adjacent_vertices(self, v):
        return v.links[Way.OUT].keys()

    def are_adjacent(self, first, second):
        return any(second in table for table in first.links.values())

    def end_vertices(self, e):
        return e.origin, e.destination

    def opposite(self, v, e):
        return e.right if v is e.left else e.left

    def origin(self, e):
        return e.origin

    def destination(self, e):
        return e.destination

    def is_directed(self, e):
        return e.directed

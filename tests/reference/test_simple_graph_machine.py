"""The list and the matrix against a NetworkX DiGraph, where an undirected edge is two arcs.

The oracle's nodes are the vertex objects, and each arc holds its edge object. The oracle also says
which calls are legal: any other must raise and change nothing.
"""

from collections import Counter

import networkx as nx
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from reference import adjacency_list, adjacency_matrix

ELEMENTS = st.sampled_from([0, "", None, "x", 7])
PICKS = st.integers(0, 59)
with_a_vertex = precondition(lambda self: self.oracle)
with_an_edge = precondition(lambda self: self.oracle.edges)


def picked(choices, pick):
    choices = list(choices)
    return choices[pick % len(choices)]


def same(found, expected):
    return Counter(found) == Counter(expected)


class SimpleGraphMachine(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.g = self.module.Graph()
        self.oracle = nx.DiGraph()
        self.element = {}

    def link(self, a, b, e, directed):
        self.oracle.add_edges_from([(a, b)] if directed else [(a, b), (b, a)], edge=e)

    def arcs(self, e):
        return [(a, b) for a, b, edge in self.oracle.edges(data="edge") if edge is e]

    def edges(self):
        """Each edge once, with its one arc or its two."""
        return {e: self.arcs(e) for _, _, e in self.oracle.edges(data="edge")}

    def incidence(self, v):
        """The incoming, outgoing and undirected edges of `v`, each with its other end."""
        into = {e: a for a, _, e in self.oracle.in_edges(v, data="edge")}
        out = {e: b for _, b, e in self.oracle.out_edges(v, data="edge")}
        return (
            {e: w for e, w in into.items() if e not in out},
            {e: w for e, w in out.items() if e not in into},
            {e: w for e, w in out.items() if e in into},
        )

    def refused(self, operation, *arguments):
        with pytest.raises(self.module.PreconditionError):
            operation(*arguments)

    @initialize(count=st.integers(0, 5))
    def start(self, count):
        """Chance alone rarely makes both a → b and b → a, so a path of such pairs comes first."""
        for i in range(count):
            self.insert_vertex(i)
            if i:
                self.insert_edges([(i - 1, i, False, "there"), (i, i - 1, False, "back")])

    @rule(element=ELEMENTS)
    def insert_vertex(self, element):
        v = self.g.insert_vertex(element)
        assert v not in self.element
        self.oracle.add_node(v)
        self.element[v] = element

    @with_a_vertex
    @rule(new=st.lists(st.tuples(PICKS, PICKS, st.booleans(), ELEMENTS), min_size=1, max_size=4))
    def insert_edges(self, new):
        for i, j, undirected, element in new:
            a, b = picked(self.oracle, i), picked(self.oracle, j)
            insert = self.g.insert_edge if undirected else self.g.insert_directed_edge
            if a is b or self.oracle.has_edge(a, b) or (undirected and self.oracle.has_edge(b, a)):
                self.refused(insert, a, b, element)
            else:
                e = insert(a, b, element)
                self.link(a, b, e, directed=not undirected)
                self.element[e] = element

    @with_a_vertex
    @rule(pick=PICKS)
    def remove_vertex(self, pick):
        v = picked(self.oracle, pick)
        self.g.remove_vertex(v)
        self.oracle.remove_node(v)

    @with_an_edge
    @rule(pick=PICKS)
    def remove_edge(self, pick):
        e = picked(self.edges(), pick)
        self.g.remove_edge(e)
        self.oracle.remove_edges_from(self.arcs(e))

    @with_an_edge
    @rule(pick=PICKS)
    def make_undirected(self, pick):
        a, b, e = picked(self.oracle.edges(data="edge"), pick)
        if len(self.arcs(e)) == 1 and self.oracle.has_edge(b, a):
            self.refused(self.g.make_undirected, e)
        else:
            self.g.make_undirected(e)
            self.link(a, b, e, directed=False)

    @with_an_edge
    @rule(
        pick=PICKS,
        name=st.sampled_from(["reverse_direction", "set_direction_from", "set_direction_to"]),
        keep=st.booleans(),
    )
    def turn(self, pick, name, keep):
        a, b, e = picked(self.oracle.edges(data="edge"), pick)
        ends = (a, b) if keep and name != "reverse_direction" else (b, a)
        vertex = {"set_direction_from": ends[:1], "set_direction_to": ends[1:]}.get(name, ())
        if len(self.arcs(e)) == 2 or (ends != (a, b) and self.oracle.has_edge(b, a)):
            self.refused(getattr(self.g, name), e, *vertex)
        else:
            getattr(self.g, name)(e, *vertex)
            self.oracle.remove_edge(a, b)
            self.link(*ends, e, directed=True)

    @with_a_vertex
    @rule(i=PICKS, j=PICKS, element=ELEMENTS)
    def replace_and_swap(self, i, j, element):
        p, q = (picked([*self.oracle, *self.edges()], pick) for pick in (i, j))
        assert self.g.replace_element(p, element) == self.element[p]
        self.element[p] = element
        self.g.swap_elements(p, q)
        self.element[p], self.element[q] = self.element[q], self.element[p]

    @invariant()
    def the_graph_agrees(self):
        g, vertices, edges = self.g, list(self.oracle), self.edges()
        positions = [*vertices, *edges]
        assert (g.num_vertices(), g.num_edges()) == (len(vertices), len(edges))
        assert (g.size(), g.is_empty()) == (len(positions), not vertices)
        assert same(g.vertices(), vertices)
        assert same(g.edges(), list(edges))
        assert same(g.directed_edges(), [e for e in edges if len(edges[e]) == 1])
        assert same(g.undirected_edges(), [e for e in edges if len(edges[e]) == 2])
        assert same(g.positions(), positions)
        assert same(g.elements(), [self.element[p] for p in positions])
        assert all(p.element == self.element[p] for p in positions)
        assert not vertices or g.a_vertex() in vertices

    @invariant()
    def each_vertex_agrees(self):
        g = self.g
        for v in self.oracle:
            into, out, undirected = self.incidence(v)
            incident = into | out | undirected
            assert g.degree(v) == v.degree == len(incident)
            assert g.in_degree(v) == v.in_degree == len(into)
            assert g.out_degree(v) == v.out_degree == len(out)
            for prefix, edges in (("", incident), ("in_", into), ("out_", out)):
                assert same(getattr(g, f"{prefix}incident_edges")(v), list(edges))
                assert same(getattr(g, f"{prefix}adjacent_vertices")(v), edges.values())
            assert all(g.opposite(v, e) is w for e, w in incident.items())
            assert {w for w in self.oracle if g.are_adjacent(v, w)} == set(incident.values())

    @invariant()
    def each_edge_agrees(self):
        for e, arcs in self.edges().items():
            assert self.g.is_directed(e) == e.directed == (len(arcs) == 1)
            assert self.g.end_vertices(e) in arcs
            assert (e.vertex1, e.vertex2) in arcs
            if e.directed:
                assert [(self.g.origin(e), self.g.destination(e))] == arcs


class ListMachine(SimpleGraphMachine):
    module = adjacency_list

    @invariant()
    def the_sets_and_pointers_agree(self):
        assert (self.g._vertices, self.g._edges) == (set(self.oracle), set(self.edges()))
        sets = []
        for v in self.oracle:
            own = [v.incoming, v.outgoing, v.undirected]
            assert own == list(map(set, self.incidence(v)))
            sets += own
        for e in self.edges():
            assert same(map(id, e.pointers), [id(held) for held in sets if e in held])


class MatrixMachine(SimpleGraphMachine):
    module = adjacency_matrix

    @invariant()
    def the_indices_and_cells_agree(self):
        g, vertices = self.g, self.g._vertex
        assert (g._num_vertices, g._num_edges) == (len(self.oracle), len(self.edges()))
        assert same(vertices, list(self.oracle))
        assert [v.index for v in vertices] == list(range(len(vertices)))
        cells = nx.get_edge_attributes(self.oracle, "edge")
        assert g._edge == [[cells.get((a, b)) for b in vertices] for a in vertices]


TestList = ListMachine.TestCase
TestMatrix = MatrixMachine.TestCase
TestList.settings = TestMatrix.settings = settings(max_examples=40, stateful_step_count=30)

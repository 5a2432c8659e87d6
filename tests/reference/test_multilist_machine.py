"""The multilist against a NetworkX DiGraph, which also keeps its nodes in the order they came."""

import networkx as nx
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from reference import multilist
from tests.reference.fields import linked

IDS = st.sampled_from([0, 1, 2, 3, -1, 10**20])


class MultilistMachine(RuleBasedStateMachine):
    @initialize(x=IDS)
    def create_graph(self, x):
        self.g = multilist.create_graph(x)
        self.oracle = nx.DiGraph()
        self.oracle.add_node(x)

    @rule(x=IDS)
    def insert_node(self, x):
        if x not in self.oracle:
            assert multilist.insert_node(self.g, x) is linked(self.g.first)[-1]
            self.oracle.add_node(x)

    @rule(arcs=st.lists(st.tuples(IDS, IDS), min_size=1, max_size=4))
    def insert_edges(self, arcs):
        for arc in arcs:
            multilist.insert_edge(self.g, *arc)
            self.oracle.add_edge(*arc)

    @precondition(lambda self: len(self.oracle) > 1)
    @rule(data=st.data())
    def delete_node(self, data):
        x = data.draw(st.sampled_from(list(self.oracle)))
        multilist.delete_node(self.g, x)
        self.oracle.remove_node(x)

    @invariant()
    def fields_agree(self):
        leaders = linked(self.g.first)
        assert [p.id for p in leaders] == list(self.oracle)
        for p in leaders:
            successors = [t.succ for t in linked(p.trail)]
            assert sorted(q.id for q in successors) == sorted(self.oracle.successors(p.id))
            assert set(successors) <= set(leaders)
            assert p.n_pred == self.oracle.in_degree(p.id)

    @invariant()
    def searches_return_the_records(self):
        leaders = {p.id: p for p in linked(self.g.first)}
        trailers = {(x, t.succ.id): t for x, p in leaders.items() for t in linked(p.trail)}
        ids = [*self.oracle, 99]
        for x in ids:
            assert multilist.search_node(self.g, x) is leaders.get(x)
            for y in ids:
                assert multilist.search_edge(self.g, x, y) is trailers.get((x, y))


TestMultilist = MultilistMachine.TestCase
TestMultilist.settings = settings(max_examples=40, stateful_step_count=25)

"""The check that an instructor would write by hand: a Hypothesis state machine, in-process.

Usage: python benchmarks/baseline.py FOLDER, where FOLDER holds adjacency_list.py in the contract's
own spelling. It prints the number of steps that it checked.
"""

import importlib
import sys

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from reference import adjacency_list as reference

sys.path.insert(0, sys.argv[1])
student = importlib.import_module("adjacency_list")
PICK = st.integers(0, 50)


def fields(v):
    sets = [{e.element for e in edges} for edges in (v.incoming, v.outgoing, v.undirected)]
    return v.degree, v.in_degree, v.out_degree, sets


class Machine(RuleBasedStateMachine):
    checked = 0

    def __init__(self):
        super().__init__()
        self.graphs = (reference.Graph(), student.Graph())
        self.vertices, self.edges, self.made = [], [], 0

    def both(self, op, *pairs, element=False):
        self.made += element
        rest = [self.made] if element else []
        sides = enumerate(self.graphs)
        try:
            return [getattr(g, op)(*(pair[i] for pair in pairs), *rest) for i, g in sides]
        except reference.PreconditionError:
            return None

    @rule()
    def insert_vertex(self):
        self.vertices.append(self.both("insert_vertex", element=True))

    @precondition(lambda self: len(self.vertices) > 1)
    @rule(op=st.sampled_from(["insert_edge", "insert_directed_edge"]), a=PICK, b=PICK)
    def insert_edge(self, op, a, b):
        ends = [self.vertices[i % len(self.vertices)] for i in (a, b)]
        if edge := self.both(op, *ends, element=True):
            self.edges.append(edge)

    @precondition(lambda self: self.vertices)
    @rule(i=PICK)
    def remove_vertex(self, i):
        self.both("remove_vertex", self.vertices.pop(i % len(self.vertices)))
        self.edges = [e for e in self.edges if e[0] in self.graphs[0].edges()]

    @precondition(lambda self: self.edges)
    @rule(i=PICK)
    def remove_edge(self, i):
        self.both("remove_edge", self.edges.pop(i % len(self.edges)))

    @precondition(lambda self: self.edges)
    @rule(op=st.sampled_from(["make_undirected", "reverse_direction"]), i=PICK)
    def turn(self, op, i):
        self.both(op, self.edges[i % len(self.edges)])

    @invariant()
    def agree(self):
        Machine.checked += 1
        for ours, theirs in self.vertices:
            assert fields(ours) == fields(theirs)


run_state_machine_as_test(
    Machine,
    settings=settings(
        max_examples=100,
        stateful_step_count=50,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    ),
)
print(Machine.checked)

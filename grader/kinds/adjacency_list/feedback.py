"""An adjacency list's state as facts, and those as Python."""

from typing import Any

from grader.kinds.builtin.facts import Facts, Key
from grader.kinds.simple_graph.explanation import INCIDENCE, SimpleGraphExplanation
from grader.kinds.simple_graph.python import SimpleGraphPython


class ListExplanation(SimpleGraphExplanation):
    def read(self, state: Any) -> Facts:
        (vertices, edges), names = state, self.names
        facts: Facts = {
            Key("Graph", "", "_vertices"): tuple(names[row[0]] for row in vertices),
            Key("Graph", "", "_edges"): tuple(names[row[0]] for row in edges),
        }
        for row in vertices:
            facts |= self.vertex_facts(row)
            for field, held in zip(INCIDENCE, row[5:], strict=True):
                facts[Key("Vertex", names[row[0]], field)] = tuple(names[e] for e in held)
        return facts | self.edge_facts(edges)


class ListPython(SimpleGraphPython):
    subject = "grader.kinds.adjacency_list.reader:ListSubject"

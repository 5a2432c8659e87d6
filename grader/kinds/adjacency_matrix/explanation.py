"""An adjacency matrix's state as facts."""

from typing import Any

from grader.kinds.builtin.facts import IN_ITS_SLOT, Facts, Key, literal, number
from grader.kinds.simple_graph.explanation import SimpleGraphExplanation


class MatrixExplanation(SimpleGraphExplanation):
    def read(self, state: Any) -> Facts:
        (vertices, edges, num_vertices, num_edges, cells), names = state, self.names
        facts: Facts = {
            Key("Graph", "", "_num_vertices"): number(num_vertices),
            Key("Graph", "", "_num_edges"): number(num_edges),
            Key("Graph", "", "_vertex"): tuple(names[row[0]] for row in vertices),
        }
        for row in vertices:
            misplaced = row[5]
            index = f"{literal(misplaced[0])}, in slot {misplaced[1]}" if misplaced else IN_ITS_SLOT
            facts |= self.vertex_facts(row)
            facts[Key("Vertex", names[row[0]], "index")] = (index,)
        facts |= self.edge_facts(edges)
        return facts | {Key("cell", names[a], names[b]): (names[edge],) for a, b, edge in cells}

"""An adjacency matrix's state as facts, and those as Python."""

from typing import Any

from grader.kinds.builtin.facts import IN_ITS_SLOT, Facts, Key, literal, number
from grader.kinds.simple_graph.explanation import SimpleGraphExplanation
from grader.kinds.simple_graph.python import SimpleGraphPython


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


class MatrixPython(SimpleGraphPython):
    subject = "grader.kinds.adjacency_matrix.reader:MatrixSubject"

    def check(self, graph: str, key: Key, facts: Facts) -> str:
        values, index = facts.get(key, ()), self.field("Vertex.index")
        vertex = f"{graph}.{self.field('Graph._vertex')}"
        if key.record == "cell":
            cell = f"{graph}.{self.field('Graph._edge')}[{key.name}.{index}][{key.field}.{index}]"
            return f"{cell} is {values[0]}" if values else f"not {cell} and {cell} in (None, 0)"
        if key.field == "_vertex":
            count = f"{graph}.{self.field('Graph._num_vertices')}"
            return f"holds([{vertex}[i] for i in range({count})], [{', '.join(values)}])"
        if key.field == "index":
            return f"{key.name}.{index} >= 0 and {vertex}[{key.name}.{index}] is {key.name}"
        return super().check(graph, key, facts)

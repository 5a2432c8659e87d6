"""An adjacency matrix's counterexamples as Python."""

from grader.kinds.builtin.facts import Facts, Key
from grader.kinds.simple_graph.python import SimpleGraphPython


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

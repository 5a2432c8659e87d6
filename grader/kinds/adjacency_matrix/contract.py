"""The adjacency matrix as a contract."""

from collections.abc import Mapping

from grader.contract.case import Case, Plan
from grader.contract.language import Skim
from grader.contract.specification import Specification
from grader.kinds.simple_graph.contract import EDGE, INSERTS, VERTEX, SimpleGraphContract
from grader.kinds.simple_graph.cost import CONSTANT, ONE_MOVED_ROW, ONE_ROW
from grader.plan.model import Model

_RECORDS: dict[str, dict[str, tuple[str, ...]]] = {
    "Graph": {"_num_vertices": (), "_num_edges": (), "_vertex": (), "_edge": ()},
    "Vertex": VERTEX | {"index": ()},
    "Edge": EDGE,
}
_COSTS = {
    **dict.fromkeys(("are_adjacent", *INSERTS, "remove_edge", "degree"), CONSTANT),
    "incident_edges": ONE_ROW,
    "remove_vertex": ONE_MOVED_ROW,
}
_MOST_ROOM = 2048


class AdjacencyMatrix(SimpleGraphContract):
    name, title, rank = "adjacency_matrix", "adjacency matrix", 3
    records, costs = _RECORDS, _COSTS
    dialects: Mapping[str, str] = {"python": "grader.kinds.adjacency_matrix.feedback:MatrixPython"}
    explanation = "grader.kinds.adjacency_matrix.feedback:MatrixExplanation"

    def signs(self, outline: Skim, opening: str) -> tuple[bool, ...]:
        grid = outline.has_grid
        return grid and "index" in outline.fields, "matrix" in opening, grid

    def overfilling(self, assignment: Specification, plan: Plan, room: int) -> list[Case]:
        """A matrix that starts with more room than the plan fills must still be seen to grow."""
        if not plan.most_vertices <= room <= _MOST_ROOM:
            return []
        calls = self.adt.set_up(Model({v: v for v in range(1, room + 2)}))
        return [self.oracle(assignment, False).case(calls[:-1], calls[-1:])]


CONTRACT = AdjacencyMatrix()

"""The adjacency matrix as a contract."""

from __future__ import annotations

from typing import TYPE_CHECKING

from grader.contract.case import Case, Plan
from grader.contract.dialect import Dialect
from grader.contract.specification import Specification
from grader.kinds.simple_graph.contract import EDGE, INSERTS, VERTEX, SimpleGraphContract
from grader.kinds.simple_graph.operations import Bound
from grader.plan.model import Model

if TYPE_CHECKING:
    from grader.contract.language import Skim
    from grader.kinds.builtin.explanation import BuiltInExplanation

_RECORDS: dict[str, dict[str, tuple[str, ...]]] = {
    "Graph": {"_num_vertices": (), "_num_edges": (), "_vertex": (), "_edge": ()},
    "Vertex": VERTEX | {"index": ()},
    "Edge": EDGE,
}
_COSTS: dict[str, Bound] = {
    **dict.fromkeys(("are_adjacent", *INSERTS, "remove_edge", "degree"), "constant"),
    **dict.fromkeys(("incident_edges", "remove_vertex"), "number of vertices"),
}
_MOST_ROOM = 2048


class AdjacencyMatrix(SimpleGraphContract):
    name, title, rank = "adjacency_matrix", "adjacency matrix", 3
    records, costs = _RECORDS, _COSTS

    def dialect(self, language: str) -> type[Dialect]:
        from grader.kinds.adjacency_matrix.python import MatrixPython

        return MatrixPython

    def explanation(self) -> type[BuiltInExplanation]:
        from grader.kinds.adjacency_matrix.explanation import MatrixExplanation

        return MatrixExplanation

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

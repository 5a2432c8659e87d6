"""The adjacency list as a contract."""

from __future__ import annotations

from typing import TYPE_CHECKING

from grader.contract.dialect import Dialect
from grader.kinds.simple_graph.adt import TURNS
from grader.kinds.simple_graph.contract import EDGE, INSERTS, VERTEX, SimpleGraphContract
from grader.kinds.simple_graph.operations import Bound

if TYPE_CHECKING:
    from grader.contract.language import Skim
    from grader.kinds.builtin.explanation import BuiltInExplanation

_RECORDS: dict[str, dict[str, tuple[str, ...]]] = {
    "Graph": {"_vertices": (), "_edges": ()},
    "Vertex": VERTEX | {"incoming": ("i_in",), "outgoing": ("i_out",), "undirected": ("i_un",)},
    "Edge": EDGE,
}
_COSTS: dict[str, Bound] = {
    **dict.fromkeys(("insert_vertex", "remove_edge", "degree"), "constant"),
    **dict.fromkeys(("are_adjacent", *INSERTS, *TURNS), "smaller degree"),
    **dict.fromkeys(("incident_edges", "remove_vertex"), "degree"),
}
_INCIDENCE_SETS = frozenset({"incoming", "outgoing", "iin", "iout", "iun"})


class AdjacencyList(SimpleGraphContract):
    name, title, rank = "adjacency_list", "adjacency list", 2
    records, costs = _RECORDS, _COSTS

    def dialect(self, language: str) -> type[Dialect]:
        from grader.kinds.adjacency_list.python import ListPython

        return ListPython

    def explanation(self) -> type[BuiltInExplanation]:
        from grader.kinds.adjacency_list.explanation import ListExplanation

        return ListExplanation

    def signs(self, outline: Skim, opening: str) -> tuple[bool, ...]:
        fields = outline.fields
        return bool(fields & _INCIDENCE_SETS), "adjacencylist" in opening, "edges" in fields


CONTRACT = AdjacencyList()

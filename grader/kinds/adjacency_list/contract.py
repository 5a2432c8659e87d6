"""The adjacency list as a contract."""

from collections.abc import Mapping

from grader.contract.language import Skim
from grader.kinds.simple_graph.adt import TURNS
from grader.kinds.simple_graph.contract import EDGE, INSERTS, VERTEX, SimpleGraphContract
from grader.kinds.simple_graph.cost import CONSTANT, DEGREE, SMALLER_DEGREE

_RECORDS: dict[str, dict[str, tuple[str, ...]]] = {
    "Graph": {"_vertices": (), "_edges": ()},
    "Vertex": VERTEX | {"incoming": ("i_in",), "outgoing": ("i_out",), "undirected": ("i_un",)},
    "Edge": EDGE,
}
_COSTS = {
    **dict.fromkeys(("insert_vertex", "remove_edge", "degree"), CONSTANT),
    **dict.fromkeys(("are_adjacent", *INSERTS, *TURNS), SMALLER_DEGREE),
    **dict.fromkeys(("incident_edges", "remove_vertex"), DEGREE),
}
_INCIDENCE_SETS = frozenset({"incoming", "outgoing", "iin", "iout", "iun"})


class AdjacencyList(SimpleGraphContract):
    name, title, rank = "adjacency_list", "adjacency list", 2
    records, costs = _RECORDS, _COSTS
    dialects: Mapping[str, str] = {"python": "grader.kinds.adjacency_list.feedback:ListPython"}
    explanation = "grader.kinds.adjacency_list.feedback:ListExplanation"

    def signs(self, outline: Skim, opening: str) -> tuple[bool, ...]:
        fields = outline.fields
        return bool(fields & _INCIDENCE_SETS), "adjacencylist" in opening, "edges" in fields


CONTRACT = AdjacencyList()

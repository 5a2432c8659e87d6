"""What a representation declares: its ADT, records, rubric items and costs."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from grader.adt.table import Adt
from grader.kinds.multilist.operations import DIGRAPH
from grader.kinds.simple_graph.operations import SIMPLE_GRAPH

Bound = Literal["constant", "smaller degree", "degree", "number of vertices"]

ACROSS = {
    "representation": "The graph is stored as described: fields readable, invariants kept.",
    "sequences": "Long mixed sequences stay right, also with two graphs alive at once.",
    "equal_elements": "Equal elements on different vertices and edges are kept apart.",
    "cost": "The work of each operation grows no faster than its stated cost.",
    "memory": "Records come from the allocators. Each removed one is freed once, no live one.",
    "allocation_failure": "When an allocator returns NIL, the graph stays valid and gains no arc.",
}


@dataclass(frozen=True)
class Representation:
    """`records` maps each record to its fields, and each field to its other accepted names."""

    name: str
    title: str
    adt: Adt
    records: dict[str, dict[str, tuple[str, ...]]]
    across: tuple[str, ...]
    costs: dict[str, Bound] = field(default_factory=dict)
    allocators: tuple[str, ...] = ()

    @property
    def items(self) -> list[str]:
        """Every rubric item that needs no trace. `Graph()` is judged with `insert_vertex`."""
        return [*(name for name in self.adt.operations if name != "Graph"), *self.across]


_VERTEX: dict[str, tuple[str, ...]] = dict.fromkeys(
    ("element", "degree", "in_degree", "out_degree"), ()
)
_EDGE = {
    "element": (),
    "directed": ("is_directed",),
    "vertex1": ("origin",),
    "vertex2": ("destination",),
}
_INSERTS = ("insert_edge", "insert_directed_edge")
_TURNS = ("make_undirected", "reverse_direction", "set_direction_from", "set_direction_to")

MULTILIST = Representation(
    "multilist",
    "multilist",
    DIGRAPH,
    {
        "Graph": {"first": ()},
        "Node": {"id": (), "n_pred": (), "trail": (), "next": ()},
        "SuccNode": {"succ": (), "next": ()},
    },
    ("representation", "sequences", "memory", "allocation_failure"),
    allocators=("new_graph_node", "new_succ_node", "dealloc_graph_node", "dealloc_succ_node"),
)
ADJACENCY_LIST = Representation(
    "adjacency_list",
    "adjacency list",
    SIMPLE_GRAPH,
    {
        "Graph": {"_vertices": (), "_edges": ()},
        "Vertex": _VERTEX
        | {"incoming": ("i_in",), "outgoing": ("i_out",), "undirected": ("i_un",)},
        "Edge": _EDGE,
    },
    ("representation", "sequences", "equal_elements", "cost"),
    {
        **dict.fromkeys(("insert_vertex", "remove_edge", "degree"), "constant"),
        **dict.fromkeys(("are_adjacent", *_INSERTS, *_TURNS), "smaller degree"),
        **dict.fromkeys(("incident_edges", "remove_vertex"), "degree"),
    },
)
ADJACENCY_MATRIX = Representation(
    "adjacency_matrix",
    "adjacency matrix",
    SIMPLE_GRAPH,
    {
        "Graph": {"_num_vertices": (), "_num_edges": (), "_vertex": (), "_edge": ()},
        "Vertex": _VERTEX | {"index": ()},
        "Edge": _EDGE,
    },
    ("representation", "sequences", "equal_elements", "cost"),
    {
        **dict.fromkeys(("are_adjacent", *_INSERTS, "remove_edge", "degree"), "constant"),
        **dict.fromkeys(("incident_edges", "remove_vertex"), "number of vertices"),
    },
)

REPRESENTATIONS = {r.name: r for r in (MULTILIST, ADJACENCY_LIST, ADJACENCY_MATRIX)}

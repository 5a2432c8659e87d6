"""What the contracts of the adjacency list and the matrix have in common."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from grader.contract.calls import Call
from grader.contract.contract import Meter
from grader.contract.dialect import Dialect
from grader.contract.specification import Across
from grader.kinds.builtin.contract import COMMON, KINDS, BuiltIn, both_ways
from grader.kinds.simple_graph.adt import SIMPLE_GRAPH
from grader.kinds.simple_graph.cost import Bound
from grader.kinds.simple_graph.rehearsal import SimpleGraphRehearsal
from grader.plan.adt import EQUAL_ELEMENTS
from grader.result import Failure

INSERTS = ("insert_edge", "insert_directed_edge")
VERTEX: dict[str, tuple[str, ...]] = dict.fromkeys(
    ("element", "degree", "in_degree", "out_degree"), ()
)
EDGE = {
    "element": (),
    "directed": ("is_directed",),
    "vertex1": ("origin",),
    "vertex2": ("destination",),
}


class SimpleGraphContract(BuiltIn):
    adt, rehearsal = SIMPLE_GRAPH, SimpleGraphRehearsal
    constructor_item = "insert_vertex"
    costs: Mapping[str, Bound]
    similar_variables = both_ways(("first", "second"), ("p", "q"), ("i", "j"), ("i", "last"))
    similar_attributes = both_ways(
        ("vertex1", "vertex2"), ("origin", "destination"), ("in_degree", "out_degree"),
        ("incoming", "outgoing"), ("vertices", "edges"), ("_vertices", "_edges"),
        ("num_vertices", "num_edges"), ("_num_vertices", "_num_edges"),
        ("in_incident_edges", "out_incident_edges"), ("_attach", "_detach"),
    ) | {
        "degree": ["out_degree"],
        "undirected": ["outgoing"],
        "incident_edges": ["out_incident_edges"],
    }  # fmt: skip

    def __init__(self) -> None:
        super().__init__()
        self.across = COMMON | {
            EQUAL_ELEMENTS: Across(
                "Equal elements on different positions are kept apart, and a list may be one."
            ),
            "cost": Across(
                "The work of each operation grows no faster than its stated cost.",
                only=tuple(self.costs),
                measured=True,
            ),
        }

    def belongs_to(self, item: str, calls: Sequence[Call]) -> bool:
        """A list as an element finds the same slip as equal ones do: taking elements for keys."""
        has_list = any(isinstance(x, list) for x in self.adt.values(calls, "element"))
        return item == EQUAL_ELEMENTS and (has_list or self.adt.has_equal_elements(calls))

    def measure(
        self, meter: Meter, dialect: Dialect, operations: list[str], broken: Collection[str]
    ) -> dict[str, Failure]:
        from grader.kinds.simple_graph.cost.measuring import Measuring

        costed, used = [op for op in operations if op in self.costs], dialect.assignment.used
        found = Measuring(meter, self.costs, used, broken).violations(costed) if costed else {}
        if not found:
            return {}
        from grader.kinds.simple_graph.cost.wording import failures

        return failures(found, dialect, self.costs, broken)

    def cost_text(self, op: str) -> str:
        return self.costs[op].writes if op in self.costs else ""

    @property
    def templates(self) -> list[Path]:
        return [*super().templates, KINDS / "simple_graph" / "templates"]

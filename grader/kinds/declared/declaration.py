"""How to call a course's graph class: what its file says, and what running the solution adds."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

import msgspec

from grader.contract.calls import Call, Operation, Role
from grader.contract.values import MADE, flags_in, pack
from grader.kinds.declared.calls import (
    PAIR_KINDS,
    VERTEX_KINDS,
    WEIGHT_KINDS,
    holding,
    unbuilt,
    vertices_in,
)

VERTICES_ARE = ("labels", "indices", "objects")
LABELS_LIKE = ("text", "numbers")
COMPARISONS = ("exact", "any_order", "edges", "ignored")
RESULTS = (*COMPARISONS, "printed")
CHECKS = (
    "path", "shortest_path", "cheapest_path", "breadth_first", "depth_first", "topological",
    "spanning_tree", "groups",
)  # fmt: skip
ON_THE_GRAPH = ("acyclic", "connected", "undirected", "reachable", "has_edge")
PRECONDITIONS = (*ON_THE_GRAPH, "no_loop", "new_edge")
EMPTY_ANSWERS = ("exact", "alike")
PRINTED = ("words", "lines")
MOST_VERTICES = 30
# The grader's own inserts into a plain value, of which the survey chooses one.
EDGE, WEIGHTED_EDGE = "with_edge", "with_weighted_edge"

# What counts in printed text: words and numbers, perhaps signs, and perhaps where a group ends.
WORD = r"(?<!\w)-?\w+(?:\.\d+)?"
SIGN = r"<?[-=]+>|<[-=]+|(?<!-)--(?!-)|[←→↔⇐⇒⇔∞]"
LINE = r"\S(?:.*\S)?"
GROUP_ENDS = ("\n", "]", "}", ")", ";", "|")

Made = Literal["", "graph", "vertex", "edge"]


class Declared(msgspec.Struct, frozen=True):
    """One operation. A kind of argument, `when` or `check` of the course's own is `FILE:NAME`."""

    takes: tuple[str, ...] = ()
    may_take: tuple[str, ...] = ()
    returns: str = "exact"
    when: str = ""
    check: str = ""
    raises_graded: bool = False
    call: str = ""
    raises_any: bool = False

    @property
    def needs_edges(self) -> bool:
        return self.check in CHECKS or self.when in ON_THE_GRAPH

    @property
    def own_check(self) -> str:
        return "" if self.check in CHECKS else self.check


class Definition(msgspec.Struct, frozen=True):
    """A function that `op` uses, as the starter declares it in the module of that number.

    A method has its class as `owner`. A constant has no `parameters`.
    """

    op: str
    module: int
    owner: str
    name: str
    parameters: list[str] | None
    decorator: str = ""


class Survey(msgspec.Struct):
    """Learnt from the solution. Students may read it, so it holds names and no code.

    `seen_by` has, for each update, the queries that best show what it did, and `in_fields` the
    updates that the fields always show. `rows` are the results and `field_rows` the fields that
    are a list with a row for each vertex. `layers` names the containers of each field, outermost
    first. `undirected` is by the constructor's flags, and `exceptions` gives each class's base.
    `unreturned` are the operations that make an object and keep it to themselves.
    `given` are those that the course's own files hold, and in `signs` the solution prints signs.

    `edges_from` is the member that shows the edges, with its shape for `Graph.read`. In
    `marks_on_push` the solution's search marks a vertex when it goes on the stack, so students'
    may. The functions in `copies` get a copy of the graph, since the solution's changes it.
    `ignored_edges` has those of `odd.oddities` that the solution's insert passes over.
    """

    params: dict[str, list[str]] = {}
    defaults: dict[str, list[str]] = {}
    properties: list[str] = []
    exceptions: dict[str, str] = {}
    labels_like: str = "text"
    vertex_builder: str = ""
    edge_builders: list[str] = []
    makes: dict[str, Made] = {}
    made_classes: dict[str, str] = {}
    unreturned: list[str] = []
    undirected: list[str] = []
    seen_by: dict[str, list[str]] = {}
    in_fields: list[str] = []
    rows: list[str] = []
    field_rows: list[str] = []
    layers: dict[str, list[str]] = {}
    record_fields: list[str] | None = None
    definitions: list[Definition] = []
    given: list[str] = []
    signs: list[str] = []
    edges_from: tuple[str, str] | None = None
    marks_on_push: list[str] = []
    copies: list[str] = []
    ignored_edges: list[str] = []
    skeletons: dict[str, str] = {}  # In a compiled language, the starter's files.


class Declaration(msgspec.Struct, frozen=True, kw_only=True):
    """The constructor is the first of `operations`, under the name of the class.

    `directed` is the name of a query, a truth value, or None if the file does not say.
    `other_modules` is as in `Contract`. With a `graph_form` there is no class: see `forms`.
    `language` is set for a compiled one.
    """

    graph_class: str
    operations: dict[str, Declared]
    vertices_are: str
    vertices_listed_by: str = ""
    labels_like: str = ""
    most_vertices: int = MOST_VERTICES
    directed: bool | str | None = None
    edges_listed_by: str = ""
    fields: dict[str, str] = {}
    other_modules: tuple[str, ...] = ()
    graph_form: str = ""
    weighted: bool | None = None
    empty_answers_alike: bool = False
    prints_lines: bool = False
    language: str = ""
    survey: Survey = msgspec.field(default_factory=Survey)

    @property
    def methods(self) -> list[str]:
        """Return the operations after the constructor, less an own insert that was not chosen."""
        methods, chosen = list(self.operations)[1:], self.survey.edge_builders
        spare = {EDGE, WEIGHTED_EDGE}.difference(chosen) if self.graph_form and chosen else ()
        return [op for op in methods if op not in spare]

    @property
    def needs_edges(self) -> bool:
        return any(op.needs_edges for op in self.operations.values())

    @property
    def class_name(self) -> str:
        return "" if self.graph_form else self.graph_class

    @property
    def strategies(self) -> list[str]:
        kinds = [kind for op in self.operations.values() for kind in (*op.takes, *op.may_take)]
        return sorted({kind for kind in (*kinds, self.labels_like) if ":" in kind})

    def kinds(self, op: str) -> list[str]:
        """A strategy that turned out to name vertices gives vertices, live or not."""
        written = (*self.operations[op].takes, *self.operations[op].may_take)
        return ["any_vertex" if kind == self.survey.labels_like else kind for kind in written]

    def takes_vertices(self, name: str, count: int) -> bool:
        takes = self.operations[name].takes if name in self.operations else ()
        return len(takes) == count and all(kind in VERTEX_KINDS for kind in takes)

    def role(self, op: str) -> Role:
        if op == self.graph_class:
            return "create"
        if op == self.survey.vertex_builder or op in self.survey.edge_builders:
            return "build"
        return "update" if op in self.survey.seen_by else "query"

    def comparison(self, op: str) -> str:
        if op in self.survey.signs:
            return "signs"
        return "rows" if op in self.survey.rows else self.operations[op].returns

    def words(self, op: str) -> str:
        """Return the pattern of what counts in the text that the operation prints."""
        if self.prints_lines:
            return LINE
        parts = [SIGN, WORD] if op in self.survey.signs else [WORD]
        if self.operations[op].check in ("groups", "spanning_tree"):
            parts.append(r"[\n\]});|]")
        return "|".join(parts)

    def field_comparison(self, field: str) -> str:
        if self.graph_form not in ("", "matrix") and "update" in map(self.role, self.methods):
            return "any_order"  # A function may put a new edge anywhere in a list.
        return "rows" if field in self.survey.field_rows else self.fields[field]

    def is_undirected(self, calls: Sequence[Call], on: int = 0) -> bool:
        constructor = next(call for call in calls if call.on == on)
        return self.directed is False or flags_in(constructor.args) in self.survey.undirected

    def operation(self, name: str) -> Operation:
        """As the engine sees it. The child unpacks the arguments, so none is a handle."""
        kinds = self.kinds(name)
        names = self.survey.params.get(name) or [f"x{n}" for n in range(len(kinds))]
        creates = name == self.graph_class
        return Operation(
            name,
            {param: f"declared {kind}" for param, kind in zip(names, kinds, strict=True)},
            "graph" if creates else f"result of {name}",
            annotation="",
            post="",
            role=self.role(name),
            makes="graph" if creates else self.survey.makes.get(name, ""),
            optional=len(self.operations[name].may_take),
            call=self.operations[name].call,
        )

    def arguments(self, call: Call) -> list[tuple[str, Any]]:
        """Pair each argument that is given with its kind."""
        return list(zip(self.kinds(call.op), call.args, strict=False))

    def vertices_of(self, call: Call) -> list[Any]:
        return [v for kind, x in self.arguments(call) for v in vertices_in(kind, x)]

    def weight_of(self, call: Call) -> Any:
        return next((x for kind, x in self.arguments(call) if kind in WEIGHT_KINDS), None)

    def size_of(self, constructor: Call) -> int:
        return sum(x for kind, x in self.arguments(constructor) if kind == "size")

    def edge_of(self, call: Call) -> tuple[Any, Any, Any]:
        first, second, *_ = self.vertices_of(call)
        return first, second, self.weight_of(call)

    def insert(self, op: str, on: int, *vertices: Any) -> Call:
        """Return a call with these vertices, and 1 for each other argument that it needs."""
        blank = (holding(k, [1, 1]) if k in PAIR_KINDS else 1 for k in self.operations[op].takes)
        in_turn = iter(vertices)
        return self.with_vertices(Call(op, tuple(blank), on=on), lambda v: next(in_turn, v))

    def with_values(self, call: Call, kinds: Sequence[str], value: Any) -> Call:
        return call._replace(
            args=tuple(value if k in kinds else x for k, x in self.arguments(call))
        )

    def with_vertices(self, call: Call, rename: Callable[[Any], Any]) -> Call:
        renamed = []
        for kind, argument in self.arguments(call):
            found = vertices_in(kind, argument)
            renamed.append(holding(kind, [rename(v) for v in found]) if found else argument)
        return call._replace(args=tuple(renamed))

    def history(self, calls: Sequence[Call]) -> list[Call]:
        """Return the calls that made the graphs what they are."""
        return [call for call in unbuilt(calls) if self.role(call.op) != "query"]

    def vertices_made(self, calls: Sequence[Call]) -> list[Any]:
        """List the vertices that the inserts make. The calls are all on one graph."""
        made: list[Any] = []
        for call in calls:
            if self.vertices_are == "labels" and self.role(call.op) == "build":
                made += self.vertices_of(call)
            elif self.vertices_are == "indices" and call.op == self.survey.vertex_builder:
                made.append(len(made))
            elif self.survey.makes.get(call.op) == "vertex" and call.out > 0:
                made.append(pack({MADE: call.out}))
            elif self.vertices_are == "indices" and call.op == self.graph_class:
                made += range(self.size_of(call))
        return list(dict.fromkeys(made))

    def names_in(self, calls: Sequence[Call]) -> dict[int, str]:
        """Return a variable for each vertex and edge object that the calls make: v1, v2, e1."""
        names: dict[int, str] = {}
        for call in calls:
            if (made := self.survey.makes.get(call.op)) and call.out > 0:
                names[call.out] = f"{made[0]}{sum(n[0] == made[0] for n in names.values()) + 1}"
        return names

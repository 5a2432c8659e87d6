"""What a submission declares: how its records lie, and how its functions are called."""

from __future__ import annotations

from dataclasses import dataclass, field

# What GCC 14 and Clang 16 turned from warnings into errors is switched off.
LENIENT = (
    "-fcommon", "-fgnu89-inline", "-Wno-implicit-int", "-Wno-implicit-function-declaration",
    "-Wno-int-conversion", "-Wno-incompatible-pointer-types", "-Wno-return-type",
    "-Wno-return-mismatch", "-Wno-declaration-missing-parameter-type",
)  # fmt: skip
NO_RETURN = "ends without return"


@dataclass
class Function:
    """An operation or an allocator. With a `flaw`, as in the parent's `Bound`, it is never called.

    `arguments` are templates over {graph}, {out} and the ids {0} and {1}. `gives` says where the
    call leaves its "record" or "graph", if not in an argument. `unit` is the .c file that has it.
    """

    name: str
    flaw: str = ""
    file: str = ""
    line: int = 0
    unit: str = ""
    static: bool = False
    returns: str = "void"
    params: list[tuple[str, str]] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    gives: str = ""
    graph_type: str = ""
    record_type: str = ""

    @property
    def has_out(self) -> bool:
        return "&{out}" in self.arguments

    def call(self, graph: str, ids: list[str], out: str) -> str:
        arguments = (template.format(*ids, graph=graph, out=out) for template in self.arguments)
        return f"{self.name}({', '.join(arguments)})"

    def heading(self) -> str:
        params = ", ".join(declaration(kind, name) for kind, name in self.params)
        return f"{declaration(self.returns, self.name)}({params or 'void'})"


@dataclass
class Layout:
    """`fields` maps `Record.field` to its spelling, offset and size. `problem` says what is amiss.

    `depth` counts the pointers between a graph's variable and its struct. With `is_list` there is
    no such struct: a graph is the pointer to its first leader.
    """

    depth: int = 0
    variable_size: int = 0
    types: dict[str, str] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    fields: dict[str, tuple[str, int, int]] = field(default_factory=dict)
    holds_id: bool = False
    is_list: bool = False
    has_other_fields: bool = False
    problem: str = ""


@dataclass
class Interface:
    """`units` are the linked .c files, and `undefined` the functions that they use and lack.

    `flags` are those that a script must be compiled with to fail as the submission did here.
    `words` are the plain names that the solution declares, which a system header may declare too.
    `early` are the void functions that the compiler wants declared before they are called.
    """

    operations: dict[str, Function]
    allocators: dict[str, Function]
    layout: Layout
    names: list[str]
    units: list[str] = field(default_factory=list)
    undefined: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    early: list[str] = field(default_factory=list)


_GRAPH, _BY_ADDRESS, _X = ("Graph", "g"), ("Graph *", "g"), ("int", "x")
_ARC = (("int", "prec"), ("int", "succ"))
HANDOUT = {
    "create_graph": Function("CreateGraph", params=[_X, _BY_ADDRESS]),
    "search_node": Function("searchNode", returns="AdrNode", params=[_GRAPH, _X]),
    "search_edge": Function("searchEdge", returns="AdrSuccNode", params=[_GRAPH, *_ARC]),
    "insert_node": Function("insertNode", params=[_BY_ADDRESS, _X, ("AdrNode *", "pn")]),
    "insert_edge": Function("insertEdge", params=[_BY_ADDRESS, *_ARC]),
    "delete_node": Function("deleteNode", params=[_BY_ADDRESS, _X]),
}


def field_in_handout(field: str) -> str:
    return field.partition(".")[2].replace("n_pred", "nPred")


def declaration(kind: str, name: str) -> str:
    return f"{kind}{name}" if kind.endswith("*") else f"{kind} {name}".strip()

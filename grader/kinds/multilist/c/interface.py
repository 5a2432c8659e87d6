"""What a submission declares: how its records lie, and how its functions are called."""

from dataclasses import dataclass, field

from grader.languages.c.declarations import declaration


@dataclass
class Function:
    """An operation or an allocator. With a `flaw`, as in the parent's `Bound`, it is never called.

    `arguments` are templates over {graph}, {out} and the ids {0} and {1}. `gives` says where the
    call leaves its "record" or "graph", if not in an argument. `unit` is the .c file that has it.
    One that `fits` is declared in a way that can be called, even if it is a stub.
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
    fits: bool = False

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
    no such struct: a graph is the pointer to its first leader. `others` has the offset and
    size of the student's own integers and pointers, and whether each is a pointer.
    """

    depth: int = 0
    variable_size: int = 0
    types: dict[str, str] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    fields: dict[str, tuple[str, int, int]] = field(default_factory=dict)
    others: dict[str, tuple[int, int, bool]] = field(default_factory=dict)
    graph_type: str = ""
    holds_id: bool = False
    is_list: bool = False
    has_other_fields: bool = False
    lacks_only_count: bool = False
    problem: str = ""


@dataclass
class Interface:
    """`units` are the linked .c files, and `undefined` the functions that they use and lack.

    `flags` are those that a script must be compiled with to fail as the submission did here.
    `words` are the plain names that the solution declares, which a system header may declare too.
    `early` are the void functions that the compiler wants declared before they are called.
    `only_declared` are the operations that are used and lacking, and have a prototype.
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
    only_declared: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


_GRAPH, _BY_ADDRESS, _X = ("Graph", "g"), ("Graph *", "g"), ("int", "x")
_ARC = (("int", "prec"), ("int", "succ"))
HANDOUT = {
    "create_graph": Function(
        "CreateGraph", params=[_X, _BY_ADDRESS], arguments=["{0}", "&{graph}"]
    ),
    "search_node": Function(
        "searchNode", returns="AdrNode", params=[_GRAPH, _X], arguments=["{graph}", "{0}"]
    ),
    "search_edge": Function(
        "searchEdge",
        returns="AdrSuccNode",
        params=[_GRAPH, *_ARC],
        arguments=["{graph}", "{0}", "{1}"],
    ),
    "insert_node": Function(
        "insertNode",
        params=[_BY_ADDRESS, _X, ("AdrNode *", "pn")],
        arguments=["&{graph}", "{0}", "&{out}"],
    ),
    "insert_edge": Function(
        "insertEdge", params=[_BY_ADDRESS, *_ARC], arguments=["&{graph}", "{0}", "{1}"]
    ),
    "delete_node": Function("deleteNode", params=[_BY_ADDRESS, _X], arguments=["&{graph}", "{0}"]),
}
# What the course's older headers call the memory functions.
OTHER_NAMES = {
    "new_graph_node": ["AlokNode", "AlokGraphNode", "AlokasiNode", "AllocNode"],
    "new_succ_node": ["AlokSuccNode", "AlokasiSuccNode", "AllocSuccNode", "newAdjNode"],
    "dealloc_graph_node": ["DealokNode", "DealokGraphNode", "DealokasiNode", "DeallocNode"],
    "dealloc_succ_node": ["DealokSuccNode", "DealokasiSuccNode", "deallocAdjNode"],
}


def field_in_handout(field: str) -> str:
    return field.partition(".")[2].replace("n_pred", "nPred")

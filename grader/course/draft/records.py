"""A draft, as the guesses fill it in. `review` lists what an instructor should confirm."""

from dataclasses import dataclass, field

from grader.contract.call_text import filled_in


@dataclass
class Operation:
    """One entry of `operations`, or the constructor. `left_out` says why it is not graded.

    `call` is written out unless it `is_usual`. `file` is the solution's file that defines it.
    """

    name: str
    takes: list[str] = field(default_factory=list)
    may_take: list[str] = field(default_factory=list)
    call: str = ""
    is_usual: bool = False
    returns: str = "exact"
    when: str = ""
    check: str = ""
    raises: bool = False
    review: list[str] = field(default_factory=list)
    left_out: str = ""
    file: str = ""

    @property
    def kinds(self) -> list[str]:
        return [*self.takes, *self.may_take]

    def drop_optional(self, kept: int) -> None:
        self.may_take = self.may_take[:kept]
        self.call = filled_in(self.call, [f"${n + 1}" for n in range(len(self.kinds))], {})


@dataclass(kw_only=True)
class Draft:
    """`modules` and `given` are paths of the solution's files. `review` is by the file's keys.

    Either `class_name` or `graph` is set. `builders` are the operations that make a graph.
    """

    modules: list[str]
    given: list[str]
    class_name: str
    graph: str
    constructor: Operation
    builders: list[str]
    vertices: dict[str, str | int]
    edges: dict[str, str | bool]
    operations: list[Operation]
    fields: dict[str, str] = field(default_factory=dict)
    review: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def graded(self) -> list[Operation]:
        return [operation for operation in self.operations if not operation.left_out]

"""What the probe is told, and the draft that it sends back. `review` lists the guesses."""

from __future__ import annotations

import msgspec

CHECKS_FILE, STRATEGIES_FILE = "draft_checks.py", "draft_arguments.py"


class Order(msgspec.Struct):
    """`fatal` names the methods that killed an earlier probe."""

    main: str
    files: dict[str, str]
    imports: list[str]
    class_name: str
    fatal: list[str] = []
    ruleset: int | None = None


class Operation(msgspec.Struct):
    """`verifier` names a function of verifiers.py. `left_out` says why it is not graded.

    With `needs_order` it is called only on graphs that have a topological order. With a
    `path_place` its answer is a tuple, and the verifier is for the path at that place.
    """

    name: str
    takes: list[str] = []
    may_take: list[str] = []
    returns: str = "exact"
    raises: bool = False
    verifier: str = ""
    needs_order: bool = False
    path_place: int | None = None
    review: list[str] = []
    left_out: str = ""


class Field(msgspec.Struct):
    name: str
    compared: str
    left_out: str = ""


class Draft(msgspec.Struct, kw_only=True):
    """`vertices` and `edges` are those sections of the file.

    `constants` maps a constructor's parameter to the code of the one value that it is given.
    With `needs_fields`, no query shows the edges.
    `builders` are the operations without which no graph can be made.
    `edge_code` is the body of a function that lists a graph's edges for the verifiers.
    """

    class_name: str
    other_classes: list[str] = []
    builders: list[str] = []
    constructor: list[str] = []
    constants: dict[str, str] = {}
    vertices: dict[str, str | int] = {}
    edges: dict[str, str | bool] = {}
    fields: list[Field] = []
    needs_fields: bool = False
    operations: list[Operation] = []
    edge_code: list[str] = []
    review: dict[str, str] = {}

    @property
    def graded(self) -> list[Operation]:
        return [operation for operation in self.operations if not operation.left_out]

    @property
    def overlooks_edges(self) -> bool:
        return self.needs_fields and all(field.left_out for field in self.fields)


class Trying(msgspec.Struct, tag=True):
    """Sent before a method is run, so that the parent knows what killed the probe."""

    name: str


class Finished(msgspec.Struct, tag=True):
    draft: Draft


class Refused(msgspec.Struct, tag=True):
    reason: str


Message = Trying | Finished | Refused

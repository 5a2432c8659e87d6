"""What an assignment asks for, as data. Sandboxes and languages need no more of it."""

import hashlib
import math
from abc import abstractmethod
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple, Protocol

import msgspec

from grader.contract.calls import Call, Operation, Role
from grader.contract.case import Mode

CHANGES: tuple[Role, ...] = ("create", "build", "update")
PROTECTIONS = ("files", "network", "signals", "processes", "environment", "limits")
# Left out of the digest while unset, so that a stored history does not see a changed assignment.
_OPTIONAL_KEYS = ("edge_cases", "by_hand")


class Across(NamedTuple):
    """An item across operations, shared by those with one of the `roles`, or by `only`.

    Its suite runs in `mode`, and cannot run without the `allocators`. A `measured` one has no
    suite: see `Judging.measure`. A fault that the item `after` shows is not shown here again.
    """

    meaning: str
    roles: tuple[Role, ...] = (*CHANGES, "query")
    only: tuple[str, ...] = ()
    mode: Mode = Mode.PLAIN
    allocators: tuple[str, ...] = ()
    measured: bool = False
    after: str = ""


class Interface(Protocol):
    """Names what a student writes for one kind of assignment: its operations and records.

    `records` maps each record to its fields, and each field to its other accepted names.
    `observers` are the queries that a blind plan asks in place of reading fields.
    `constructor_item` pays for a broken constructor. Without one, the dearest operation does.
    With `shares_points`, the items that the rubric does not list share what is left of 100.
    `family` is shared by kinds that have the same operations.

    `given` has the files that the course hands out, by their paths from the module's folder, and
    `given_operations` are written in those. `other_modules` are the further files that hold names
    which the operations use: students' first, and then given ones.

    A `recordable` contract may be handed out without its oracle. The judge then uses an oracle
    only to shorten what it shows, so that the grade is the same with and without.
    """

    name: str
    title: str
    family: str
    operations: Mapping[str, Operation]
    constructor: str
    constructor_item: str = ""
    graph_class: str = "Graph"
    records: Mapping[str, Mapping[str, tuple[str, ...]]] = {}
    allocators: tuple[str, ...] = ()
    observers: tuple[str, ...] = ()
    across: Mapping[str, Across] = {}
    languages: tuple[str, ...] = ("python",)
    other_modules: Sequence[str] = ()
    given: Mapping[str, bytes] = {}
    imports: Sequence[str] = ()  # Packages that its own calls need.
    given_operations: Collection[str] = ()
    recordable: bool = False
    shares_points: bool = False

    @property
    def items(self) -> list[str]:
        """Return every rubric item that needs no trace."""
        unscored = self.constructor if self.constructor != self.constructor_item else ""
        return [*(name for name in self.operations if name != unscored), *self.across]

    @property
    def digest(self) -> str:
        """Return a text that changes with whatever can change a result, but the grader's code."""
        return self.name

    @abstractmethod
    def builders(self, graded: Collection[str]) -> list[str]:
        """Return the operations that build the graphs for `graded`, the constructor first."""


class Limits(msgspec.Struct, frozen=True):
    """`seconds` is for one call, and counts only the time that the student's code had."""

    seconds: float = 1.0
    memory_mb: int = 512


class Budget(msgspec.Struct, frozen=True):
    sequences: int = 80
    steps: int = 60


class RubricItem(msgspec.Struct, frozen=True):
    """`edge_cases` is the percentage lost by an operation that is wrong only on odd calls."""

    points: int
    hint: str = ""
    edge_cases: float | None = None

    @property
    def edge_case_loss(self) -> int:
        """Return the points that such an operation loses: its share, rounded up."""
        percent = 100 if self.edge_cases is None else Fraction(str(self.edge_cases))
        return math.ceil(Fraction(self.points * percent, 100))


class Trace(msgspec.Struct, frozen=True):
    """`calls` opens with the constructor, whose `out` is 0. Vertices and edges count from 1."""

    name: str
    item: str
    calls: tuple[Call, ...]
    hidden: bool = False
    hint: str = ""


class Specification(msgspec.Struct, frozen=True, kw_only=True):
    """Holds an assignment's settings, merged and checked.

    `aliases` maps an operation, record or field to more names for it.
    `imports` are the third-party packages that a submission may use, `require` the protections
    without which grading is refused, and `files` every file that was read, the named one first.
    `rubric` has the items that tests decide, and `by_hand` those that a person marks.
    """

    name: str
    contract: Interface
    module: str
    seed: int = 0
    rubric: dict[str, RubricItem]
    traces: tuple[Trace, ...] = ()
    limits: Limits = Limits()
    random: Budget = Budget()
    aliases: dict[str, tuple[str, ...]] = {}
    imports: tuple[str, ...] = ()
    require: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()
    by_hand: dict[str, RubricItem] = {}

    @property
    def modules(self) -> list[str]:
        """Return every file that a student hands in."""
        others = self.contract.other_modules
        return [self.module, *(name for name in others if name not in self.contract.given)]

    @property
    def representation(self) -> str:
        return self.contract.name

    @property
    def graded(self) -> list[str]:
        """Return the rubric's operations, or all if it has only items across operations."""
        contract = self.contract
        operations = [item for item in contract.items if item in contract.operations]
        if listed := [op for op in operations if op in self.rubric]:
            return listed
        return operations if self.rubric.keys() & contract.across.keys() else []

    @property
    def used(self) -> set[str]:
        """Return the operations that generated tests call."""
        return {*self.graded, *self.contract.builders(self.graded)}

    @property
    def max_score(self) -> int:
        return sum(item.points for item in self.rubric.values())

    @property
    def full_marks(self) -> int:
        """Return `max_score` with the points that a person gives."""
        return self.max_score + sum(item.points for item in self.by_hand.values())

    def digest(self) -> str:
        """Hash all that can change a result, and not where the files lie."""
        placeless = msgspec.structs.replace(self, files=())
        content = msgspec.to_builtins(placeless, enc_hook=lambda contract: contract.digest)
        for record in (content, *content["rubric"].values()):
            for key in _OPTIONAL_KEYS:
                if record.get(key) in (None, {}, ()):
                    record.pop(key, None)
        return hashlib.sha256(msgspec.json.encode(content)).hexdigest()

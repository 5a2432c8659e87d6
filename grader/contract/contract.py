"""What a kind of assignment does for the engine: one protocol for each of its jobs."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from grader.contract.calls import Call
from grader.contract.case import Case, Mode, Plan
from grader.contract.dialect import Dialect
from grader.contract.language import Skim
from grader.contract.observation import Accident, Deviation, Observation, Ruling
from grader.contract.source import Source
from grader.contract.specification import Interface, Specification
from grader.documents.node import Node
from grader.result import Failure

# Two items across operations mean something to the engine. The first is lost if the fields
# cannot be read, and the second if one graph disturbs another.
REPRESENTATION, SEQUENCES = "representation", "sequences"


class Meter(Protocol):
    def ask(self, order: object) -> bytes | Accident:
        """Give the child's meter an order. Return its count of the work, or why the child died."""


class Copy(NamedTuple):
    """Holds the keys that bring a contract into an assignment file, and the files they name."""

    keys: dict[str, Any]
    files: dict[str, bytes]


class Oracle(ABC):
    """Gives right answers for calls that are not in the plan, as shrinking needs them."""

    @abstractmethod
    def legal(self, calls: Sequence[Call]) -> list[Call]:
        """Return the calls, less each that breaks a precondition or uses something never made."""

    @abstractmethod
    def case(self, set_up: Sequence[Call], steps: Sequence[Call]) -> Case:
        """Record the right answers to calls that are legal."""

    @abstractmethod
    def plain(self, calls: Sequence[Call]) -> list[Call]:
        """Return plain set-up for the graphs that the calls leave, with the same labels."""

    @abstractmethod
    def is_plain(self, calls: Sequence[Call]) -> list[bool]:
        """Say of each call whether plain set-up could hold it: whether it is an ordinary insert."""

    @abstractmethod
    def simpler(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        """Yield smaller sequences that dropping calls would not give. They need not be legal."""

    @abstractmethod
    def renamed(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        """Yield the same sequence with the plainest names and values, the best first."""

    def shape(self, calls: Sequence[Call]) -> object:
        """Return a key that is equal for sequences that differ in names alone."""
        return repr(calls)


class Planning(Interface, Protocol):
    """Makes tests with their right answers, and reads those that an instructor wrote."""

    @abstractmethod
    def plan(self, assignment: Specification, seed: int, thorough: bool, blind: bool) -> Plan:
        """Make the plan that `plan_for` caches. A `blind` one asks observers, and has no states."""

    @abstractmethod
    def oracle(self, assignment: Specification, blind: bool) -> Oracle | None:
        """Return the oracle, or None if only recorded answers are at hand."""

    def overfilling(self, assignment: Specification, plan: Plan, room: int) -> list[Case]:
        """Return more cases for a graph that starts with room for that many vertices."""
        return []

    @abstractmethod
    def read_trace(self, steps: list[Node], item: str) -> tuple[Call, ...]:
        """Return the calls, the constructor's first, and check what the steps expect."""

    @abstractmethod
    def write_step(self, call: Call) -> dict[str, Any] | None:
        """Spell a call as a trace does, its arguments as a tuple. None if it is made unasked."""


class Judging(Interface, Protocol):
    """Answers the judge's questions about a student's code."""

    @abstractmethod
    def dialect(self, language: str) -> type[Dialect]:
        """Return how code in one of `languages` is loaded and printed."""

    def ruling(self, case: Case, deviation: Deviation, before: Any) -> tuple[Ruling, Deviation]:
        """Rule on a state or result that differs. `before` is the right state before the call.

        The deviation comes back as it should be shown.
        """
        return Ruling.WRONG, deviation

    @abstractmethod
    def is_odd(self, calls: Sequence[Call]) -> bool:
        """Say whether the last call is an edge case, on the graph that the others leave.

        It is if it names an absent or repeated vertex, a negative index or a weight of 0 or less,
        or if its graph is empty or holds a loop or such a weight. This needs no oracle.
        """

    def belongs_to(self, item: str, calls: Sequence[Call]) -> bool:
        """Say whether calls that fail in this item's suite need what is special to the item."""
        return self.across[item].mode is not Mode.PLAIN

    def is_test_of(self, op: str, case: Case) -> bool:
        """Say whether a core case is one of the operation's own."""
        return case.has_step(op)

    def showing(self, op: str) -> Collection[str]:
        """Return the queries whose answers depend on what this insert stored."""
        return self.observers

    def can_see(self, op: str, observers: Collection[str]) -> bool:
        """Say whether these working observers show, without the fields, what the update did."""
        return 2 * len(observers) >= max(len(self.observers), 1)

    @abstractmethod
    def without(self, case: Case, ops: Collection[str], oracle: Oracle | None) -> Case | None:
        """Return the test with no step that is one of these updates. None if nothing is left."""

    def built(self, case: Case, ops: Collection[str]) -> Case | None:
        """Return the steps on a state written into the fields, since the set-up needs `ops`.

        Its set-up holds no call of them. None if that cannot be done.
        """
        return None

    def stand_in(self, op: str, alone: bool = False) -> str:
        """Return a right version that works on the student's records, for `Subject.stand_in`.

        With `alone`, that of an update does not try the broken version first.
        """
        return ""

    def measure(
        self, meter: Meter, dialect: Dialect, operations: list[str], broken: Collection[str]
    ) -> dict[str, Failure]:
        """Return those that fail the measured item. One without steps could not be measured."""
        return {}


class Explaining(Interface, Protocol):
    """Turns a counterexample into feedback."""

    @abstractmethod
    def describe(self, observation: Observation, dialect: Dialect) -> Failure:
        """Show the failure in words, steps, pictures and a script. The judge adds the place."""

    def wrong_fields(self, observation: Observation, dialect: Dialect) -> list[str]:
        """Return the fields in which a wrong state differs, in the student's spelling."""
        return []


class Auditing(Interface, Protocol):
    """Gives the solution, for an audit to mutate.

    The two tables have, for each name in the solution, those that a slip could put in its place.
    Without them, the audit takes names that the code uses alike.
    """

    similar_variables: Mapping[str, Sequence[str]] = {}
    similar_attributes: Mapping[str, Sequence[str]] = {}

    @property
    @abstractmethod
    def solution(self) -> str:
        """Return the right module's text. Empty if only recorded answers are at hand."""

    @property
    def solution_source(self) -> Source:
        """Return the whole solution as a submission."""
        file = f"{self.name}.py"
        return Source(self.languages[0], file, {file: self.solution})

    @property
    def solution_name(self) -> str:
        """Return the solution's file, as a report names it."""
        return f"reference/{self.name}.py"

    @property
    def refusing(self) -> Collection[str]:
        """Return the operations whose exceptions are graded without a trace that asks for them."""
        return ()


class HandingOut(Interface, Protocol):
    """Gives what starters and exports hold, and knows a file of its kind when it comes back."""

    @property
    @abstractmethod
    def templates(self) -> list[Path]:
        """Return the folders that hold its starter's templates."""

    @abstractmethod
    def starter(self, stem: str, language: str) -> dict[str, str]:
        """Return the template of each file, README.md too. The file to edit comes first."""

    def copy(self, assignment: Specification, private: bool, plan: Callable[[bool], Plan]) -> Copy:
        """Return the contract for grading elsewhere. Only a `private` one may hold a solution.

        `plan` gives the assignment's usual plan, blind or not.
        """
        return Copy({"representation": self.name}, {})

    def cost_text(self, op: str) -> str:
        """Return the operation's stated cost, for the handout."""
        return ""

    def signs(self, outline: Skim, opening: str) -> tuple[bool, ...]:
        """Return signs, the surest first, that a file is of this kind and not another like it."""
        return ()

    def functions_of(self, module: int) -> list[str]:
        """Return the names of the functions that belong in the module of that number."""
        return [op for op in self.items if op in self.operations]


class Contract(Planning, Judging, Explaining, Auditing, HandingOut):
    """Is all that the engine knows of a kind. A new kind subclasses it."""

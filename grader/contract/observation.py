"""What was seen of a student's calls. It comes from the child, so no value's shape is trusted."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, Literal, NamedTuple, Protocol

import msgspec

from grader.contract.calls import Call
from grader.contract.case import Case, Mode


class Accident(msgspec.Struct, frozen=True):
    """Why a call did not come back. `deadly` means that it took the child with it.

    `error` is the class of an exception. `name` is what that is about, if anything: an undefined
    name, a missing attribute, or a function that was called with the wrong arguments.
    """

    kind: str
    text: str = ""
    file: str = ""
    line: int = 0
    deadly: bool = False
    error: str = ""
    name: str = ""


class Line(NamedTuple):
    """A line that ran, and the innermost graded operation that it ran for."""

    file: str
    number: int
    op: str


class Seen(msgspec.Struct):
    """What one watched call did: the operations that it called, and its lines, the latest last.

    `own_fields` says that it used a field which the contract does not name. The rest is the
    reader's, of the graph afterwards: the order of its vertices, how many it has `room` for, and
    whether two of its collections are one object. What it `returned` or `printed`, and the fields
    that each graph `stored`, are in the student's own order and form.
    """

    callees: list[str] = []
    lines: list[Line] = []
    line_count: int = 0
    own_fields: bool = False
    slots: list[int] = []
    room: int = 0
    shared_parts: bool = False
    returned: Any = None
    printed: str = ""
    stored: list[Any] = []


class Unreadable(msgspec.Struct):
    """In place of a state. `kind` chooses the hint, and `field` is one that was not found.

    `symptom`, if given, is the part of the problem that stays the same wherever one bug shows.
    """

    problem: str
    kind: str = "problem"
    field: str = ""
    symptom: str = ""


class Answer(NamedTuple):
    """The state after the set-up and after each step that came back, and those steps' results.

    A state is a list with one entry for each graph, or an `Unreadable`.
    """

    states: list[Any]
    results: list[Any]


class Deviation(NamedTuple):
    """`at` counts all calls of the case. Only after a wrong "result" can the case go on."""

    at: int
    kind: Literal["set-up", "accident", "state", "result"]
    expected: Any = None
    actual: Any = None
    accident: Accident | None = None


class Ruling(Enum):
    """On an answer that is not the recorded one."""

    WRONG = "wrong"
    RIGHT = "right"
    DIVERGED = "right, but the later answers of this case no longer apply"


class Outcome(NamedTuple):
    """How a variant of a counterexample went. It passed if there are no `deviations`."""

    deviations: list[Deviation]
    answer: Answer


class Experiment(NamedTuple):
    """The counterexample with one thing changed. If that passes, `cause` chooses the hint.

    Either it has other `calls`, and `change` ends the sentence "The same calls pass", or the code
    runs with `patches` or in a `mode`. Then `file` and `line` hold the cause, which is about
    `name`. A `fallback` is odd enough to ask about even where it cannot be run.
    """

    cause: str
    change: str = ""
    calls: list[Call] | None = None
    patches: Sequence[Any] = ()
    mode: Mode = Mode.PLAIN
    file: str = ""
    line: int = 0
    name: str = ""
    fallback: bool = False


class Experimenter(Protocol):
    """Runs variants of a counterexample on the same code, to learn why it fails."""

    def case(self, set_up: Sequence[Call], steps: Sequence[Call]) -> Case | None:
        """Return these calls with their right answers. None if one is illegal, or none is known."""

    def run(self, case: Case, patches: Sequence[Any] = (), mode: Mode = Mode.PLAIN) -> Outcome:
        """Run it on freshly loaded code, with these patches too. It never changes a score."""


@dataclass(frozen=True)
class Observation:
    """A case whose last call goes wrong, through the fault of the call at `blamed`.

    `seen` has an entry for each step that could be watched.
    """

    case: Case
    calls: list[Call]
    blamed: int
    deviation: Deviation
    expected: Answer
    actual: Answer
    seen: list[Seen]
    experimenter: Experimenter

    @property
    def last_seen(self) -> Seen:
        return self.seen[-1] if self.seen else Seen()

"""The record that every report is made from. Its JSON form is documented in docs/commands.md.

Any string here may hold a student's text. The judge makes it printable; a renderer must still
escape it for its own format.
"""

from __future__ import annotations

from typing import Literal

import msgspec
from msgspec.structs import replace

Status = Literal["passed", "partial", "failed", "blocked", "missing", "pending"]
# Tests give whole points. Only a person gives decimals.
Score = int | float
# The evidence for a failure's line: a patch there cures it; one adds a statement beside it; a
# syntax error or an experiment; a traceback; a measurement of cost.
Certainty = Literal["", "mended", "missing", "certain", "stopped", "suspect"]


class Cell(msgspec.Struct):
    """One field of a record, or one cell of the matrix."""

    label: str
    values: list[str]
    differs: bool = False


class Record(msgspec.Struct):
    """A leader, a vertex or an edge. `differs` means that the other side does not have it."""

    name: str
    cells: list[Cell]
    differs: bool = False


class Link(msgspec.Struct):
    """An edge of the drawn graph. An end that names no vertex is a deleted or stray one."""

    source: str
    target: str
    directed: bool
    label: str = ""
    differs: bool = False


class Picture(msgspec.Struct):
    """One graph at one moment. `matrix` has a row for each of `vertices`, in their order."""

    graph: str
    fields: list[Cell] = []
    vertices: list[Record] = []
    edges: list[Record] = []
    links: list[Link] = []
    matrix: list[list[Cell]] = []
    problem: str = ""


class Frame(msgspec.Struct):
    """Both sides after `steps[step]`. `actual` is empty if the call never came back."""

    step: int
    expected: list[Picture]
    actual: list[Picture]


class Failure(msgspec.Struct):
    """`source` is the text of the line. `edit` mends it, and is filled for an instructor alone.

    If the fault lies in a `helper`, `touches` has the operations that use it.
    """

    message: str
    steps: list[str] = []
    hint: str = ""
    script: str = ""
    expected: list[str] = []
    actual: list[str] = []
    file: str = ""
    line: int = 0
    frames: list[Frame] = []
    source: str = ""
    certainty: Certainty = ""
    edit: list[str] = []
    helper: str = ""
    touches: list[str] = []
    cell: int = 0  # In a notebook, from 1. `line` then counts within the cell.
    behind: list[str] = []  # The items to fix before the steps go wrong as shown.
    before: bool = False  # A missing statement belongs before the line, not after it.


class TraceVerdict(msgspec.Struct):
    name: str
    status: Status
    hidden: bool = False


class Item(msgspec.Struct, omit_defaults=True):
    """A rubric item. Unless it passed, or is pending `by_hand`, it has a `failure`.

    `caused_by` names the items whose faults cost it points. If the fault is shown there, this
    item's `failure` is only a message. `further` has faults that were hidden behind its first.
    """

    name: str
    status: Status
    score: Score
    max_score: int
    failure: Failure | None = None
    caused_by: list[str] = []
    note: str = ""
    spelling: str = ""
    traces: list[TraceVerdict] = []
    further: list[Failure] = []
    by_hand: bool = False

    def marked(self, score: Score | None) -> Item:
        """Return this item with a person's mark, or with None as pending."""
        if score is None:
            return replace(self, status="pending", score=0, failure=None)
        if score == self.max_score:
            return replace(self, status="passed", score=score, failure=None)
        status: Status = "partial" if score else "failed"
        return replace(self, status=status, score=score, failure=Failure("marked by hand"))


class AssignmentResult(msgspec.Struct):
    """`error` says why nothing could be graded; every tested item is then `missing`.

    `score` and `max_score` count the tested items alone.
    """

    name: str
    seed: int
    score: Score
    max_score: int
    warnings: list[str]
    items: list[Item]
    representation: str = ""
    language: str = "python"
    file: str = ""
    checked_steps: int = 0
    coverage: list[str] = []
    protections: list[str] = []
    error: Failure | None = None

    @property
    def tested(self) -> list[Item]:
        return [item for item in self.items if not item.by_hand]

    @property
    def by_hand(self) -> list[Item]:
        return [item for item in self.items if item.by_hand]

    @property
    def failures(self) -> list[Failure]:
        """Return each once, though several items may share it."""
        every = [self.error, *(each for i in self.items for each in (i.failure, *i.further))]
        return list({id(failure): failure for failure in every if failure}.values())


class Change(msgspec.Struct):
    """A step from the computed score to the grade. `item` is empty for the total."""

    kind: Literal["adjustment", "late", "bonus"]
    item: str
    before: Score
    after: Score
    reason: str


class Adjusted(msgspec.Struct):
    computed_score: Score
    changes: list[Change]


class Result(msgspec.Struct, kw_only=True):
    """With `adjusted`, `score` is the grade after its changes. Tested items stay as computed."""

    version: int = 1
    submission: str
    score: Score
    max_score: int
    checked_steps: int
    assignments: list[AssignmentResult]
    adjusted: Adjusted | msgspec.UnsetType = msgspec.UNSET

    @classmethod
    def of(cls, submission: str, assignments: list[AssignmentResult]) -> Result:
        return cls(
            submission=submission,
            score=sum(a.score for a in assignments),
            max_score=sum(a.max_score for a in assignments),
            checked_steps=sum(a.checked_steps for a in assignments),
            assignments=assignments,
        )

    def with_changes(self, changes: list[Change], max_score: int = 0) -> Result:
        """Replace its changes. `max_score` is given if it counts items marked by hand too."""
        marks = {change.item: change.after for change in changes}
        assignments = [
            replace(a, items=[*a.tested, *(i.marked(marks.get(i.name)) for i in a.by_hand)])
            for a in self.assignments
        ]
        result = Result.of(self.submission, assignments)
        result.max_score = max_score or result.max_score
        if changes:
            result.adjusted = Adjusted(result.score, changes)
            result.score = rounded(result.score + sum(c.after - c.before for c in changes))
        return result

    def to_json(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode(self), indent=1) + b"\n"

    @classmethod
    def from_json(cls, data: bytes | str) -> Result:
        return msgspec.json.decode(data, type=cls)


def rounded(score: Score) -> Score:
    """Round a sum to the two decimals that its parts have. A whole score stays an integer."""
    score = round(score, 2)
    return int(score) if score == int(score) else score

"""A person's grade: the computed score, with every change that the instructor's files make."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from grader.contract.assignment import Assignment
from grader.course.gradebook.export import Export
from grader.course.roster.student import Student
from grader.course.term.adjustments import Adjustment, read_adjustments
from grader.course.term.enrolment import Enrolment, Recipient, read_groups
from grader.course.term.late import Lateness, read_late_policy
from grader.result import Change, Score, rounded
from grader.text import listing


class TermFiles(NamedTuple):
    """Each is named like its option."""

    gradebook: Path | None = None
    groups: Path | None = None
    late: Path | None = None
    adjustments: tuple[Path, ...] = ()

    def by_option(self) -> list[tuple[str, Path]]:
        single = [(name, path) for name, path in self._asdict().items() if isinstance(path, Path)]
        return [*single, *(("adjustments", path) for path in self.adjustments)]


class Points(NamedTuple):
    score: Score
    max_score: int

    def __str__(self) -> str:
        return f"{self.score}/{self.max_score}"


Scores = dict[tuple[str, str], Points]
"""By assignment and item."""


@dataclass
class Grade:
    """`score` is None if there is none, and `computed` if no code was graded.

    `items` is as adjusted, and lacks those still `unmarked`. `unused` says of adjustments why they
    did not apply, or not in full.
    """

    recipient: Recipient
    items: Scores
    unmarked: Scores
    computed: Score | None
    score: Score | None
    full_marks: int
    lateness: Lateness = field(default_factory=Lateness)
    changes: list[Change] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)

    @property
    def total(self) -> Score | None:
        """Return the score for the gradebook, once nothing is left to mark."""
        return None if self.unmarked else self.score

    @property
    def max_score(self) -> int:
        return self.full_marks - sum(points.max_score for points in self.unmarked.values())

    def moved_by(self, *kinds: str) -> Score:
        return rounded(sum(c.after - c.before for c in self.changes if c.kind in kinds))

    def adjust_item(self, adjustment: Adjustment) -> None:
        item, scores = adjustment.item, self.items | self.unmarked
        keys = [k for k in scores if k[1] == item and adjustment.assignment in ("", k[0])]
        if len(keys) > 1:
            choices = listing([".".join(key) for key in keys])
            self._leave(adjustment, f"not applied, since it could be {choices}")
        elif not keys or self.score is None:
            self._leave(adjustment, f"not applied, since {item} was not graded")
        elif keys[0] in self.unmarked and adjustment.action != "set":
            self._leave(adjustment, f"not applied, since {item} has no mark to change. Use 'set'")
        else:
            before, most = scores[keys[0]]
            after = self._apply(adjustment, before, most)
            self.unmarked.pop(keys[0], None)
            self.items[keys[0]] = Points(after, most)
            self.score = rounded(self.score + after - before)

    def charge(self, lateness: Lateness) -> None:
        self.lateness = lateness
        if lateness.reason and self.score is not None:
            after = rounded(max(self.score - lateness.penalty, 0))
            self.changes.append(Change("late", "", self.score, after, lateness.reason))
            self.score = after

    def adjust_total(self, adjustment: Adjustment) -> None:
        if self.score is None and adjustment.action != "set":
            self._leave(adjustment, "not applied, since there is no score to change. Use 'set'")
        elif not self.full_marks:
            self._leave(adjustment, "not applied, since full marks are unknown. Give --assignment")
        else:
            self.score = self._apply(adjustment, self.score or 0, self.full_marks)
            if adjustment.action == "set":
                self.unmarked = {}

    def _apply(self, adjustment: Adjustment, before: Score, most: int) -> Score:
        wanted = rounded(adjustment.points + (0 if adjustment.action == "set" else before))
        kind: Literal["adjustment", "bonus"] = "adjustment"
        if adjustment.action == "bonus":
            kind, after = "bonus", wanted
        elif (after := min(max(wanted, 0), most)) != wanted:
            self._leave(adjustment, f"would give {wanted} of {most}, and stops at {after}")
        self.changes.append(Change(kind, adjustment.item, before, after, adjustment.reason))
        return after

    def _leave(self, adjustment: Adjustment, why: str) -> None:
        self.unused.append(f"{self.recipient.label}, {adjustment.place}: {why}")


class Rules:
    """The instructor's files, read together. Making it refuses a wrong one before any code runs.

    Unless the `whole` rubric is graded there is no total, to adjust or to charge.
    """

    def __init__(
        self,
        files: TermFiles,
        students: Sequence[Student],
        export: Export | None,
        assignments: Sequence[Assignment],
        whole: bool = True,
    ) -> None:
        self.files, self.whole = files, whole
        self.by_hand = {(a.name, item) for a in assignments for item in a.by_hand}
        groups = read_groups(files.groups) if files.groups else {}
        self.enrolment = Enrolment(students, export, groups)
        self.policy = read_late_policy(files.late, self.enrolment, export) if files.late else None
        self.adjustments: dict[Recipient, list[Adjustment]] = defaultdict(list)
        for adjustment in read_adjustments(files.adjustments, self.enrolment, assignments):
            for recipient in adjustment.recipients:
                self.adjustments[recipient].append(adjustment)

    def grade(self, people: Sequence[Recipient], scores: Scores, full_marks: int) -> Grade:
        """Form a grade with the changes that all these people share, and no other.

        Items are adjusted first, then lateness is charged, then the total is adjusted.
        `full_marks` serves where `scores` is empty. It is 0 if it is not known.
        """
        tested = {key: points for key, points in scores.items() if key not in self.by_hand}
        unmarked = {key: points for key, points in scores.items() if key in self.by_hand}
        computed = sum(points.score for points in tested.values()) if scores else None
        most = sum(points.max_score for points in scores.values()) or full_marks
        grade = Grade(people[0], tested, unmarked, computed, computed, most)
        adjustments = sorted(self._shared_adjustments(people), key=_order)
        for adjustment in adjustments:
            if adjustment.item:
                grade.adjust_item(adjustment)
        if self.policy and self.whole and grade.score is not None:
            found = {self.policy.lateness(person, most) for person in people if person.work}
            grade.charge(found.pop() if len(found) == 1 else Lateness())
        else:
            grade.charge(Lateness(is_late=bool(people[0].work and people[0].work.late)))
        for adjustment in adjustments:
            if self.whole and not adjustment.item:
                grade.adjust_total(adjustment)
        return grade

    def _shared_adjustments(self, people: Sequence[Recipient]) -> list[Adjustment]:
        first, *others = (self.adjustments.get(person, []) for person in people)
        counts = [Counter(adjustment.key for adjustment in own) for own in others]
        shared: list[Adjustment] = []
        for adjustment in sorted(first, key=_order):
            earlier = sum(other.key == adjustment.key for other in shared)
            if all(count[adjustment.key] > earlier for count in counts):
                shared.append(adjustment)
        return shared


def _order(adjustment: Adjustment) -> tuple[int, int]:
    """A change counts from what was set, and a person's own entry replaces their group's."""
    return ("set", "change", "bonus").index(adjustment.action), -len(adjustment.recipients)

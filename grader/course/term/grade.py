"""A person's grade: the computed score, with every change that the instructor's files make."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from grader.contract.assignment import Assignment
from grader.course.gradebook.gradebook import Gradebook
from grader.course.roster.downloads import Student
from grader.course.roster.roster import caseless
from grader.course.term.adjustments import ACTIONS, Adjustment, read_adjustments
from grader.course.term.directory import Recipient
from grader.course.term.enrolment import Enrolment
from grader.course.term.late import Lateness, LatePolicy
from grader.result import Change, Item, Result, Score, rounded
from grader.text import listing

TermFiles = list[tuple[str, Path]]
"""The instructor's files, each with the name of its option."""

Key = tuple[str, str]
"""An assignment and one of its items."""


class Outcome(NamedTuple):
    """`note` says why there is no `result`, or why a module scored 0 without being run.

    `copied` says how the work resembles the solution.
    """

    state: Literal["graded", "unchanged", "nothing to grade", "grader fault"]
    note: str = ""
    result: Result | None = None
    copied: str = ""

    @property
    def items(self) -> dict[Key, Item]:
        graded = self.result.assignments if self.result else []
        return {(a.name, item.name): item for a in graded for item in a.items}

    @property
    def warnings(self) -> int:
        return sum(len(a.warnings) for a in self.result.assignments) if self.result else 0


class Grade:
    """`score` is None if there is none, and `computed` if no code was graded.

    `items` has the scores as adjusted, and lacks the `unmarked`, which have their maxima. `unused`
    says of adjustments why they did not apply, or not in full. `full_marks` is 0 if not known.
    """

    def __init__(self, recipient: Recipient, outcome: Outcome, full_marks: int) -> None:
        self.recipient, self.outcome, items = recipient, outcome, outcome.items
        self.items = {key: item.score for key, item in items.items() if not item.by_hand}
        self.unmarked = {key: item.max_score for key, item in items.items() if item.by_hand}
        self.score = self.computed = sum(self.items.values()) if items else None
        self.full_marks = sum(item.max_score for item in items.values()) or full_marks
        self.folder = recipient.work.folder if recipient.work and items else ""
        self.lateness = Lateness(is_late=bool(recipient.work and recipient.work.late))
        self.changes: list[Change] = []
        self.unused: list[str] = []

    @property
    def total(self) -> Score | None:
        """Return the score for the gradebook, once nothing is left to mark."""
        return None if self.unmarked else self.score

    @property
    def max_score(self) -> int:
        return self.full_marks - sum(self.unmarked.values())

    @property
    def status(self) -> str:
        if self.score is None:
            return self.outcome.state
        return "pending" if self.unmarked else "graded"

    def moved_by(self, *kinds: str) -> Score:
        return rounded(sum(c.after - c.before for c in self.changes if c.kind in kinds))

    def adjust_item(self, adjustment: Adjustment) -> None:
        item, items = adjustment.item, self.outcome.items
        keys = list(filter(adjustment.covers, items))
        if len(keys) > 1:
            choices = listing([".".join(key) for key in keys])
            self._leave(adjustment, f"not applied, since it could be {choices}")
        elif not keys or self.score is None:
            self._leave(adjustment, f"not applied, since {item} was not graded")
        elif keys[0] in self.unmarked and adjustment.action != "set":
            self._leave(adjustment, f"not applied, since {item} has no mark to change. Use 'set'")
        else:
            before = self.items.get(keys[0], 0)
            after = self.items[keys[0]] = self._apply(adjustment, before, items[keys[0]].max_score)
            self.unmarked.pop(keys[0], None)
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
        gradebook: Gradebook | None,
        assignments: Sequence[Assignment],
        whole: bool = True,
    ) -> None:
        self.gradebook, self.whole = gradebook, whole
        self.enrolment = Enrolment(students, gradebook, dict(files).get("groups"))
        late = dict(files).get("late")
        self.policy = LatePolicy(late, self.enrolment, gradebook) if late else None
        self.sheets = [path for option, path in files if option == "adjustments"]
        self.adjustments: dict[Recipient, list[Adjustment]] = defaultdict(list)
        for adjustment in read_adjustments(self.sheets, self.enrolment, assignments):
            for recipient in adjustment.recipients:
                self.adjustments[recipient].append(adjustment)


class ClassGrades:
    """Each outcome under the rules. `of` has all who handed in or were adjusted.

    `full_marks` is for those without a computed score.
    """

    def __init__(self, outcomes: dict[Student, Outcome], rules: Rules, full_marks: int) -> None:
        self.outcomes, self.rules = outcomes, rules
        maxima = {sum(i.max_score for i in o.items.values()) for o in outcomes.values() if o.result}
        self._full_marks = maxima.pop() if len(maxima) == 1 else full_marks
        people = [p for p in rules.enrolment.people if p.work or p in rules.adjustments]
        people.sort(key=lambda person: caseless(person.name))
        self.of = {person: self.shared_by([person]) for person in people}
        self.people = list(self.of.values())
        keys = dict.fromkeys(key for outcome in outcomes.values() for key in outcome.items)
        several = len({assignment for assignment, _ in keys}) > 1
        ordered = sorted(keys, key=lambda key: key[0])
        self.item_titles = {key: ".".join(key) if several else key[1] for key in ordered}

    def shared_by(self, people: Sequence[Recipient]) -> Grade:
        """Grade the first one's work, with only those changes that all of them have.

        Items are adjusted first, then lateness is charged, then the total is adjusted.
        """
        work, policy, whole = people[0].work, self.rules.policy, self.rules.whole
        outcome = self.outcomes[work] if work else Outcome("nothing to grade", "no submission")
        grade = Grade(people[0], outcome, self._full_marks)
        adjustments = self._shared_adjustments(people)
        for adjustment in adjustments:
            if adjustment.item:
                grade.adjust_item(adjustment)
        if policy and whole and grade.score is not None:
            found = {policy.lateness(person, grade.full_marks) for person in people if person.work}
            grade.charge(found.pop() if len(found) == 1 else Lateness())
        for adjustment in adjustments:
            if whole and not adjustment.item:
                grade.adjust_total(adjustment)
        return grade

    def _shared_adjustments(self, people: Sequence[Recipient]) -> list[Adjustment]:
        first, *others = (self.rules.adjustments.get(person, []) for person in people)
        counts = [Counter(adjustment.key for adjustment in own) for own in others]
        shared: list[Adjustment] = []
        # A change counts from what was set, and a person's own entry replaces their group's.
        for adjustment in sorted(
            first, key=lambda a: (ACTIONS.index(a.action), -len(a.recipients))
        ):
            earlier = sum(other.key == adjustment.key for other in shared)
            if all(count[adjustment.key] > earlier for count in counts):
                shared.append(adjustment)
        return shared

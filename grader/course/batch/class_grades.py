"""The grades of a class: each outcome, under the instructor's rules."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from grader.course.batch.folder import read_result, rewrite_reports
from grader.course.batch.layout import MEMBERS, REPORT
from grader.course.batch.outcome import ClassResults, Outcome
from grader.course.gradebook.filling import Entry, FilledCopy, Gradebook
from grader.course.roster.roster import caseless, safe_name
from grader.course.term.enrolment import Recipient
from grader.course.term.grade import Grade, Rules
from grader.errors import UsageError
from grader.report import html
from grader.result import Result
from grader.system.files import write_whole
from grader.text import listing


class Standing(NamedTuple):
    grade: Grade
    outcome: Outcome

    @property
    def folder(self) -> str:
        """That of the reports, if there are any."""
        work = self.grade.recipient.work
        return work.folder if work and self.outcome.has_grade else ""

    @property
    def status(self) -> str:
        if self.grade.score is None:
            return self.outcome.state
        return "pending" if self.grade.unmarked else "graded"

    def result(self, out: Path, public: bool = False) -> Result:
        """Return the stored result with this grade's changes."""
        stored = read_result(out / self.folder, public)
        return stored.with_changes(self.grade.changes, self.grade.max_score)


class ClassGrades:
    """`people` has all who handed in or were adjusted.

    `full_marks` is for those without a computed score.
    """

    def __init__(self, results: ClassResults, rules: Rules, full_marks: int) -> None:
        self.results, self.rules = results, rules
        maxima = {outcome.max_score for _, outcome in results.graded()}
        self._full_marks = maxima.pop() if len(maxima) == 1 else full_marks
        people = [p for p in rules.enrolment.people if p.work or p in rules.adjustments]
        people.sort(key=lambda person: caseless(person.name))
        self.of = {person: self.shared_by([person]) for person in people}
        self.people = list(self.of.values())
        self._own_pages: dict[Recipient, str] = {}

    def shared_by(self, people: Sequence[Recipient]) -> Standing:
        """Grade the first one's work, with only those changes that all of them have."""
        work = people[0].work
        outcome = self.results.of(work) if work else Outcome("nothing to grade", "no submission")
        return Standing(self.rules.grade(people, outcome.scores, self._full_marks), outcome)

    def page_of(self, standing: Standing) -> str:
        """Return the path in OUT of the report that has this person's own grade."""
        return self._own_pages.get(standing.grade.recipient, f"{standing.folder}/{REPORT}")

    def update_reports(self, out: Path) -> None:
        """Show the changes in each submission's reports. A member with more gets a page too."""
        for owners in self.rules.enrolment.owners():
            shared = self.shared_by(owners)
            if not shared.folder:
                continue
            if (shared.grade.changes, shared.grade.max_score) != shared.outcome.shown:
                rewrite_reports(out / shared.folder, shared.result(out))
            for owner in owners:
                if owner in self.of and self.of[owner].grade.changes != shared.grade.changes:
                    page = self._own_pages[owner] = f"{MEMBERS}/{safe_name(owner.label)}.html"
                    write_whole(out / page, html.render(self.of[owner].result(out)))
        current = {out / page for page in self._own_pages.values()}
        for path in {*out.glob(f"{MEMBERS}/*-????????.html")} - current:
            path.unlink()

    def fill(self, gradebook: Gradebook) -> FilledCopy:
        grades = (standing.grade for standing in self.people)
        entries = [Entry(g.recipient.label, g.recipient.row, g.total, g.max_score) for g in grades]
        return gradebook.fill(entries, self._common_assignment())

    def _common_assignment(self) -> str:
        """Empty for a total of several."""
        kinds = {outcome.assignments for _, outcome in self.results.graded()}
        if len(kinds) > 1:
            seen = listing(sorted(" + ".join(kind) for kind in kinds))
            raise UsageError(
                "the gradebook was not filled in: students handed in different assignments "
                f"({seen}). Run again with --assignment; finished students are not graded again."
            )
        names = next(iter(kinds), ())
        return names[0] if len(names) == 1 else ""

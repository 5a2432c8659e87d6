"""Writing the files about the whole class, and listing whom the instructor should look at."""

from dataclasses import dataclass
from pathlib import Path

from grader.course.batch import layout
from grader.course.batch.class_grades import ClassGrades
from grader.course.batch.class_page import class_page
from grader.course.batch.feedback import Feedback
from grader.course.batch.folder import clear_drafts
from grader.course.batch.ledger import Ledger
from grader.course.batch.mistakes import WIDESPREAD, Mistakes
from grader.course.batch.outcome import ClassResults
from grader.course.batch.progress import Notices, say, show_notices
from grader.course.batch.regrades import note_regrades, outdated_adjustments
from grader.course.batch.sheets import grades_csv, regrades_csv, write_unmarked
from grader.course.gradebook.filling import FilledCopy, Gradebook
from grader.course.roster.roster import Roster
from grader.system.files import write_whole, writing_whole
from grader.text import listing, plural, printable

_OUTDATED = "Adjustments that still apply, but may be out of date. Reword one to confirm it"


@dataclass(frozen=True)
class ClassFiles:
    name: str
    out: Path
    grades: ClassGrades
    ledger: Ledger
    show_hidden: bool

    def write(self, notices: Notices, gradebook: Gradebook | None) -> None:
        clear_drafts(self.out)
        clear_drafts(self.out / layout.MEMBERS)
        self.grades.update_reports(self.out)
        notices = notices | _on_rules(self.grades) | write_unmarked(self.grades, self.out)
        copy = None
        try:
            if gradebook and any(s.grade.score is not None for s in self.grades.people):
                copy = self.grades.fill(gradebook)
                notices |= copy.notices
        finally:
            # A gradebook that cannot be filled in costs none of the other files.
            self._write(notices, copy)

    def _write(self, notices: Notices, copy: FilledCopy | None) -> None:
        grades, out, rules = self.grades, self.out, self.grades.rules
        if rules.whole:
            notices[_OUTDATED] = outdated_adjustments(rules, grades.results, out, self.ledger)
        regrades = note_regrades(grades.results, out, self.ledger)
        mistakes, feedback = Mistakes(grades.results, out), Feedback(grades)
        notices |= feedback.notices
        written = {layout.GRADEBOOK: copy, layout.FEEDBACK: feedback.deliveries}
        notices["Left from an earlier run, and perhaps out of date"] = [
            name for name, content in written.items() if not content and (out / name).exists()
        ]
        page = class_page(self.name, grades, notices, regrades, mistakes)
        write_whole(out / layout.GRADES, grades_csv(grades))
        write_whole(out / layout.CLASS_PAGE, page)
        if copy:
            write_whole(out / layout.GRADEBOOK, copy.content)
        if regrades.ever:
            write_whole(out / layout.REGRADES, regrades_csv(regrades.ever))
        if feedback.deliveries:
            with writing_whole(out / layout.FEEDBACK) as file:
                feedback.write(file, out, self.show_hidden, copy)

        moves = [(move.is_drop, f"{student.label}: {move}") for student, move in regrades.new]
        notices |= {
            WIDESPREAD: list(map(str, mistakes.widespread())),
            "Scores that rose or stayed, with items that moved": [m for d, m in moves if not d],
            "SCORES THAT DROPPED": [move for dropped, move in moves if dropped],
        }
        show_notices(notices, rest_in=layout.CLASS_PAGE)
        self._say_written(len(feedback.deliveries), copy)
        # Last of all, so that a run which is stopped tells of the same regrades again.
        self.ledger.write(out)

    def _say_written(self, reports: int, copy: FilledCopy | None) -> None:
        out, rules = self.out, self.grades.rules
        kinds = [{change.kind for change in s.grade.changes} for s in self.grades.people]
        if rules.files.adjustments:
            say(f"Adjusted: {plural(sum(bool(own - {'late'}) for own in kinds), 'student')}")
        if rules.policy:
            say(f"Charged for lateness: {plural(sum('late' in own for own in kinds), 'student')}")
        say(f"Wrote {out / layout.GRADES} and {out / layout.CLASS_PAGE}")
        if reports:
            say(f"Wrote {out / layout.FEEDBACK}: {plural(reports, 'report')} to upload")
        if copy:
            scale = f"out of {copy.maximum}"
            scale = scale if copy.maximum else "not scaled, as the sheet gives no maximum"
            filled = f"{plural(copy.filled, 'grade')} in {copy.column!r}"
            say(f"Wrote {out / layout.GRADEBOOK}: {filled}, {scale}")


def on_submissions(results: ClassResults, roster: Roster, out: Path) -> Notices:
    def noted(*states: str) -> list[str]:
        return [f"{s.label}: {o.note}" for s, o in results if o.note and o.state in states]

    current = {student.folder for student in roster.students}
    files = [*out.glob(f"*/{layout.STAMP}"), *out.glob(f"*/{layout.HISTORY}")]
    return {
        "No grade, through a fault of the grader": noted("grader fault"),
        "No grade: nothing to grade": noted("nothing to grade"),
        "A module could not be loaded, and scores 0": noted("graded", "unchanged"),
        "Very like the assignment's own solution. The score is not changed": [
            f"{student.label}: {outcome.copied}" for student, outcome in results if outcome.copied
        ],
        "Not taken for a submission": roster.skipped,
        "Reports of students no longer in the class, kept but not counted": sorted(
            map(printable, {file.parent.name for file in files} - current)
        ),
        f"A damaged {layout.HISTORY} was set aside, with the earlier scores in it": sorted(
            printable(str(file)) for file in out.glob(f"*/{layout.DAMAGED}*{layout.HISTORY}")
        ),
    }


def _on_rules(grades: ClassGrades) -> Notices:
    people, rules = [standing.grade for standing in grades.people], grades.rules
    left_out = []
    if not rules.whole and rules.policy:
        left_out.append("the late policy")
    if not rules.whole and any(not a.item for own in rules.adjustments.values() for a in own):
        left_out.append("adjustments of the total")
    return {
        "Groups to check": rules.enrolment.doubts,
        "Due later than your deadline, by the worksheet": (
            rules.policy.due_later if rules.policy else []
        ),
        "Not charged for lateness, for want of a time": [
            f"{g.recipient.label}: {g.lateness.doubt}" for g in people if g.lateness.doubt
        ],
        "Adjustments not applied in full": [line for grade in people for line in grade.unused],
        "Left out, since --only gives no total": left_out,
        "Still to be marked by hand, and so without a total": [
            f"{grade.recipient.label}: {listing([item for _, item in grade.unmarked])}"
            for grade in people
            if grade.unmarked
        ],
    }

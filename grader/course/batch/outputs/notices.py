"""Under each heading, the names that an instructor should look at. Nobody is left out unseen."""

from __future__ import annotations

from pathlib import Path

from grader.course.batch.changes import Regrades
from grader.course.batch.class_grades import ClassGrades
from grader.course.batch.layout import HISTORY, STAMP
from grader.course.batch.results import ClassResults
from grader.course.roster.roster import Roster
from grader.text import printable

Notices = dict[str, list[str]]

WIDESPREAD = "Most fail these in the same way. Is the assignment stricter than its handout?"
OUTDATED = "Adjustments that still apply, but may be out of date. Reword one to confirm it"


def on_submissions(results: ClassResults, roster: Roster, out: Path) -> Notices:
    def noted(*states: str) -> list[str]:
        return [f"{s.label}: {o.note}" for s, o in results if o.note and o.state in states]

    current = {student.folder for student in roster.students}
    known = {file.parent.name for name in (STAMP, HISTORY) for file in out.glob(f"*/{name}")}
    return {
        "No grade, through a fault of the grader": noted("grader fault"),
        "No grade: nothing to grade": noted("nothing to grade"),
        "A module could not be loaded, and scores 0": noted("graded", "unchanged"),
        "Very like the assignment's own solution. The score is not changed": [
            f"{student.label}: {outcome.copied}" for student, outcome in results if outcome.copied
        ],
        "Not taken for a submission": roster.skipped,
        "Reports of students no longer in the class, kept but not counted": sorted(
            map(printable, known - current)
        ),
    }


def on_rules(grades: ClassGrades) -> Notices:
    people, rules = [standing.grade for standing in grades.people], grades.rules
    left_out = []
    if not grades.whole and rules.policy:
        left_out.append("the late policy")
    if not grades.whole and any(not a.item for own in rules.adjustments.values() for a in own):
        left_out.append("adjustments of the total")
    return {
        "Groups to check": rules.enrolment.doubts,
        "Not charged for lateness, for want of a time": [
            f"{g.recipient.label}: {g.lateness.doubt}" for g in people if g.lateness.doubt
        ],
        "Adjustments not applied in full": [line for grade in people for line in grade.unused],
        "Left out, since --only gives no total": left_out,
    }


def on_regrades(regrades: Regrades) -> Notices:
    return {
        "Scores that rose or stayed, with items that moved": [
            f"{student.label}: {move}" for student, move in regrades.new if not move.is_drop
        ],
        "SCORES THAT DROPPED": [
            f"{student.label}: {move}" for student, move in regrades.new if move.is_drop
        ],
    }


def not_empty(notices: Notices) -> Notices:
    return {heading: lines for heading, lines in notices.items() if lines}

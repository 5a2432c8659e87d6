"""Writing the files about the whole class, and listing whom the instructor should look at."""

from pathlib import Path

from grader.course.batch import folder
from grader.course.batch.class_page import WIDESPREAD, Mistakes, class_page
from grader.course.batch.feedback import Feedback
from grader.course.batch.ledger import Ledger, note_regrades, outdated_adjustments
from grader.course.batch.sheets import grades_csv, regrades_csv, write_unmarked
from grader.course.gradebook.gradebook import Entry, FilledCopy
from grader.course.roster.downloads import Student
from grader.course.roster.roster import safe_name
from grader.course.term.directory import Recipient
from grader.course.term.grade import ClassGrades, Outcome
from grader.errors import UsageError
from grader.report import html
from grader.report.terminal import say
from grader.system.files import write_whole, writing_whole
from grader.text import listing, plural, printable

Notices = dict[str, list[str]]
"""Under each heading, the names that an instructor should look at."""

_OUTDATED = "Adjustments that still apply, but may be out of date. Reword one to confirm it"
_MOST_NAMES = 30


def write_class_files(
    name: str, grades: ClassGrades, notices: Notices, out: Path, ledger: Ledger, show_hidden: bool
) -> None:
    folder.clear_drafts(out)
    folder.clear_drafts(out / folder.MEMBERS)
    pages = _update_reports(grades, out)
    notices = notices | _on_rules(grades) | write_unmarked(grades, out)
    copy = refusal = None
    try:
        copy = fill_gradebook(grades)
    except UsageError as error:
        refusal = error  # A gradebook that cannot be filled in costs none of the other files.
    notices |= copy.notices if copy else {}
    notices[_OUTDATED] = outdated_adjustments(grades, out, ledger) if grades.rules.whole else []
    regrades, mistakes = note_regrades(grades, out, ledger), Mistakes(grades)
    feedback = Feedback(grades, pages)
    notices |= feedback.notices
    written = {folder.GRADEBOOK: copy, folder.FEEDBACK: feedback.readers}
    notices["Left from an earlier run, and perhaps out of date"] = [
        file for file, content in written.items() if not content and (out / file).exists()
    ]
    page = class_page(name, grades, pages, notices, regrades, mistakes)
    write_whole(out / folder.GRADES, grades_csv(grades))
    write_whole(out / folder.CLASS_PAGE, page)
    if copy:
        write_whole(out / folder.GRADEBOOK, copy.content)
    if regrades.ever:
        write_whole(out / folder.REGRADES, regrades_csv(regrades.ever))
    if feedback.readers:
        with writing_whole(out / folder.FEEDBACK) as file:
            feedback.write(file, out, show_hidden, copy)

    moves = [(move.is_drop, f"{student.label}: {move}") for student, move in regrades.new]
    notices |= {
        WIDESPREAD: list(map(str, mistakes.widespread.values())),
        "Scores that rose or stayed, with items that moved": [m for drop, m in moves if not drop],
        "SCORES THAT DROPPED": [move for drop, move in moves if drop],
    }
    show_notices(notices, _MOST_NAMES)
    _say_written(grades, out, len(feedback.readers), copy)
    # Last of all, so that a run which is stopped tells of the same regrades again.
    ledger.write(out)
    if refusal:
        raise refusal


def _update_reports(grades: ClassGrades, out: Path) -> dict[Recipient, str]:
    """Show the changes in each submission's reports. A member with more gets a page too.

    Return the path in OUT of the report that has each person's own grade.
    """
    pages = {person: f"{grade.folder}/{folder.REPORT}" for person, grade in grades.of.items()}
    for owners in grades.rules.enrolment.owners.values():
        shared = grades.shared_by(owners)
        if not (stored := shared.outcome.result):
            continue
        shown = stored.adjusted.changes if stored.adjusted else []
        if (shared.changes, shared.max_score) != (shown, stored.max_score):
            folder.write_reports(out / shared.folder, folder.adjusted_result(out, shared))
        for owner in owners:
            if (own := grades.of.get(owner)) and own.changes != shared.changes:
                pages[owner] = f"{folder.MEMBERS}/{safe_name(owner.label)}.html"
                write_whole(out / pages[owner], html.render(folder.adjusted_result(out, own)))
    current = {out / page for page in pages.values()}
    for path in {*out.glob(f"{folder.MEMBERS}/*-????????.html")} - current:
        path.unlink()
    return pages


def fill_gradebook(grades: ClassGrades) -> FilledCopy | None:
    people, results = grades.people, filter(None, (o.result for o in grades.outcomes.values()))
    if not grades.rules.gradebook or all(grade.score is None for grade in people):
        return None
    kinds = {tuple(graded.name for graded in result.assignments) for result in results}
    if len(kinds) > 1:
        seen = listing(sorted(" + ".join(kind) for kind in kinds))
        raise UsageError(
            "the gradebook was not filled in: students handed in different assignments "
            f"({seen}). Run again with --assignment; finished students are not graded again."
        )
    names = next(iter(kinds), ())
    entries = [Entry(g.recipient.label, g.recipient.row, g.total, g.max_score) for g in people]
    return grades.rules.gradebook.fill(entries, names[0] if len(names) == 1 else "")


def _say_written(grades: ClassGrades, out: Path, reports: int, copy: FilledCopy | None) -> None:
    kinds = [{change.kind for change in grade.changes} for grade in grades.people]
    if grades.rules.sheets:
        say(f"Adjusted: {plural(sum(bool(own - {'late'}) for own in kinds), 'student')}")
    if grades.rules.policy:
        say(f"Charged for lateness: {plural(sum('late' in own for own in kinds), 'student')}")
    say(f"Wrote {out / folder.GRADES} and {out / folder.CLASS_PAGE}")
    if reports:
        say(f"Wrote {out / folder.FEEDBACK}: {plural(reports, 'report')} to upload")
    if copy:
        scale = f"out of {copy.maximum}"
        scale = scale if copy.maximum else "not scaled, as the sheet gives no maximum"
        filled = f"{plural(copy.filled, 'grade')} in {copy.column!r}"
        say(f"Wrote {out / folder.GRADEBOOK}: {filled}, {scale}")


def show_notices(notices: Notices, most: int | None = None) -> None:
    for heading, lines in notices.items():
        if lines:
            say(f"{heading} ({len(lines)}):")
        for line in lines[:most]:
            say(f"  - {line}")
        if most and len(lines) > most:
            say(f"  and {len(lines) - most} more: see {folder.CLASS_PAGE}")


def on_submissions(
    outcomes: dict[Student, Outcome], students: list[Student], skipped: list[str], out: Path
) -> Notices:
    def noted(*states: str) -> list[str]:
        return [f"{s.label}: {o.note}" for s, o in outcomes.items() if o.note and o.state in states]

    current = {student.folder for student in students}
    files = [*out.glob(f"*/{folder.STAMP}"), *out.glob(f"*/{folder.HISTORY}")]
    return {
        "No grade, through a fault of the grader": noted("grader fault"),
        "No grade: nothing to grade": noted("nothing to grade"),
        "A module could not be loaded, and scores 0": noted("graded", "unchanged"),
        "Very like the assignment's own solution. The score is not changed": [
            f"{s.label}: {o.copied}" for s, o in outcomes.items() if o.copied
        ],
        "Not taken for a submission": skipped,
        "Reports of students no longer in the class, kept but not counted": sorted(
            map(printable, {file.parent.name for file in files} - current)
        ),
        f"A damaged {folder.HISTORY} was set aside, with the earlier scores in it": sorted(
            printable(str(file)) for file in out.glob(f"*/{folder.DAMAGED}*{folder.HISTORY}")
        ),
    }


def _on_rules(grades: ClassGrades) -> Notices:
    people, rules = grades.people, grades.rules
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

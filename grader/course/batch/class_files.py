"""The files about the whole class, and the notices that keep anyone from being left out unseen."""

from __future__ import annotations

import os
from pathlib import Path

from grader.course.batch.class_page import class_page
from grader.course.batch.grades_csv import grades_csv
from grader.course.batch.layout import CLASS_PAGE, GRADEBOOK, GRADES, STAMP
from grader.course.batch.results import ClassResults
from grader.course.gradebook.filling import FilledCopy
from grader.course.roster.roster import Roster
from grader.errors import UsageError
from grader.system.files import write_whole
from grader.text import printable

Notices = dict[str, list[str]]


def notices_on(results: ClassResults, roster: Roster, out: Path) -> Notices:
    """Under each heading, the names that an instructor should look at."""

    def noted(*states: str) -> list[str]:
        return [f"{s.label}: {o.note}" for s, o in results if o.note and o.state in states]

    current = {student.folder for student in roster.students}
    stamped = (stamp.parent.name for stamp in out.glob(f"*/{STAMP}"))
    notices = {
        "No grade, through a fault of the grader": noted("grader fault"),
        "No grade: nothing to grade": noted("nothing to grade"),
        "A module could not be loaded, and scores 0": noted("graded", "unchanged"),
        "Not taken for a submission": roster.skipped,
        "Reports of students no longer in the class, kept but not counted": sorted(
            printable(folder) for folder in stamped if folder not in current
        ),
    }
    return {heading: lines for heading, lines in notices.items() if lines}


def write_class_files(
    path: Path, out: Path, results: ClassResults, notices: Notices, copy: FilledCopy | None
) -> None:
    name = Path(os.path.abspath(path)).name
    page = class_page(name, results, out, notices)
    files = {GRADES: grades_csv(results), CLASS_PAGE: page.encode()}
    if copy:
        files[GRADEBOOK] = copy.content
    for file, content in files.items():
        try:
            write_whole(out / file, content)
        except OSError as error:
            raise UsageError(f"{out / file} cannot be written: {error.strerror}") from None

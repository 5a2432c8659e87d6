"""The class's spreadsheets. Whatever a student or an instructor wrote stays text in them."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path

from grader.course.batch.folder import UNMARKED
from grader.course.batch.ledger import Move
from grader.course.roster.downloads import Student
from grader.course.term.adjustments import MARKS_HEADER
from grader.course.term.grade import ClassGrades, Grade, Key
from grader.report.outline import change_text
from grader.result import Score
from grader.system.files import write_whole

Cell = str | Score | None

_COLUMNS = ("student", "id", "status", "score", "max_score", "late", "folder", "note")
_REGRADE_COLUMNS = (
    "student", "id", "when", "drop", "score_before", "max_before", "score", "max_score",
    "changed", "items",
)  # fmt: skip
_MONTH = (
    "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?"
    "|oct(ober)?|nov(ember)?|dec(ember)?"
)
# What a spreadsheet would run as a formula, or turn into another number, a date or a truth.
_NOT_TEXT = re.compile(
    rf"\s*[=+\-@].*|(?![1-9]\d{{0,14}}$)\d[\d.,/:e -]*|({_MONTH})[ -]?\d{{1,4}}|true|false",
    re.S | re.I,
)
_EMPTY_ROW = re.compile(rb".*,\d+,,\r\n")
_FORMULA_AFTER_SEMICOLON = re.compile(r";(?=[\s\"]*[=+\-@])")


def grades_csv(grades: ClassGrades) -> bytes:
    """A row for every student and a column for every item. The later columns come if needed."""
    titles, people = grades.item_titles, grades.people
    extras: list[str] = []
    if any(grade.recipient.group for grade in people):
        extras += ["group"]
    if any(grade.changes or grade.unmarked for grade in people):
        extras += ["computed_score", "adjustment", "late_penalty", "reasons"]
    if any(grade.outcome.copied for grade in people):
        extras += ["flag"]
    rows = (_row(grade, titles, extras) for grade in people)
    return _csv([[*_COLUMNS, *titles.values(), *extras], *rows])


def regrades_csv(moves: list[tuple[Student, Move]]) -> bytes:
    rows: list[Sequence[Cell]] = [_REGRADE_COLUMNS]
    for student, move in sorted(moves, key=lambda pair: pair[1].when[:10]):
        opening = (student.name, student.id, move.when, "DROP" if move.is_drop else "")
        rows.append((*opening, *move.before, *move.after, move.cause, "; ".join(move.items)))
    return _csv(rows)


def write_unmarked(grades: ClassGrades, out: Path) -> dict[str, list[str]]:
    """Write the sheet of who is unmarked, beside any earlier one in which somebody has written."""
    rows: list[Sequence[Cell]] = []
    for owners in grades.rules.enrolment.owners.values():
        own = [grades.of[owner] for owner in owners if owner in grades.of]
        for key, most in {k: n for grade in own for k, n in grade.unmarked.items()}.items():
            lacking = [grade.recipient for grade in own if key in grade.unmarked]
            names = [(person.name, person.id) for person in lacking]
            if (group := lacking[0].group) and set(lacking) == set(group.members):
                names = [(group.label, "")]
            rows += [(*name, key[1], most, "", "") for name in names]
    given, unread = {path.resolve() for path in grades.rules.sheets}, []
    for number in count(1):
        path = out / (UNMARKED if number == 1 else UNMARKED.replace(".", f"-{number}."))
        if not path.exists() or _is_untouched(path):
            break
        if path.resolve() not in given:
            unread.append(str(path))
    if rows or path.exists():
        write_whole(path, _csv([MARKS_HEADER, *rows]))
    notices = {
        "To mark by hand, fill in the column `set` and run again with": [f"--adjustments {path}"],
        "Filled in, but not given as --adjustments": unread,
    }
    return notices if rows else {}


def _is_untouched(sheet: Path) -> bool:
    header, *rows = sheet.read_bytes().splitlines(keepends=True) or [b""]
    return header == _csv([MARKS_HEADER]) and all(_EMPTY_ROW.fullmatch(row) for row in rows)


def _row(grade: Grade, items: Iterable[Key], extras: list[str]) -> list[Cell]:
    cells: dict[str, Cell] = {
        "group": grade.recipient.group.name if grade.recipient.group else "",
        "computed_score": grade.computed,
        "adjustment": grade.moved_by("adjustment", "bonus"),
        "late_penalty": -grade.moved_by("late"),
        "reasons": " | ".join(map(change_text, grade.changes)),
        "flag": grade.outcome.copied,
    }
    return [
        grade.recipient.name,
        grade.recipient.id,
        grade.status,
        grade.total,
        None if grade.score is None else grade.full_marks,
        "late" if grade.lateness.is_late else "",
        grade.folder,
        grade.outcome.note,
        *map(grade.items.get, items),
        *map(cells.get, extras),
    ]


def _csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    for row in rows:
        writer.writerow(_as_text(cell) if isinstance(cell, str) else cell for cell in row)
    # Without the mark, Excel reads accented names in a legacy code page.
    return text.getvalue().encode("utf-8-sig")


def _as_text(cell: str) -> str:
    # Where the list separator is ";", a spreadsheet starts a new cell after one.
    cell = _FORMULA_AFTER_SEMICOLON.sub(";'", cell)
    return f"'{cell}" if _NOT_TEXT.fullmatch(cell) else cell

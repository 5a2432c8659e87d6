"""grades.csv: a row for every student and a column for every rubric item."""

from __future__ import annotations

import csv
import io
import re

from grader.course.batch.results import ClassResults

_COLUMNS = ("student", "id", "status", "score", "max_score", "late", "folder", "note")
_MONTH = (
    "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?"
    "|oct(ober)?|nov(ember)?|dec(ember)?"
)
# What a spreadsheet would run as a formula, or turn into another number, a date or a truth.
_NOT_TEXT = re.compile(
    rf"\s*[=+\-@].*|(?![1-9]\d{{0,14}}$)\d[\d.,/:e -]*|({_MONTH})[ -]?\d{{1,4}}|true|false",
    re.S | re.I,
)
_FORMULA_AFTER_SEMICOLON = re.compile(r";(?=[\s\"]*[=+\-@])")


def grades_csv(results: ClassResults) -> bytes:
    titles = results.item_titles()
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*_COLUMNS, *map(_as_text, titles.values())])
    for student, outcome in results:
        scores = {(mark.assignment, mark.item): mark.score for mark in outcome.marks}
        graded = outcome.has_grade
        row = [
            student.name,
            student.id,
            "graded" if graded else outcome.state,
            *((outcome.score, outcome.max_score) if graded else ("", "")),
            "late" if student.late else "",
            student.folder if graded else "",
            outcome.note,
            *(scores.get(item, "") for item in titles),
        ]
        writer.writerow(_as_text(cell) if isinstance(cell, str) else cell for cell in row)
    # Without the mark, Excel reads accented names in a legacy code page.
    return text.getvalue().encode("utf-8-sig")


def _as_text(cell: str) -> str:
    # Where the list separator is ";", a spreadsheet starts a new cell after one.
    cell = _FORMULA_AFTER_SEMICOLON.sub(";'", cell)
    return f"'{cell}" if _NOT_TEXT.fullmatch(cell) else cell

"""Filling in a copy of the instructor's gradebook."""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

from grader.course.batch.outcome import Outcome
from grader.course.batch.results import ClassResults
from grader.course.gradebook.exports import NUMBER, read_export
from grader.course.gradebook.matching import match
from grader.course.gradebook.sheet import Sheet
from grader.errors import UsageError
from grader.text import listing, printable

_DECIMALS = re.compile(r"([.,])(\d+)$")


@dataclass(frozen=True)
class FilledCopy:
    """`left_out` lists, under each reason, who got no grade in it."""

    content: bytes
    column: str
    scale: str
    filled: int
    left_out: dict[str, list[str]]


class Gradebook:
    def __init__(self, path: Path, column: str | None, assignment: str | None) -> None:
        """Says what is wrong with the file now, and not after the class has been graded."""
        self._export = read_export(Sheet(path))
        self._sheet, self._column_name = self._export.sheet, column
        if column or assignment or self._export.platform == "Moodle":
            self._maximum(self._column(assignment or ""))

    def fill(self, results: ClassResults) -> FilledCopy:
        column = self._column(_common_assignment(results))
        maximum, separator = self._maximum(column), self._separator(column)
        padded = bool(_DECIMALS.search(self._export.maximum(column)))
        rows = match([student for student, _ in results], self._export)
        cells, unmatched, ungraded, excused = {}, [], [], []
        for student, outcome in results:
            if not (person := rows.get(student.folder)):
                unmatched.append(student.label)
            elif not outcome.has_grade:
                ungraded.append(student.label)
            elif self._sheet.cell(person.row, column).upper() == "EX":
                excused.append(student.label)
            else:
                cells[person.row] = _grade(outcome, maximum, padded).replace(".", separator)
        matched = set(rows.values())
        absent = [printable(f"{p.name} ({p.id})") for p in self._export.people if p not in matched]
        left_out = {
            "Submissions that match no single row of the gradebook": unmatched,
            "Rows of the gradebook that match no single submission": absent,
            "Not graded, so left as they were in the gradebook": ungraded,
            "Excused in the gradebook, and left so": excused,
        }
        return FilledCopy(
            self._sheet.with_cells(column, cells),
            printable(self._export.header[column]),
            f"out of {maximum}" if maximum else "not scaled, as the sheet gives no maximum",
            len(cells),
            {reason: names for reason, names in left_out.items() if names},
        )

    def _column(self, assignment: str) -> int:
        if self._column_name:
            return self._export.named_column(self._column_name)
        return self._export.default_column(assignment)

    def _maximum(self, column: int) -> Decimal:
        """0 if the sheet has none."""
        text = self._export.maximum(column)
        if text and not NUMBER.fullmatch(text):
            title = self._export.header[column]
            raise self._sheet.error(f"gives {text!r}, not a number, as the maximum of {title!r}.")
        decimals = _DECIMALS.search(text)
        whole = re.sub(r"\D", "", text[: decimals.start()] if decimals else text)
        return Decimal(f"{whole or 0}.{decimals[2] if decimals else ''}")

    def _separator(self, column: int) -> str:
        """That of the maximum, or else of any number with decimals."""
        cells = (cell for row in self._sheet.rows for cell in row[column:])
        for cell in (self._export.maximum(column), *cells):
            if found := re.fullmatch(r"[\d.,]*\d([.,])\d\d?", cell):
                return found[1]
        return "," if self._sheet.delimiter == ";" else "."


def _common_assignment(results: ClassResults) -> str:
    """Empty for a total of several, which does not belong in the column of any one of them."""
    kinds = {outcome.assignments for _, outcome in results.graded()}
    if len(kinds) > 1:
        seen = listing(sorted(" + ".join(kind) for kind in kinds))
        raise UsageError(
            f"the gradebook was not filled in: students handed in different assignments ({seen}). "
            "Run again with --assignment; finished students are not graded again."
        )
    names = next(iter(kinds), ())
    return names[0] if len(names) == 1 else ""


def _grade(outcome: Outcome, maximum: Decimal, padded: bool) -> str:
    points = maximum * outcome.score / outcome.max_score if maximum else Decimal(outcome.score)
    text = str(points.quantize(Decimal("0.01"), ROUND_HALF_UP))
    return text if padded else text.rstrip("0").removesuffix(".")

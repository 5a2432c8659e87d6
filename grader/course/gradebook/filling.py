"""Filling in a copy of the instructor's gradebook."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import NamedTuple

from grader.course.gradebook.canvas import CanvasGradebook, name_heads
from grader.course.gradebook.export import Export, Person, number_in
from grader.course.gradebook.moodle import MoodleWorksheet
from grader.course.gradebook.sheet import Sheet
from grader.result import Score
from grader.text import printable

_SEPARATOR = re.compile(r"[\d.,]*\d([.,])(?:\d\d?|\d+[eE][-+]?\d+)")


class Entry(NamedTuple):
    """`person` is None if no single row is theirs, and `score` if they have no grade."""

    label: str
    person: Person | None
    score: Score | None
    max_score: int


@dataclass(frozen=True)
class FilledCopy:
    """`maximum` is 0 if the sheet has none. `notices` lists who got no grade, under each reason."""

    content: bytes
    column: str
    maximum: Decimal
    filled: int
    notices: dict[str, list[str]]


class Gradebook:
    def __init__(self, path: Path, column: str | None, assignment: str | None) -> None:
        """Says what is wrong with the file now, and not after the class has been graded."""
        self.export = _read_export(Sheet(path, "--gradebook"))
        self._sheet, self._column_name = self.export.sheet, column
        if column or assignment or self.export.platform == "Moodle":
            self._maximum(self._column(assignment or ""))

    def fill(self, entries: Iterable[Entry], assignment: str) -> FilledCopy:
        """`assignment` is empty for a total, which belongs in the column of no one assignment."""
        column = self._column(assignment)
        maximum, separator = self._maximum(column), self._separator(column)
        padded = bool(re.search(r"[.,]\d", self.export.maximum(column)))
        cells, unmatched, ungraded, excused, above, matched = {}, [], [], [], [], set()
        for label, person, score, max_score in entries:
            matched.add(person)
            if not person:
                unmatched.append(label)
            elif score is None:
                ungraded.append(label)
            elif self._sheet.cell(person.row, column).upper() == "EX":
                excused.append(label)
            else:
                points = scaled(score, max_score, maximum or Decimal(max_score), padded)
                cells[person.row] = points.replace(".", separator)
                if score > max_score and self.export.platform == "Moodle":
                    above.append(f"{label}: {points}")
        absent = [person.label for person in self.export.people if person not in matched]
        unless = ", unless one of those submissions is theirs" if unmatched else ""
        notices = {
            "Submissions that match no single row of the gradebook": unmatched,
            f"Handed in nothing{unless}": absent,
            "Not graded, so left as they were in the gradebook": ungraded,
            "Excused in the gradebook, and left so": excused,
            "Above the maximum. Moodle skips these on import, so enter them by hand": above,
            "Before you import the gradebook": list(filter(None, [self.export.obstacle])),
        }
        return FilledCopy(
            self._sheet.with_cells(column, cells),
            printable(self.export.header[column]),
            maximum,
            len(cells),
            {reason: names for reason, names in notices.items() if names},
        )

    def _column(self, assignment: str) -> int:
        if self._column_name:
            return self.export.named_column(self._column_name)
        return self.export.default_column(assignment)

    def _maximum(self, column: int) -> Decimal:
        """0 if the sheet has none."""
        text = self.export.maximum(column)
        maximum = number_in(text or "0")
        if maximum is None:
            title = self.export.header[column]
            raise self._sheet.error(f"gives {text!r}, not a number, as the maximum of {title!r}.")
        return maximum

    def _separator(self, column: int) -> str:
        """That of the maximum, or else of any number with decimals."""
        cells = (cell for row in self._sheet.rows for cell in row[column:])
        for cell in (self.export.maximum(column), *cells):
            if found := _SEPARATOR.fullmatch(cell):
                return found[1]
        return "," if self._sheet.delimiter == ";" else "."


def _read_export(sheet: Sheet) -> Export:
    """A title or a `sep=` line may stand above the header."""
    for number, row in enumerate(sheet.rows):
        if name_heads(row):
            return CanvasGradebook(sheet, number)
    wide = [number for number, row in enumerate(sheet.rows) if sum(map(bool, row)) > 2]
    if len(wide) > 1 and (moodle := MoodleWorksheet(sheet, wide[0])).people:
        return moodle
    raise sheet.error(
        "is neither a Canvas gradebook, which has the columns Student and ID, "
        "nor a Moodle grading worksheet, whose rows start like 'Participant 12'."
    )


def scaled(score: Score, max_score: int, maximum: Decimal, padded: bool = False) -> str:
    """Write the score as points out of `maximum`, to two decimals."""
    points = maximum * Decimal(str(score)) / max_score
    text = str(points.quantize(Decimal("0.01"), ROUND_HALF_UP))
    return text if padded else text.rstrip("0").removesuffix(".")

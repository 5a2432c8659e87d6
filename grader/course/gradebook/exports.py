"""Where the students, the grades and the maximum are in a Canvas or Moodle export."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass

from grader.course.gradebook.sheet import Sheet
from grader.course.roster.student import Platform
from grader.submission.outline import fold
from grader.text import listing, printable

NUMBER = re.compile(r"\d[\d.,\s']*")
_CANVAS_ASSIGNMENT = re.compile(r"(.*) \((\d+)\)", re.S)
_CANVAS_HEADS = (["student", "id"], ["lastname", "firstname", "id"])
_CANVAS_KEYS = ("id", "sisuserid", "sisloginid", "integrationid")
_PARTICIPANT = re.compile(r"[^\d@]+?(\d+)")


@dataclass(frozen=True)
class Person:
    """A student's row. `keys` is whatever a folder could be named after.

    `garbled` means that saving the sheet in a code page may have changed the name.
    """

    row: int
    id: str
    name: str
    keys: tuple[str, ...]
    garbled: bool = False


class Export(ABC):
    platform: Platform
    people: list[Person]

    def __init__(self, sheet: Sheet, header_row: int) -> None:
        self.sheet = sheet
        self.header = sheet.rows[header_row]
        self._body = [n for n in range(header_row + 1, len(sheet.rows)) if any(sheet.rows[n])]

    @abstractmethod
    def default_column(self, assignment: str) -> int:
        """`assignment` is empty if the grades are not those of one assignment."""

    @abstractmethod
    def maximum(self, column: int) -> str:
        """The column's full marks as the sheet writes them; empty if it does not say."""

    def named_column(self, name: str) -> int:
        """By its header, or by the title or the id in a Canvas header."""
        found = [n for n, title in enumerate(self.header) if title == name] or [
            n for n, title in enumerate(self.header) if fold(name) in _names_of(title)
        ]
        if len(found) != 1:
            problem = f"has {'several columns' if found else 'no column'} called {name!r}"
            raise self._choose(problem, found or self._choices())
        return found[0]

    def _choices(self) -> list[int]:
        return list(range(len(self.header)))

    def _choose(self, problem: str, columns: list[int]) -> Exception:
        titles = listing([repr(printable(self.header[n])) for n in columns], 30)
        return self.sheet.error(f"{problem}. Give --column with one of {titles}.")


def read_export(sheet: Sheet) -> Export:
    """A title or a `sep=` line may stand above the header."""
    for number, row in enumerate(sheet.rows):
        heads = [fold(cell) for cell in row if cell]
        if any(heads[: len(wanted)] == wanted for wanted in _CANVAS_HEADS):
            return _Canvas(sheet, number)
    wide = [number for number, row in enumerate(sheet.rows) if sum(map(bool, row)) > 2]
    if len(wide) > 1 and (moodle := _Moodle(sheet, wide[0])).people:
        return moodle
    raise sheet.error(
        "is neither a Canvas gradebook, which starts with the columns Student and ID, "
        "nor a Moodle grading worksheet, whose rows start like 'Participant 12'."
    )


class _Canvas(Export):
    platform: Platform = "Canvas"

    def __init__(self, sheet: Sheet, header_row: int) -> None:
        super().__init__(sheet, header_row)
        heads = [fold(title) for title in self.header]
        at = heads.index("id")
        keys = [n for n, head in enumerate(heads) if head in _CANVAS_KEYS]
        self._points_row: int | None = None
        self.people = []
        for row in self._body:
            name = ", ".join(filter(None, sheet.rows[row][:at]))
            if fold(name) == "pointspossible":
                self._points_row = row
            elif name or sheet.cell(row, at):
                turned = " ".join(reversed(name.split(",")))
                names = (name, turned, *(sheet.cell(row, n) for n in keys))
                self.people.append(Person(row, _whole(sheet.cell(row, at)), name, names))

    def default_column(self, assignment: str) -> int:
        columns, wanted = self._choices(), fold(assignment)
        if not columns:
            raise self.sheet.error("has no assignment's column, such as 'Graphs (123)'.")
        equal = [n for n in columns if wanted and wanted in _names_of(self.header[n])]
        # "week-1" is not in "Week 11", though its letters are.
        within = re.compile(rf"{re.escape(wanted)}(?!\d)")
        near = [n for n in columns if within.search(fold(self.header[n].rpartition(" (")[0]))]
        found = equal or near or columns
        if len(found) > 1:
            raise self._choose(f"has no one column for {assignment or 'the total'}", found)
        return found[0]

    def maximum(self, column: int) -> str:
        points = "" if self._points_row is None else self.sheet.cell(self._points_row, column)
        if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", points):
            raise self.sheet.error(
                f"gives {points} as Points Possible. Write it with two decimals."
            )
        return points

    def _choices(self) -> list[int]:
        return [n for n, title in enumerate(self.header) if _CANVAS_ASSIGNMENT.fullmatch(title)]


class _Moodle(Export):
    """Its headers are translated, so columns are told by their order and contents."""

    platform: Platform = "Moodle"

    def __init__(self, sheet: Sheet, header_row: int) -> None:
        super().__init__(sheet, header_row)
        at = next(n for n, title in enumerate(self.header) if title)
        self.people = []
        for row in self._body:
            if found := _PARTICIPANT.fullmatch(sheet.cell(row, at)):
                name = sheet.cell(row, at + 1)
                contacts = [
                    cell
                    for title, cell in zip(self.header, sheet.rows[row], strict=False)
                    if "@" in cell or fold(title) in ("idnumber", "username")
                ]
                keys = (found[0], name, *contacts)
                self.people.append(Person(row, found[1], name, keys, sheet.may_have_garbled(name)))

    def default_column(self, assignment: str) -> int:
        heads = [fold(title) for title in self.header]
        if "grade" in heads:
            return heads.index("grade")
        # The grade comes just before the maximum, which is the same number in every row.
        for column in reversed(range(1, len(heads))):
            maxima, grades = self._cells(column), self._cells(column - 1) - {""}
            if len(maxima) == 1 and all(map(NUMBER.fullmatch, maxima | grades)):
                return column - 1
        raise self._choose("has no column of grades before one of maximum grades", self._choices())

    def maximum(self, column: int) -> str:
        maxima = self._cells(column + 1)
        if any("\n" in cell for cell in maxima):
            raise self.sheet.error("grades on a scale. Set the assignment to points in Moodle.")
        title = "".join(self.header[column + 1 : column + 2])
        if "max" not in fold(title) and not any(map(NUMBER.fullmatch, maxima)):
            return ""
        if len(maxima) > 1:
            values = listing([repr(cell) for cell in sorted(maxima)])
            raise self.sheet.error(f"gives several maximum grades in {title!r}: {values}.")
        return maxima.pop()

    def _cells(self, column: int) -> set[str]:
        return {self.sheet.cell(person.row, column) for person in self.people}


def _names_of(title: str) -> list[str]:
    found = _CANVAS_ASSIGNMENT.fullmatch(title)
    return [fold(name) for name in (title, *(found.groups() if found else ()))]


def _whole(number: str) -> str:
    """A spreadsheet may have saved the id 1234 as 1234.0 or 1,234."""
    return re.sub(r"[.,]00?$|[.,\s']", "", number)

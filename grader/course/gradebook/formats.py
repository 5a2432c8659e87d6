"""Canvas's gradebook and Moodle's grading worksheet."""

import re
from collections import defaultdict
from functools import cached_property
from pathlib import Path

from grader.course.gradebook.gradebook import Gradebook, Person, number_in, whole_id
from grader.course.gradebook.sheet import Sheet
from grader.text import fold, listing, plain

_ASSIGNMENT = re.compile(r"(.*) \((\d+)\)", re.S)
_NAME_HEADS = (["student"], ["lastname", "firstname"])
_KEYS = ("sisuserid", "sisloginid", "integrationid")

_PARTICIPANT = re.compile(r"[^\d@]+?(\d+)")
_TIME = re.compile(r".{0,60}\d[:.]\d\d.{0,40}")
_DATED = re.compile(r"\d{4}|\d:\d\d|\d[./-]\d\d?[./-]\d")
# For columns that may not be the status. A group's name may have a year in it.
_DATED_STATUS = re.compile(r"\s-\s.*\d{4}|\d:\d\d")
_STATUS = re.compile(r"\D*\s-\s")
_NO_TIME = ("", "-")


def read_gradebook(path: Path, column_name: str | None) -> Gradebook:
    """Read either platform's export. A title or a `sep=` line may stand above the header."""
    sheet = Sheet(path, "--gradebook")
    for number, row in enumerate(sheet.rows):
        if _name_heads(row):
            return CanvasGradebook(sheet, number, column_name)
    wide = [number for number, row in enumerate(sheet.rows) if sum(map(bool, row)) > 2]
    if len(wide) > 1 and (moodle := MoodleWorksheet(sheet, wide[0], column_name)).people:
        return moodle
    raise sheet.error(
        "is neither a Canvas gradebook, which has the columns Student and ID, "
        "nor a Moodle grading worksheet, whose rows start like 'Participant 12'."
    )


def _name_heads(row: list[str]) -> list[str]:
    """The headers over a student's name. None, unless `row` is the header of a gradebook."""
    heads = set(map(fold, row))
    return next((names for names in _NAME_HEADS if heads >= {*names, "id"}), [])


class CanvasGradebook(Gradebook):
    platform = "Canvas"

    def __init__(self, sheet: Sheet, header_row: int, column_name: str | None) -> None:
        super().__init__(sheet, header_row, column_name)
        names = [self._heads.index(head) for head in _name_heads(self.header)]
        at = self._heads.index("id")
        keys = [n for n, head in enumerate(self._heads) if head in _KEYS]
        if [*names, at] != list(range(len(names) + 1)):
            self.obstacle = "Canvas wants the name and the ID first: put the columns back in order"
        self._points_row: int | None = None
        for row in self._body:
            name = ", ".join(filter(None, (sheet.cell(row, n) for n in names)))
            number = whole_id(sheet.cell(row, at))
            if fold(name) == "pointspossible":
                self._points_row = row
            elif name or number:
                turned = " ".join(reversed(name.split(",")))
                others = (whole_id(sheet.cell(row, n)) for n in keys)
                self.people.append(Person(row, number, name, (name, turned, number, *others)))

    def _default_column(self, assignment: str) -> int:
        columns, wanted = self._choices(), fold(assignment)
        if not columns:
            raise self.sheet.error("has no assignment's column, such as 'Graphs (123)'.")
        equal = [n for n in columns if wanted and wanted in self._names_of(self.header[n])]
        # "week-1" is not in "Week 11", though its letters are.
        within = re.compile(rf"{re.escape(wanted)}(?!\d)")
        near = [n for n in columns if within.search(fold(self.header[n].rpartition(" (")[0]))]
        found = equal or near or columns
        if len(found) > 1:
            raise self._choose(f"has no one column for {assignment or 'the total'}", found)
        return found[0]

    def _maximum_text(self, column: int) -> str:
        points = "" if self._points_row is None else self.sheet.cell(self._points_row, column)
        if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", points):
            raise self.sheet.error(
                f"gives {points} as Points Possible. Write it with two decimals."
            )
        return points

    def _names_of(self, title: str) -> list[str]:
        """Also the title and the id that make up an assignment's header."""
        found = _ASSIGNMENT.fullmatch(title)
        return [fold(name) for name in (title, *(found.groups() if found else ()))]

    def _choices(self) -> list[int]:
        return [n for n, title in enumerate(self.header) if _ASSIGNMENT.fullmatch(title)]


class MoodleWorksheet(Gradebook):
    """Its headers may be translated, so order and contents tell too."""

    platform = "Moodle"

    def __init__(self, sheet: Sheet, header_row: int, column_name: str | None) -> None:
        super().__init__(sheet, header_row, column_name)
        first = next(n for n, title in enumerate(self.header) if title)
        self._id_column = self._headed("identifier", first)
        self._name_column = self._headed("fullname", self._id_column + 1)
        for row in self._body:
            if found := _PARTICIPANT.fullmatch(sheet.cell(row, self._id_column)):
                name = sheet.cell(row, self._name_column)
                contacts = [
                    cell
                    for head, cell in zip(self._heads, sheet.rows[row], strict=False)
                    if "@" in cell or head in ("idnumber", "username")
                ]
                keys = (found[0], name, *contacts)
                self.people.append(Person(row, found[1], name, keys, sheet.may_have_garbled(name)))

    def _default_column(self, assignment: str) -> int:
        if self._grade_column is None:
            problem = "has no column of grades before one of maximum grades"
            raise self._choose(problem, self._choices())
        return self._grade_column

    def _maximum_text(self, column: int) -> str:
        at = column + 1
        if self._heads[column] == "grade":
            at = self._headed("maximumgrade", at)
        maxima = self._cells(at)
        if any("\n" in cell for cell in maxima):
            raise self.sheet.error("grades on a scale. Set the assignment to points in Moodle.")
        title = "".join(self.header[at : at + 1])
        if "max" not in title.lower() and all(number_in(cell) is None for cell in maxima):
            return ""
        if len(maxima) > 1:
            values = listing([repr(cell) for cell in sorted(maxima)])
            raise self.sheet.error(f"gives several maximum grades in {title!r}: {values}.")
        return maxima.pop()

    def handed_in(self, person: Person) -> str:
        cell = "" if self._time_column is None else self.sheet.cell(person.row, self._time_column)
        return "" if cell in _NO_TIME else cell

    def deadlines(self, person: Person) -> list[str]:
        """A status ends like "Extension granted until: Monday, 9 March 2026, 11:59 PM"."""
        if "status" in self._heads or "duedate" in self._heads:
            dated = _DATED.search
            columns = [n for n, head in enumerate(self._heads) if head in ("status", "duedate")]
        else:
            dated = _DATED_STATUS.search
            columns = [n for n in self._before_grade if n not in self._opening_and_cut_off]
        return list(filter(dated, (self.sheet.cell(person.row, column) for column in columns)))

    def groups(self, folders: list[str]) -> dict[str, list[Person]]:
        named = set(map(plain, folders))
        if "group" in self._heads:
            columns = [self._heads.index("group")]
        else:
            columns = self._before_grade
            named -= {plain(person.name) for person in self.people}
        for column in columns:
            if named & set(map(plain, self._cells(column))) - {""}:
                members = defaultdict(list)
                for person in self.people:
                    if group := self.sheet.cell(person.row, column):
                        members[group].append(person)
                return members
        return {}

    @cached_property
    def _grade_column(self) -> int | None:
        if "grade" in self._heads:
            return self._heads.index("grade")
        # The grade comes just before the maximum, which is the same number in every row.
        for column in reversed(range(1, len(self._heads))):
            maxima, grades = self._cells(column), self._cells(column - 1) - {""}
            if len(maxima) == 1 and None not in map(number_in, maxima | grades):
                return column - 1
        return None

    @property
    def _before_grade(self) -> list[int]:
        return list(range(self._name_column + 1, self._grade_column or 0))

    @cached_property
    def _time_column(self) -> int | None:
        """After the maximum come two columns of times: the submission's, then the grade's."""
        if "lastmodifiedsubmission" in self._heads:
            return self._heads.index("lastmodifiedsubmission")
        if self._grade_column is None or "lastmodifiedgrade" in self._heads:
            return None
        timed = [
            column
            for column in range(self._grade_column + 2, len(self._heads))
            if self._cells(column) != {""}
            and all(cell in _NO_TIME or _TIME.fullmatch(cell) for cell in self._cells(column))
        ]
        return timed[0] if len(timed) > 1 else None

    @cached_property
    def _opening_and_cut_off(self) -> tuple[int, ...]:
        """With overrides, the status is followed by three times, the due date in the middle."""
        cells = {column: self._cells(column) - {*_NO_TIME} for column in self._before_grade}
        timed = {
            column
            for column, own in cells.items()
            if all(_TIME.fullmatch(cell) and not _STATUS.match(cell) for cell in own)
        }
        middles = (n for n in sorted(timed) if cells[n] and {n - 1, n + 1} <= timed)
        return next(((n - 1, n + 1) for n in middles), ())

    def _headed(self, head: str, otherwise: int) -> int:
        return self._heads.index(head) if head in self._heads else otherwise

    def _cells(self, column: int) -> set[str]:
        return {self.sheet.cell(person.row, column) for person in self.people}

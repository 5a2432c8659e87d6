"""A Moodle grading worksheet. Its headers may be translated, so order and contents tell too."""

import re
from collections import defaultdict
from functools import cached_property

from grader.course.gradebook.export import Export, Person, number_in, plain
from grader.course.gradebook.sheet import Sheet
from grader.course.roster.student import Platform
from grader.text import listing

_PARTICIPANT = re.compile(r"[^\d@]+?(\d+)")
_TIME = re.compile(r".{0,60}\d[:.]\d\d.{0,40}")
_DATED = re.compile(r"\d{4}|\d:\d\d|\d[./-]\d\d?[./-]\d")
# For columns that may not be the status. A group's name may have a year in it.
_DATED_STATUS = re.compile(r"\s-\s.*\d{4}|\d:\d\d")
_STATUS = re.compile(r"\D*\s-\s")
_NO_TIME = ("", "-")


class MoodleWorksheet(Export):
    platform: Platform = "Moodle"

    def __init__(self, sheet: Sheet, header_row: int) -> None:
        super().__init__(sheet, header_row)
        first = next(n for n, title in enumerate(self.header) if title)
        self._id_column = self._headed("identifier", first)
        self._name_column = self._headed("fullname", self._id_column + 1)
        self.people = []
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

    def default_column(self, assignment: str) -> int:
        if self._grade_column is None:
            problem = "has no column of grades before one of maximum grades"
            raise self._choose(problem, self._choices())
        return self._grade_column

    def maximum(self, column: int) -> str:
        at = (
            self._headed("maximumgrade", column + 1)
            if self._heads[column] == "grade"
            else column + 1
        )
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

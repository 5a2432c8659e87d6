"""A Canvas gradebook."""

import re

from grader.course.gradebook.export import Export, Person, whole_id
from grader.course.gradebook.sheet import Sheet
from grader.course.roster.student import Platform
from grader.text import fold

_ASSIGNMENT = re.compile(r"(.*) \((\d+)\)", re.S)
_NAME_HEADS = (["student"], ["lastname", "firstname"])
_KEYS = ("sisuserid", "sisloginid", "integrationid")


def name_heads(row: list[str]) -> list[str]:
    """The headers over a student's name. None, unless `row` is the header of a gradebook."""
    heads = set(map(fold, row))
    return next((names for names in _NAME_HEADS if heads >= {*names, "id"}), [])


class CanvasGradebook(Export):
    platform: Platform = "Canvas"

    def __init__(self, sheet: Sheet, header_row: int) -> None:
        super().__init__(sheet, header_row)
        names = [self._heads.index(head) for head in name_heads(self.header)]
        at = self._heads.index("id")
        keys = [n for n, head in enumerate(self._heads) if head in _KEYS]
        if [*names, at] != list(range(len(names) + 1)):
            self.obstacle = "Canvas wants the name and the ID first: put the columns back in order"
        self._points_row: int | None = None
        self.people = []
        for row in self._body:
            name = ", ".join(filter(None, (sheet.cell(row, n) for n in names)))
            number = whole_id(sheet.cell(row, at))
            if fold(name) == "pointspossible":
                self._points_row = row
            elif name or number:
                turned = " ".join(reversed(name.split(",")))
                others = (whole_id(sheet.cell(row, n)) for n in keys)
                self.people.append(Person(row, number, name, (name, turned, number, *others)))

    def default_column(self, assignment: str) -> int:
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

    def maximum(self, column: int) -> str:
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

"""Where the students and grades are in a platform's export, and filling in a copy of it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from grader.course.gradebook.sheet import Sheet
from grader.course.roster.downloads import Platform
from grader.result import Score
from grader.text import fold, listing, printable

_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?[eE][-+]?\d\d?")
_PLAIN = re.compile(r"\d[\d.,\s']*")
_DECIMALS = re.compile(r"[.,](\d+)$")
_SEPARATOR = re.compile(r"[\d.,]*\d([.,])(?:\d\d?|\d+[eE][-+]?\d+)")


class Person(NamedTuple):
    """A student's row. `keys` is whatever a folder could be named after.

    `garbled` means that saving the sheet in a code page may have changed the name.
    """

    row: int
    id: str
    name: str
    keys: tuple[str, ...]
    garbled: bool = False


class Entry(NamedTuple):
    """`person` is None if no single row is theirs, and `score` if they have no grade."""

    label: str
    person: Person | None
    score: Score | None
    max_score: int


class FilledCopy(NamedTuple):
    """`maximum` is 0 if the sheet has none. `notices` lists who got no grade, under each reason."""

    content: bytes
    column: str
    maximum: Decimal
    filled: int
    notices: dict[str, list[str]]


class Gradebook(ABC):
    """`column_name` is the instructor's choice, if any.

    `obstacle` says why the platform would not take the sheet back as it stands.
    """

    platform: Platform
    obstacle = ""

    def __init__(self, sheet: Sheet, header_row: int, column_name: str | None) -> None:
        self.sheet, self._column_name = sheet, column_name
        self.people: list[Person] = []
        self.header = sheet.rows[header_row]
        self._heads = [fold(title) for title in self.header]
        self._body = [n for n in range(header_row + 1, len(sheet.rows)) if any(sheet.rows[n])]

    @abstractmethod
    def _default_column(self, assignment: str) -> int:
        """`assignment` is empty if the grades are not those of one assignment."""

    @abstractmethod
    def _maximum_text(self, column: int) -> str:
        """The column's full marks as the sheet writes them; empty if it does not say."""

    def handed_in(self, person: Person) -> str:
        """When they did, as the sheet writes it; empty if it does not say."""
        return ""

    def deadlines(self, person: Person) -> list[str]:
        """Return the cells that may hold a deadline of their own, perhaps among other words."""
        return []

    def groups(self, folders: list[str]) -> dict[str, list[Person]]:
        """The members of each group. `folders` has the names in the platform's download."""
        return {}

    def column(self, assignment: str) -> tuple[int, Decimal]:
        """Return the column to fill in, and its maximum, which is 0 if the sheet has none."""
        if name := self._column_name:
            found = [n for n, title in enumerate(self.header) if title == name] or [
                n for n, title in enumerate(self.header) if fold(name) in self._names_of(title)
            ]
            if len(found) != 1:
                problem = f"has {'several columns' if found else 'no column'} called {name!r}"
                raise self._choose(problem, found or self._choices())
        column = found[0] if name else self._default_column(assignment)
        text, title = self._maximum_text(column), self.header[column]
        if (maximum := number_in(text or "0")) is None:
            raise self.sheet.error(f"gives {text!r}, not a number, as the maximum of {title!r}.")
        return column, maximum

    def fill(self, entries: Iterable[Entry], assignment: str) -> FilledCopy:
        """`assignment` is empty for a total, which belongs in the column of no one assignment."""
        column, maximum = self.column(assignment)
        separator = self._separator(column)
        padded = bool(re.search(r"[.,]\d", self._maximum_text(column)))
        cells, unmatched, ungraded, excused, above, matched = {}, [], [], [], [], set()
        for label, person, score, max_score in entries:
            matched.add(person)
            if not person:
                unmatched.append(label)
            elif score is None:
                ungraded.append(label)
            elif self.sheet.cell(person.row, column).upper() == "EX":
                excused.append(label)
            else:
                points = scaled(score, max_score, maximum or Decimal(max_score), padded)
                cells[person.row] = points.replace(".", separator)
                if score > max_score and self.platform == "Moodle":
                    above.append(f"{label}: {points}")
        absent = [printable(f"{p.name} ({p.id})") for p in self.people if p not in matched]
        unless = ", unless one of those submissions is theirs" if unmatched else ""
        notices = {
            "Submissions that match no single row of the gradebook": unmatched,
            f"Handed in nothing{unless}": absent,
            "Not graded, so left as they were in the gradebook": ungraded,
            "Excused in the gradebook, and left so": excused,
            "Above the maximum. Moodle skips these on import, so enter them by hand": above,
            "Before you import the gradebook": list(filter(None, [self.obstacle])),
        }
        content = self.sheet.with_cells(column, cells)
        return FilledCopy(content, printable(self.header[column]), maximum, len(cells), notices)

    def _separator(self, column: int) -> str:
        """That of the maximum, or else of any number with decimals."""
        cells = (cell for row in self.sheet.rows for cell in row[column:])
        for cell in (self._maximum_text(column), *cells):
            if found := _SEPARATOR.fullmatch(cell):
                return found[1]
        return "," if self.sheet.delimiter == ";" else "."

    def _names_of(self, title: str) -> list[str]:
        return [fold(title)]

    def _choices(self) -> list[int]:
        return list(range(len(self.header)))

    def _choose(self, problem: str, columns: list[int]) -> Exception:
        titles = listing([repr(printable(self.header[n])) for n in columns], 30)
        return self.sheet.error(f"{problem}. Give --column with one of {titles}.")


def number_in(cell: str) -> Decimal | None:
    """With a decimal point or comma, separators of thousands, or an exponent."""
    if _SCIENTIFIC.fullmatch(cell):
        return Decimal(f"{Decimal(cell.replace(',', '.')):f}")
    if not _PLAIN.fullmatch(cell):
        return None
    decimals = _DECIMALS.search(cell)
    whole = re.sub(r"\D", "", cell[: decimals.start()] if decimals else cell)
    return Decimal(f"{whole}.{decimals[1] if decimals else ''}")


def whole_id(cell: str) -> str:
    """A spreadsheet may have saved the id 1234 as 1234.0, 1,234 or 1.234E+03."""
    if _SCIENTIFIC.fullmatch(cell):
        number = Decimal(cell.replace(",", "."))
        # 1.2E+03 has lost digits, and could be anybody.
        is_exact = number.adjusted() < len(number.as_tuple().digits)
        return str(int(number)) if is_exact and number == int(number) else cell
    return re.sub(r"[.,]00?$|[.,\s']", "", cell) if _PLAIN.fullmatch(cell) else cell


def scaled(score: Score, max_score: int, maximum: Decimal, padded: bool = False) -> str:
    """Write the score as points out of `maximum`, to two decimals."""
    points = maximum * Decimal(str(score)) / max_score
    text = str(points.quantize(Decimal("0.01"), ROUND_HALF_UP))
    return text if padded else text.rstrip("0").removesuffix(".")

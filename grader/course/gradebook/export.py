"""Where the students and grades are in a platform's export, and which row is whose."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from grader.course.gradebook.sheet import Sheet
from grader.course.roster.student import Platform, Student
from grader.text import fold, listing, printable

_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?[eE][-+]?\d\d?")
_PLAIN = re.compile(r"\d[\d.,\s']*")
_DECIMALS = re.compile(r"[.,](\d+)$")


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

    @property
    def label(self) -> str:
        return printable(f"{self.name} ({self.id})")

    def could_be_called(self, name: str) -> bool:
        """Say whether a name is made of their own names alone. Canvas joins them in file names."""
        rest, words = plain(name), {word for key in self.keys for word in _words(key)}
        for word in sorted(sorted(words), key=len, reverse=True):
            rest = rest.replace(word, "")
        return rest in ("", "student")  # An anonymous download has no names.


class Export(ABC):
    """`obstacle` says why the platform would not take the sheet back as it stands."""

    platform: Platform
    people: list[Person]
    obstacle = ""

    def __init__(self, sheet: Sheet, header_row: int) -> None:
        self.sheet = sheet
        self.header = sheet.rows[header_row]
        self._heads = [fold(title) for title in self.header]
        self._body = [n for n in range(header_row + 1, len(sheet.rows)) if any(sheet.rows[n])]

    @abstractmethod
    def default_column(self, assignment: str) -> int:
        """`assignment` is empty if the grades are not those of one assignment."""

    @abstractmethod
    def maximum(self, column: int) -> str:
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

    def named_column(self, name: str) -> int:
        found = [n for n, title in enumerate(self.header) if title == name] or [
            n for n, title in enumerate(self.header) if fold(name) in self._names_of(title)
        ]
        if len(found) != 1:
            problem = f"has {'several columns' if found else 'no column'} called {name!r}"
            raise self._choose(problem, found or self._choices())
        return found[0]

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


def match(students: Sequence[Student], export: Export) -> dict[str, Person]:
    """Find the row of each student, by the student's folder. In doubt, pair nobody."""
    by_id: dict[str, list[Person]] = defaultdict(list)
    by_key: dict[str, set[Person]] = defaultdict(set)
    for person in export.people:
        by_id[person.id].append(person)
        for key in person.keys:
            for form in {plain(key), plain(key.partition("@")[0])} - {""}:
                by_key[form].add(person)
    prefix = repository_prefix([student.name for student in students])
    pairs = {}
    for student in students:
        if student.platform == export.platform:
            found = [p for p in by_id[student.id] if student.id and _is_believable(student, p)]
        else:
            names: tuple[str, ...] = (student.name, student.name.removeprefix(prefix))
            if student.platform == "Gradescope":
                names = (*student.other_names, student.id, *names)
            found = list(next(filter(None, (by_key[plain(name)] for name in names)), ()))
            # One platform's id may be another's for somebody else.
            found = [p for p in found if p.id != student.id or _share_a_name(student, p)]
        if len(found) == 1:
            pairs[student.folder] = found[0]
    claims = Counter(pairs.values())
    return {folder: person for folder, person in pairs.items() if claims[person] == 1}


def _is_believable(student: Student, person: Person) -> bool:
    """Moodle names a group's folder with the group's id, which some participant may have too."""
    if student.platform != "Moodle":
        return True
    if person.garbled and not any(word.isascii() for word in student.name.split()):
        return True
    return _share_a_name(student, person)


def _share_a_name(student: Student, person: Person) -> bool:
    words = set(_words(student.name))
    return any(words & set(_words(key)) for key in person.keys)


def repository_prefix(names: list[str]) -> str:
    """Cloned classroom repositories are called `<assignment>-<login>`. Strays may lie beside."""
    counts = Counter(name[: dash.end()] for name in names for dash in re.finditer("-", name))
    shared = (prefix for prefix, count in counts.items() if count > max(len(names) / 2, 1))
    return max(shared, key=len, default="")


def _words(name: str) -> list[str]:
    bare = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", bare.casefold())


def plain(name: str) -> str:
    """Drop a name's case, accents and punctuation."""
    return "".join(_words(name))

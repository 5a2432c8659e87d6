"""A file that an instructor keeps as YAML or in a spreadsheet, as nodes that know their lines."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple

from grader.course.gradebook.sheet import Sheet
from grader.documents.document import Documents, shown, warn_of_code_page
from grader.documents.node import Node, located
from grader.errors import UsageError, suggest
from grader.result import Score, rounded
from grader.text import fold, listing

STUDENT = ("student", "group", "name", "id")

_SIGNS = str.maketrans("\u2212\u2013", "--")
# Three decimals are left out: 1.000 is one point, or a thousand.
_POINTS = re.compile(r"\d{1,6}(\.(\d{1,2}|\d{4,}))?|\.\d{1,2}|\d(\.\d+)?[eE][-+]?0?\d")


class Row(NamedTuple):
    """The cells that are not empty: those that name the student, and the rest by column."""

    names: list[Node]
    cells: dict[str, Node]


def is_yaml(path: Path) -> bool:
    return path.name.lower().removesuffix(".txt").endswith((".yaml", ".yml"))


def read_yaml(path: Path, option: str) -> Node:
    if not path.exists():
        raise UsageError(f"{option} {path}: no such file")
    return Documents().read(path)


def read_rows(
    path: Path,
    option: str,
    columns: Mapping[str, Collection[str]],
    required: Collection[str],
    rare: Collection[str] = (),
) -> list[Row]:
    """Read a sheet of students. `columns` gives the headers that each may have, the best first.

    Another column is refused if it could be one that is lacking, the `rare` ones aside.
    """
    sheet = Sheet(path, option, strict=True)
    header_row, places = _header(sheet, columns, required, rare)
    if sheet.is_code_page:
        warn_of_code_page(shown(path))
    header, rows = sheet.rows[header_row], []
    for cells, line in list(zip(sheet.rows, sheet.lines, strict=True))[header_row + 1 :]:
        if cells == header:
            continue
        if any(cells[len(header) :]):
            fix = f"Put text that holds {sheet.delimiter!r} in quotes."
            raise located(shown(path), line, f"This row has more cells than the header. {fix}")
        nodes = {
            at: Node(shown(path), line, unicodedata.normalize("NFC", cell))
            for at, cell in enumerate(cells)
            if cell
        }
        names = [nodes[at] for at in places["student"] if at in nodes]
        rest = {c: nodes[at] for c, (at, *_) in places.items() if at in nodes and c != "student"}
        if rest and not names:
            raise located(shown(path), line, "This row names no student. Add one, or remove it.")
        if names:
            rows.append(Row(names, rest))
    return rows


def _header(
    sheet: Sheet,
    columns: Mapping[str, Collection[str]],
    required: Collection[str],
    rare: Collection[str],
) -> tuple[int, dict[str, list[int]]]:
    """Find the header, which a title may stand above, and the places of each column."""
    file, usual = shown(sheet.path), [column for column in columns if column not in rare]
    for number, (cells, line) in enumerate(zip(sheet.rows, sheet.lines, strict=True)):
        heads = [fold(cell) for cell in cells]
        places = {}
        for column, names in columns.items():
            if found := [name for name in dict.fromkeys(map(fold, names)) if name in heads]:
                if heads.count(found[0]) > 1:
                    raise located(file, line, f"Two columns are called {found[0]!r}. Keep one.")
                places[column] = list(map(heads.index, found if column == "student" else found[:1]))
        if len(places) < 2:
            continue
        lacking = [column for column in usual if column not in places]
        for at, title in enumerate(cells):
            is_used = any(sheet.cell(row, at) for row in range(number + 1, len(sheet.rows)))
            if lacking and is_used and not any(at in found for found in places.values()):
                near = suggest(title.lower(), [c for c in columns if c not in places])
                fix = f"To keep columns of your own, have all of {listing(usual, 9)}."
                raise located(file, line, f"Unknown column {title!r}. {near} {fix}")
        if absent := [column for column in required if column in lacking]:
            raise located(file, line, f"The header needs the column {absent[0]!r}. Add it.")
        return number, places
    raise located(file, 1, f"No row is the header. Start with: {','.join(usual)}")


def points_in(node: Node) -> Score:
    """Read points as people and spreadsheets write them: `+5`, `'+5`, `7.5`, `7,50`, `7.5E+00`."""
    text = node.text("a number of points").strip().removeprefix("'").translate(_SIGNS)
    digits = (text[1:].strip() if text.startswith(("+", "-")) else text).replace(",", ".")
    if not _POINTS.fullmatch(digits) or abs(rounded(float(digits)) - float(digits)) > 1e-9:
        raise node.unexpected("points with at most two decimals", "Write them like 5, -5 or 7.5.")
    return rounded(-float(digits) if text.startswith("-") else float(digits))

"""A Jupyter notebook as one Python file, and the way back from its lines to the cells."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from dataclasses import dataclass

import msgspec

from grader.languages.python.cell_code import is_scrap, plain_python
from grader.languages.python.language import PYTHON
from grader.result import AssignmentResult
from grader.submission.entry import Refused
from grader.text import unix_lines

# What Jupyter gives every notebook without an import.
_FIRST_LINE = "display = print"


class _Cell(msgspec.Struct):
    cell_type: str
    source: str | list[str] = ""


class _Kernel(msgspec.Struct):
    language: str | None = None


class _Metadata(msgspec.Struct):
    kernelspec: _Kernel | None = None


class _File(msgspec.Struct):
    cells: list[_Cell]
    metadata: _Metadata | None = None


def without_outputs(data: bytes) -> bytes:
    """As JSON: an unusual encoding's name, then the text of each cell, or "" if it is no code."""
    text, encoding = PYTHON.decode(data)
    try:
        # Unlike msgspec, json takes the NaN that a plot may leave in an output.
        file = msgspec.convert(json.loads(text), _File)
    except (ValueError, RecursionError, msgspec.ValidationError):
        raise Refused("is damaged, or is not a notebook of Jupyter's format 4") from None
    kernel = file.metadata.kernelspec if file.metadata else None
    if kernel and kernel.language and not kernel.language.lower().startswith("python"):
        raise Refused(f"is a notebook in {kernel.language}, not in Python")
    cells = ["".join(cell.source) if cell.cell_type == "code" else "" for cell in file.cells]
    return json.dumps([encoding, *cells], ensure_ascii=False).encode(errors="replace")


@dataclass(frozen=True)
class Notebook:
    """`starts` has the line of `text` at which each cell begins. `scraps` are left out.

    Cells are numbered from 1, and text cells count.
    """

    path: str
    text: str
    starts: tuple[int, ...]
    scraps: tuple[int, ...]
    encoding: str

    @classmethod
    def of(cls, path: str, data: bytes) -> Notebook:
        """`data` comes from `without_outputs`."""
        encoding, *cells = json.loads(data)
        lines, starts, scraps = [_FIRST_LINE], [], []
        for number, cell in enumerate(cells, 1):
            starts.append(len(lines) + 1)
            code = plain_python(unix_lines(cell)) if cell else ""
            if code and is_scrap(code):
                scraps.append(number)
            elif code:
                lines += code.split("\n")
        return cls(path, "\n".join(lines) + "\n", tuple(starts), tuple(scraps), encoding)

    @property
    def python_path(self) -> str:
        """The name under which `text` is graded. No report shows it."""
        return f"{self.path}.py"

    def place(self, line: int) -> tuple[int, int]:
        """The cell that holds this line of `text`, and the line in it; else (0, 0)."""
        cell = bisect_right(self.starts, line)
        return (cell, line - self.starts[cell - 1] + 1) if cell else (0, 0)

    def show_cells_in(self, result: AssignmentResult) -> None:
        """Turn the places in a finished result into those that the student sees."""
        result.file = self._worded(result.file)
        result.warnings = [self._worded(warning) for warning in result.warnings]
        ours = ("", self.python_path)
        for item in result.items:
            item.note = self._worded(item.note, not item.failure or item.failure.file in ours)
        for failure in result.failures:
            failure.message = self._worded(failure.message, failure.file in ours)
            failure.hint = self._worded(failure.hint, failure.file in ours)
            if failure.file == self.python_path:
                failure.file, (failure.cell, failure.line) = self.path, self.place(failure.line)

    def _worded(self, text: str, is_here: bool = False) -> str:
        """With `is_here`, a bare "line 12" is one of the notebook's too."""

        def place(found: re.Match[str]) -> str:
            file = self.path if found["file"] else ""
            cell, line = self.place(int(found["after_file"] or found["bare"] or 0))
            if not cell or not (file or is_here):
                return file or found[0]
            return ", ".join(filter(None, [file, f"cell {cell}", f"line {line}"]))

        with_file = rf"(?P<file>{re.escape(self.python_path)})(?::(?P<after_file>\d{{1,9}}))?"
        return re.sub(rf"{with_file}|\b[Ll]ine (?P<bare>\d{{1,9}})\b", place, text)

"""A CSV file as a spreadsheet saved it, in which cells change and every other byte stays."""

import codecs
import csv
import io
import re
from pathlib import Path

from grader.errors import UsageError
from grader.submission import limits
from grader.submission.entry import cannot_read
from grader.text import decode

_MOST_BYTES = 50 * limits.MB
_DELIMITERS = ",;\t|"
_QUOTED = re.compile(r'"[^"]*"')
# Spaces after a closing quote, and the Ctrl-Z with which DOS ends a file.
_PADDING = re.compile(r'(?<=[^"]") +(?=[,;\t|\r\n]|$)|\x1a$')
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Sheet:
    """`rows` holds each cell's text without the spaces around it, and `lines` where rows start.

    `option` opens every error. With `strict`, a quote that is never closed is one.
    """

    def __init__(self, path: Path, option: str, strict: bool = False) -> None:
        self.path, self._option = path, option
        self.rows: list[list[str]] = []
        self.lines: list[int] = []
        self._records: list[str] = []
        data = self._read()
        self._codec = _exact_codec(data)
        try:
            text = data.decode(self._codec, "surrogateescape")
            self._mark = "\ufeff" if text.startswith("\ufeff") else ""
            lines = io.StringIO(text.removeprefix("\ufeff"), newline="").readlines()
            # Quoted cells say nothing of the delimiter, and Moodle's may hold a whole program.
            head = _QUOTED.sub("", text).splitlines()[:20]
            self.delimiter = max(_DELIMITERS, key=lambda delimiter: _fit(head, delimiter))
            self._split(lines, strict)
        except csv.Error as error:
            fix = f"Check the quotes from line {len(''.join(self._records).splitlines()) + 1} on."
            raise self.error(f"is not a readable CSV file ({error}). {fix}") from None
        except UnicodeError as error:
            raise self.error(f"is not a readable CSV file ({error})") from None

    def error(self, problem: str) -> UsageError:
        return UsageError(f"{self._option} {self.path} {problem}")

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    @property
    def is_code_page(self) -> bool:
        return self._codec == "cp1252"

    def may_have_garbled(self, text: str) -> bool:
        """A code page has "?" for what it lacks, and which one it was is only our guess."""
        return "?" in text or (self.is_code_page and not text.isascii())

    def with_cells(self, column: int, values: dict[int, str]) -> bytes:
        """The file with `column` set in each row of `values`."""
        records = list(self._records)
        for row, value in values.items():
            records[row] = self._with_cell(row, column, value)
        return (self._mark + "".join(records)).encode(self._codec, "surrogateescape")

    def _read(self) -> bytes:
        try:
            with self.path.open("rb") as file:
                data = file.read(_MOST_BYTES + 1)
        except OSError as error:
            raise self.error(cannot_read(error)) from None
        if len(data) > _MOST_BYTES:
            raise self.error(limits.over(_MOST_BYTES))
        if data.startswith(_WORKBOOK_MARKS):
            raise self.error("is a workbook or a zip. Save the sheet as CSV.")
        return data

    def _split(self, lines: list[str], strict: bool) -> None:
        if strict:
            lines = [_PADDING.sub("", line) for line in lines]
        csv.field_size_limit(_MOST_BYTES)
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=strict)
        start = 0
        for row in reader:
            self.rows.append([cell.strip() for cell in row])
            self._records.append("".join(lines[start : reader.line_num]))
            self.lines.append(start + 1)
            start = reader.line_num

    def _with_cell(self, row: int, column: int, value: str) -> str:
        record = self._records[row].rstrip("\r\n")
        ending = self._records[row][len(record) :]
        record += self.delimiter * (column + 1 - len(self.rows[row]))
        delimiter = re.escape(self.delimiter)
        cell = re.compile(rf'(?: *"[^"]*(?:""[^"]*)*")?[^{delimiter}]*')
        start = end = -1
        for _ in range(column + 1):
            found = cell.match(record, end + 1)
            assert found
            start, end = found.span()
        if self.delimiter in value or record.startswith('"', start):
            value = f'"{value}"'
        return record[:start] + value + record[end:] + ending


def _fit(lines: list[str], delimiter: str) -> int:
    """The right delimiter makes several rows equally wide, and wide."""
    counts = [line.count(delimiter) for line in lines]
    return max((count * counts.count(count) for count in counts), default=0)


def _exact_codec(data: bytes) -> str:
    """One that keeps the byte order, and shows a byte-order mark as a character."""
    codec = decode(data)[1]
    if codec in ("utf-16", "utf-32"):
        return f"{codec}-le" if data.startswith(codecs.BOM_UTF16_LE) else f"{codec}-be"
    if codec == "cp1252":
        # A stray byte in UTF-8 must not garble every accent. A code page seldom spells one.
        accents = [char for char in data.decode(errors="replace") if not char.isascii()]
        if 3 * accents.count("\ufffd") <= len(accents):
            return "utf-8"
    return codec.removesuffix("-sig")

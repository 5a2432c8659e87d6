"""A value in an assignment file, which knows its line and is read as whatever its place asks for.

YAML would guess a type from the spelling, and turn a trace named `no` into False. Here a scalar
stays text until the loader says what it wants.
"""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from grader.errors import UsageError, suggest
from grader.text import printable

MAX_INTEGER = 2**63 - 1
MAX_NAME = 200
MAX_TEXT = 2_000
SPACE_AFTER_COLON = "Write 'key: value', with a space after the colon."

_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]*)")
_DECIMAL = re.compile(r"[-+]?((0|[1-9][0-9]*)\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NOT_FINITE = re.compile(r"[-+]?\.(inf|nan)", re.IGNORECASE)
_NULL = ("", "~", "null", "Null", "NULL")
_TRUTH = {"true": True, "false": False}
_FLAGS = _TRUTH | {"yes": True, "no": False, "on": True, "off": False}


def located(file: str, line: int, problem: str) -> UsageError:
    return UsageError(printable(f"{file}:{line}: {problem}", limit=2_000))


@dataclass(eq=False, slots=True)
class Node:
    """A mapping holds each key's node beside its value, since the two may be lines apart."""

    file: str
    line: int
    value: str | list[Node] | dict[str, tuple[Node, Node]]
    quoted: bool = False
    braced: bool = False

    @property
    def folder(self) -> Path:
        """Return the folder from which a path in this value is seen."""
        return Path(self.file).absolute().parent

    def error(self, problem: str) -> UsageError:
        return located(self.file, self.line, problem)

    def unexpected(self, wanted: str, fix: str = "") -> UsageError:
        return self.error(f"Expected {wanted}, but found {self}. {fix}".rstrip())

    def __str__(self) -> str:
        if isinstance(self.value, str):
            shown = repr(printable(self.value, limit=60))
            return f"the quoted text {shown}" if self.quoted else shown if self.value else "nothing"
        return "a list" if isinstance(self.value, list) else "a mapping"

    @property
    def _bare(self) -> str | None:
        """The spelling of a scalar that is not in quotes."""
        return self.value if isinstance(self.value, str) and not self.quoted else None

    @property
    def is_blank(self) -> bool:
        return self._bare == ""

    @property
    def is_null(self) -> bool:
        return self._bare in _NULL

    @property
    def is_flag(self) -> bool:
        return (self._bare or "").lower() in _FLAGS

    def text(self, wanted: str = "text", longest: int = MAX_TEXT) -> str:
        if not isinstance(self.value, str):
            raise self.unexpected(wanted, "Text with a colon or brackets in it goes in quotes.")
        if len(self.value) > longest:
            raise self.error(f"This is longer than {longest:,} characters. Shorten it.")
        return self.value

    def name(self, wanted: str = "a name") -> str:
        name = self.text(wanted, MAX_NAME).strip()
        if not name or printable(name) != name:
            raise self.unexpected(wanted, "Write it as one line of text.")
        return name

    def sentences(self) -> str:
        """Text that may be wrapped over several lines of the file, as one line."""
        return "" if self.is_null else printable(" ".join(self.text().split()), MAX_TEXT)

    def choice(self, known: Collection[str], what: str) -> str:
        name = self.name(f"the name of one {what}")
        if name not in known:
            raise self.error(f"Unknown {what} {name!r}. {suggest(name, known)}")
        return name

    def flag(self) -> bool:
        if not self.is_flag:
            raise self.unexpected("true or false")
        return _FLAGS[self.text().lower()]

    def integer(self, wanted: str, low: int = -MAX_INTEGER, high: int = MAX_INTEGER) -> int:
        if not _INTEGER.fullmatch(self._bare or ""):
            raise self.unexpected(wanted, "Write a whole number, with no quotes or leading zeros.")
        return int(self._within(int(self.text(longest=MAX_NAME)), wanted, low, high))

    def number(self, wanted: str, low: float, high: float) -> float:
        if not (_INTEGER.fullmatch(self._bare or "") or _DECIMAL.fullmatch(self._bare or "")):
            raise self.unexpected(wanted, "Write a number such as 2 or 0.5, with no unit.")
        return self._within(float(self.text()), wanted, low, high)

    def _within(self, number: float, wanted: str, low: float, high: float) -> float:
        if not low <= number <= high:
            raise self.unexpected(f"{wanted} from {low:,} to {high:,}")
        return number

    def element(self) -> str | int | float | bool | None:
        """A number, truth value or null only if plainly one: `no`, `1e3` and `007` are text."""
        text = self.text("an element (text, a number, true, false or null)", MAX_NAME)
        if self.quoted:
            return text
        if self.is_null:
            return None
        if _INTEGER.fullmatch(text):
            return self.integer("a number")
        if _DECIMAL.fullmatch(text) and math.isfinite(float(text)):
            return float(text)
        if _DECIMAL.fullmatch(text) or _NOT_FINITE.fullmatch(text):
            raise self.unexpected("a finite number", "If you mean text, put it in quotes.")
        return _TRUTH.get(text.lower(), text)

    def items(self, wanted: str) -> list[Node]:
        if self.is_null:
            return []
        if not isinstance(self.value, list):
            raise self.unexpected(f"a list of {wanted}", "Start each entry with '- ', or use [ ].")
        return self.value

    def one_or_more(self) -> list[Node]:
        """A list, whose brackets may be left out around a single entry."""
        return self.value if isinstance(self.value, list) else [] if self.is_blank else [self]

    def pairs(self, wanted: str) -> list[tuple[Node, Node]]:
        if self.is_null:
            return []
        if isinstance(self.value, list):
            raise self.unexpected(wanted, "Write each as 'key: value', with no '- ' before it.")
        if isinstance(self.value, str):
            raise self.unexpected(wanted, SPACE_AFTER_COLON)
        return list(self.value.values())

    def check_commas(self, known: Collection[str]) -> None:
        """Between braces, YAML takes whatever follows a comma for another key."""
        for key, value in self.pairs("a mapping") if self.braced else ():
            if value.is_blank and key.value not in known:
                raise key.error(
                    f"{key} is read as a key with no value. Put text that holds a comma in quotes, "
                    "several arguments in [ ], and a space after each colon."
                )

    def fields(
        self, wanted: str, known: Collection[str], required: Collection[str] = ()
    ) -> dict[str, Node]:
        self.check_commas(known)
        fields = {key.choice(known, "key"): value for key, value in self.pairs(wanted)}
        for key in required:
            if key not in fields:
                raise self.error(f"{wanted.capitalize()} needs {key!r}. Add that key.")
        return fields

    def check_version(self, known: int) -> None:
        """Check this before all else: a later format's keys are not typing mistakes."""
        if (node := self.get("version")) and (version := node.integer("a version")) != known:
            fix = "Install a newer grader, or write" if version > known else "Write"
            raise node.error(
                f"This grader reads version {known} of the format, not version {version}. "
                f"{fix} 'version: {known}'."
            )

    def get(self, key: str) -> Node | None:
        return self.value[key][1] if isinstance(self.value, dict) and key in self.value else None

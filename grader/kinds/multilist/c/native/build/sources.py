"""The builder's copy of the submission: searching its text, and adding to it. No line moves."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from grader.kinds.multilist.c.native.build.objects import SOURCES

_PROSE = re.compile(r"""//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:\\.|[^"\n])*"?|'(?:\\.|[^'\n])*'?""", re.S)
_INCLUDED = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^\n">]+)', re.M)
_MACRO = re.compile(r"^[ \t]*#[ \t]*define[ \t]+(\w+)(\([^()]*\)|[ \t]+\w+[ \t]*$)", re.M)
_BODY = re.compile(r"\b(\w+)\s*(\([^(){};]*\))\s*\{")
_HEAD = re.compile(r"\b(\w+)[ \t]*(\()")


class Mention(NamedTuple):
    """`rest` is what follows the name: its parameters, or the word that a macro stands for."""

    file: str
    line: int
    rest: str


class Sources:
    """Only the solution's file and the headers that it reaches are searched."""

    def __init__(self, files: dict[str, str], main: str) -> None:
        self.files, self._main = files, main
        for path, text in files.items():
            with suppress(FileExistsError, NotADirectoryError, IsADirectoryError):  # An odd zip.
                Path(SOURCES, path).parent.mkdir(parents=True, exist_ok=True)
                self.write(path, text)

    def write(self, path: str, text: str) -> None:
        self.files[path] = text
        Path(SOURCES, path).write_text(text + "\n", encoding="utf-8", errors="replace")

    def insert(self, path: str, line: int, column: int, code: str) -> None:
        """Put a statement before the closing brace at that place, if there is one."""
        lines = self.files[path].split("\n")
        text = lines[line - 1] if line <= len(lines) else ""
        if text[column - 1 : column] == "}":
            lines[line - 1] = text[: column - 1] + code + text[column - 1 :]
            self.write(path, "\n".join(lines))

    @cached_property
    def macros(self) -> dict[str, Mention]:
        return dict(self._mentions(_MACRO))

    @cached_property
    def heads(self) -> dict[str, Mention]:
        """Each function that is named: at its body, even under `#if 0`, else at its declaration."""
        return dict([*self._mentions(_HEAD), *self._mentions(_BODY)])

    def _mentions(self, pattern: re.Pattern[str]) -> Iterator[tuple[str, Mention]]:
        for path, code in self._code.items():
            line, start = 1, 0
            for found in pattern.finditer(code):
                line, start = line + code.count("\n", start, found.start(1)), found.start(1)
                yield found[1], Mention(path, line, found[2].strip())

    @cached_property
    def _code(self) -> dict[str, str]:
        reached = [self._main]
        for path in reached:
            for name in _INCLUDED.findall(self.files[path]):
                beside = posixpath.normpath(posixpath.join(posixpath.dirname(path), name))
                elsewhere = (other for other in self.files if f"/{other}".endswith(f"/{name}"))
                header = beside if beside in self.files else next(elsewhere, path)
                reached += [header] * (header not in reached)
        return {path: _PROSE.sub(_blank, self.files[path]) for path in reached}


def _blank(prose: re.Match[str]) -> str:
    return " " + "\n" * prose[0].count("\n")

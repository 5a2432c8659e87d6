"""The builder's copy of the submission: searching its text, and adding to it. No line moves."""

import json
import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from grader.languages.c.functions import BODY, bodies_in, without_prose
from grader.languages.c.objects import SOURCES

_INCLUDED = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^\n">]+)', re.M)
_MACRO = re.compile(r"^[ \t]*#[ \t]*define[ \t]+(\w+)(\([^()]*\)|[ \t]+\w+[ \t]*$)", re.M)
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

    def prototype(self, name: str) -> str:
        """The heading that declares the function, after a #line for its place. May be empty."""
        pattern = re.compile(rf"^[ \t]*(\w[\w \t*]*?[\s*]{name}\s*\([^(){{}};]*\))\s*;", re.M)
        file, line, _ = self.heads.get(name, Mention(self._main, 1, ""))
        for code in self._code.values():
            for found in pattern.finditer(code):
                if not found[1].startswith(("return", "else")):
                    return f"{line_mark(file, line)}\n{' '.join(found[1].split())}"
        return ""

    def give_up_function(self, path: str, line: int, error: str) -> str:
        """Leave the function around that line a body that only reports the error.

        Returns its name, or nothing if the line is in no function's body.
        """
        text = self.files.get(path, "")
        for body in bodies_in(text):
            # The compiler notices a lacking brace only further down.
            if body.first <= line and (line <= body.last or not body.is_closed):
                if line > body.last:
                    line, error = body.last, "a { is never closed"
                stop = f"void gg_uncompiled(const char *); gg_uncompiled({json.dumps(error)});"
                above, below = "\n" * (line - body.first), "\n" * (body.last - line)
                self.write(path, f"{text[: body.start]}{{{above}{stop}{below}}}{text[body.end :]}")
                return body.name
        return ""

    @cached_property
    def macros(self) -> dict[str, Mention]:
        return dict(self._mentions(_MACRO))

    @cached_property
    def heads(self) -> dict[str, Mention]:
        """Each function that is named: at its body, even under `#if 0`, else at its declaration."""
        return dict([*self._mentions(_HEAD), *self._mentions(BODY)])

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
        return {path: without_prose(self.files[path]) for path in reached}


def line_mark(file: str, line: int) -> str:
    return f"#line {line} {json.dumps(f'{SOURCES}/{file}', ensure_ascii=False)}"

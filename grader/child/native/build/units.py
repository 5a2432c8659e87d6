"""Compiling the solution's file, and of the other .c files only those that it needs."""

from __future__ import annotations

import ctypes
import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from grader.child.names import key, matches
from grader.child.native.build.mapping import wanted
from grader.child.native.build.objects import SOURCES, Unit, read_unit, submitted
from grader.child.native.build.toolchain import Toolchain
from grader.child.subject import NotLoaded

# The first that works. GCC 15's own default takes `bool` and `()` away from older code.
_STANDARDS = ("-std=gnu11", "-std=gnu2x", "-std=c11")
_ERROR = re.compile(r"^(.+?):(\d+):(?:\d+:)? (?:fatal )?[eE]rror: (.*)", re.M)
_NO_HEADER = re.compile(r"'?(.+?)(?:: No such file or directory|' file not found)")
_MOST_ERRORS = 3
_MOST_FILES = 30


class Units:
    """`linked` starts with the solution's file."""

    def __init__(self, settings: dict[str, Any], toolchain: Toolchain) -> None:
        self._settings, self._toolchain = settings, toolchain
        self._system = [ctypes.CDLL(None), ctypes.CDLL("libm.so.6")]
        for path, text in settings["files"].items():
            file = Path(SOURCES, path)
            with suppress(FileExistsError, NotADirectoryError, IsADirectoryError):  # An odd zip.
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_text(text + "\n", encoding="utf-8", errors="replace")
        headers = (path for path in settings["files"] if path.lower().endswith(".h"))
        folders = dict.fromkeys(posixpath.dirname(f"{SOURCES}/{path}") for path in headers)
        self._includes = [word for folder in folders for word in ("-idirafter", folder)]
        self.linked = [self._compile(settings["main"])]
        self._add_needed()

    def undefined(self) -> list[str]:
        needed = {name for unit in self.linked for name in unit.needed}
        needed -= {name for unit in self.linked for name in unit.exported}
        own = (n for n in needed if re.fullmatch(r"(?!_[_A-Z])\w+", n) and n != "atexit")
        return sorted(n for n in own if not any(hasattr(library, n) for library in self._system))

    def _unwritten(self) -> Iterator[str]:
        defined = [name for unit in self.linked for name in unit.functions]
        for op in self._settings["operations"]:
            if not matches(wanted(self._settings, op), defined):
                yield from wanted(self._settings, op)

    def _add_needed(self) -> None:
        defines: dict[str, list[str]] = self._settings["defines"]
        home = posixpath.dirname(self.linked[0].path)
        others = [p for p in defines if p.lower().endswith(".c") and p != self.linked[0].path]
        others.sort(key=lambda p: ("main" in defines[p], posixpath.dirname(p) != home, p))
        compiled: dict[str, Unit | None] = {}
        while unit := next(self._providers(others, compiled), None):
            others.remove(unit.path)
            self.linked.append(unit)

    def _providers(self, paths: list[str], compiled: dict[str, Unit | None]) -> Iterator[Unit]:
        undefined, unwritten = set(self.undefined()), set(map(key, self._unwritten()))
        for path in paths if undefined or unwritten else ():
            defines = set(self._settings["defines"][path])
            promising = bool(defines & {*unwritten, *map(key, undefined)})
            mentions = undefined.intersection(re.findall(r"\w+", self._settings["files"][path]))
            if (promising or mentions) and path not in compiled and len(compiled) < _MOST_FILES:
                try:
                    compiled[path] = self._compile(path)
                except NotLoaded:
                    if promising and "main" not in defines:
                        raise
                    compiled[path] = None
            unit = compiled.get(path)
            if unit and (undefined & unit.exported or unwritten & set(map(key, unit.functions))):
                yield unit

    def _compile(self, path: str) -> Unit:
        failures = []
        for standard in _STANDARDS:
            flags = [standard, *self._includes]
            # Without the macro, a `static inline` function that nothing calls would leave no trace.
            keep = ["-Dinline=__inline__ __attribute__((used))"]
            failures.append(self._toolchain.compile(f"{SOURCES}/{path}", "unit.o", flags + keep))
            if not failures[-1]:
                return read_unit(Unit(path, flags), "unit.o")
        raise compile_error(failures[0], path)


def compile_error(messages: str, path: str) -> NotLoaded:
    """The first errors. The compiler's copies of source lines are left out."""
    errors = [(submitted(file), int(line), text) for file, line, text in _ERROR.findall(messages)]
    if not errors:
        text = re.sub(rf"/\S*/|{SOURCES}/", "", "; ".join(messages.splitlines()[:_MOST_ERRORS]))
        return NotLoaded(f"{path} does not compile: {text}", path, 0, "")
    file, line, first = errors[0]
    place = (file, line) if file else (path, 0)
    if header := _NO_HEADER.fullmatch(first):
        hint = "Hand in each header that your code includes. Only standard C and POSIX are here."
        return NotLoaded(f"{place[0]} includes {header[1]}, which was not handed in", *place, hint)
    shown = [f"{f}:{n}: {text}" if f else text for f, n, text in errors[:_MOST_ERRORS]]
    text = "; ".join(shown).replace(f"{SOURCES}/", "")
    return NotLoaded(f"{path} does not compile: {text}", *place, "Mend the first error first.")

"""Making a function that ends without `return` fail the same way on every run."""

from __future__ import annotations

import re

from grader.languages.c.declarations import declaration
from grader.languages.c.objects import SOURCES, Unit, submitted
from grader.languages.c.sources import Sources
from grader.languages.c.toolchain import Toolchain

_OPEN_END = re.compile(r"^(.+?):(\d+):(\d+): warning: .*\[-Wreturn-type\]$", re.M)
_JUNK_POINTER = "{ void *gg_no_return(const char *); return gg_no_return(__func__); }"


def close_open_ends(unit: Unit, sources: Sources, toolchain: Toolchain) -> None:
    """A function that ends without `return` gives fixed junk, and not what a register held."""
    warnings = toolchain.warnings(f"{SOURCES}/{unit.path}", unit.flags)
    ends = {(submitted(file), int(line), int(at)) for file, line, at in _OPEN_END.findall(warnings)}
    for file, line, column in sorted(ends, reverse=True):
        above = [f for f in unit.functions.values() if f.file == file and f.line <= line]
        if not above or file not in sources.files:
            continue
        kind = max(above, key=lambda function: function.line).returns
        if kind.depth:
            sources.insert(file, line, column, _JUNK_POINTER)
        elif kind.spelling and kind.base != "void":
            unset = declaration(kind.spelling, "gg_unset")
            sources.insert(file, line, column, f"{{ {unset}; return gg_unset; }}")

"""What is added to the student's code before it is built, so that it can be judged."""

from __future__ import annotations

import json
import re
from dataclasses import replace

from grader.kinds.multilist.c.native.build.mapping import Mapping
from grader.kinds.multilist.c.native.build.objects import SOURCES, Unit, submitted
from grader.kinds.multilist.c.native.build.sources import Sources
from grader.kinds.multilist.c.native.build.toolchain import Toolchain
from grader.kinds.multilist.c.native.build.units import Units
from grader.kinds.multilist.c.native.interface import HANDOUT, declaration

_OPEN_END = re.compile(r"^(.+?):(\d+):(\d+): warning: .*\[-Wreturn-type\]$", re.M)
_JUNK_POINTER = "{ void *gg_no_return(const char *); return gg_no_return(__func__); }"


def wrap_macros(units: Units, mapping: Mapping) -> None:
    """An operation that is only a macro gets a function of its name, with the handout's heading."""
    macros, leader = units.sources.macros, mapping.layout.types.get("Node", "void")
    types = {"Graph": mapping.graph.spelling, "AdrNode": f"{leader} *"}
    with_params = [name for name, macro in macros.items() if macro.rest.startswith("(")]
    for op in units.unwritten():
        for name in units.spelling.among(op, with_params)[:1]:
            handout, (file, line, _) = HANDOUT[op], macros[name]
            params = [
                (re.sub(r"\w+", lambda word: types.get(word[0], word[0]), kind), f"gg_{param}")
                for kind, param in handout.params
            ]
            returns = "void" if handout.returns == "void" else "void *"
            heading = replace(handout, name=f"({name})", returns=returns, params=params).heading()
            call = f"{'return ' * (returns != 'void')}{name}({', '.join(p for _, p in params)});"
            place = f"#line {line} {json.dumps(f'{SOURCES}/{file}', ensure_ascii=False)}"
            units.extend(f"#ifdef {name}\n{place}\n{heading} {{ {call} }}\n#endif")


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

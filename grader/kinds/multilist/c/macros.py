"""Operations that are written as macros."""

from __future__ import annotations

import re
from dataclasses import replace

from grader.kinds.multilist.c.interface import HANDOUT
from grader.kinds.multilist.c.mapping import Mapping
from grader.languages.c.sources import line_mark
from grader.languages.c.units import Units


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
            place = line_mark(file, line)
            units.extend(f"#ifdef {name}\n{place}\n{heading} {{ {call} }}\n#endif")

"""Java's one patch: a field that should not be static.

Such a field spoils every operation that makes a second graph, and all of those may be right.
"""

import json
import re
from collections.abc import Iterator

from grader.contract.dialect import Dialect
from grader.contract.outline import Function
from grader.contract.repair import Patch
from grader.languages.java.calls import Calls
from grader.languages.java.compiler import compile_texts
from grader.languages.java.program import Program
from grader.languages.java.text import located

MOST_LINES = 3  # Each costs a compilation.


def without_static(dialect: Dialect, program: Program) -> Iterator[Patch]:
    """Yield a patch for each line alone, and then one for all, if the code still compiles."""
    names: dict[tuple[str, int], list[str]] = {}
    for kind in program.compiled.types:
        for member in kind.having("VARIABLE") if kind.kind == "CLASS" else ():
            can_change = "final" not in member.modifiers or re.search(r"[<\[]", member.types[0])
            place = located(program.files, member.place)
            if "static" in member.modifiers and can_change and place[0] not in dialect.source.given:
                names.setdefault(place, []).append(member.name)
    able = []
    for file, line in list(names)[:MOST_LINES]:
        field = Function(" and ".join(names[file, line]), file, line, line)
        if patch := _patch(dialect, program, [field]):
            able.append(field)
            yield patch
    if len(able) > 1 and (patch := _patch(dialect, program, able)):
        yield patch


def _patch(dialect: Dialect, program: Program, fields: list[Function]) -> Patch | None:
    lines = {path: text.split("\n") for path, text in program.files.items()}
    _, file, line, _ = holder = fields[0]._replace(name=" and ".join(f.name for f in fields))
    old = lines[file][line - 1].strip()
    for _, path, number, _ in fields:
        lines[path][number - 1] = re.sub(r"\bstatic\s+", "", lines[path][number - 1], count=1)
    texts = [*map("\n".join, lines.values()), Calls(program.convention, program.files).source()]
    compiled = compile_texts(texts, list(program.jars.values()), dialect.assignment.files)
    if not compiled.classes or compiled.errors != program.compiled.errors:
        return None
    new = lines[file][line - 1].strip()
    return Patch(file, line, old, new, holder, json.dumps(compiled.classes))

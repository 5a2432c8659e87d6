"""Java's one repair: a field that should not be static.

Such a field spoils every operation that makes a second object, and all of those may be right.
"""

import json
import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from grader.contract.outline import Function
from grader.contract.repair import Patch
from grader.languages.java.calls import Calls
from grader.languages.java.compiled import Variable
from grader.languages.java.compiling import Program, compile_texts

MOST_FIELDS = 3  # Each costs a compilation.


def without_static(
    program: Program, given: Collection[str], secret: Sequence[Path]
) -> Iterator[Patch]:
    """Yield a patch for each field alone, and then one for all, if the code still compiles."""
    fields = [
        field
        for kind in program.compiled.types
        for field in kind.fields
        if kind.kind == "class"
        and _can_change(field)
        and program.place(field.place)[0] not in given
    ][:MOST_FIELDS]
    able = []
    for field in fields:
        if patch := _patch(program, [field], secret):
            able.append(field)
            yield patch
    if len(able) > 1 and (patch := _patch(program, able, secret)):
        yield patch


def _can_change(field: Variable) -> bool:
    is_constant = "final" in field.modifiers and not re.search(r"[<\[]", field.type)
    return "static" in field.modifiers and not is_constant


def _patch(program: Program, fields: list[Variable], secret: Sequence[Path]) -> Patch | None:
    lines = {path: text.split("\n") for path, text in program.files.items()}
    file, line = program.place(fields[0].place)
    old = lines[file][line - 1].strip()
    for path, number in (program.place(field.place) for field in fields):
        lines[path][number - 1] = re.sub(r"\bstatic\s+", "", lines[path][number - 1], count=1)
    texts = [*map("\n".join, lines.values()), Calls(program.convention, program.files).source()]
    compiled = compile_texts(texts, program.jars.values(), secret)
    if compiled.classes is None or compiled.errors != program.compiled.errors:
        return None
    holder = Function(" and ".join(field.name for field in fields), file, line, line)
    return Patch(
        file, line, old, lines[file][line - 1].strip(), holder, json.dumps(compiled.classes)
    )

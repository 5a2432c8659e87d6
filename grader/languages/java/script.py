"""A counterexample as one Java class that needs no grader."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from grader.contract import values
from grader.contract.calls import Call
from grader.contract.dialect import ValueDialect
from grader.contract.reproduction import Reproduction
from grader.languages.java.program import Program
from grader.languages.java.steps import Steps
from grader.languages.java.text import IMPORT, PACKAGE, code_of, located
from grader.text import printable

_PUBLIC = re.compile(r"\bpublic\s+(?=(?:\w+\s+)*(?:class|interface|enum|record)\b)")


def script(dialect: ValueDialect, program: Program, example: Reproduction) -> str:
    import jinja2

    # The course's files that were not handed in go into the script, where they can.
    supplied = {
        path: PACKAGE.sub("", text, count=1)
        for path, text in program.files.items()
        if path in dialect.source.supplied and PACKAGE.findall(text)[:1] in ([], [program.package])
    }
    errors = [(*located(program.files, at), message) for at, message, _ in program.compiled.errors]
    template = (Path(__file__).with_name("templates") / "script.java.j2").read_text("utf-8")
    text: str = jinja2.Template(template, trim_blocks=True, keep_trailing_newline=True).render(
        message=_commented(example.message),
        errors=[_commented(f"{file}:{line}: {why}") for file, line, why in errors if file],
        files=[_commented(path) for path in program.files if path not in supplied],
        encodings=re.findall(r" as (\S+); save", " ".join(dialect.source.warnings)),
        program=program,
        imports=[found[0] for found in IMPORT.finditer(code_of("\n".join(supplied.values())))],
        supplied=[_PUBLIC.sub("", IMPORT.sub("", text), count=1) for text in supplied.values()],
        body=list(_body(dialect, program, example)),
        accident=example.deviation.accident.kind if example.deviation.accident else "",
        repeats=any(re.search(r"Hash(Set|Map|table)", text) for text in program.files.values()),
        values=values,
        words=json.dumps(program.convention.operations[example.calls[-1].op].words),
    )
    return text


def _body(dialect: ValueDialect, program: Program, example: Reproduction) -> Iterator[str]:
    operations, deviation = dialect.contract.operations, example.deviation
    spelling = Steps(program, operations, example.calls)
    names, last = spelling.names, spelling.steps[-1]
    checks_result = deviation.kind == "result" and not last.call.raises
    for step in spelling.steps:
        call = step.call
        if call.raises:
            yield f'mustThrow("{call.raises}", () -> {{ {step.line} }});'
        elif step is not last or call.out in names or not checks_result:
            yield step.line
        if call.out in names and step.keeps_what_it_makes:
            listing = program.convention.listings.get(operations[call.op].makes)
            listed = spelling.step(Call(listing, on=call.on)).expression if listing else "null"
            yield f"var {names[call.out]} = newest({listed});"
        if call.out in names:
            yield f"made.add({names[call.out]});"
    for graph, wrong in example.wrong.items():
        for name in wrong:
            right = spelling.pattern(example.facts[graph][name])
            yield f'expect(field({graph}, "{dialect.field(name)}"), {right});'
    if not checks_result:
        return
    result = names.get(last.call.out, "yours")
    if example.printed:
        yield f"Object yours = printed(() -> {{ {last.line} }});"
    elif last.returns == "void":
        yield f"Object yours = null; {last.line} // It returns nothing."
    elif last.call.out not in names:
        yield f"{last.before}Object yours = {last.expression};"
    if example.several:
        right = _commented(dialect.literal(deviation.expected, names))
        yield f"// Several answers are right, such as {right}."
        yield f"refuse({result}, {spelling.pattern(deviation.actual)});"
    elif deviation.expected == {values.MADE: last.call.out}:
        yield f"refuse({result}, null);"
    else:
        yield f"expect({result}, {spelling.pattern(deviation.expected)});"


def _commented(text: str) -> str:
    """Java reads a backslash and a `u` as an escape even in a comment."""
    return printable(text).encode("ascii", "backslashreplace").decode().replace("\\u", "\\ u")

"""Feedback on an operation that cannot be called: absent, unwritten or wrongly declared."""

from __future__ import annotations

import difflib

from grader.contract.dialect import Dialect
from grader.contract.names import key
from grader.contract.outline import Outline
from grader.result import Failure
from grader.text import clean


def of_flaw(op: str, dialect: Dialect) -> Failure:
    bound, signature = dialect.outline.operations[op], clean(dialect.signature(op))
    name = clean(bound.name)
    if bound.flaw == "absent":
        near = _near_name(op, dialect.outline)
        hint = f"Is {near} meant to be it? Call it {signature}." if near else f"Define {signature}."
        return Failure(f"{name} is missing", hint=clean(hint))
    builds = dialect.contract.operations[op].role in ("create", "build")
    hint = "Start with those that build a graph." if builds else "The handout says what it must do."
    failure = Failure(f"{name} is not written yet", hint=hint)
    if bound.flaw == "signature":
        theirs = clean(f"{name}({', '.join(bound.params)})")
        failure = Failure(f"{name} has the wrong parameters", expected=[signature], actual=[theirs])
        failure.hint = f"Declare it as {signature}."
    if bound.file in dialect.source.files:
        failure.file, failure.line = clean(bound.file), bound.line
    return failure


def _near_name(op: str, outline: Outline) -> str:
    taken = {*(bound.name for bound in outline.operations.values()), *outline.allocators.values()}
    spare = {key(name): name for name in outline.names if name not in taken}
    near = difflib.get_close_matches(key(op), spare, 1, 0.7)
    return spare[near[0]] if near else ""

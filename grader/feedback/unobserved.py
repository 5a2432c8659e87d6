"""The failures of which no run can be watched: they have words, and no script or picture."""

import difflib

from grader.contract.calls import Call
from grader.contract.dialect import Dialect
from grader.contract.names import key
from grader.contract.observation import Accident
from grader.contract.outline import Outline
from grader.feedback.explanation import what_happened
from grader.feedback.hints import HINTS
from grader.result import Failure
from grader.text import clean

MIN_LIKENESS = 0.7  # Of a name to an operation's, to ask whether it is meant.


def does_not_repeat(calls: list[Call], dialect: Dialect) -> Failure:
    name = dialect.spelt(calls[-1].op)
    message = f"{name} goes wrong only after other graphs were used, or not every time"
    return Failure(clean(message), [*map(clean, dialect.steps(calls))], HINTS["shared"])


def fails_in_set_up(calls: list[Call], accident: Accident, dialect: Dialect) -> Failure:
    message, kind = "these calls do not build the right graph", "problem"
    if accident.deadly:
        happened = what_happened(accident, dialect.assignment.limits)
        message, kind = f"{dialect.spelt(calls[-1].op)} {happened}", accident.kind
    hint = HINTS.get(kind, "").format(nil=dialect.nil)
    return Failure(clean(message), [*map(clean, dialect.steps(calls))], hint)


def cannot_be_called(op: str, dialect: Dialect) -> Failure:
    """Describe an operation that is absent, not written yet, or wrongly declared."""
    bound, signature = dialect.outline.operations[op], clean(dialect.signature(op))
    name = clean(bound.name)
    if bound.misfit:
        message = clean(f"the call that tests {op} does not compile: {bound.misfit}")
        return Failure(message, hint=f"Your classes must allow {signature}.")
    # The text of a `call` is no declaration.
    as_called = dialect.contract.operations[op].call and f"The tests call {signature}."
    if bound.flaw == "absent":
        hint = as_called or f"Define {signature}."
        if near := _near_name(op, dialect.outline):
            hint = f"Is {near} meant to be it? {as_called or f'Call it {signature}.'}"
        return Failure(f"{name} is missing", hint=clean(hint))
    builds = dialect.contract.operations[op].role in ("create", "build")
    hint = "Start with those that build a graph." if builds else "The handout says what it must do."
    failure = Failure(f"{name} is not written yet", hint=hint)
    if bound.flaw == "signature":
        theirs = clean(f"{name}({', '.join(bound.params)})")
        failure = Failure(f"{name} has the wrong parameters", expected=[signature], actual=[theirs])
        failure.hint = as_called or f"Declare it as {signature}."
    if bound.file in dialect.source.files:
        failure.file, failure.line = clean(bound.file), bound.line
    return failure


def _near_name(op: str, outline: Outline) -> str:
    taken = {*(bound.name for bound in outline.operations.values()), *outline.allocators.values()}
    spare = {key(name): name for name in outline.names if name not in taken}
    near = difflib.get_close_matches(key(op), spare, 1, MIN_LIKENESS)
    return spare[near[0]] if near else ""

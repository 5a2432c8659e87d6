"""A violation of a cost in words, numbers, steps and a script."""

from collections.abc import Collection, Mapping

from grader.contract.dialect import Dialect
from grader.feedback.explanation import what_happened
from grader.kinds.simple_graph.cost import Bound
from grader.kinds.simple_graph.cost.measuring import Violation
from grader.kinds.simple_graph.cost.probes import sizes_for
from grader.kinds.simple_graph.cost.script import CostProgram
from grader.languages.python.dialect import PythonDialect
from grader.languages.python.meter.counter import MOST_LINES
from grader.result import Failure
from grader.text import clean, listing

_BUILT_INS = " Searching, shifting or copying a list is a loop too, though it takes one line."
_ACCIDENT_HINT = "It works on small graphs. Look for a fixed limit, or work that explodes."


def failures(
    found: dict[str, Violation],
    dialect: Dialect,
    costs: Mapping[str, Bound],
    broken: Collection[str],
) -> dict[str, Failure]:
    """Return the failure of each, an operation before those that call it."""
    assert isinstance(dialect, PythonDialect), "no other language has a meter"
    slow_callees = {op: [c for c in v.callees(found) if v.is_due_to(c)] for op, v in found.items()}

    def spelt(ops: list[str]) -> str:
        return listing([dialect.spelt(op) for op in ops])

    def broken_builders(violation: Violation) -> list[str]:
        builders = ("insert_vertex", violation.star.builder) if violation.accident else ()
        return [op for op in builders if op in broken]

    def rank(op: str) -> tuple[bool, bool, int]:
        # A caller has run all that its callee ran, and the callee too.
        v = found[op]
        return bool(broken_builders(v)), v.kind == "set-up", len(v.callees(found))

    def too_slow(op: str, violation: Violation) -> str:
        name = dialect.spelt(op)
        if slow_callees[op]:
            return f"{name} is too slow only because it calls {spelt(slow_callees[op])}"
        what = "the memory that it fills" if violation.kind == "memory" else "its work"
        how = "faster than that" if violation.probe.linear else "with the graph"
        message = f"{name} should take {costs[op].allows}, but {what} grows {how}"
        if not (callers := [caller for caller in found if op in slow_callees[caller]]):
            return message
        are, they_call = ("is", "it calls") if len(callers) == 1 else ("are", "they call")
        return f"{message}; {spelt(callers)} {are} too slow only because {they_call} {name}"

    def failure(op: str, violation: Violation) -> Failure:
        name, accident = dialect.spelt(op), violation.accident
        if causes := broken_builders(violation):
            return Failure(clean(f"{name} cannot be measured without a working {spelt(causes)}"))
        if accident and accident.kind != "laborious":
            star = f"a hub with {violation.sizes[-1]} leaves"
            subject = f"{name} cannot be measured: building {star}"
            subject = subject if violation.kind == "set-up" else f"on {star}, {name}"
            message = f"{subject} {what_happened(accident, dialect.assignment.limits)}"
            shown = Failure(clean(message), hint=_ACCIDENT_HINT)
        else:
            shown = Failure(clean(too_slow(op, violation)), hint=costs[op].hint + _BUILT_INS)
            shown.expected, shown.actual = _sides(violation)
        program = CostProgram(dialect, violation)
        shown.steps = [clean(step) for step in program.steps()]
        shown.script = program.script(shown.message, sizes_for(costs))
        counted = violation.works[-1:] if violation.kind != "memory" else []
        for place in filter(None, (accident, *counted, dialect.outline.operations[op])):
            lines = dialect.source.files.get(place.file, "").split("\n")
            if 0 < place.line < len(lines):
                shown.file, shown.line, shown.certainty = clean(place.file), place.line, "suspect"
                shown.source = clean(lines[place.line - 1].strip(), 200)
                break
        return shown

    return {op: failure(op, found[op]) for op in sorted(found, key=rank)}


def _sides(violation: Violation) -> tuple[list[str], list[str]]:
    """Steps are exact. Bytes are rounded, since the interpreter's own few vary."""
    if violation.kind == "memory":
        unit, amounts = "bytes", [int(float(f"{work.memory:.2g}")) for work in violation.works]
    else:
        unit, amounts = "steps", [work.steps for work in violation.works]
    shown, growth = [f"{amount:,}" for amount in amounts], ""
    if violation.accident:
        shown.append(f"over {MOST_LINES:,}")
    elif len(amounts) > 1:
        growth = f" (×{amounts[-1] / max(amounts[-2], 1):.1f} at the last)"
    sizes, linear = f"n = {', '.join(map(str, violation.sizes))}", violation.probe.linear
    allowed = f"at most 4 times the {unit} each time" if linear else f"about the same {unit}"
    return [f"{sizes}: {allowed}"], [f"{sizes}: {' → '.join(shown)} {unit}{growth}"]

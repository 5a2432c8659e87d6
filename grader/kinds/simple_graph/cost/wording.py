"""A violation of a cost in words, numbers, steps and a script."""

from collections.abc import Mapping

from grader.contract.dialect import Dialect
from grader.feedback.explanation import what_happened
from grader.kinds.simple_graph.cost.measuring import Violation
from grader.kinds.simple_graph.cost.probes import sizes_for
from grader.kinds.simple_graph.cost.script import CostProgram
from grader.kinds.simple_graph.operations import Bound
from grader.languages.python.dialect import PythonDialect
from grader.languages.python.meter.counter import MOST_LINES
from grader.result import Failure
from grader.text import clean, listing

_ALLOWED = {
    "constant": "should take constant time",
    "smaller degree": "should take time in proportion to the smaller degree",
    "degree": "should take time in proportion to the vertex's degree",
    "number of vertices": "should take time in proportion to the number of vertices",
}
_HINTS = {
    "constant": "All that it needs can be reached from its arguments. What does it search or copy?",
    "smaller degree": (
        "One end has a single edge, and that end can answer the question, "
        "whichever argument it is. What else is searched or copied?"
    ),
    "degree": (
        "A vertex knows its own edges, and each should cost a fixed amount of work. "
        "What larger collection is searched or copied?"
    ),
    "number of vertices": (
        "One vertex has one row and one column. Closing a gap moves every cell behind it: "
        "which single vertex could fill the gap instead?"
    ),
}
_ROW_HINT = "All of a vertex's edges lie in one row and one column. Which other cells are visited?"
_BUILT_INS = " Searching, shifting or copying a list is a loop too, though it takes one line."
_ACCIDENT_HINT = "It works on small graphs. Look for a fixed limit, or work that explodes."


def failures(
    found: dict[str, Violation], dialect: Dialect, costs: Mapping[str, Bound]
) -> dict[str, Failure]:
    """Return the failure of each, an operation before those that call it."""
    wording = _Wording(found, dialect, costs)

    def rank(op: str) -> tuple[bool, bool, int]:
        # A caller has run all that its callee ran, and the callee too.
        violation = found[op]
        return bool(violation.broken), violation.kind == "set-up", len(violation.callees(found))

    return {op: wording.failure(op) for op in sorted(found, key=rank)}


class _Wording:
    def __init__(
        self, found: dict[str, Violation], dialect: Dialect, costs: Mapping[str, Bound]
    ) -> None:
        self._found, self._limits = found, dialect.assignment.limits
        self._bound, self._files = dialect.outline.operations, dialect.source.files
        self._costs = costs
        assert isinstance(dialect, PythonDialect), "no other language has a meter"
        self._program = CostProgram(dialect, sizes_for(costs))
        self._causes = {
            op: [callee for callee in violation.callees(found) if violation.is_due_to(callee)]
            for op, violation in found.items()
        }

    def failure(self, op: str) -> Failure:
        violation = self._found[op]
        if violation.broken:
            name, causes = self._spelt([op]), self._spelt(list(violation.broken))
            return Failure(clean(f"{name} cannot be measured without a working {causes}"))
        message = clean(self._message(op, violation))
        file, line = self._place(op, violation)
        expected, actual = _sides(violation)
        return Failure(
            message,
            [clean(step) for step in self._program.probe_steps(violation)],
            self._hint(op, violation),
            self._program.probe_script(violation, message),
            expected,
            actual,
            clean(file),
            line,
            source=clean(self._files[file].split("\n")[line - 1].strip(), 200) if line else "",
            certainty="suspect" if line else "",
        )

    def _spelt(self, ops: list[str]) -> str:
        return listing([self._bound[op].name for op in ops])

    def _message(self, op: str, violation: Violation) -> str:
        name, accident = self._spelt([op]), violation.accident
        if accident and accident.kind != "laborious":
            star = f"a hub with {violation.sizes[-1]} leaves"
            subject = f"{name} cannot be measured: building {star}"
            subject = subject if violation.kind == "set-up" else f"on {star}, {name}"
            return f"{subject} {what_happened(accident, self._limits)}"
        if self._causes[op]:
            return f"{name} is too slow only because it calls {self._spelt(self._causes[op])}"
        what = "the memory that it fills" if violation.kind == "memory" else "its work"
        how = "faster than that" if violation.probe.linear else "with the graph"
        message = f"{name} {_ALLOWED[self._costs[op]]}, but {what} grows {how}"
        if callers := [caller for caller, causes in self._causes.items() if op in causes]:
            verb = (
                "is too slow only because it calls"
                if len(callers) == 1
                else "are too slow only because they call"
            )
            message += f"; {self._spelt(callers)} {verb} {name}"
        return message

    def _hint(self, op: str, violation: Violation) -> str:
        if violation.accident and violation.accident.kind != "laborious":
            return _ACCIDENT_HINT
        reads_row = (op, self._costs[op]) == ("incident_edges", "number of vertices")
        return (_ROW_HINT if reads_row else _HINTS[self._costs[op]]) + _BUILT_INS

    def _place(self, op: str, violation: Violation) -> tuple[str, int]:
        counted = violation.works[-1:] if violation.kind != "memory" else []
        for place in (violation.accident, *counted, self._bound[op]):
            if place and 0 < place.line <= self._files.get(place.file, "").count("\n"):
                return place.file, place.line
        return "", 0


def _sides(violation: Violation) -> tuple[list[str], list[str]]:
    """Steps are exact. Bytes are rounded, since the interpreter's own few vary."""
    if violation.accident and violation.accident.kind != "laborious":
        return [], []
    if violation.kind == "memory":
        unit, amounts = "bytes", [int(float(f"{work.memory:.2g}")) for work in violation.works]
    else:
        unit, amounts = "steps", [work.steps for work in violation.works]
    shown = [f"{amount:,}" for amount in amounts]
    shown += [f"over {MOST_LINES:,}"] * bool(violation.accident)
    sizes = f"n = {', '.join(map(str, violation.sizes))}"
    allowed = (
        f"at most 4 times the {unit} each time"
        if violation.probe.linear
        else f"about the same {unit}"
    )
    growth = ""
    if len(amounts) > 1 and not violation.accident:
        growth = f" (×{amounts[-1] / max(amounts[-2], 1):.1f} at the last)"
    return [f"{sizes}: {allowed}"], [f"{sizes}: {' → '.join(shown)} {unit}{growth}"]

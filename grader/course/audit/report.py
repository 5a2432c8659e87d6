"""What an audit prints. The holes come last, where a terminal leaves them in view."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from grader.course.audit.equivalents import FILE_NAME, VERSION, blank_entry
from grader.course.audit.mutants import Mutant
from grader.course.audit.run import Audit
from grader.result import AssignmentResult
from grader.text import plural


def report_lines(audit: Audit) -> Iterator[str]:
    for mutant in audit.having("survived"):
        if entry := audit.entries.get(mutant.key):
            yield from _shown(audit, mutant, "equivalent", [f"reason: {entry.reason}"])
    for mutant in audit.unexplained:
        yield from _shown(audit, mutant, "HOLE", ["to accept it:", *blank_entry(mutant.key)])
    for mutant in audit.having("fault"):
        lines = audit.verdicts[mutant.key].detail.splitlines()
        yield from _shown(audit, mutant, "GRADER FAULT", lines)
    for place, problem in audit.stale().items():
        yield f"warning: {place}: {problem}. Remove the entry."
    yield from _summary(audit)
    yield _conclusion(audit)


def _shown(audit: Audit, mutant: Mutant, heading: str, notes: list[str]) -> Iterator[str]:
    yield f"{heading} in {mutant.key.function}"
    yield from mutant.diff(audit.text, f"reference/{audit.assignment.representation}.py")
    yield from (f"  {line}" for line in notes)
    yield ""


def _summary(audit: Audit) -> Iterator[str]:
    yield f"Audit of {audit.assignment.name}"
    yield f"  reference   {_score(audit.reference)}"
    for item in audit.reference.items:
        if item.failure:
            yield f"    HOLE: it loses points in {item.name}: {item.failure.message}"
    yield f"  starter     {_score(audit.starter)}"
    for item in audit.starter.items:
        if item.score:
            yield f"    HOLE: it earns {plural(item.score, 'point')} in {item.name}"
    if not audit.reference_passes:
        yield "  mutants     not tried, since the reference itself loses points"
        return
    holes = len(audit.unexplained)
    yield f"  mutants     {len(audit.mutants)}"
    for why, count in Counter(m.left_out for m in audit.mutants if m.left_out).items():
        yield f"    left out    {count:3} {why}"
    yield f"    killed      {len(audit.having('killed')):3}"
    yield f"    equivalent  {len(audit.having('survived')) - holes:3}"
    yield f"    holes       {holes:3}"


def _score(result: AssignmentResult) -> str:
    return f"{result.score}/{result.max_score}"


def _conclusion(audit: Audit) -> str:
    if faults := audit.having("fault"):
        return f"No verdict: the grader failed on {plural(len(faults), 'mutant')}."
    if not audit.holes:
        return "No hole found."
    advice = (
        " Add a trace that catches each mutant, or record it with a reason in "
        f"{FILE_NAME} beside the assignment, under 'version: {VERSION}' and 'mutants:'."
    )
    return f"{plural(audit.holes, 'hole')} found.{advice if audit.unexplained else ''}"

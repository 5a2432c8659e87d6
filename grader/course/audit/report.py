"""What an audit prints. The holes come last, where a terminal leaves them in view."""

from collections import Counter
from collections.abc import Iterator

from grader.course.audit.equivalents import FILE_NAME, VERSION, blank_entry
from grader.course.audit.mutants import Mutant, Stretch
from grader.course.audit.run import Audit
from grader.result import AssignmentResult
from grader.text import plural


def report_lines(audit: Audit) -> Iterator[str]:
    for mutant in audit.having("survived"):
        if entry := audit.entries.get(mutant.key):
            yield from _diff(audit, mutant, "equivalent", [f"reason: {entry.reason}"])
    for stretch in audit.unreached:
        if not audit.is_hole(stretch):
            entry = audit.entries.get(stretch.trap.key)
            yield from _lines(
                audit, stretch, "no test reaches", [f"reason: {entry.reason}"] if entry else []
            )
    for stretch in filter(audit.is_hole, audit.unreached):
        notes = ["to accept it:", *blank_entry(stretch.trap.key)]
        yield from _lines(audit, stretch, "HOLE: no test reaches", notes)
    for mutant in audit.unexplained:
        yield from _diff(audit, mutant, "HOLE", ["to accept it:", *blank_entry(mutant.key)])
    for mutant in audit.having("fault"):
        lines = audit.verdicts[mutant.key].detail.splitlines()
        yield from _diff(audit, mutant, "GRADER FAULT", lines)
    for place, problem in audit.stale().items():
        yield f"warning: {place}: {problem}. Remove the entry."
    yield from _summary(audit)
    yield _conclusion(audit)


def _diff(audit: Audit, mutant: Mutant, heading: str, notes: list[str]) -> Iterator[str]:
    yield f"{heading} in {mutant.key.function}"
    yield from mutant.diff(audit.texts[mutant.file], _file_of(audit, mutant))
    yield from (f"  {line}" for line in notes)
    yield ""


def _lines(audit: Audit, stretch: Stretch, heading: str, notes: list[str]) -> Iterator[str]:
    yield f"{heading} these lines of {stretch.trap.key.function}"
    name, lines = _file_of(audit, stretch.trap), audit.texts[stretch.trap.file].split("\n")
    yield from (f"{name}:{number}: {lines[number - 1]}" for number in stretch.lines)
    yield from (f"  {line}" for line in notes)
    yield ""


def _file_of(audit: Audit, mutant: Mutant) -> str:
    return mutant.file or audit.assignment.contract.solution_name


def _summary(audit: Audit) -> Iterator[str]:
    yield f"Audit of {audit.assignment.name}"
    yield f"  reference   {_score(audit.reference)}"
    for item in audit.reference.items:
        if item.failure:
            yield f"    HOLE: it loses points in {item.name}: {item.failure.message}"
    yield f"  starter     {_score(audit.starter)}"
    for item in audit.starter.items:
        if item.score:
            yield f"    HOLE: it earns {plural(int(item.score), 'point')} in {item.name}"
    if not audit.reference_passes:
        yield "  mutants     not tried, since the reference itself loses points"
        return
    holes = len(audit.unexplained)
    yield f"  mutants     {len(audit.mutants)}"
    for why, count in Counter(m.left_out for m in audit.mutants if m.left_out).items():
        yield f"    left out    {count:3} {why}"
    if unreached := audit.having("unreached"):
        yield f"    left out    {len(unreached):3} in lines that no test reaches"
    yield f"    killed      {len(audit.having('killed')):3}"
    yield f"    equivalent  {len(audit.having('survived')) - holes:3}"
    yield f"    holes       {holes:3}"
    lines = sum(len(stretch.lines) for stretch in audit.unreached)
    yield f"  not reached {plural(lines, 'line')}"


def _score(result: AssignmentResult) -> str:
    return f"{result.score}/{result.max_score}"


def _conclusion(audit: Audit) -> str:
    if faults := audit.having("fault"):
        return f"No verdict: the grader failed on {plural(len(faults), 'mutant')}."
    if not audit.holes:
        return "No hole found."
    advice = (
        " Add a trace that catches each, or record it with a reason in "
        f"{FILE_NAME} beside the assignment, under 'version: {VERSION}' and 'mutants:'."
    )
    in_code = audit.unexplained or any(map(audit.is_hole, audit.unreached))
    return f"{plural(audit.holes, 'hole')} found.{advice if in_code else ''}"

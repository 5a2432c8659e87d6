"""What an audit prints. The holes come last, where a terminal leaves them in view."""

from collections import Counter
from collections.abc import Iterator

from grader.course.audit.equivalents import FILE_NAME, VERSION, blank_entry
from grader.course.audit.mutants import Mutant
from grader.course.audit.run import Audit
from grader.text import plural


def report_lines(audit: Audit) -> Iterator[str]:
    survivors = audit.having("survived")
    findings = [(mutant, mutant.key not in audit.entries, range(0)) for mutant in survivors]
    findings += [(each.trap, audit.is_hole(each), each.lines) for each in audit.unreached]
    for mutant, is_hole, lines in sorted(findings, key=lambda finding: finding[1]):
        entry = audit.entries.get(mutant.key)
        notes = [f"reason: {entry.reason}"] if entry else []
        heading = "HOLE in" if is_hole else "equivalent in"
        if lines:
            heading = "HOLE: " * is_hole + "no test reaches these lines of"
        if is_hole:
            notes = ["to accept it:", *blank_entry(mutant.key)]
        yield from _finding(audit, mutant, heading, notes, lines)
    for mutant in audit.having("fault"):
        notes = audit.verdicts[mutant.key].detail.splitlines()
        yield from _finding(audit, mutant, "GRADER FAULT in", notes, range(0))
    for place, problem in audit.stale().items():
        yield f"warning: {place}: {problem}. Remove the entry."
    yield from _summary(audit)
    yield _conclusion(audit)


def _finding(
    audit: Audit, mutant: Mutant, heading: str, notes: list[str], lines: range
) -> list[str]:
    """Show the mutant as a diff, or else these lines of the solution."""
    file, text = mutant.file or audit.assignment.contract.solution_name, audit.texts[mutant.file]
    code = text.split("\n")
    shown = [f"{file}:{n}: {code[n - 1]}" for n in lines] or mutant.diff(text, file)
    return [f"{heading} {mutant.key.function}", *shown, *(f"  {note}" for note in notes), ""]


def _summary(audit: Audit) -> Iterator[str]:
    yield f"Audit of {audit.assignment.name}"
    yield f"  reference   {audit.reference.score}/{audit.reference.max_score}"
    for item in audit.reference.items:
        if item.failure:
            yield f"    HOLE: it loses points in {item.name}: {item.failure.message}"
    yield f"  starter     {audit.starter.score}/{audit.starter.max_score}"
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

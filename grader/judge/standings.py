"""How each operation did, and which operations share an item across them."""

from __future__ import annotations

from typing import NamedTuple

from grader.assignment.spec import Assignment
from grader.judge.examination import Examination
from grader.judge.findings import Findings
from grader.judge.rescue import Rescue
from grader.plan.scope import enough, graded_operations, situations_in
from grader.representation.table import REPRESENTATIONS
from grader.result import Status

_CHANGES = ("create", "build", "update")
_ROLES = {"representation": _CHANGES, "memory": _CHANGES, "allocation_failure": ("build",)}


class Standing(NamedTuple):
    """`causes` are the broken operations that stood in its way."""

    status: Status
    causes: tuple[str, ...] = ()

    @property
    def at_fault(self) -> bool:
        return self.status in ("failed", "missing")


def standings_of(exam: Examination) -> dict[str, Standing]:
    main, adt = exam.main, exam.bench.adt
    by_own_trace = {item for item, findings in exam.suites.items() if findings.faults}
    flawless = not (main.faults or main.known or main.through)
    seen = {} if flawless else situations_in(adt, main.passed)
    builders = adt.builders(exam.bench.assignment.rubric)
    unjudged = main.unjudged()
    scant = {op for op in seen if len(seen[op]) < enough(exam.plan.situations[op])}
    blocked = {op for op in scant - unjudged if not main.is_broken(op)}
    rescue = Rescue(exam.bench, main)
    if unharmed := rescue.unharmed(exam.plan.small, blocked):
        seen = situations_in(adt, [*main.passed, *rescue.passed])
        scant -= {op for op in unharmed if len(seen[op]) >= enough(exam.plan.situations[op])}
    standings = {}
    for op, bound in exam.bench.runner.outline.operations.items():
        inside = tuple(main.through.get(op, ()))
        if bound.flaw in ("absent", "stub"):
            standings[op] = Standing("missing")
        elif bound.flaw or op in main.faults or op in by_own_trace:
            standings[op] = Standing("failed")
        elif op in unjudged or op in scant:
            causes = inside or _broken_builders(main, builders)
            standings[op] = Standing("blocked", tuple(c for c in causes if c != op))
        else:
            standings[op] = Standing("passed", inside)
    return standings


def _broken_builders(main: Findings, builders: list[str]) -> tuple[str, ...]:
    if main.is_broken(builders[0]):
        return (builders[0],)
    causes = [builder for builder in builders if main.is_broken(builder)]
    causes += [cause for builder in builders for cause in main.through.get(builder, ())]
    return tuple(dict.fromkeys(causes or (fault.op for fault in main.faults.values())))


def sharers(assignment: Assignment, item: str) -> list[str]:
    representation, graded = (
        REPRESENTATIONS[assignment.representation],
        graded_operations(assignment),
    )
    operations = representation.adt.operations
    if item == "cost":
        return [op for op in graded if op in representation.costs] or graded
    return [
        op for op in graded if item not in _ROLES or operations[op].role in _ROLES[item]
    ] or graded

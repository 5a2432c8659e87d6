"""Finding out whether a submission's fields can be read, and how much room it starts with."""

from __future__ import annotations

import re
from dataclasses import replace

from grader.contract.case import Case, Mode
from grader.contract.names import matches
from grader.contract.observation import Unreadable
from grader.judge.bench import Bench, Tests
from grader.judge.findings import Evidence, Fault, Findings
from grader.sandbox.messages import keeping

_ATTRIBUTE = re.compile(r"\.([A-Za-z_]\w*)\b(?!\()")


def unreadable(bench: Bench) -> Evidence | None:
    """A tiny graph whose fields cannot be read."""
    bench, constructor = bench.adding(Mode.RESTORE), bench.contract.constructor
    if bench.dialect.stands_in_blind and constructor in _flawed(bench):
        bench = Findings((Fault(constructor),)).out_of_the_way(bench)
    # Only a state is looked for here. A hang is left to the tests, which wait for it just once.
    quick = replace(bench, hurry=True)
    for trial in quick.trials(_callable(bench, bench.tests.plan.probes)):
        last = trial.deviations[-1] if trial.deviations else None
        if last and isinstance(last.actual, Unreadable):
            case = keeping(trial.case, range(last.at + 1 - trial.case.first_step))
            return Evidence(bench, case, last, last.at)
    return None


def is_stored_otherwise(evidence: Evidence, blind: Tests) -> bool:
    """Then the graph has other fields. If not, it has the right ones, and a slip spoils them."""
    bench, state = evidence.bench, evidence.deviation.actual
    if state.kind == "missing" and not _is_mentioned(bench, state.field):
        return True
    flawed = _flawed(bench)
    working = [op for op in bench.contract.observers if op not in flawed]
    if 2 * len(working) <= len(bench.contract.observers):
        return False
    cases = []
    for case in blind.plan.probes:
        steps = [
            i
            for i, call in enumerate(case.step_calls)
            if call.op not in flawed or call.op not in bench.contract.observers
        ]
        cases.append(keeping(case, steps))
    trials = replace(bench, tests=blind).trials(_callable(bench, cases))
    return not any(trial.deviations for trial in trials)


def overfilling(bench: Bench) -> list[Case]:
    plan = bench.tests.plan
    if bench.tests.blind or not _callable(bench, plan.probes[:1]):
        return []
    trial = replace(bench, hurry=True).adding(Mode.RESTORE | Mode.WATCH).trial(plan.probes[0])
    room = trial.watched.seen[0].room if trial.watched and trial.watched.seen else 0
    return bench.contract.overfilling(bench.assignment, plan, room)


def _flawed(bench: Bench) -> list[str]:
    operations, stood_in = bench.runner.outline.operations, dict(bench.remedies.stand_ins)
    return [op for op, bound in operations.items() if bound.flaw and op not in stood_in]


def _callable(bench: Bench, cases: list[Case]) -> list[Case]:
    flawed = _flawed(bench)
    return [c for c in cases if not any(c.has_step(op) or c.sets_up_with(op) for op in flawed)]


def _is_mentioned(bench: Bench, field: str) -> bool:
    others = [name for record in bench.contract.records.values() for name in record.get(field, ())]
    wanted = [field, *others, *bench.assignment.aliases.get(field, ())]
    used = _ATTRIBUTE.findall("\n".join(bench.dialect.source.files.values()))
    return bool(field and matches(wanted, used))

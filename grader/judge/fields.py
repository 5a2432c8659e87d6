"""Finding out whether a submission's fields can be read, and how much room it starts with."""

from dataclasses import replace

from grader.contract.case import Case, Mode
from grader.contract.observation import Unreadable
from grader.judge.counterexample import Bug, Counterexample, without_bugs
from grader.judge.harness import MANY_LINES, Harness
from grader.judge.isolate import up_to
from grader.plan.tests import Tests
from grader.sandbox.messages import keeping


def unreadable(harness: Harness) -> Counterexample | None:
    """Return a tiny graph whose fields cannot be read."""
    harness, constructor = harness.adding(Mode.RESTORE), harness.contract.constructor
    if harness.dialect.stands_in_blind and constructor in _flawed(harness):
        harness = without_bugs(harness, [Bug(constructor)])
    # Only a state is looked for here. A hang is left to the tests, which wait for it just once.
    quick = harness.limited(MANY_LINES)
    for trial in quick.trials(_callable(harness, harness.tests.plan.probes)):
        last = trial.deviations[-1] if trial.deviations else None
        if last and isinstance(last.actual, Unreadable):
            case = up_to(trial.case, last)
            return Counterexample(harness, case, last, last.at)
    return None


def is_stored_otherwise(example: Counterexample, blind: Tests) -> bool:
    """Say whether the graph has other fields. If not, a bug spoils the right ones."""
    harness, state = example.harness, example.deviation.actual
    if state.kind == "missing" and not harness.dialect.field_spellings(state.field):
        return True
    flawed = _flawed(harness)
    working = [op for op in harness.contract.observers if op not in flawed]
    if 2 * len(working) <= len(harness.contract.observers):
        return False
    cases = []
    for case in blind.plan.probes:
        steps = [
            i
            for i, call in enumerate(case.step_calls)
            if call.op not in flawed or call.op not in harness.contract.observers
        ]
        cases.append(keeping(case, steps))
    trials = replace(harness, tests=blind).trials(_callable(harness, cases))
    return not any(trial.deviations for trial in trials)


def overfilling(harness: Harness) -> list[Case]:
    plan = harness.tests.plan
    if harness.tests.blind or not _callable(harness, plan.probes[:1]):
        return []
    trial = harness.limited(MANY_LINES).adding(Mode.RESTORE | Mode.WATCH).trial(plan.probes[0])
    room = trial.seen[0].room if trial.seen else 0
    return harness.contract.overfilling(harness.assignment, plan, room)


def _flawed(harness: Harness) -> list[str]:
    operations, stood_in = harness.runner.outline.operations, harness.stand_ins
    return [op for op, bound in operations.items() if bound.flaw and op not in stood_in]


def _callable(harness: Harness, cases: list[Case]) -> list[Case]:
    flawed = _flawed(harness)
    return [c for c in cases if not any(c.has_step(op) or c.sets_up_with(op) for op in flawed)]

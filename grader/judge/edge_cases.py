"""Whether an operation that loses its points is wrong on odd calls alone."""

from dataclasses import replace
from typing import NamedTuple

from grader.contract.case import Case, Mode
from grader.judge.charge import Charged
from grader.judge.counterexample import Counterexample, without_bugs
from grader.judge.harness import Harness
from grader.judge.isolate import isolate
from grader.judge.testing import Suite
from grader.sandbox.messages import keeping


class Ordinary(NamedTuple):
    """Whether an operation `passed` its ordinary calls. If not, there may be an `example`."""

    passed: bool
    example: Counterexample | None = None


def on_ordinary_calls(harness: Harness, charged: Charged, op: str) -> Ordinary:
    """Run its tests less its odd calls, with every bug out of the way but those it pays for."""
    own = [charge for charge in charged.charges if charge.item == op]
    if any(not (charge.bug.example and charge.bug.example.repeats) for charge in own):
        return Ordinary(False)
    others = [bug for bug in charged.fixes_but(own) if bug.patch or bug.op != op]
    tests = []
    for test in charged.repaired.suite.tests:
        case = _ordinary(harness, test.case, op) if test.case.has_step(op) else None
        if case and case.has_step(op):
            tests.append(test._replace(case=case))
    harness = without_bugs(harness.adding(Mode.RESTORE), others)
    results = Suite(tests).results(harness, until=harness.contract.operations)
    if not results.failures:
        return Ordinary(bool(tests) and results.passed(op))
    (failed,) = results.failures.values()
    example = isolate(replace(harness, ordinary=op), failed)
    return Ordinary(False, example if example and example.op == op else None)


def _ordinary(harness: Harness, case: Case, op: str) -> Case | None:
    calls, is_odd = case.calls, harness.contract.is_odd
    steps = range(case.first_step, len(calls))
    if harness.role(op) == "query":
        kept = [
            at - case.first_step
            for at in steps
            if harness.role(calls[at].op) != "query"
            or (calls[at].op == op and not is_odd(calls[: at + 1]))
        ]
        return keeping(case, kept)
    # No answer after an odd update can be trusted.
    odd = (at for at, call in enumerate(calls) if call.op == op and is_odd(calls[: at + 1]))
    end = next(odd, len(calls))
    return keeping(case, range(end - case.first_step)) if end > case.first_step else None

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
    others = [bug for bug in charged.fixes_but(own) if bug.patch or bug.op != op]
    harness = replace(without_bugs(harness.adding(Mode.RESTORE), others), ordinary=op)
    for example in (charge.bug.example for charge in own):
        if not (example and example.repeats):
            return Ordinary(False)
        if not (example.is_odd or list(harness.odd_calls(example.calls[: example.blamed + 1]))):
            return Ordinary(False)
    tests = [test for test in charged.repaired.suite.tests if test.case.has_step(op)]
    tests = [test._replace(case=_less_odd_calls(harness, test.case)) for test in tests]
    tests = [test for test in tests if test.case.has_step(op)]
    results = Suite(tests).results(harness, until=harness.contract.operations)
    if not results.failures:
        return Ordinary(bool(tests) and results.passed(op))
    (failed,) = results.failures.values()
    # All other bugs are out of the way, so a query that goes wrong only shows this one.
    example = (found := isolate(harness, failed)) and found.blaming(op)
    return Ordinary(False, example if example and example.op == op else None)


def _less_odd_calls(harness: Harness, case: Case) -> Case:
    op, odd = harness.ordinary, (at - case.first_step for at in harness.odd_calls(case.calls))
    if harness.role(op) != "query":
        # No answer after an odd update can be trusted.
        return keeping(case, range(next(odd, case.step_count)))
    steps = enumerate(case.step_calls)
    needed = {at for at, call in steps if call.op == op or harness.role(call.op) != "query"}
    return keeping(case, sorted(needed.difference(odd)))

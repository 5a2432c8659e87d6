"""Whether an operation that loses its points is wrong on odd calls alone."""

from dataclasses import replace
from typing import NamedTuple

from grader.contract.case import Mode
from grader.judge.charge import Charged
from grader.judge.counterexample import Counterexample, without_bugs
from grader.judge.harness import Harness
from grader.judge.isolate import isolate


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
    results = charged.repaired.suite.ordinary_results(harness)
    if not results.failures:
        return Ordinary(bool(results.checked_steps) and results.passed(op))
    (failed,) = results.failures.values()
    # All other bugs are out of the way, so a query that goes wrong only shows this one.
    example = (found := isolate(harness, failed)) and found.blaming(op)
    return Ordinary(False, example if example and example.op == op else None)

"""Which of the student's code each operation runs."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from grader.contract.case import Mode
from grader.contract.observation import Line, Seen
from grader.contract.outline import Function
from grader.contract.repair import Place
from grader.judge.counterexample import Bug
from grader.judge.harness import FEW_LINES, MANY_LINES, Harness
from grader.judge.testing import Failed, Test, fitted
from grader.sandbox.messages import keeping

WATCHED_CASES = 4  # Of each operation, from its smallest graph to its largest.
WATCHED_STEPS = 4  # Of each of those cases.


class Usage:
    """Seen on a few tests of each operation, and on the examples of the bugs.

    `calls` has the operations that each one calls, and `needs` those that set its tests up.
    """

    def __init__(self, harness: Harness, bugs: Iterable[Bug]) -> None:
        self.calls: dict[str, set[str]] = defaultdict(set)
        self.needs: dict[str, set[str]] = defaultdict(set)
        self._lines: dict[str, set[Place]] = {op: set() for op in harness.contract.operations}
        cases = []
        for op in self._lines:
            for case in harness.tests.core_of(op, WATCHED_CASES):
                self.needs[op].update(call.op for call in case.set_up_calls)
                short = keeping(case, range(min(case.step_count, WATCHED_STEPS)))
                is_stuck = any(map(case.sets_up_with, harness.fixes.hanging - {*harness.stand_ins}))
                if not is_stuck and (runnable := fitted(harness, Test(short, core=True))):
                    cases.append(runnable)
        for trial in harness.adding(Mode.WATCH).limited(MANY_LINES).trials(cases):
            self._note([call.op for call in trial.case.step_calls], trial.seen)
        for example in filter(None, (bug.example for bug in bugs)):
            self._note([call.op for call in example.calls], example.seen)

    def users(self, function: Function) -> list[str]:
        """Return the operations that run it themselves, and not through another operation."""
        return [op for op, ran in self._lines.items() if any(function.holds(*at) for at in ran)]

    def _note(self, ops: Iterable[str], watched: Sequence[Seen]) -> None:
        for op, seen in zip(ops, watched, strict=False):
            self.calls[op].update(seen.callees)
            for line in seen.lines:
                self._lines.get(line.op, set()).add(line[:2])


def functions_of(harness: Harness, lines: Iterable[Line]) -> list[Function]:
    """Return the functions that hold these lines, the latest first."""
    found = (harness.dialect.function_at(line.file, line.number) for line in reversed([*lines]))
    return [function for function in dict.fromkeys(found) if function]


def failing_lines(harness: Harness, failed: Failed) -> Sequence[Line]:
    """Return the first lines that the failing call of a test runs."""
    first = failed.deviations[0]
    if first.at < failed.case.first_step or failed.is_deadly:
        return ()
    case = keeping(failed.case, range(first.at + 1 - failed.case.first_step))
    seen = harness.adding(Mode.WATCH).limited(10 * FEW_LINES).trial(case).seen
    return seen[-1].lines if seen else ()

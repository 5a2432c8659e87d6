"""Running code once more under watch: for what a report shows, and for the lines that it runs."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.contract.case import Case, Mode
from grader.contract.observation import Answer, Line, Observation, Outcome, Seen, Unreadable
from grader.contract.outline import Function
from grader.contract.repair import Place
from grader.judge.counterexample import Bug, Counterexample
from grader.judge.harness import FEW_LINES, MANY_LINES, Harness
from grader.judge.testing import Failed, Test, fitted
from grader.sandbox.messages import keeping, read_answer

WATCHED_CASES = 4  # Of each operation, from its smallest graph to its largest.
WATCHED_STEPS = 4  # Of each of those cases.


def observe(example: Counterexample) -> Observation | None:
    """Return None if it does not go wrong at a step of its case."""
    harness, case, deviation = example.harness, example.case, example.deviation
    if not case.step_count:
        return None
    actual, seen = Answer([], []), list[Seen]()
    if not (deviation.accident and (deviation.accident.deadly or not example.repeats)):
        # Watching reads more of the graph, and may stumble before the last call.
        trials = (each.trial(case) for each in (harness.adding(Mode.WATCH), harness))
        same = (each for each in trials if deviation.at in [found.at for found in each.deviations])
        if not (trial := next(same, None)):
            return None
        actual, seen = read_answer(trial.reply), list(trial.seen)
    expected, rerun = read_answer(case.answer), _Experimenter(harness)
    return Observation(case, case.calls, example.blamed, deviation, expected, actual, seen, rerun)


def wrong_fields(example: Counterexample) -> list[str]:
    """Return the fields that it leaves wrong or missing, in the student's spelling."""
    state = example.deviation.actual
    if isinstance(state, Unreadable):
        return example.harness.dialect.field_spellings(state.field)[:1]
    if example.deviation.kind == "state" and (observation := observe(example)):
        return example.harness.contract.wrong_fields(observation, example.harness.dialect)
    return []


class _Experimenter(NamedTuple):
    harness: Harness

    def case(self, set_up: Sequence[Call], steps: Sequence[Call]) -> Case | None:
        oracle, calls = self.harness.tests.oracle, [*set_up, *steps]
        if not oracle or oracle.legal(calls) != calls:
            return None
        case = oracle.case(set_up, steps)
        return case if case.answer else None

    def run(self, case: Case, patches: Sequence[Any] = (), mode: Mode = Mode.PLAIN) -> Outcome:
        harness = self.harness.adding(mode | Mode.RESTORE)
        trial = next(harness.limited(harness.most_lines or MANY_LINES).trials_of(case, [patches]))
        return Outcome(trial.deviations, read_answer(trial.reply))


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

"""Running a counterexample once more, to see all that a report shows of it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.contract.case import Case, Mode
from grader.contract.observation import Answer, Observation, Outcome, Seen, Unreadable
from grader.judge.counterexample import Counterexample
from grader.judge.fields import spellings
from grader.judge.harness import MANY_LINES, Harness
from grader.sandbox.messages import read_answer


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
        return spellings(example.harness, state.field)[:1]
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

"""Running the evidence once more, to see all that a report shows of it."""

from __future__ import annotations

from grader.contract.case import Mode
from grader.contract.observation import Answer, Observation
from grader.judge.findings import Evidence
from grader.sandbox.messages import read_answer


def observe(evidence: Evidence) -> Observation | None:
    """None if it does not go wrong at a step of its case."""
    bench, case, deviation = evidence.bench, evidence.case, evidence.deviation
    if not case.step_count:
        return None
    actual, seen = Answer([], []), []
    if not (deviation.accident and (deviation.accident.deadly or not evidence.repeats)):
        trial = bench.adding(Mode.WATCH).trial(case)
        if not any(found.at == deviation.at for found in trial.deviations):
            return None
        actual = read_answer(trial.reply)
        if trial.watched:
            seen = trial.watched.seen
            # A field's spelling is known only once a record of its kind has been made.
            learnt = trial.watched.outline.fields if trial.watched.outline else {}
            bench.dialect.outline.fields.update(
                {f: n for f, n in learnt.items() if n.isidentifier()}
            )
    expected = read_answer(case.answer)
    return Observation(case, case.calls, evidence.blamed, deviation, expected, actual, seen)

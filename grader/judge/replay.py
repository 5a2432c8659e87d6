"""Running many cases in bulk, with the known faults out of the way, up to the next miss."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import NamedTuple

from grader.contract.assignment import Trace
from grader.contract.case import Case, Mode
from grader.contract.observation import Deviation
from grader.judge.bench import Bench, Trial
from grader.judge.findings import Fault, Findings
from grader.sandbox.messages import BATCH_BYTES, keeping

_FIRST_BATCH, _LARGEST_BATCH = 16, 1024
# A fault changes the cases, so a scout is sent only after a run without one, and if it can help.
_CALM_BATCH, _FEWEST_SCOUTED = 128, 200
# A stand-in may read the whole graph at each call, so none builds the largest graphs.
_LONGEST_STOOD_IN = 150


class Suite(NamedTuple):
    """An operation needs all of the first `core` cases for its points. `traces` are by index."""

    cases: Sequence[Case]
    core: int = 0
    mode: Mode = Mode.PLAIN
    traces: Mapping[int, Trace] = {}


class Miss(NamedTuple):
    """A case as it was run. `built_for` are the operations that were kept out of its set-up."""

    number: int
    case: Case
    deviations: list[Deviation]
    built_for: tuple[str, ...] = ()


class Replayed(NamedTuple):
    miss: Miss | None
    checked_steps: int


def replay(bench: Bench, suite: Suite, findings: Findings, start: int = 0) -> Replayed:
    with ExitStack() as scouting:
        return _replay(bench, _Fitting(bench, suite, findings), start, scouting)


def _replay(bench: Bench, fitting: _Fitting, start: int, scouting: ExitStack) -> Replayed:
    size, steps = _FIRST_BATCH, 0
    while start < fitting.count:
        is_time = size == _CALM_BATCH and fitting.count - start >= _FEWEST_SCOUTED
        if is_time and bench.runner.lacks_scout:
            bench.send_scout([(bench.mode, fitting.rest(start))], measuring=False)
            scouting.callback(bench.runner.dismiss_scout)
        batch, start = fitting.batch(start, size)
        runnable = [case for _, case in batch if not fitting.is_hopeless(case)]
        trials = iter(bench.trials(runnable))
        for index, case in batch:
            trial = _unbuilt(case) if fitting.is_hopeless(case) else next(trials, None)
            if trial is None:
                start = index  # An earlier case killed the child, and passed on a built state.
                break
            if trial.deviations and (miss := fitting.miss(index, trial)):
                return Replayed(miss, steps)
            steps += case.step_count
        size = min(2 * size, _LARGEST_BATCH)
    return Replayed(None, steps)


class _Fitting:
    """Fits the plan's cases to a submission with operations that are set aside."""

    def __init__(self, bench: Bench, suite: Suite, findings: Findings) -> None:
        self._cases, self.count = suite.cases, len(suite.cases)
        self._fitted: dict[int, Case | None] = {}
        self._bench, self._aside = bench, findings.aside
        operations, stood_in = bench.contract.operations, dict(bench.remedies.stand_ins)
        # Other tests need the inserts, so those stay if something stands in for them.
        self._left_out = [
            op
            for op in self._aside
            if op not in stood_in or operations[op].role not in ("create", "build")
        ]
        self._slow = [op for op in self._aside if op not in self._left_out]
        self._queries = {op for op in self._left_out if operations[op].role == "query"}
        self._updates = [op for op in self._left_out if op not in self._queries]
        self._useless = [
            op for op in self._updates if op not in stood_in and _never_returns(self._aside[op])
        ]

    def batch(self, start: int, size: int) -> tuple[list[tuple[int, Case]], int]:
        """Fitted cases with their indices, and where the next batch starts."""
        batch: list[tuple[int, Case]] = []
        room = BATCH_BYTES
        while start < self.count and len(batch) < size and room > 0:
            if case := self._at(start):
                batch.append((start, case))
                room -= len(case.answer)
            start += 1
        return batch, start

    def rest(self, start: int) -> list[Case]:
        cases = filter(None, map(self._at, range(start, self.count)))
        return [case for case in cases if not self.is_hopeless(case)]

    def is_hopeless(self, case: Case) -> bool:
        return bool(self._useless) and any(map(case.sets_up_with, self._useless))

    def miss(self, index: int, trial: Trial) -> Miss | None:
        """A case whose set-up a known fault spoilt gets a second try, on a state built for it."""
        case = trial.case
        spoilers = tuple(op for op in self._updates if case.sets_up_with(op))
        if spoilers and trial.deviations[0].at < case.first_step:
            built = self._bench.contract.built(case, spoilers)
            if built:
                found = self._bench.trial(built).deviations
                return Miss(index, built, found, spoilers) if found else None
        return Miss(index, case, trial.deviations)

    def _at(self, index: int) -> Case | None:
        if not self._aside:
            return self._cases[index]
        if index not in self._fitted:
            self._fitted[index] = self._fit(self._cases[index])
        return self._fitted[index]

    def _fit(self, case: Case) -> Case | None:
        if case.first_step > _LONGEST_STOOD_IN and any(map(case.sets_up_with, self._slow)):
            return None
        if not any(map(case.has_step, self._aside)):
            return case
        fitted: Case | None = case
        if any(map(case.has_step, self._updates)):
            fitted = self._bench.contract.without(case, self._updates, self._bench.oracle)
        steps = fitted.step_calls if fitted else []
        if not fitted or all(call.op in self._aside for call in steps):
            return None
        kept = [index for index, call in enumerate(steps) if call.op not in self._queries]
        return fitted if len(kept) == len(steps) else keeping(fitted, kept)


def _never_returns(fault: Fault) -> bool:
    """Then trying it again would tell nothing new, and could take seconds."""
    if fault.evidence is None:
        return not fault.causes
    accident = fault.evidence.deviation.accident
    return bool(accident and (accident.deadly or accident.kind == "hang"))


def _unbuilt(case: Case) -> Trial:
    return Trial(case, [Deviation(case.first_step - 1, "set-up")])

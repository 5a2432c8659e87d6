"""Fitting the plan's cases to a submission whose broken operations must be left out."""

from __future__ import annotations

import msgspec

from grader.adt.table import operation_of
from grader.judge.bench import Bench
from grader.plan.case import Case, encode_calls

# A shorter case is about its first step, and is worth nothing without it.
_SEQUENCE = 3


class Pruning:
    def __init__(self, bench: Bench, avoid: set[str]) -> None:
        self._bench, self._avoid = bench, avoid
        self._size = 0
        self._firsts: dict[str, int] = {}
        self._detours: dict[bytes, tuple[bytes, str] | None] = {}

    def fit(self, case: Case) -> Case | None:
        if len(self._avoid) != self._size:
            self._size, self._firsts, self._detours = len(self._avoid), {}, {}
        if self._first_avoided(case.set_up_tags) >= 0:
            detour = self._detour(case)
            if detour is None:
                return None
            # The same graph, built another way, gives the same answers.
            case = msgspec.structs.replace(case, set_up=detour[0], set_up_tags=detour[1])
        step = self._first_avoided(case.step_tags)
        if step < 0:
            return case
        if case.step_count < _SEQUENCE or (self._bench.blind and case.first_step and not step):
            return case.first(step) if step else None
        calls, first = case.calls, case.first_step
        steps = self._bench.adt.repair(calls, self._avoid)[first:]
        return self._bench.oracle.case(calls[:first], steps) if steps else None

    def _first_avoided(self, tags: str) -> int:
        if tags not in self._firsts:
            found = (i for i, t in enumerate(tags.split()) if {t, operation_of(t)} & self._avoid)
            self._firsts[tags] = next(found, -1)
        return self._firsts[tags]

    def _detour(self, case: Case) -> tuple[bytes, str] | None:
        if case.set_up not in self._detours:
            adt = self._bench.adt
            (model,) = adt.models(case.calls[: case.first_step]).values()
            calls = adt.set_up(model, 0, self._avoid)
            tags = [tag for _, tag in adt.walk(calls, {}, self._avoid)]
            whole = len(tags) == len(calls)
            self._detours[case.set_up] = (encode_calls(calls), " ".join(tags)) if whole else None
        return self._detours[case.set_up]

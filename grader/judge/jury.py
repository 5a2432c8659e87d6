"""Some cases of each operation, which tell a true cure from one that fits a single program."""

from __future__ import annotations

from collections.abc import Collection, Set
from dataclasses import replace

from grader.contract.case import Case
from grader.contract.observation import Seen
from grader.judge.bench import Bench
from grader.judge.findings import Evidence
from grader.sandbox.messages import Remedies

_WITNESSES, _BYSTANDERS = 24, 2
_MOST_WATCHED = 4


class Jury:
    """Witnesses are cases of the operations under suspicion, and bystanders of all others.

    `objections` are cases that passed as the code was, and that some edit has spoilt.
    `doubts` are witnesses that an edit has left failing, perhaps for a second fault.
    """

    def __init__(self, bench: Bench, evidence: Evidence, aside: Collection[str]) -> None:
        self._bench, self._aside = bench, aside
        suspects = {evidence.op, evidence.calls[-1].op}
        self._witnesses = self._cases(suspects, _WITNESSES)
        self._others = bench.assignment.used - suspects
        self._bystanders: list[Case] | None = None
        self._passed = _passes(bench, self._witnesses)
        self.size = len(self._witnesses)
        self.objections: list[Case] = []
        self.doubts: list[Case] = []

    def passing_calls(self) -> list[Seen]:
        """What the calls of a few witnesses that pass do inside."""
        cases = [case for case, passed in zip(self._witnesses, self._passed, strict=True) if passed]
        spread = cases[::-1][:: max(len(cases) // _MOST_WATCHED, 1)][:_MOST_WATCHED]
        return [seen for case in spread for seen in self._bench.watch(case.calls)]

    def votes(self, remedies: Remedies) -> int:
        """How many witnesses pass with them, or -1 if they spoil any case."""
        mended = replace(self._bench, remedies=remedies)
        passes = _passes(mended, self._witnesses)
        outcomes = list(zip(self._witnesses, self._passed, passes, strict=True))
        spoilt = [case for case, before, now in outcomes if before and not now]
        if not spoilt:
            cases = self._sound_bystanders()
            spoilt = [c for c, now in zip(cases, _passes(mended, cases), strict=True) if not now]
        if spoilt:
            self.objections.append(spoilt[-1])
            return -1
        self.doubts = [case for case, _, now in outcomes if not now] or self.doubts
        return sum(passes)

    def gain(self, remedies: Remedies) -> int:
        """How many more cases they cure than spoil."""
        cases = self._witnesses + self._sound_bystanders()
        before = sum(self._passed) + len(self._sound_bystanders())
        return sum(_passes(replace(self._bench, remedies=remedies), cases)) - before

    def _sound_bystanders(self) -> list[Case]:
        if self._bystanders is None:
            cases = self._cases(self._others, _BYSTANDERS)
            passes = _passes(self._bench, cases)
            self._bystanders = [c for c, passed in zip(cases, passes, strict=True) if passed]
        return self._bystanders

    def _cases(self, ops: Set[str], most: int) -> list[Case]:
        cases = [case for op in sorted(ops) for case in self._bench.tests.core_of(op, most)]
        return [case for case in cases if not any(map(case.has_step, self._aside))]


def _passes(bench: Bench, cases: list[Case]) -> list[bool]:
    passes = [not trial.deviations for trial in bench.trials(cases)]
    return passes + [False] * (len(cases) - len(passes))

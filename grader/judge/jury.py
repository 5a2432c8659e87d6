"""Some cases of each operation, which tell a true cure from one that fits a single program."""

from __future__ import annotations

from collections.abc import Collection, Set
from dataclasses import replace
from functools import cached_property

from grader.contract.case import Case
from grader.contract.observation import Seen
from grader.judge.bench import Bench, Trial
from grader.judge.findings import Evidence
from grader.sandbox.messages import Remedies

_WITNESSES, _BYSTANDERS = 24, 2
_MOST_WATCHED = 4
_SHORT_SET_UP, ROOMY_LINES = 8, 300_000


class Jury:
    """Witnesses are cases of the operations under suspicion, and bystanders of all others.

    `objections` are cases that passed as the code was, and that some edit has spoilt.
    `doubts` are cases that an edit has left failing, perhaps for a second fault.
    """

    def __init__(self, bench: Bench, evidence: Evidence, aside: Collection[str]) -> None:
        self._bench, self._aside = bench, aside
        suspects = {evidence.op, evidence.calls[-1].op}
        self._witnesses = self._cases(suspects, _WITNESSES)
        self._others = bench.assignment.used - suspects
        self._passed = passes(bench, self._witnesses)
        self.objections: list[Case] = []
        self.doubts: list[Case] = []

    def passing_calls(self) -> list[Seen]:
        """What the calls of a few witnesses that pass do inside."""
        cases = [case for case, passed in zip(self._witnesses, self._passed, strict=True) if passed]
        spread = cases[::-1][:: max(len(cases) // _MOST_WATCHED, 1)][:_MOST_WATCHED]
        return [seen for case in spread for seen in self._bench.watch(case.calls)]

    def votes(self, remedies: Remedies) -> int:
        """How many of `size` cases pass with them, or -1 if they spoil any."""
        mended = replace(self._bench, remedies=remedies)
        outcomes = list(
            zip(self._witnesses, self._passed, passes(mended, self._witnesses), strict=True)
        )
        if all(now or not before for _, before, now in outcomes):
            cases, passed = self._bystanders
            outcomes += zip(cases, passed, passes(mended, cases), strict=True)
        if spoilt := [case for case, before, now in outcomes if before and not now]:
            self.objections.append(spoilt[-1])
            return -1
        self.doubts = [case for case, _, now in outcomes if not now] or self.doubts
        return sum(now for _, _, now in outcomes)

    def gain(self, remedies: Remedies) -> int:
        """How many more cases they cure than spoil."""
        cases, passed = self._bystanders
        mended = replace(self._bench, remedies=remedies)
        gain = sum(passes(mended, self._witnesses)) - sum(self._passed)
        if gain <= 0 and all(passed):
            return gain  # No bystander is left to cure.
        return gain + sum(passes(mended, cases)) - sum(passed)

    @property
    def size(self) -> int:
        return len(self._witnesses) + len(self._bystanders[0])

    @cached_property
    def _bystanders(self) -> tuple[list[Case], list[bool]]:
        """With whether each passes. One that fails in its own step shows some other fault."""
        trials = self._bench.trials(self._cases(self._others, _BYSTANDERS))
        kept = [t for t in trials if not t.deviations or t.deviations[0].at < t.case.first_step]
        return [trial.case for trial in kept], [not trial.deviations for trial in kept]

    def _cases(self, ops: Set[str], most: int) -> list[Case]:
        cases = [case for op in sorted(ops) for case in self._bench.tests.core_of(op, most)]
        return [case for case in cases if not any(map(case.has_step, self._aside))]


def passes(bench: Bench, cases: list[Case]) -> list[bool]:
    """The limit of lines fits a short program. If it stops long ones alone, they get more."""
    trials = bench.trials(cases)
    stopped = [index for index, trial in enumerate(trials) if _was_stopped(trial)]
    if all(cases[index].first_step > _SHORT_SET_UP for index in stopped):
        roomy = replace(bench, most_lines=max(bench.most_lines, ROOMY_LINES))
        for index in stopped:
            trials[index] = roomy.trial(cases[index])
            if trials[index].deviations:
                break
    return [not trial.deviations for trial in trials] + [False] * (len(cases) - len(trials))


def _was_stopped(trial: Trial) -> bool:
    accident = trial.deviations[0].accident if trial.deviations else None
    return bool(accident and accident.kind == "hang" and not accident.deadly)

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
_MOST_WATCHED = _MOST_SLOW = 4
_SHORT_SET_UP, _MOST_IN_VAIN = 12, 3


class Jury:
    """Witnesses are cases of the operations under suspicion, and bystanders of all others.

    `objections` are cases that passed as the code was, and that some edit has spoilt.
    `doubts` are cases that an edit has left failing, perhaps for a second fault.
    """

    def __init__(self, bench: Bench, evidence: Evidence, aside: Collection[str]) -> None:
        self._bench, self._aside = bench, aside
        suspects = {evidence.op, evidence.calls[-1].op}
        self._suspects, self._in_vain = suspects, 0
        cases = self._cases(suspects, _WITNESSES)
        trials = self._trials(bench, cases)
        self._witnesses, self._passed = self._seated(trials)
        # These came after one that killed the child.
        self._witnesses += cases[len(trials) :]
        self._passed += [False] * (len(cases) - len(trials))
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
            zip(self._witnesses, self._passed, self.passes(mended, self._witnesses), strict=True)
        )
        if all(now or not before for _, before, now in outcomes):
            cases, passed = self._bystanders
            outcomes += zip(cases, passed, self.passes(mended, cases), strict=True)
        if spoilt := [case for case, before, now in outcomes if before and not now]:
            self.objections.append(spoilt[-1])
            return -1
        self.doubts = [case for case, _, now in outcomes if not now] or self.doubts
        return sum(now for _, _, now in outcomes)

    def gain(self, remedies: Remedies) -> int:
        """How many more cases they cure than spoil."""
        cases, passed = self._bystanders
        mended = replace(self._bench, remedies=remedies)
        gain = sum(self.passes(mended, self._witnesses)) - sum(self._passed)
        if gain <= 0 and all(passed):
            return gain  # No bystander is left to cure.
        return gain + sum(self.passes(mended, cases)) - sum(passed)

    def passes(self, bench: Bench, cases: list[Case]) -> list[bool]:
        trials = self._trials(bench, cases)
        return [not trial.deviations for trial in trials] + [False] * (len(cases) - len(trials))

    def _trials(self, bench: Bench, cases: list[Case]) -> list[Trial]:
        """The limit of lines fits a short program. If it stops long ones alone, they get more."""
        trials = bench.trials(cases)
        stopped = [index for index, trial in enumerate(trials) if trial.was_stopped]
        are_long = all(cases[index].first_step > _SHORT_SET_UP for index in stopped)
        for index in stopped if are_long and self._in_vain < _MOST_IN_VAIN else ():
            trials[index] = bench.roomy_for(cases[index]).trial(cases[index])
            if trials[index].was_stopped:
                self._in_vain += 1
                break
        return trials

    @property
    def size(self) -> int:
        return len(self._witnesses) + len(self._bystanders[0])

    @cached_property
    def _bystanders(self) -> tuple[list[Case], list[bool]]:
        """With whether each passes. One that fails in its own step shows some other fault."""
        others = self._bench.assignment.used - self._suspects
        trials = self._bench.trials(self._cases(others, _BYSTANDERS))
        return self._seated([t for t in trials if not t.deviations or _fails_in_set_up(t)])

    def _seated(self, trials: list[Trial]) -> tuple[list[Case], list[bool]]:
        """The cases, and whether each passes. Those that another call's hang spoils are slow."""
        slow = [
            trial
            for trial in trials
            if trial.was_stopped
            and trial.case.calls[trial.deviations[0].at].op not in self._suspects
        ]
        kept = [trial for trial in trials if trial not in slow[_MOST_SLOW:]]
        return [trial.case for trial in kept], [not trial.deviations for trial in kept]

    def _cases(self, ops: Set[str], most: int) -> list[Case]:
        cases = [case for op in sorted(ops) for case in self._bench.tests.core_of(op, most)]
        return [case for case in cases if not any(map(case.has_step, self._aside))]


def _fails_in_set_up(trial: Trial) -> bool:
    return trial.deviations[0].at < trial.case.first_step

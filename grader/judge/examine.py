"""Putting a submission through one suite: replay, isolate and mend, until the rest passes."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from grader.contract.case import Mode
from grader.judge.bench import Bench
from grader.judge.findings import Evidence, Fault, Findings
from grader.judge.replay import Miss, Suite, replay

if TYPE_CHECKING:
    from grader.judge.settle import Settler


class Examined(NamedTuple):
    findings: Findings
    checked_steps: int


class Examiner:
    """One for a submission. Right code never gets past `replay`, and loads none of the rest."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench

    @cached_property
    def settler(self) -> Settler:
        from grader.judge.settle import Settler

        return Settler()

    def examine(self, suite: Suite, findings: Findings) -> Examined:
        start = steps = 0
        while True:
            bench = findings.out_of_the_way(self.bench.adding(suite.mode))
            miss, checked = replay(bench, suite, findings, start)
            steps += checked
            if miss is None:
                return Examined(findings, steps)
            bench.runner.dismiss_scout()
            if Mode.RESTORE in bench.mode:
                after = self.settler.settle(bench, suite, miss, findings)
            else:
                after = self._first_miss(bench, suite, miss, findings)
            patched = after.out_of_the_way(bench).remedies.patches != bench.remedies.patches
            if patched or findings.aside.keys() - after.aside.keys():
                start = steps = 0  # An edit or an acquittal counts only if the whole suite passes.
            else:
                start = miss.number + 1 if after is findings else miss.number
            findings = after

    def _first_miss(self, bench: Bench, suite: Suite, miss: Miss, findings: Findings) -> Findings:
        """Putting the module's variables back before each case is slow, so it starts only now.

        If the case passes with that, an earlier graph disturbed it.
        """
        self.bench, bench = self.bench.adding(Mode.RESTORE), bench.adding(Mode.RESTORE)
        first = miss.deviations[0]
        unbuilt = findings.aside and first.at < miss.case.first_step
        deadly = first.accident and first.accident.deadly
        if unbuilt or deadly or bench.trial(miss.case).deviations:
            return self.settler.settle(bench, suite, miss, findings)
        return findings.adding(
            Fault("", Evidence(bench, miss.case, first, first.at, repeats=False))
        )

"""Which code each operation runs and needs, seen on a few of its tests."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from grader.contract.case import Mode
from grader.contract.observation import Seen
from grader.contract.outline import Function
from grader.judge.bench import Bench
from grader.judge.findings import Findings
from grader.sandbox.messages import keeping

_CASES, _STEPS, _MOST_LINES = 4, 4, 200_000


class Survey:
    """`calls` has the operations that each one calls, and `needs` those that set its tests up."""

    def __init__(self, bench: Bench, findings: Findings) -> None:
        self.calls: dict[str, set[str]] = defaultdict(set)
        self.needs: dict[str, set[str]] = defaultdict(set)
        self._lines: dict[str, set[tuple[str, int]]] = defaultdict(set)
        self._order = list(bench.contract.operations)
        aside, cases = findings.aside, []
        for op in self._order:
            for case in bench.tests.core_of(op, _CASES) if op not in aside else ():
                self.needs[op].update(call.op for call in case.set_up_calls)
                steps = case.step_calls[:_STEPS]
                broken = next((i for i, call in enumerate(steps) if call.op in aside), len(steps))
                cases.append(keeping(case, range(broken)))
        quick = replace(findings.out_of_the_way(bench), hurry=True, most_lines=_MOST_LINES)
        for trial in quick.adding(Mode.WATCH).trials(cases):
            if trial.watched:
                self.note([call.op for call in trial.case.step_calls], trial.watched.seen)

    def note(self, ops: Iterable[str], watched: list[Seen]) -> None:
        for op, seen in zip(ops, watched, strict=False):
            self.calls[op].update(callee for callee, _ in seen.inner)
            for line in seen.lines:
                self._lines[line.op].add(line[:2])

    def users(self, function: Function) -> list[str]:
        """The operations that run it themselves, and not through another operation."""
        return [op for op in self._order if any(function.holds(*n) for n in self._lines[op])]

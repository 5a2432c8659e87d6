"""Running many cases in bulk, and counting those that pass."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

from grader.adt.table import operation_of
from grader.judge.answer import Deviation, deviations
from grader.judge.bench import Bench
from grader.judge.findings import Findings
from grader.judge.pruning import Pruning
from grader.judge.triage import Triage
from grader.plan.case import Case

_FIRST_BATCH, _LARGEST_BATCH, _BATCH_BYTES = 32, 1024, 1 << 20
_ALL: frozenset[int] = frozenset()


class Sweep:
    def __init__(self, bench: Bench, findings: Findings) -> None:
        self._bench, self._findings, self._adt = bench, findings, bench.adt
        self._pruning = Pruning(bench, findings.avoid)
        self._triage = Triage(bench, findings)
        self._failed_steps = 0

    @property
    def checked_steps(self) -> int:
        return self._failed_steps + sum(case.step_count for case, _ in self._findings.passed)

    def run(self, cases: Iterable[Case]) -> None:
        pending, size = deque(cases), _FIRST_BATCH
        while pending:
            batch = self._take(pending, size)
            size = min(2 * size, _LARGEST_BATCH)
            answers = self._bench.answers(batch, self._findings.mode) if batch else []
            size = size if len(answers) == len(batch) else _FIRST_BATCH
            wrong, passed = [], []
            for case, answer in zip(batch, answers, strict=False):
                if answer != case.answer and (
                    found := deviations(case, answer, self._bench.runner.files)
                ):
                    wrong.append((case, found))
                else:
                    passed.append((case, _ALL))
            if wrong and not self._bench.restore:
                # Restoring costs time that right code need not pay, so it starts only now.
                self._bench.restore = True
                if not any(found[-1].accident and found[-1].accident.deadly for _, found in wrong):
                    self._triage.check_repeats(*wrong[0])
                    pending.extendleft(reversed(batch))
                    continue
            self._findings.passed += passed
            again = [case for case, found in wrong if self._examine(case, found)]
            pending.extendleft(reversed(again + batch[len(answers) :]))
        # Long sequences would end at their first such call, so they do without.
        for tag in self._triage.spoilt - self._adt.plain:
            self._findings.shun(self._adt, tag)

    def _take(self, pending: deque[Case], size: int) -> list[Case]:
        batch: list[Case] = []
        room = _BATCH_BYTES
        pruning = self._pruning if self._findings.avoid else None
        while pending and len(batch) < size and room > 0:
            case = pruning.fit(pending.popleft()) if pruning else pending.popleft()
            if case and case.set_up not in self._triage.dead_ends:
                batch.append(case)
                room -= len(case.answer)
        return batch

    def _examine(self, case: Case, found: list[Deviation]) -> bool:
        """Whether the case is worth running again, now that more is left out."""
        findings, tags = self._findings, case.tags
        for deviation in found:
            if self._is_stale(tags[: deviation.at + 1]) or self._triage.is_fluke(case, deviation):
                return True
            self._triage.look_into(case, deviation)
        end = found[-1]
        if end.kind != "result" and self._is_stale(tags[: end.at + 1]) and case.step_count > 2:
            return True
        steps = case.step_count if end.kind == "result" else max(end.at - case.first_step, 0)
        if steps and not (end.accident and end.accident.deadly):
            left_out = frozenset(d.at - case.first_step for d in found)
            findings.passed.append((case if end.kind == "result" else case.first(steps), left_out))
        self._failed_steps += end.kind == "state"
        return False

    def _is_stale(self, tags: list[str]) -> bool:
        avoid = self._findings.avoid
        return bool(avoid) and any(tag in avoid or operation_of(tag) in avoid for tag in tags)

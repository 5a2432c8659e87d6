"""Running many cases, and deciding what to do about each that goes wrong."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable

from grader.adt.model import Call
from grader.adt.table import operation_of
from grader.judge.answer import Accident, Deviation, deviations
from grader.judge.bench import Bench
from grader.judge.blame import Inquiry
from grader.judge.findings import TWO_GRAPHS, Fault, Findings
from grader.judge.pruning import Pruning
from grader.plan.case import Case

_FIRST_BATCH, _LARGEST_BATCH, _BATCH_BYTES = 32, 1024, 1 << 20
_MOST_DEATHS = 3
_MOST_INQUIRIES = 60
_MOST_SHRUNK = 4
# Each look into a call that kills the child takes a second or two.
_MOST_DEADLY_INQUIRIES = 4
_ALL: frozenset[int] = frozenset()


class Sweep:
    def __init__(self, bench: Bench, findings: Findings) -> None:
        self._bench, self._findings, self._adt = bench, findings, bench.adt
        self._pruning = Pruning(bench, findings.avoid)
        self._inquiries: Counter[str] = Counter()
        self._deaths: Counter[str] = Counter()
        self._shrunk: dict[str, set[str]] = {}
        self._spoilt: set[str] = set()
        self._dead_ends: set[bytes] = set()
        self._failed_steps = 0
        self._deadly_inquiries = 0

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
                    pending.extendleft(reversed(batch))
                    continue
            self._findings.passed += passed
            again = [case for case, found in wrong if self._examine(case, found)]
            pending.extendleft(reversed(again + batch[len(answers) :]))
        # Long sequences would end at their first such call, so they do without.
        for tag in self._spoilt - self._adt.plain:
            self._findings.shun(self._adt, tag)

    def _take(self, pending: deque[Case], size: int) -> list[Case]:
        batch: list[Case] = []
        room = _BATCH_BYTES
        pruning = self._pruning if self._findings.avoid else None
        while pending and len(batch) < size and room > 0:
            case = pruning.fit(pending.popleft()) if pruning else pending.popleft()
            if case and case.set_up not in self._dead_ends:
                batch.append(case)
                room -= len(case.answer)
        return batch

    def _examine(self, case: Case, found: list[Deviation]) -> bool:
        """Whether the case is worth running again, now that more is left out."""
        findings, tags = self._findings, case.tags
        for deviation in found:
            if self._is_stale(tags[: deviation.at + 1]):
                return True
            self._look_into(case, deviation, tags)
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

    def _look_into(self, case: Case, deviation: Deviation, tags: list[str]) -> None:
        findings, tag = self._findings, tags[deviation.at]
        op, accident = operation_of(tag), deviation.accident
        in_set_up = deviation.at < case.first_step
        if in_set_up:
            self._dead_ends.add(case.set_up)
        if accident and accident.kind == "slow":
            # No single call is to blame, so there is nothing to shrink.
            findings.faults.setdefault(
                op, Fault(case.calls[: deviation.at + 1], -1, accident=accident)
            )
            findings.shun(self._adt, tag)
            return
        suspects = map(operation_of, tags[: deviation.at + 1] if in_set_up else [tag])
        if not any(map(findings.is_broken, suspects)) or self._may_shrink_further(op, tag, tags):
            self._inquiries[tag] += 1
            if self._inquiries[tag] <= _MOST_INQUIRIES:
                self._inquire(case, deviation, tags)
        if deviation.kind == "result" or (in_set_up and not accident):
            return
        if accident and accident.deadly:
            findings.fatal.update([op] if op in findings.through else [])
            self._deaths[tag] += 1
            findings.deadly.add(tag if self._adt.operations[op].role == "build" else op)
        if tag in self._adt.plain:
            hopeless = findings.is_broken(op) or op in findings.through
            if self._deaths[tag] >= _MOST_DEATHS or (hopeless and not findings.has_passed(tag)):
                findings.shun(self._adt, tag)
        elif findings.is_broken(op) or op in findings.fatal:
            findings.shun(self._adt, tag)
        elif op in findings.through:
            self._spoilt.add(tag)

    def _may_shrink_further(self, op: str, tag: str, tags: list[str]) -> bool:
        """A graph may take fewer calls than its set-up, so a later case may be shorter."""
        fault = self._findings.faults.get(op)
        seen = self._shrunk.setdefault(op, set())
        if not fault or fault.accident or fault.hangs or tag in seen or len(seen) >= _MOST_SHRUNK:
            return False
        seen.add(tag)
        return len(fault.calls) > 2 and len(tags) <= len(fault.calls) + 3

    def _inquire(self, case: Case, deviation: Deviation, tags: list[str]) -> None:
        findings, accident = self._findings, deviation.accident
        hanging = bool(accident and accident.kind in ("hang", "memory"))
        inquiry = Inquiry(self._bench, findings, hanging)
        calls = case.calls[: deviation.at + 1]
        if calls[-1].op in findings.faults:
            inquiry.improve(calls[-1].op, calls)
            return
        if accident and accident.deadly:
            self._deadly_inquiries += 1
            if self._deadly_inquiries > _MOST_DEADLY_INQUIRIES:
                self._record_unshrunk(calls, accident)
                return
        alone = self._alone(calls)
        if alone != calls and inquiry.fails(alone):
            calls = alone
        first = inquiry.first_deviation(calls)
        if first is None and hanging:
            inquiry = Inquiry(self._bench, findings, False)
            first = inquiry.first_deviation(calls)
        if first is None:
            fault = Fault(calls, -1, findings.mode, unrepeatable=True)
            findings.faults.setdefault(TWO_GRAPHS, fault)
        elif not findings.is_broken(calls[first.at].op):
            inquiry.settle(calls[: first.at + 1])

    def _alone(self, calls: list[Call]) -> list[Call]:
        """Without the queries before the last call: they are seldom needed, and slow to shrink."""
        operations = self._adt.operations
        return [c for c in calls[:-1] if operations[c.op].role != "query"] + calls[-1:]

    def _record_unshrunk(self, calls: list[Call], accident: Accident) -> None:
        inquiry = Inquiry(self._bench, self._findings, False)
        if calls[1:] and (earlier := inquiry.fails(calls[:-1])):
            inquiry.settle(earlier)
        else:
            fault = Fault(self._alone(calls), -1, accident=accident)
            self._findings.faults[calls[-1].op] = fault

"""What to do about one deviation: look into it, set it aside, or leave its call out from now on."""

from __future__ import annotations

from collections import Counter

from grader.adt.table import operation_of
from grader.contract.calls import Call
from grader.judge.answer import Accident, Deviation
from grader.judge.bench import Bench
from grader.judge.blame import Inquiry
from grader.judge.findings import TWO_GRAPHS, Fault, Findings
from grader.plan.case import Case

_MOST_DEATHS = 3
_MOST_INQUIRIES = 60
_MOST_SHRUNK = 4
# Each look into a call that kills the child takes a second or two.
_MOST_DEADLY_INQUIRIES = 4
_MOST_FLUKES = 2
_MOST_CHECKED = 200


class Triage:
    """`dead_ends` are the set-ups that went wrong, and `spoilt` the tags that a callee broke."""

    def __init__(self, bench: Bench, findings: Findings) -> None:
        self._bench, self._findings, self._adt = bench, findings, bench.adt
        self.dead_ends: set[bytes] = set()
        self.spoilt: set[str] = set()
        self._inquiries: Counter[str] = Counter()
        self._deaths: Counter[str] = Counter()
        self._shrunk: dict[str, set[str]] = {}
        self._killers: set[str] = set()
        self._flukes = 0

    def check_repeats(self, case: Case, found: list[Deviation]) -> None:
        """If it passes with the module's variables put back, an earlier graph disturbed it."""
        if self._passes(case):
            fault = Fault(case.calls[: found[0].at + 1], -1, unrepeatable=True)
            self._findings.faults.setdefault(TWO_GRAPHS, fault)

    def is_fluke(self, case: Case, deviation: Deviation) -> bool:
        """A first hang gets a second try: a paused virtual machine can look like one."""
        accident = deviation.accident
        if not (accident and accident.deadly and accident.kind == "hang"):
            return False
        if self._deaths or self._flukes >= _MOST_FLUKES or not self._passes(case, hurry=True):
            return False
        self._flukes += 1
        return True

    def _passes(self, case: Case, hurry: bool = False) -> bool:
        mode = self._findings.mode
        return not self._bench.trial(case.calls, mode, case.step_count, hurry).deviations

    def look_into(self, case: Case, deviation: Deviation) -> None:
        findings, tags, accident = self._findings, case.tags, deviation.accident
        tag, in_set_up = tags[deviation.at], deviation.at < case.first_step
        if in_set_up:
            self.dead_ends.add(case.set_up)
        if accident and accident.kind == "slow":
            # No single call is to blame, so there is nothing to shrink.
            fault = Fault(self._alone(case.calls[: deviation.at + 1]), -1, accident=accident)
            findings.faults.setdefault(fault.op, fault)
            findings.shun(self._adt, tag)
            return
        suspects = map(operation_of, tags[: deviation.at + 1] if in_set_up else [tag])
        if not any(map(findings.is_broken, suspects)) or self._may_shrink_further(tag, len(tags)):
            self._inquiries[tag] += 1
            if self._inquiries[tag] <= _MOST_INQUIRIES:
                self._inquire(case.calls[: deviation.at + 1], accident)
        if accident or deviation.kind == "state":
            self._keep_clear(tag, deadly=bool(accident and accident.deadly))

    def _keep_clear(self, tag: str, deadly: bool) -> None:
        findings, op = self._findings, operation_of(tag)
        if deadly:
            findings.fatal.update([op] if op in findings.through else [])
            self._deaths[op] += 1
            findings.deadly.add(tag if self._adt.operations[op].role == "build" else op)
        if tag in self._adt.plain:
            wrong = findings.is_broken(op) or op in findings.through
            if self._deaths[op] >= _MOST_DEATHS or (wrong and not findings.has_passed(tag)):
                findings.shun(self._adt, tag)
        elif findings.is_broken(op) or op in findings.fatal:
            findings.shun(self._adt, tag)
        elif op in findings.through:
            self.spoilt.add(tag)

    def _may_shrink_further(self, tag: str, length: int) -> bool:
        """A graph may take fewer calls than its set-up, so a later case may be shorter."""
        fault = self._findings.faults.get(operation_of(tag))
        seen = self._shrunk.setdefault(operation_of(tag), set())
        if not fault or fault.accident or fault.hangs or tag in seen or len(seen) >= _MOST_SHRUNK:
            return False
        seen.add(tag)
        return len(fault.calls) > 2 and length <= len(fault.calls) + 3

    def _inquire(self, calls: list[Call], accident: Accident | None) -> None:
        findings = self._findings
        hanging = bool(accident and accident.kind in ("hang", "memory"))
        inquiry = Inquiry(self._bench, findings, hanging)
        if calls[-1].op in findings.faults:
            inquiry.improve(calls[-1].op, calls)
            return
        if accident and accident.deadly:
            if calls[-1].op in findings.fatal:
                return
            self._killers.add(calls[-1].op)
            if len(self._killers) > _MOST_DEADLY_INQUIRIES:
                self._record_unshrunk(calls, accident)
                return
        alone = self._alone(calls)
        failing = inquiry.failing_start(alone)
        if not failing or (alone != calls and findings.is_broken(failing[-1].op)):
            first = inquiry.first_deviation(calls, _MOST_CHECKED)
            if first is None:
                # It belongs to no sequence, so it is the operation's own.
                fault = Fault(alone, -1, findings.mode, accident=accident, unrepeatable=True)
                findings.faults.setdefault(fault.op, fault)
                return
            failing = calls[: first.at + 1]
        if not findings.is_broken(failing[-1].op):
            inquiry.settle(failing)

    def _alone(self, calls: list[Call]) -> list[Call]:
        """Without the queries before the last call: they are seldom needed, and slow to shrink."""
        operations = self._adt.operations
        return [c for c in calls[:-1] if operations[c.op].role != "query"] + calls[-1:]

    def _record_unshrunk(self, calls: list[Call], accident: Accident) -> None:
        inquiry = Inquiry(self._bench, self._findings, False)
        if calls[1:] and (earlier := inquiry.fails(calls[:-1])):
            inquiry.settle(earlier)
        else:
            self._findings.faults[calls[-1].op] = Fault(self._alone(calls), -1, accident=accident)

"""From a failing sequence to the one operation that is at fault."""

from __future__ import annotations

from bisect import bisect_left

from grader.contract.calls import Call
from grader.judge.answer import Deviation, Seen
from grader.judge.bench import Bench
from grader.judge.findings import TWO_GRAPHS, Fault, Findings
from grader.judge.inside import inner_calls, seen_in_last
from grader.judge.shrink import plain_start, shrink
from grader.sandbox import wire

# In a longer sequence only the last call is checked while shrinking: reading a state is the cost.
_LONG = 30
_DEEPEST_CALLEE = 6


class Inquiry:
    """One failure, looked into. With `hanging`, a call is stopped by its count of lines."""

    def __init__(self, bench: Bench, findings: Findings, hanging: bool, depth: int = 0) -> None:
        self._bench, self._findings, self._adt = bench, findings, bench.adt
        self._hanging, self._depth = hanging, depth
        self._mode = findings.mode + wire.WATCH * hanging

    def first_deviation(self, calls: list[Call], checked: int = 0) -> Deviation | None:
        """The first that matters: a known wrong result on the way does not stop the sequence."""
        found = self._bench.trial(calls, self._mode, checked, self._hanging).deviations
        if found and found[-1].accident and found[-1].accident.deadly and found[-1].at:
            # The answers before it died with the child.
            return self.first_deviation(calls[: found[-1].at], checked) or found[-1]
        for deviation in found:
            op = calls[deviation.at].op
            told = self._findings.is_broken(op) or op in self._findings.through
            if deviation.kind != "result" or not told or deviation.at == len(calls) - 1:
                return deviation
        return None

    def fails(self, calls: list[Call]) -> list[Call] | None:
        """The calls up to a failure that is not yet known."""
        deviation = self.first_deviation(calls, 1 if len(calls) > _LONG else 0)
        if deviation is None or self._findings.is_broken(calls[deviation.at].op):
            return None
        return None if self._fails_with_memory_too(calls) else calls[: deviation.at + 1]

    def _fails_with_memory_too(self, calls: list[Call]) -> bool:
        """Then the allocation that fails is not the cause, and other tests have shown what is."""
        plenty = [call._replace(fail=0) for call in calls]
        return plenty != calls and self.first_deviation(self._adt.repair(plenty)) is not None

    def failing_start(self, calls: list[Call]) -> list[Call] | None:
        """The calls up to the first that goes wrong. A long sequence is halved to find it."""
        if len(calls) <= _LONG:
            first = self.first_deviation(calls)
            return calls[: first.at + 1] if first else None

        def has_failed(at: int) -> bool:
            return self.first_deviation(calls[: at + 1], 1) is not None

        at = bisect_left(range(len(calls)), True, key=has_failed)
        return calls[: at + 1] if at < len(calls) else None

    def settle(self, calls: list[Call]) -> str:
        """Record the fault behind calls whose last one fails. Returns the operation at fault."""
        findings, op = self._findings, calls[-1].op
        if self._fails_with_memory_too(calls):
            return ""
        if cause := self._excuse(calls, len(calls) - 1):
            return cause
        fault = self._fault(calls, strict=op in findings.through)
        cause = self._excuse(fault.calls, fault.blamed)
        if cause and fault.op == op:
            # The long sequence failed of itself; shrinking slid over to the callee's fault.
            fault = self._fault(calls, strict=True)
            cause = self._excuse(fault.calls, fault.blamed)
        if cause:
            return cause
        name = TWO_GRAPHS if len({call.on for call in fault.calls}) > 1 else fault.op
        if name not in findings.known:
            findings.faults.setdefault(name, fault)
        if fault.blamed < len(fault.calls) - 1 and name != TWO_GRAPHS:
            findings.shun(self._adt, self._tags(fault.calls)[fault.blamed])
        return name

    def improve(self, op: str, calls: list[Call]) -> None:
        """Another failure of `op` may shrink further than the recorded one did."""
        faults = self._findings.faults
        best = faults.pop(op)
        if (failing := self.fails(calls)) and not self._callee_fails(failing, len(failing) - 1):
            other = self._fault(failing, strict=op in self._findings.through)
            if other.op == op and len(other.calls) < len(best.calls):
                best = best if self._callee_fails(other.calls, other.blamed) else other
        faults[op] = best

    def _fault(self, calls: list[Call], strict: bool) -> Fault:
        def fails(candidate: list[Call]) -> list[Call] | None:
            failing = self.fails(candidate)
            excused = failing and strict and self._callee_fails(failing, len(failing) - 1)
            return None if excused else failing

        calls = shrink(self._adt, calls, fails, self._findings.avoid)
        return Fault(calls, self._blamed(calls), self._findings.mode, hangs=self._hanging)

    def _tags(self, calls: list[Call]) -> list[str]:
        return [tag for _, tag in self._adt.walk(calls, {})]

    def _blamed(self, calls: list[Call]) -> int:
        """The last call that plain set-up cannot stand in for."""
        last = len(calls) - 1
        special = [i for i, tag in enumerate(self._tags(calls)[:-1]) if tag not in self._adt.plain]
        query = self._adt.operations[calls[last].op].role == "query"
        if not special or calls[last].raises:
            return last
        if query and not self._bench.blind and not self._seen(calls, last).own_fields:
            return last  # It read nothing but fields that were right.
        for index in reversed([*special, last]):
            candidate = plain_start(self._adt, calls, index, self._findings.avoid)
            if self._adt.repair(candidate) == candidate and self.fails(candidate) == candidate:
                return index
        return special[0]

    def _seen(self, calls: list[Call], index: int) -> Seen:
        return seen_in_last(self._bench, calls[: index + 1], self._findings.mode, self._hanging)

    def _callee_fails(self, calls: list[Call], index: int) -> list[Call] | None:
        """Make the calls that `calls[index]` made, in its place. Do they fail without it?"""
        label = max(call.out for call in calls)
        inner = list(inner_calls(self._bench, calls[index], self._seen(calls, index), label))
        present = self._bench.runner.outline.operations
        for call in inner:
            if present[call.op].flaw:
                return [call]
        if not inner:
            return None
        outer = calls[index]
        if outer.fail:
            builders = [c for c in inner if self._adt.operations[c.op].role == "build"]
            inner = [c._replace(fail=1) for c in builders[outer.fail - 1 : outer.fail]]
        replaced = self._adt.repair([*calls[:index], *inner, *calls[index + 1 :]])
        checked = len(replaced) - index
        for at in range(index, len(replaced)):
            # Each query is tried as a last call too, since a known wrong result counts only there.
            if replaced[at] in inner and self._findings.is_broken(replaced[at].op):
                found = self.first_deviation(replaced[: at + 1], 1)
                if found and found.at == at:
                    return replaced[: at + 1]
        found = self.first_deviation(replaced, checked) if checked > 0 else None
        return replaced[: found.at + 1] if found and found.at >= index else None

    def _excuse(self, calls: list[Call], index: int) -> str:
        """The broken operation inside which `calls[index]` failed, if that explains it."""
        failing = self._depth < _DEEPEST_CALLEE and self._callee_fails(calls, index)
        if not failing:
            return ""
        cause, op = failing[-1].op, calls[index].op
        if not self._findings.is_broken(cause):
            deeper = Inquiry(self._bench, self._findings, self._hanging, self._depth + 1)
            cause = deeper.settle(failing)
        if cause == op:
            return ""
        called = {call.op for call in failing[index:] or failing}
        if not any(cause == c or cause in self._findings.through.get(c, ()) for c in called):
            return cause  # The callee only tripped over what an earlier call left behind.
        self._findings.through.setdefault(op, {})[cause] = None
        self._findings.excused.add(self._tags(calls)[index])
        return cause

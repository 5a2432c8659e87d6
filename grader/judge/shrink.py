"""Making a counterexample as short and as plain as it can be, with an oracle's answers."""

from bisect import bisect_left
from collections.abc import Collection
from dataclasses import replace

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.contract import Oracle
from grader.contract.observation import Deviation
from grader.judge.counterexample import Counterexample
from grader.judge.harness import MANY_LINES, Harness
from grader.plan.reducing import LONG, plain_start, reduced

MAX_FRAMES = 12  # The last steps that a report can draw.
MAX_DEATHS = 12  # Of the child, for one counterexample.
DEATHS_OF_A_HANG = 6  # What one counts for, since it waits out the whole time limit.


class Shrinker:
    """A program that fails in one of the `others` operations does not count as failing."""

    def __init__(self, harness: Harness, oracle: Oracle, others: Collection[str]) -> None:
        self._harness, self._oracle, self._others = harness, oracle, others
        self._deaths = 0

    def shortest(self, example: Counterexample) -> Counterexample:
        harness, calls = self._harness, example.calls
        # The queries before the last call are seldom needed, and slow to shrink.
        alone = [call for call in calls[:-1] if harness.role(call.op) != "query"] + calls[-1:]
        failing = self._failing_start(alone) or self._failing(calls, LONG * LONG)
        shorter = failing and self.reproduced(example, reduced(self._oracle, failing, self._fails))
        if not shorter:
            return example
        is_stopped = shorter.accident.kind == "hang" and not shorter.accident.deadly
        if is_stopped and not harness.limited(MANY_LINES).trial(shorter.case).deviations:
            return example  # The shorter one is merely long.
        return replace(shorter, blamed=self._blamed(shorter))

    def reproduced(self, example: Counterexample, calls: list[Call]) -> Counterexample | None:
        """Return the example with these calls, if the last of them is the first to go wrong."""
        case, last = self._case(calls, MAX_FRAMES), len(calls) - 1
        found = self._harness.trial(case).deviations
        if not found or found[0].at != last:
            return None
        return replace(example, harness=self._harness, case=case, deviation=found[0], blamed=last)

    def _blamed(self, example: Counterexample) -> int:
        """Return the last call that plain set-up cannot replace."""
        calls, last, oracle = example.calls, example.blamed, self._oracle
        special = [index for index, plain in enumerate(oracle.is_plain(calls)[:-1]) if not plain]
        if not special or calls[last].raises:
            return last
        is_query = self._harness.role(example.op) == "query"
        if is_query and not self._harness.tests.blind and example.state_is_known:
            return last
        for index in reversed([*special, last]):
            candidate = plain_start(oracle, calls, index)
            if oracle.legal(candidate) == candidate and self._fails(candidate) == candidate:
                return index
        return special[0]

    def _failing_start(self, calls: list[Call]) -> list[Call]:
        """Return the calls up to the first that goes wrong. A long program is halved to find it."""
        if len(calls) <= LONG or not self._first(calls, 1):
            return self._fails(calls)
        counts = range(1, len(calls) + 1)
        at = bisect_left(counts, True, key=lambda count: bool(self._first(calls[:count], 1)))
        return calls[: at + 1]

    def _fails(self, calls: list[Call]) -> list[Call]:
        own = (at for at, call in enumerate(calls) if call.op == self._harness.ordinary)
        if any(self._harness.contract.is_odd(calls[: at + 1]) for at in own):
            return []
        # Reading a state is the cost, so in a long program only the last call is checked.
        return self._failing(calls, 1 if len(calls) > LONG else LONG)

    def _failing(self, calls: list[Call], checked: int) -> list[Call]:
        """Return the calls up to a failure, or none."""
        first = self._first(calls, checked)
        return calls[: first.at + 1] if first and calls[first.at].op not in self._others else []

    def _first(self, calls: list[Call], checked: int) -> Deviation | None:
        if self._deaths >= MAX_DEATHS:
            return None
        first = next(iter(self._harness.trial(self._case(calls, checked)).deviations), None)
        if first and first.accident and first.accident.deadly:
            self._deaths += DEATHS_OF_A_HANG if first.accident.kind == "hang" else 1
        return first

    def _case(self, calls: list[Call], checked: int) -> Case:
        starved = [index for index, call in enumerate(calls) if call.fail]
        split = min([max(len(calls) - checked, 0), *starved])
        return self._oracle.case(calls[:split], calls[split:])

"""From a failing test to a short counterexample, and the call in it that is at fault."""

from bisect import bisect_left
from collections.abc import Collection
from dataclasses import replace
from itertools import islice

from grader.contract.calls import Call
from grader.contract.case import Case, Mode
from grader.contract.contract import Oracle
from grader.contract.observation import Deviation
from grader.judge.counterexample import Counterexample
from grader.judge.harness import FEW_LINES, MANY_LINES, Harness
from grader.judge.testing import Failed, core_cases, core_suite, fitted
from grader.plan.reducing import LONG, plain_start, reduced
from grader.sandbox.messages import keeping

# Memory that runs out after more calls has filled by degrees, and each try would fill it again.
LONGEST_MEMORY_HOG = 150
TINY = 8  # Calls. On a larger graph, only the clock tells a hang from exponential time.
MIN_FAILURES = 2  # Of an update's tests at one query, to blame the update.
MAX_FRAMES = 12  # The last steps that a report can draw.
MAX_DEATHS = 12  # Of the child, for one counterexample.
DEATHS_OF_A_HANG = 6  # What one counts for, since it waits out the whole time limit.


def isolate(harness: Harness, failed: Failed) -> Counterexample | None:
    """Return None if the test does not fail again, with the harness's fixes."""
    case, first = fitted(harness, failed.test._replace(case=failed.case)), failed.deviations[0]
    if first.accident and first.accident.kind == "slow":
        return None  # No single call is to blame.
    if case and case == failed.case and failed.is_deadly:
        harness, found = _survivable(harness, case, first)
    else:
        found = harness.trial(case).deviations if case else []
    if not (case and found) or case.calls[found[0].at].op in harness.fixes.aside:
        return None
    first, trace = found[0], failed.test.trace
    example = Counterexample(harness, up_to(case, first), first, first.at, trace=trace)
    if example.accident.kind == "memory" and example.blamed > LONGEST_MEMORY_HOG:
        return example
    if oracle := harness.tests.grading_oracle:
        example = Shrinker(harness, oracle, harness.fixes.aside).shortest(example)
    else:
        example = _blaming(_without_queries(example))
    # Rows that are one object read right until one is written to, so an earlier call is at fault.
    read = harness.watch(example.calls, Mode.PLAIN) if example.deviation.kind == "state" else ()
    sharing = (at for at, seen in enumerate(read) if seen.shared_parts and read[-1].shared_parts)
    return replace(example, blamed=next(sharing, example.blamed))


def unrepeatable(harness: Harness, failed: Failed) -> Counterexample:
    first, trace = failed.deviations[0], failed.test.trace
    return Counterexample(harness, up_to(failed.case, first), first, first.at, False, trace)


def up_to(case: Case, deviation: Deviation) -> Case:
    return keeping(case, range(max(deviation.at + 1 - case.first_step, 0)))


def _survivable(harness: Harness, case: Case, death: Deviation) -> tuple[Harness, list[Deviation]]:
    """Return a harness on which a deadly case is cheap to run again, and how it fails there."""
    # The answers before it died with the child, and one of them may be the cause.
    before = keeping(case, range(max(death.at - case.first_step, 0)))
    if death.at >= max(case.first_step, 1) and (earlier := harness.trial(before).deviations):
        return harness, earlier
    for lines in (FEW_LINES, 10 * FEW_LINES, MANY_LINES):
        found = harness.limited(lines).trial(case).deviations
        # An earlier call that is merely long must not be taken for the hang.
        places = (death.at, max(death.at, case.first_step - 1))
        if found and found[0].at in places:
            return harness.limited(lines), found
        if not found or found[0].at > max(places):
            return harness, []  # It comes back now, as a callee was fixed meanwhile.
    return harness, [death]


def _without_queries(example: Counterexample) -> Counterexample:
    """Drop earlier queries and refused calls, which change nothing. A needed one is at fault."""
    harness, case = example.harness, example.case
    steps = case.step_calls
    queries = [i for i, c in enumerate(steps[:-1]) if c.raises or harness.role(c.op) == "query"]
    updates = [i for i in range(len(steps)) if i not in queries]

    def with_queries(kept: list[int]) -> Counterexample | None:
        chosen = sorted([*updates, *kept])
        shorter, last = keeping(case, chosen), case.first_step + len(chosen) - 1
        found = harness.trial(shorter).deviations
        if not found or found[0].at != last:
            return None
        blamed = case.first_step + chosen.index(kept[-1]) if kept else last
        return replace(example, case=shorter, deviation=found[0], blamed=blamed)

    if not queries:
        return example
    if alone := with_queries([]):
        return alone
    counts = range(1, len(queries) + 1)
    needed = bisect_left(counts, True, key=lambda count: bool(with_queries(queries[:count])))
    return (
        with_queries(queries[needed : needed + 1]) or with_queries(queries[: needed + 1]) or example
    )


def _blaming(example: Counterexample) -> Counterexample:
    """Blame an update for a query that shows the graph wrongly after it, and never otherwise."""
    harness, last, query = example.harness, example.deviation.at, example.last_op
    roles = {at: harness.role(example.calls[at].op) for at in range(example.case.first_step, last)}
    changes = [at for at, role in roles.items() if role in ("update", "build")]
    is_witness = example.blamed == last and query in harness.contract.observers
    if not (is_witness and changes) or example.state_is_known:
        return example
    cases = harness.tests.core_of(query)
    plain = [case for case in cases if all(call.op == query for call in case.step_calls)]
    if own := core_suite(plain).results(harness, until=[query]).failures.get(query):
        return isolate(harness.limited(0), own) or example
    if not harness.tests.blind:
        return replace(example, blamed=max(changes, key=lambda at: (roles[at] == "update", at)))
    latest = sorted({example.calls[at].op: at for at in changes}.values(), reverse=True)
    return replace(example, blamed=next((at for at in latest if _does_damage(example, at)), last))


def _does_damage(example: Counterexample, at: int) -> bool:
    """An update's damage shows in many of its own tests, and an algorithm's rare bug by chance."""
    harness, query = example.harness, example.last_op
    if any(harness.fixes.aside.intersection(seen.callees) for seen in example.seen[at : at + 1]):
        return True
    trials = harness.trials(core_cases(harness, example.calls[at].op))
    shown = (t for t in trials if any(t.case.calls[d.at].op == query for d in t.deviations))
    return len(list(islice(shown, MIN_FAILURES))) == MIN_FAILURES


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
        patient = harness.limited(MANY_LINES if len(shorter.calls) <= TINY else 0)
        if is_stopped and not patient.trial(shorter.case).deviations:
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
        if self._harness.role(example.op) == "query" and example.state_is_known:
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
        if list(self._harness.odd_calls(calls)):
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

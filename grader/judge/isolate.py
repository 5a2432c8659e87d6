"""From a case that went wrong to the shortest evidence, and the call to blame."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection
from dataclasses import replace

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.contract import Oracle
from grader.contract.observation import Deviation
from grader.judge.bench import Bench, Trial
from grader.judge.findings import Evidence
from grader.judge.shrink import LONG, plain_start, shrink
from grader.sandbox.messages import NO_REMEDIES, keeping

# A hang is run again with a limit of lines. The lower is for a program of few updates.
_FEW_LINES, _MOST_LINES, _FEW_UPDATES = 3_000, 30_000, 8
_MOST_FRAMES = 12
# Memory that runs out later than this has filled by degrees: each try would fill it again.
_LONGEST_HOG = 150


def isolate(
    bench: Bench, case: Case, deviation: Deviation, aside: Collection[str]
) -> Evidence | None:
    """None if a hang does not come again: a paused virtual machine can look like one."""
    accident = deviation.accident
    if accident and accident.kind == "slow":
        # No single call is to blame, so there is nothing to shrink.
        return Evidence(bench, _up_to(case, deviation), deviation, deviation.at, repeats=False)
    if accident and accident.deadly:
        bench, again = _surviving(bench, case, deviation)
        if not again and accident.kind == "hang" and bench.runner.forgive_hang():
            return None
    else:
        again = bench.trial(case).deviations
    if not again:
        return Evidence(bench, _up_to(case, deviation), deviation, deviation.at, repeats=False)
    evidence = Evidence(bench, _up_to(case, again[0]), again[0], again[0].at)
    if accident and accident.kind == "memory" and deviation.at > _LONGEST_HOG:
        return evidence
    if bench.oracle:
        return shortened(evidence, bench.oracle, aside)
    evidence = _trimmed(evidence)
    accuses = evidence.blamed < evidence.deviation.at
    accuses = accuses and bench.contract.operations[evidence.op].role != "query"
    if accuses and (own := _wrong_on_plain_graph(bench.unbounded, evidence.calls[-1].op)):
        return isolate(bench.unbounded, own.case, own.deviations[0], aside)
    return evidence


def _surviving(bench: Bench, case: Case, death: Deviation) -> tuple[Bench, list[Deviation]]:
    """A bench on which the case is cheap to run again, and how it goes wrong there."""
    bench = replace(bench, hurry=True)
    # The answers before it died with the child, and one of them may be the cause.
    before = keeping(case, range(death.at - case.first_step))
    if death.at >= case.first_step:
        if death.at and (earlier := bench.trial(before).deviations):
            return bench, earlier
        if bench.runner.is_worn:
            return bench, [death]
    roles = [bench.contract.operations[call.op].role for call in case.calls[: death.at]]
    is_small = len(roles) - roles.count("query") <= _FEW_UPDATES
    for lines in (_FEW_LINES, _MOST_LINES) if is_small else (_MOST_LINES,):
        bounded = replace(bench, most_lines=lines)
        found = bounded.trial(case).deviations
        # An earlier call that is merely long must not be taken for the hang.
        if not found or found[0].at == max(death.at, case.first_step - 1):
            return bounded, found
    return bench, bench.trial(case).deviations


def _up_to(case: Case, deviation: Deviation) -> Case:
    return keeping(case, range(max(deviation.at + 1 - case.first_step, 0)))


def _trimmed(evidence: Evidence) -> Evidence:
    """Without an oracle only queries can be dropped, since no later answer depends on them."""
    bench, case = evidence.bench, evidence.case
    operations, steps = bench.contract.operations, case.step_calls
    queries = [i for i, call in enumerate(steps[:-1]) if operations[call.op].role == "query"]
    updates = [i for i in range(len(steps)) if i not in queries]

    def with_queries(kept: list[int]) -> Evidence | None:
        shorter = keeping(case, sorted([*updates, *kept]))
        last = shorter.first_step + shorter.step_count - 1
        found = bench.trial(shorter).deviations
        return Evidence(bench, shorter, found[0], last) if found and found[0].at == last else None

    if alone := with_queries([]):
        return replace(alone, blamed=_blamed_unseen(alone))
    # One of the queries has a part in it. The first that is needed is to blame.
    needed = bisect_left(
        range(len(queries)), True, key=lambda n: bool(with_queries(queries[: n + 1]))
    )
    for kept in (queries[needed : needed + 1], queries[: needed + 1]):
        if kept and (found := with_queries(kept)):
            return replace(
                found, blamed=case.first_step + sorted([*updates, *kept]).index(kept[-1])
            )
    return evidence


def _blamed_unseen(evidence: Evidence) -> int:
    """Where no state is read, a query that goes wrong after an update may speak of the update."""
    bench, calls, last = evidence.bench, evidence.calls, evidence.deviation.at
    roles = [bench.contract.operations[call.op].role for call in calls]
    if not bench.tests.blind or roles[last] != "query" or last == evidence.case.first_step:
        return last
    beyond_inserts = [at for at in range(evidence.case.first_step, last) if roles[at] == "update"]
    observes = calls[last].op in bench.contract.observers
    return max(beyond_inserts, default=last - 1 if observes else last)


def _wrong_on_plain_graph(bench: Bench, query: str) -> Trial | None:
    """Then it is no witness against an update."""
    operations = bench.contract.operations
    cases = bench.tests.core_of(query)
    plain = [c for c in cases if all(operations[call.op].role == "query" for call in c.step_calls)]
    for trial in bench.in_turn(plain):
        if trial.deviations and trial.deviations[0].at >= trial.case.first_step:
            return trial
    return None


def shortened(evidence: Evidence, oracle: Oracle, aside: Collection[str] = ()) -> Evidence:
    search = _Search(evidence.bench, oracle, aside)
    operations, calls = evidence.bench.contract.operations, evidence.calls
    # The queries before the last call are seldom needed, and slow to shrink.
    alone = [call for call in calls[:-1] if operations[call.op].role != "query"] + calls[-1:]
    failing = search.failing_start(alone) or search.failing_start(calls, halving=False)
    if not failing:
        return evidence
    calls = shrink(oracle, failing, search.fails)
    case = search.case(calls, _MOST_FRAMES)
    trial = evidence.bench.trial(case)
    found = trial.deviations
    if not found or found[0].at != len(calls) - 1:
        return replace(evidence, repeats=False)
    if trial.was_stopped and _is_merely_long(evidence.bench, case):
        return evidence
    return replace(evidence, case=case, deviation=found[0], blamed=search.blamed(calls))


def _is_merely_long(bench: Bench, case: Case) -> bool:
    if bench.runner.patience.is_spent:
        return False
    return not bench.roomy_for(case).trial(case).was_stopped


def standing_alone(evidence: Evidence, oracle: Oracle) -> Evidence:
    """A student runs the program with no remedies, so it had better not trip over another fault."""
    bench, blamed = evidence.bench, evidence.blamed
    bare = _Search(replace(bench, remedies=NO_REMEDIES, hurry=True), oracle, ())
    if not blamed or not bare.fails(evidence.calls[:blamed]):
        return evidence
    calls = plain_start(oracle, evidence.calls, blamed)
    blamed += len(calls) - len(evidence.calls)
    if bare.fails(calls[:blamed]):
        return evidence
    case = bare.case(calls, _MOST_FRAMES)
    found = bench.trial(case).deviations
    if found and found[0].at == len(calls) - 1:
        return replace(evidence, case=case, deviation=found[0], blamed=blamed)
    return evidence


class _Search:
    def __init__(self, bench: Bench, oracle: Oracle, aside: Collection[str]) -> None:
        self._bench, self._oracle, self._aside = bench, oracle, aside

    def case(self, calls: list[Call], checked: int) -> Case:
        """Only that many calls at the end are checked: reading a state is the cost."""
        starved = [index for index, call in enumerate(calls) if call.fail]
        split = min([max(len(calls) - checked, 0), *starved])
        return self._oracle.case(calls[:split], calls[split:])

    def _first(self, calls: list[Call], checked: int) -> Deviation | None:
        if self._bench.runner.is_worn:
            return None
        return next(iter(self._bench.trial(self.case(calls, checked)).deviations), None)

    def fails(self, calls: list[Call]) -> list[Call] | None:
        """The calls up to a failure, unless that is of an operation which is set aside."""
        first = self._first(calls, 1 if len(calls) > LONG else LONG)
        if first is None or calls[first.at].op in self._aside:
            return None
        return calls[: first.at + 1]

    def failing_start(self, calls: list[Call], halving: bool = True) -> list[Call] | None:
        """The calls up to the first that goes wrong. A long sequence is halved to find it."""
        if len(calls) <= LONG or not halving:
            first = self._first(calls, LONG * LONG)
            return calls[: first.at + 1] if first else None
        if not self._first(calls, 1):
            return None
        at = bisect_left(
            range(len(calls)), True, key=lambda n: bool(self._first(calls[: n + 1], 1))
        )
        return calls[: at + 1]

    def blamed(self, calls: list[Call]) -> int:
        """The last call that plain set-up cannot stand in for."""
        bench, oracle, last = self._bench, self._oracle, len(calls) - 1
        special = [index for index, plain in enumerate(oracle.is_plain(calls)[:-1]) if not plain]
        if not special or calls[last].raises:
            return last
        if bench.contract.operations[calls[last].op].role == "query" and not bench.tests.blind:
            seen = bench.watch(calls)
            if not (seen and seen[-1].own_fields):
                return last  # It read nothing but fields that were right.
        for index in reversed([*special, last]):
            candidate = plain_start(oracle, calls, index)
            if oracle.legal(candidate) == candidate and self.fails(candidate) == candidate:
                return index
        return special[0]

"""From a failing test to a short counterexample, and the call in it that is at fault."""

from bisect import bisect_left
from dataclasses import replace
from itertools import islice

from grader.contract.case import Case
from grader.contract.observation import Deviation
from grader.judge.counterexample import Counterexample
from grader.judge.harness import FEW_LINES, MANY_LINES, Harness
from grader.judge.shrink import Shrinker
from grader.judge.testing import Failed, Suite, Test, fitted
from grader.sandbox.messages import keeping

# Memory that runs out after more calls has filled by degrees, and each try would fill it again.
LONGEST_MEMORY_HOG = 150
MIN_FAILURES = 2  # Of an update's tests at one query, to blame the update.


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
    observers, calls = harness.contract.observers, case.calls
    asked = {call.op for call in calls[case.first_step :] if call.op in observers}
    example = Counterexample(
        harness,
        up_to(case, found[0]),
        found[0],
        found[0].at,
        trace=failed.test.trace,
        observed=bool(asked) and all(calls[each.at].op not in asked for each in found),
    )
    if example.accident.kind == "memory" and example.blamed > LONGEST_MEMORY_HOG:
        return example
    if oracle := harness.tests.grading_oracle:
        return Shrinker(harness, oracle, harness.fixes.aside).shortest(example)
    return _blaming(_without_queries(example))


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
        if not found or found[0].at in (death.at, max(death.at, case.first_step - 1)):
            return harness.limited(lines), found
    return harness, [death]


def _without_queries(example: Counterexample) -> Counterexample:
    """Drop the earlier queries, as no answer depends on them. One that is needed is at fault."""
    harness, case = example.harness, example.case
    steps = case.step_calls
    queries = [i for i, call in enumerate(steps[:-1]) if harness.role(call.op) == "query"]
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
    updates = [at for at, role in roles.items() if role == "update"]
    inserts = [at for at, role in roles.items() if role == "build"]
    is_witness = example.blamed == last and query in harness.contract.observers
    if not (is_witness and (updates or inserts)) or example.state_is_known:
        return example
    cases = harness.tests.core_of(query)
    plain = [case for case in cases if all(call.op == query for call in case.step_calls)]
    own = Suite([Test(case, core=True) for case in plain]).results(harness, until=[query])
    if query in own.failures:
        return isolate(harness.limited(0), own.failures[query]) or example
    blamed = (updates or inserts)[-1]
    if harness.tests.blind:
        # An update's damage shows in many of its tests, and an algorithm's rare bug by chance.
        tests = (Test(case, core=True) for case in harness.tests.core_of(example.calls[blamed].op))
        trials = harness.trials(list(filter(None, (fitted(harness, test) for test in tests))))
        shown = (t for t in trials if any(t.case.calls[d.at].op == query for d in t.deviations))
        if len(list(islice(shown, MIN_FAILURES))) < MIN_FAILURES:
            return example
    return replace(example, blamed=blamed)

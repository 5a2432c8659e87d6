"""The suites that a plan is run as: one for the operations, and one for each item with its own."""

from grader.contract.case import Mode
from grader.contract.specification import Trace
from grader.judge.fields import overfilling
from grader.judge.harness import Harness
from grader.judge.testing import Suite, Test


def main_suite(harness: Harness) -> Suite:
    plan = harness.tests.plan
    tests = [Test(case, core=True) for case in plan.core]
    tests += map(Test, [*plan.long, *overfilling(harness)])
    return Suite(tests + [test for item, test in _traces(harness) if not item])


def item_suites(harness: Harness) -> list[Suite]:
    across, plan, traces = harness.contract.across, harness.tests.plan, _traces(harness)
    suites = []
    for item in dict.fromkeys([*plan.suites, *(item for item, _ in traces if item)]):
        tests = [*map(Test, plan.suites.get(item, [])), *(t for own, t in traces if own == item)]
        if not lacking_allocators(harness, item):
            suites.append(Suite(tests, item, across[item].mode if item in across else Mode.PLAIN))
    return suites


def lacking_allocators(harness: Harness, item: str) -> list[str]:
    across = harness.contract.across.get(item)
    wanted = across.allocators if across else ()
    return [name for name in wanted if name not in harness.runner.outline.allocators]


def _traces(harness: Harness) -> list[tuple[str, Test]]:
    """Return each with the item of its suite. A hidden one is last, so that a visible one shows."""
    pairs = zip(harness.assignment.traces, harness.tests.plan.traces, strict=True)
    return [
        (trace.item if _stands_alone(harness, trace) else "", Test(case, trace=trace))
        for trace, case in sorted(pairs, key=lambda pair: pair[0].hidden)
    ]


def _stands_alone(harness: Harness, trace: Trace) -> bool:
    """Say whether it asks for more than the operations' postconditions."""
    ordinary = trace.item in harness.contract.items and trace.item not in harness.tests.plan.suites
    return not ordinary or any(call.raises for call in trace.calls)

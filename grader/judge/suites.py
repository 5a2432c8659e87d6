"""All the suites of a plan, in order, and what each one found."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from grader.contract.assignment import Trace
from grader.contract.case import Case, Mode
from grader.judge.bench import Bench
from grader.judge.examine import Examiner
from grader.judge.findings import Evidence, Fault, Findings
from grader.judge.probe import overfilling
from grader.judge.replay import Suite
from grader.result import Status

_MOST_LINES = 200_000


@dataclass(frozen=True)
class Outcome:
    """`main` is about the operations. `by_item` has what an item's own cases found beyond that.

    `unreadable` shows that the fields cannot be read.
    """

    bench: Bench
    main: Findings
    by_item: Mapping[str, Findings]
    checked_steps: int
    unreadable: Evidence | None = None


def run_suites(bench: Bench) -> Outcome:
    examiner, plan, contract = Examiner(bench), bench.tests.plan, bench.contract
    main_suite, item_suites, flaws = _main_suite(bench), _item_suites(bench), _flaws(bench)
    if flaws.faults:
        bench.runner.dismiss_scout()
    else:
        suites = [main_suite, *item_suites.values()]
        bench.send_scout([(suite.mode, suite.cases) for suite in suites])
    main, steps = examiner.examine(main_suite, flaws)
    by_item: dict[str, Findings] = {}
    for item, suite in item_suites.items():
        across = contract.across.get(item)
        earlier = by_item.get(across.after, Findings()) if across else Findings()
        known = main.adding(*(fault for fault in earlier.faults if fault.edit))
        found, checked = examiner.examine(suite, known)
        steps += checked
        # An edit may have been revised, but each known fault has kept its place.
        main = Findings(found.faults[: len(main.faults)])
        new = found.faults[len(known.faults) :]
        general = [f for f in new if item in plan.suites and not _is_special(bench, item, f)]
        main = main.adding(*general)
        by_item[item] = Findings(tuple(fault for fault in new if fault not in general))
    return Outcome(examiner.bench, main, by_item, steps)


def lacking_allocators(bench: Bench, item: str) -> list[str]:
    across = bench.contract.across.get(item)
    wanted = across.allocators if across else ()
    return [name for name in wanted if name not in bench.runner.outline.allocators]


def trace_status(outcome: Outcome, trace: Trace, has_failed: bool) -> Status:
    """With every fault out of the way but those of the trace's own item."""
    bench, item = outcome.bench, trace.item
    case = bench.tests.plan.traces[bench.assignment.traces.index(trace)]
    bound = bench.runner.outline.operations
    if item in bound and bound[item].flaw:
        return "missing"
    if lacking_allocators(bench, item):
        return "blocked"
    involved = any(map(case.has_step, outcome.main.aside))
    if not (has_failed or involved):
        return "passed"
    if (bench.runner.is_worn or bench.runner.patience.is_spent) and item in outcome.main.aside:
        return "blocked"
    others = Findings(tuple(fault for fault in outcome.main.faults if fault.op != item))
    mode = bench.contract.across[item].mode if item in bench.contract.across else Mode.PLAIN
    hangs = [f.evidence for f in outcome.main.at_fault(item) if f.evidence and f.evidence.hangs]
    lines = 10 * max((hang.bench.most_lines for hang in hangs), default=0) or _MOST_LINES
    quick = replace(others.out_of_the_way(bench.adding(mode)), hurry=True, most_lines=lines)
    if not quick.trial(case).deviations:
        return "passed"
    own = outcome.by_item.get(item, Findings()).faults
    return "failed" if outcome.main.at_fault(item) or any(not f.causes for f in own) else "blocked"


def _flaws(bench: Bench) -> Findings:
    used = bench.assignment.used
    operations = bench.runner.outline.operations
    return Findings(tuple(Fault(op) for op in operations if operations[op].flaw and op in used))


def _traces(bench: Bench) -> list[tuple[Trace, Case]]:
    """Hidden ones come last, so that a fault is shown by a visible one if any shows it."""
    pairs = zip(bench.assignment.traces, bench.tests.plan.traces, strict=True)
    return sorted(pairs, key=lambda pair: pair[0].hidden)


def _stands_alone(bench: Bench, trace: Trace) -> bool:
    """Whether it asks for more than the operations' postconditions."""
    ordinary = trace.item in bench.contract.items and trace.item not in bench.tests.plan.suites
    return not ordinary or any(call.raises for call in trace.calls)


def _with_traces(suite: Suite, traces: list[tuple[Trace, Case]]) -> Suite:
    places = {index: trace for index, (trace, _) in enumerate(traces, len(suite.cases))}
    return suite._replace(cases=[*suite.cases, *(case for _, case in traces)], traces=places)


def _main_suite(bench: Bench) -> Suite:
    plan = bench.tests.plan
    suite = Suite([*plan.core, *plan.long, *overfilling(bench)], len(plan.core))
    return _with_traces(suite, [p for p in _traces(bench) if not _stands_alone(bench, p[0])])


def _item_suites(bench: Bench) -> dict[str, Suite]:
    across, plan = bench.contract.across, bench.tests.plan
    alone = [pair for pair in _traces(bench) if _stands_alone(bench, pair[0])]
    suites = {}
    for item in dict.fromkeys([*plan.suites, *(trace.item for trace, _ in alone)]):
        cases = plan.suites.get(item, [])
        suite = Suite(cases, mode=across[item].mode if item in across else Mode.PLAIN)
        if not lacking_allocators(bench, item):
            suites[item] = _with_traces(suite, [p for p in alone if p[0].item == item])
    return suites


def _is_special(bench: Bench, item: str, fault: Fault) -> bool:
    """Whether its shortest sequence needs something that is special to the item."""
    if not fault.op:
        return False
    return not fault.evidence or bench.contract.belongs_to(item, fault.evidence.calls)

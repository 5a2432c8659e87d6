"""Making the plan of a built-in kind. No student's code has a part in it."""

from collections.abc import Iterable, Iterator

from grader.contract.case import Case, Mode, Plan
from grader.contract.contract import SEQUENCES, Oracle
from grader.contract.specification import Specification, Trace
from grader.plan.adt import EQUAL_ELEMENTS, Adt
from grader.plan.machine import Script
from grader.plan.sequences import RandomTests
from grader.plan.small import SmallTests, distinct
from grader.text import plural


def build(
    assignment: Specification, adt: Adt, oracle: Oracle, seed: int, thorough: bool, blind: bool
) -> Plan:
    contract, used = assignment.contract, assignment.used
    small, random = SmallTests(adt, used), RandomTests(adt, used, assignment.random, thorough)
    sequences, two_graphs, repeating = random.draw(seed)

    def cases(scripts: Iterable[Script]) -> list[Case]:
        return [
            oracle.case(set_up, small.observed(set_up, steps) if blind else steps)
            for set_up, steps in scripts
        ]

    def suite(item: str) -> Iterator[Script]:
        mode, equal = contract.across[item].mode, item == EQUAL_ELEMENTS
        element = (lambda _: "same") if equal else distinct
        graphs = [m for order in range(3) for m in small.models(order, element=element)]
        if item == SEQUENCES:
            yield from two_graphs
        elif equal or mode is Mode.LEDGER:
            yield from small.every_call(graphs + small.models(3, alike=False, element=element))
            yield from (*repeating, *adt.unhashable(used))
        elif mode is Mode.SCARCE:
            yield from small.failed_allocations(graphs)

    def script_of(trace: Trace) -> Script:
        """Leave out the queries that the rubric dropped, unless the trace is its own item."""
        queries = {op.name for op in adt.operations.values() if op.role == "query"}
        dropped = queries - used if trace.item in contract.items else ()
        return [], [call for call in trace.calls if call.op not in dropped]

    # Queries after each update make a case far longer, so like graphs are left out then.
    graphs = [m for order in range(4) for m in small.models(order, alike=not blind)]
    fours = small.models(4, alike=False) if thorough else []
    core = cases(small.every_call(graphs + fours))
    stale = small.stale_answers([m for m in graphs if len(m.vertices) > 1 and m.edges])
    long = cases([*stale, *adt.oddities(used), *sequences])
    across = (item for item in contract.across if item in assignment.rubric)
    suites = {item: found for item in across if (found := cases(suite(item)))}
    traces = cases(map(script_of, assignment.traces))
    tiny = [m for m in graphs if len(m.vertices) == 2 and len(m.edges) <= 1]
    probes = cases(([], adt.set_up(model)) for model in graphs[:1] + tiny)
    coverage = [
        f"every legal call on all {len(graphs)} graphs of up to 3 vertices"
        + (", up to isomorphism" if blind else ""),
        *([f"on all {len(fours):,} of 4 vertices, up to isomorphism"] if fours else []),
        plural(len(sequences), "random sequence"),
        plural(len(traces), "trace"),
    ]
    steps = sum(case.step_count for each in (core, long, traces, *suites.values()) for case in each)
    return Plan(probes, core, long, suites, traces, coverage, steps, random.sizes[-1])

"""Making the plan of a built-in kind. No student's code has a part in it."""

from collections.abc import Callable, Iterable, Iterator

from grader.contract.case import Case, Mode, Plan
from grader.contract.contract import SEQUENCES, Oracle
from grader.contract.specification import Specification, Trace
from grader.plan import small
from grader.plan.adt import EQUAL_ELEMENTS, Adt
from grader.plan.machine import Script
from grader.plan.model import Model
from grader.plan.observed import observed
from grader.plan.sequences import Drawn, RandomTests
from grader.text import plural


class Builder:
    def __init__(
        self, assignment: Specification, adt: Adt, oracle: Oracle, thorough: bool, blind: bool
    ) -> None:
        self._assignment, self._thorough, self._blind = assignment, thorough, blind
        self._contract, self._used = assignment.contract, assignment.used
        self._adt, self._oracle = adt, oracle

    def plan(self, seed: int) -> Plan:
        tests = RandomTests(self._adt, self._used, self._assignment.random, self._thorough)
        drawn = tests.draw(seed)
        # Queries after each update make a case far longer, so like graphs are left out then.
        graphs = [m for n in range(4) for m in self._models(n, not self._blind)]
        fours = self._models(4, alike=False) if self._thorough else []
        exhaustive = self._cases(self._on(graphs + fours))
        random = self._cases(drawn.main)
        sample = [m for m in graphs if len(m.vertices) > 1 and m.edges]
        stale = self._cases(small.stale_answer_scripts(self._adt, sample, self._used))
        long = stale + self._cases(self._adt.oddities(self._used)) + random
        across = [item for item in self._contract.across if item in self._assignment.rubric]
        suites = {item: self._cases(self._suite(item, drawn)) for item in across}
        suites = {item: cases for item, cases in suites.items() if cases}
        traces = self._cases(map(self._trace, self._assignment.traces))
        coverage = [
            f"every legal call on all {len(graphs)} graphs of up to 3 vertices"
            + (", up to isomorphism" if self._blind else ""),
            *([f"on all {len(fours):,} of 4 vertices, up to isomorphism"] if fours else []),
            plural(len(random), "random sequence"),
            plural(len(traces), "trace"),
        ]
        everything = [exhaustive, long, traces, *suites.values()]
        total = sum(case.step_count for cases in everything for case in cases)
        tiny = [m for m in graphs if len(m.vertices) == 2 and len(m.edges) <= 1]
        probes = self._cases(([], self._adt.set_up(model)) for model in graphs[:1] + tiny)
        return Plan(probes, exhaustive, long, suites, traces, coverage, total, tests.sizes[-1])

    def _models(
        self, order: int, alike: bool = True, element: Callable[[int], object] = small.distinct
    ) -> list[Model]:
        """Return the graphs that the assignment's inserts can build."""
        models = small.models(self._adt, order, alike, element)
        return [m for m in models if all(call.op in self._used for call in self._adt.set_up(m))]

    def _cases(self, scripts: Iterable[Script]) -> list[Case]:
        cases = []
        for set_up, steps in scripts:
            if self._blind:
                steps = observed(self._adt, set_up, steps, self._used)
            cases.append(self._oracle.case(set_up, steps))
        return cases

    def _on(self, graphs: list[Model]) -> Iterator[Script]:
        # The smallest first, so that the first failure is close to the shortest.
        for model in sorted(graphs, key=lambda m: len(m.vertices) + len(m.edges)):
            yield from small.scripts(self._adt, model, self._used)

    def _suite(self, item: str, drawn: Drawn) -> Iterator[Script]:
        across, equal = self._contract.across[item], item == EQUAL_ELEMENTS
        element = (lambda _: "same") if equal else small.distinct
        graphs = [m for order in range(3) for m in self._models(order, element=element)]
        if item == SEQUENCES:
            yield from drawn.two_graphs
        elif equal or across.mode is Mode.LEDGER:
            yield from self._on(graphs + self._models(3, alike=False, element=element))
            yield from drawn.repeating
            yield from self._adt.unhashable(self._used)
        elif across.mode is Mode.SCARCE:
            for model in graphs:
                yield from small.failing_scripts(self._adt, model, self._used)

    def _trace(self, trace: Trace) -> Script:
        """Leave out the queries that the rubric dropped, unless the trace is its own item."""
        graded = trace.item in self._contract.items
        operations = self._adt.operations
        return [], [
            call
            for call in trace.calls
            if not graded or call.op in self._used or operations[call.op].role != "query"
        ]

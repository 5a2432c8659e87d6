"""Making the plan of an assignment and a seed. No student's code has a part in it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import cycle

from grader.contract.assignment import Assignment, Trace
from grader.contract.case import Case, Mode, Plan
from grader.contract.contract import SEQUENCES, Oracle
from grader.plan import small
from grader.plan.adt import EQUAL_ELEMENTS, Adt, Script
from grader.plan.draw import BLOCK, drawing
from grader.plan.model import Model
from grader.plan.observed import observed
from grader.plan.sequences import (
    AFTERMATH,
    DRAINED,
    GROWTH,
    PROFILES,
    REFILL,
    STAR,
    Profile,
    Sequencer,
)
from grader.text import plural

_THOROUGH = 5
_SUITE_SEQUENCES = 8
_BYTES_PER_STEP = 16
_GROWTH_STEPS = 70
# The vertices that unchecked growth reaches: a little over 64, 256 and 1,024.
_QUIET_SIZES = (70, 265, 1030)
_DRAINED_SIZE = 135


class Builder:
    def __init__(
        self, assignment: Assignment, adt: Adt, oracle: Oracle, thorough: bool, blind: bool
    ) -> None:
        self._assignment, self._thorough, self._blind = assignment, thorough, blind
        self._contract, self._used = assignment.contract, assignment.used
        self._adt, self._oracle = adt, oracle
        self._count = assignment.random.sequences * (_THOROUGH if thorough else 1)
        self._length = assignment.random.steps
        self._sizes = _QUIET_SIZES[: None if thorough else -1]
        self._data, self._taken = b"", 0

    def plan(self, seed: int) -> Plan:
        steps = (self._count + 3 * _SUITE_SEQUENCES) * self._length + 2 * sum(_QUIET_SIZES)
        with drawing(seed, min(steps * _BYTES_PER_STEP // BLOCK, 4000)) as wait:
            # Queries after each update make a case far longer, so like graphs are left out then.
            graphs = [m for n in range(4) for m in self._models(n, not self._blind)]
            fours = self._models(4, alike=False) if self._thorough else []
            exhaustive = self._cases(self._on(graphs + fours))
            self._data = wait()
        random = self._cases(self._random())
        sample = [m for m in graphs if len(m.vertices) > 1 and m.edges]
        recalls = self._cases(small.recalling_scripts(self._adt, sample, self._used))
        long = recalls + self._cases(self._adt.oddities(self._used)) + random
        across = [item for item in self._contract.across if item in self._assignment.rubric]
        suites = {item: cases for item in across if (cases := self._cases(self._suite(item)))}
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
        return Plan(probes, exhaustive, long, suites, traces, coverage, total, self._sizes[-1])

    def _models(
        self, order: int, alike: bool = True, element: Callable[[int], object] = small.distinct
    ) -> list[Model]:
        """Those that the assignment's inserts can build."""
        models = small.models(self._adt, order, alike, element)
        return [m for m in models if all(call.op in self._used for call in self._adt.set_up(m))]

    def _cases(self, scripts: Iterable[Script]) -> list[Case]:
        cases = []
        for set_up, steps in scripts:
            if self._blind:
                steps = observed(self._adt, set_up, steps, self._used, 1 + len(steps) // 8)
            cases.append(self._oracle.case(set_up, steps))
        return cases

    def _on(self, graphs: list[Model]) -> Iterator[Script]:
        # The smallest first, so that the first failure is close to the shortest.
        for model in sorted(graphs, key=lambda m: len(m.vertices) + len(m.edges)):
            yield from small.scripts(self._adt, model, self._used)

    def _sequencer(self, length: int, equal: bool = False) -> Sequencer:
        start = self._taken % len(self._data)
        self._taken += length * _BYTES_PER_STEP + 1
        data = (self._data[start:] + self._data[:start])[: (length + 1) * _BYTES_PER_STEP]
        return Sequencer(self._adt, self._used, data, equal)

    def _sequences(self, count: int, graphs: int = 1, equal: bool = False) -> Iterator[Script]:
        for _, profile in zip(range(count), cycle(PROFILES.values())):
            yield self._sequence(profile, self._length, graphs, equal)

    def _sequence(
        self, profile: Profile, length: int, graphs: int = 1, equal: bool = False
    ) -> Script:
        sequencer = self._sequencer(length, equal)
        calls = []
        for on in range(graphs):
            calls += [sequencer.start(on), *sequencer.steps(profile, length // graphs)]
        return [], calls

    def _random(self) -> Iterator[Script]:
        """Steady growth is first, so that a fault in it is met at the smallest size."""
        if not self._count:
            return
        yield self._sequence(GROWTH, _GROWTH_STEPS)
        yield from self._sequences(self._count)
        for size in self._sizes:
            yield self._quietly(STAR, size, AFTERMATH)
        yield self._quietly(DRAINED, _DRAINED_SIZE, REFILL)

    def _quietly(self, profile: Profile, size: int, afterwards: Profile) -> Script:
        sequencer = self._sequencer(2 * size)
        set_up = [sequencer.start(), *sequencer.steps(profile, size)]
        built = [call for call in set_up if self._adt.operations[call.op].role != "query"]
        return built, list(sequencer.steps(afterwards, 12))

    def _suite(self, item: str) -> Iterator[Script]:
        across, equal = self._contract.across[item], item == EQUAL_ELEMENTS
        element = (lambda _: "same") if equal else small.distinct
        graphs = [m for order in range(3) for m in self._models(order, element=element)]
        if item == SEQUENCES:
            yield from self._sequences(_SUITE_SEQUENCES, graphs=2)
        elif equal or across.mode is Mode.LEDGER:
            yield from self._on(graphs + self._models(3, alike=False, element=element))
            yield from self._sequences(_SUITE_SEQUENCES, equal=equal)
            yield from self._adt.unhashable(self._used)
        elif across.mode is Mode.SCARCE:
            for model in graphs:
                yield from small.failing_scripts(self._adt, model, self._used)

    def _trace(self, trace: Trace) -> Script:
        """A question that the rubric dropped is not asked, unless the trace is its own item."""
        graded = trace.item in self._contract.items
        operations = self._adt.operations
        return [], [
            call
            for call in trace.calls
            if not graded or call.op in self._used or operations[call.op].role != "query"
        ]

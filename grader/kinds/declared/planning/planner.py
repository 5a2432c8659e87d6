"""The tests of a declared assignment: queries and single updates on many graphs, then sequences."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from grader.contract.assignment import Budget
from grader.contract.calls import Call
from grader.contract.case import Case, Plan
from grader.kinds.declared.planning import shapes
from grader.kinds.declared.planning.answering import record
from grader.kinds.declared.planning.asking import Asker
from grader.kinds.declared.planning.building import Builder, Variant
from grader.kinds.declared.planning.choices import Choices
from grader.kinds.declared.planning.dice import Dice
from grader.kinds.declared.planning.order import Order
from grader.kinds.declared.planning.sequences import Sequences
from grader.kinds.declared.planning.shapes import Shape
from grader.kinds.declared.worker.live import Live
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.solution import Solution
from grader.text import plural

# At the default budget. A thorough plan has several times as many.
_MEDIUM_GRAPHS, _LARGE_GRAPHS, _HISTORIES = 272, 17, 60
_THOROUGH = 4
_MEDIUM_SIZES = (4, 5, 6, 6, 7, 7, 8, 9)
_CALLS_A_GRAPH = 24  # shared by the queries that take arguments
_TINY, _CALLS_ON_TINY = 2, 32
_PROBES = (Shape(0, []), Shape(1, []), Shape(2, [(0, 1)]))


class _Wanted(NamedTuple):
    shape: Shape
    variant: Variant
    varied: bool = True
    joined: bool = False


class Planner:
    def __init__(self, solution: Solution, order: Order) -> None:
        self._solution, self._declaration, self._order = solution, solution.declaration, order
        self._blind = order.blind or not self._declaration.fields
        self._dice = Dice(order.pools.seed)
        self._choices = Choices(self._declaration, order.pools, self._dice)
        self._builder = Builder(solution, self._choices)
        self._asker = Asker(self._choices, order.used, self._blind)
        self._scale = order.budget.sequences / Budget().sequences
        self._scale *= _THOROUGH if order.thorough else 1
        asking = sum(bool(self._declaration.kinds(op)) for op in self._asker.queries)
        self._calls_of_each = min(8, max(3, _CALLS_A_GRAPH // max(asking, 1)))
        self._most_vertices = 0

    def plan(self) -> Plan:
        graphs = list(self._graphs())
        probes = self._probes()
        core = list(self._constructors())
        for turn, (size, set_up) in enumerate(graphs):
            core += self._updates(set_up, size, turn)
            core += self._queries(set_up, size)
        long = list(self._long())
        self._check_tested()
        traces = [self._case([], calls) for calls in self._order.traces]
        coverage = [
            f"{plural(len(graphs), 'graph')} of up to {plural(self._most_vertices, 'vertex')}",
            plural(len(long), "random sequence"),
            *([plural(len(traces), "trace")] if traces else []),
        ]
        steps = sum(case.step_count for case in (*core, *long, *traces))
        return Plan(probes, core, long, {}, traces, coverage, steps, self._most_vertices)

    def _graphs(self) -> Iterator[tuple[int, list[Call]]]:
        """The size and set-up of each, smallest first."""
        seen = set()
        for wanted in sorted(self._shapes(), key=lambda wanted: _bulk(wanted.shape)):
            live = self._builder.build(*wanted)
            if live and repr(live.calls) not in seen:
                seen.add(repr(live.calls))
                self._most_vertices = max(self._most_vertices, len(live.vertices()))
                yield wanted.shape.size, list(live.calls)

    def _shapes(self) -> Iterator[_Wanted]:
        dice, variants, largest = (
            self._dice,
            self._builder.variants,
            self._declaration.most_vertices,
        )
        full = [variant for variant in variants if len(variant) == len(variants[0])]
        text = self._declaration.survey.labels_like == "text"
        for variant in variants:
            directed = self._is_directed(variant)
            most = min(3 if directed or self._scale < 0.5 else 4, largest)
            for shape in shapes.every_small(directed, most if variant in full[:2] else _TINY):
                if shape.size <= _TINY:
                    yield _Wanted(shape, variant, varied=False)
                if shape.size and (shape.size <= _TINY or dice.chance(4 * self._scale + 0.1)):
                    yield _Wanted(shape, variant)
                if text and shape.size == 3 and len(shape.arcs) <= 2 and self._scale >= 0.5:
                    yield _Wanted(shape, variant, joined=True)
        sizes = [dice.pick(_MEDIUM_SIZES) for _ in range(self._count(_MEDIUM_GRAPHS))]
        sizes += [largest, *(dice.between(10, 30) for _ in range(self._count(_LARGE_GRAPHS) - 1))]
        for turn, size in enumerate(sizes):
            variant = dice.pick(full)
            directed = self._is_directed(variant)
            yield _Wanted(shapes.drawn(dice, turn, min(size, largest), directed), variant)

    def _is_directed(self, variant: Variant) -> bool:
        return not self._declaration.is_undirected(Call("", variant))

    def _count(self, usual: int) -> int:
        return max(round(usual * self._scale), usual // 16, 1)

    def _probes(self) -> list[Case]:
        lives = (self._builder.build(s, self._builder.variants[0]) for s in _PROBES)
        return [self._case([], live.calls) for live in lives if live]

    def _constructors(self) -> Iterator[Case]:
        kinds = self._declaration.kinds(self._declaration.graph_class)
        for variant in self._builder.variants:
            for size in range(4 if set(kinds) - {"flag"} else 1):
                live = Live(self._solution)
                if made := live.attempt(self._builder.constructor(variant, size)).call:
                    self._asker.observe(live, made)
                    yield self._case([], live.calls)

    def _updates(self, set_up: list[Call], size: int, turn: int) -> Iterator[Case]:
        """Most slips in an update show on two vertices, so larger graphs get only a few."""
        most = _CALLS_ON_TINY if size <= _TINY else 2 if size == _TINY + 1 else 1
        for index, op in enumerate(self._asker.updates):
            if size > _TINY + 1 and (turn + index) % (4 if self._blind else 3):
                continue
            for call in self._choices.calls(op, Live(self._solution, set_up), 0, most):
                live = Live(self._solution, set_up)
                if made := self._asker.attempt(live, call).call:
                    self._asker.observe(live, made)
                    yield self._case(set_up, live.calls[len(set_up) :])

    def _queries(self, set_up: list[Call], size: int) -> Iterator[Case]:
        live = Live(self._solution, set_up)
        self._asker.ask(live, _CALLS_ON_TINY if size <= _TINY else self._calls_of_each)
        if size <= _TINY + 1:
            self._asker.ask(live, 1)  # An answer may be right only the first time.
        self._asker.look_again(live)
        if steps := live.calls[len(set_up) :]:
            yield self._case(set_up, steps)

    def _long(self) -> Iterator[Case]:
        sequences = Sequences(self._solution, self._builder, self._choices, self._asker)
        budget, dice = self._order.budget, self._dice
        made = []
        for turn in range(2 * self._count(_HISTORIES)):
            variant = dice.pick(self._builder.variants)
            size = min(dice.between(3, 7), self._declaration.most_vertices)
            shape = shapes.drawn(dice, turn, size, self._is_directed(variant))
            if turn % 2:
                made.append(sequences.after_updates(shape, variant))
            else:
                made.append(sequences.with_odd_edges(shape if turn % 4 else Shape(2, []), variant))
        for turn in range(budget.sequences * (_THOROUGH if self._order.thorough else 1) // 2):
            if turn % 4 == 0:
                both = sequences.mixed(budget.steps, graphs=2)
                made += [*sequences.apart(both), both]
            elif turn % 4 > 1:
                made.append(sequences.mixed(budget.steps, graphs=1))
        yield from (self._case(set_up, steps) for set_up, steps in made if steps)

    def _check_tested(self) -> None:
        for op in (*self._asker.updates, *self._asker.queries):
            if not self._asker.returned[op]:
                calls, why = self._asker.refused.get(op, ([], "no graph has arguments for it"))
                raise Fault(
                    f"No test of {op} could be made{', for example here' if calls else ''}: {why}. "
                    "Check the kinds of its arguments, its 'when', and the solution.",
                    op,
                    calls,
                )

    def _case(self, set_up: list[Call], steps: list[Call]) -> Case:
        return record(self._solution, set_up, steps, self._blind)


def _bulk(shape: Shape) -> tuple[int, int]:
    return shape.size, len(shape.arcs)

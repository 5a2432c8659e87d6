"""The random tests of a built-in kind, whose model says which calls are legal."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import cycle, islice
from typing import TYPE_CHECKING, Any

from grader.contract.calls import Call
from grader.contract.specification import Budget
from grader.errors import GraderError
from grader.plan import shapes
from grader.plan.adt import Adt
from grader.plan.machine import (
    NEWEST,
    OLDEST,
    SEQUENCE_PROFILES,
    SEQUENCE_STEPS,
    SHAPE_PROFILES,
    THOROUGH,
    Machine,
    Pool,
    Profile,
    Script,
)
from grader.plan.model import FALSY, Model
from grader.system.python import Died, Worker

if TYPE_CHECKING:
    from grader.plan.draws import Draws

# All fit a C int. Above 256, Python's equal integers are no longer one object.
_ODD_IDS = (0, -1, -2, 1, 257, 1000, -1000, 65_536, 10**9, 2**31 - 1, -(2**31) + 1)
_ONE_SHAPE_IN = 10
# The vertices that unchecked growth reaches: a little over 64, 256 and, if thorough, 1,024.
_LARGE_SIZES = (70, 265, 1030)
_DRAINED_SIZE = 135

_GROWTH = Profile(((46, "VVVVE"), (24, "vvVEecqq")), NEWEST, chained=True)
_REFILL = Profile(((12, "VVEEvcq"),), chained=True)
_AROUND_THE_HUB = Profile(((12, "VEvvecqq"),), OLDEST)
# These two give their steps for each vertex.
_STAR = Profile(((1, "V"), (0.8, "E")), OLDEST, chained=True)
_DRAINED = Profile(((1, "V"), (0.96, "v"), (0.6, "V")), chained=True)


@dataclass
class RandomTests:
    adt: Adt
    used: Collection[str]
    budget: Budget
    thorough: bool

    @property
    def sizes(self) -> tuple[int, ...]:
        return _LARGE_SIZES if self.thorough else _LARGE_SIZES[:-1]

    def draw(self, seed: int) -> list[list[Script]]:
        """Return the plan's own tests, those on two graphs, and those that repeat elements."""
        try:
            with closing(Worker(self._draw_in_worker, isolated=True)) as worker:
                return list(worker.call(seed))
        except Died as death:
            raise GraderError(f"drawing the random tests failed: {death}\n{death.log}") from None

    def _draw_in_worker(self, seed: int) -> list[list[Script]]:
        from grader.plan.draws import Draws

        draws, scale = Draws(seed), self.budget.steps / SEQUENCE_STEPS
        profiles = SEQUENCE_PROFILES.values()
        return [
            draws.collect(self._main(draws, scale) if self.budget.sequences else ()),
            draws.collect(self._machine(draws).sequence(p, scale, graphs=2) for p in profiles),
            draws.collect(self._machine(draws, equal=True).sequence(p, scale) for p in profiles),
        ]

    def _main(self, draws: Draws, scale: float) -> Iterator[Script]:
        """Yield steady growth first, so that a bug in it is met at the smallest size."""
        yield self._machine(draws).sequence(_GROWTH, 1)
        count = self.budget.sequences * (THOROUGH if self.thorough else 1)
        on_shapes = count // _ONE_SHAPE_IN
        for profile in islice(cycle(SEQUENCE_PROFILES.values()), count - on_shapes):
            yield self._machine(draws).sequence(profile, scale)
        for turn, profile in zip(range(on_shapes), cycle(SHAPE_PROFILES.values())):
            machine = self._machine(draws)
            machine.build(shapes.drawn(draws, turn, draws.between(4, 7), directed=True))
            yield machine.continuation(profile)
        large = [(_STAR, size, _AROUND_THE_HUB) for size in self.sizes]
        for unchecked, size, checked in (*large, (_DRAINED, _DRAINED_SIZE, _REFILL)):
            machine = self._machine(draws)
            machine.sequence(unchecked, size)
            yield machine.continuation(checked)

    def _machine(self, draws: Draws, equal: bool = False) -> ModelMachine:
        return ModelMachine(draws, self.adt, self.used, equal)


class ModelMachine(Machine):
    """Runs on the model. With `equal`, elements repeat. Otherwise no two in a test are equal."""

    def __init__(self, draws: Draws, adt: Adt, used: Collection[str], equal: bool) -> None:
        moves: dict[str, list[str]] = {move: [] for move in "VEvecq"}
        for op in adt.operations.values():
            if op.name in used and op.role != "create":
                moves[op.move or ("q" if op.role == "query" else "c")].append(op.name)
        super().__init__(draws, moves)
        self._adt, self._equal = adt, equal
        self._calls: list[Call] = []
        self._models: dict[int, Model] = {}
        self._unused_falsy = list(FALSY)

    @property
    def calls(self) -> list[Call]:
        return self._calls

    @property
    def graphs(self) -> list[int]:
        return list(self._models)

    def vertices(self, on: int) -> list[Any]:
        return list(self._models[on].vertices)

    def pools(self, op: str, on: int, given: tuple[Any, ...]) -> list[Pool]:
        rule, model = self._adt.operations[op], self._models[on]
        kind, *later = [*rule.params.values(), ""][len(given) :]
        if kind in ("", "element"):
            return self._elements() if kind else []
        members = [*(model.vertices if kind != "edge" else ())]
        members += model.arcs if kind in ("edge", "position") else ()
        pools = [Pool(members, 14)]
        if kind == "id":
            pools += [Pool(_ODD_IDS), Pool([101 * len(self._calls)])]
        if rule.requires is None or later[0] not in ("", "element"):
            return pools
        # No precondition is about an element, so this argument decides whether the call is legal.
        rest = [None for _ in later[1:]]
        return [
            Pool([x for x in values if rule.requires(model, *given, x, *rest)], weight)
            for values, weight in pools
        ]

    def start(self, on: int) -> None:
        self._models[on] = Model()
        call = self.draw_call(self._adt.constructor, on)
        assert call
        self._apply(call._replace(out=on))

    def make(self, call: Call) -> bool:
        if self._adt.refusal(self._models[call.on], call):
            return False
        makes = self._adt.operations[call.op].makes
        self._apply(call._replace(out=len(self._calls)) if makes else call)
        return True

    def build(self, shape: shapes.Shape) -> None:
        self.sequence(Profile(((shape.size - self._adt.fewest_vertices, "V"),)), 1)
        vertices = self.vertices(0)
        for first, second in shape.arcs:
            self.join(vertices[first], vertices[second], 0)

    def _apply(self, call: Call) -> None:
        self._adt.apply(self._models[call.on], call)
        self._calls.append(call)
        elements = self._adt.values([call], "element")
        self._unused_falsy = [x for x in self._unused_falsy if x not in elements]

    def _elements(self) -> list[Pool]:
        if self._equal:
            return [Pool(["same"], 2), Pool([1000])]
        number = len(self._calls)
        new = [f"x{number}", number + 1000, -number, number + 0.5]
        return [Pool(new, 6), Pool(self._unused_falsy)]

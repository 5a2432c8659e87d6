"""Decoding random bytes into long legal sequences that reach the hard states."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import count, cycle
from typing import Any, NamedTuple, TypeVar

from grader.contract.calls import Call, Element
from grader.plan.adt import Adt, Rule
from grader.plan.model import FALSY, Model

T = TypeVar("T")

# All fit a C int. Above 256, Python's equal integers are no longer one object.
_ODD_IDS = (0, -1, -2, 1, 257, 1000, -1000, 65_536, 10**9, 2**31 - 1, -(2**31) + 1)
_TRIES = 8


class Profile(NamedTuple):
    """A phase is a share of the steps, and the letters that each step's kind is drawn from.

    V and E insert a vertex and an edge, v and e remove one, c is any other change, q a query.
    With `chained`, each new vertex is joined to the one before it. A matrix then has something to
    lose in its last row and column whenever it is enlarged, at whatever capacity.
    """

    phases: tuple[tuple[float, str], ...]
    hub: bool = False
    oldest: bool = False
    newest: bool = False
    sticky: bool = False
    chained: bool = False


PROFILES = {
    "mixed": Profile(((0.1, "V"), (0.9, "VEEEveccqqq"))),
    "dense": Profile(((0.1, "V"), (0.55, "E"), (0.35, "EEeccqqqv"))),
    "hub": Profile(((0.2, "V"), (0.3, "E"), (0.5, "Eeccqqqqv")), hub=True),
    "oldest first": Profile(((0.15, "V"), (0.35, "E"), (0.5, "eeecqqv")), hub=True, oldest=True),
    "one edge again": Profile(((0.07, "V"), (0.1, "E"), (0.83, "ccccccEeqq")), sticky=True),
    "churn": Profile(((0.1, "V"), (0.9, "VVEEEvvqq"))),
    "empty and refill": Profile(((0.3, "VEE"), (0.2, "v"), (0.05, "q"), (0.45, "VVEEEvcq"))),
    "drain the edges": Profile(((0.08, "V"), (0.25, "E"), (0.3, "e"), (0.37, "EEEcqv"))),
}
GROWTH = Profile(((0.65, "VVVVE"), (0.35, "vvVEecqq")), newest=True, chained=True)
STAR = Profile(((1, "V"), (0.8, "E")), hub=True, chained=True)
DRAINED = Profile(((1, "V"), (0.96, "v"), (0.6, "V")), chained=True)
REFILL = Profile(((1, "VVEEvcq"),), chained=True)
AFTERMATH = Profile(((1, "VEvvecqq"),), hub=True, oldest=True)


def _letter(op: Rule) -> str:
    return op.move or {"update": "c", "query": "q"}.get(op.role, "")


class Sequencer:
    """With `equal`, elements repeat. Otherwise no two of one sequence are equal."""

    def __init__(self, adt: Adt, used: Collection[str], data: bytes, equal: bool = False) -> None:
        self._adt, self._equal, self._bytes = adt, equal, cycle(data)
        self._operations: dict[str, list[Rule]] = {}
        for op in adt.operations.values():
            if op.name in used:
                self._operations.setdefault(_letter(op), []).append(op)
        self._labels = count(1)
        self._falsy = list(FALSY)
        self._models: dict[int, Model] = {}
        self._edge = -1

    def start(self, on: int = 0) -> Call:
        self._models[on] = Model()
        op = self._adt.operations[self._adt.constructor]
        call = Call(op.name, tuple(self._pick(_ODD_IDS) for _ in op.params), on, on)
        self._adt.apply(self._models[on], call)
        return call

    def steps(self, profile: Profile, length: int) -> Iterator[Call]:
        """Each step is on one of the graphs started so far."""
        for share, letters in profile.phases:
            for _ in range(round(share * length)):
                on = self._pick(list(self._models))
                # Where nothing of the drawn kind is legal or graded, a query takes the step.
                for letter in (self._pick(letters), "q", "E"):
                    if call := self._legal(letter, profile, on):
                        self._adt.apply(self._models[on], call)
                        yield call
                        if profile.chained and _letter(self._adt.operations[call.op]) == "V":
                            yield from self._chain(on)
                        break

    def _chain(self, on: int) -> Iterator[Call]:
        model = self._models[on]
        ends = list(model.vertices)[-2:]
        for pair in (ends, ends[::-1]) if len(ends) == 2 else ():
            for op in self._operations.get("E", ()):
                args: tuple[Any, ...] = (*pair, None)[: len(op.params)]
                if not self._adt.refusal(model, Call(op.name, args)):
                    args = (*pair, *(self._element() for _ in args[2:]))
                    call = Call(op.name, args, next(self._labels) if op.makes else -1, on)
                    self._adt.apply(model, call)
                    yield call

    def _pick(self, options: Sequence[T]) -> T:
        number = next(self._bytes)
        if len(options) > 16:
            number = number << 8 | next(self._bytes)
        return options[number % len(options)]

    def _chance(self, percent: int) -> bool:
        return next(self._bytes) * 100 < percent * 256

    def _legal(self, letter: str, profile: Profile, on: int) -> Call | None:
        model = self._models[on]
        for _ in range(_TRIES if letter in self._operations else 0):
            op = self._pick(self._operations[letter])
            args = self._arguments(op, model, profile)
            if args is not None and not self._adt.refusal(model, Call(op.name, args)):
                return Call(op.name, args, next(self._labels) if op.makes else -1, on)
        return None

    def _arguments(self, op: Rule, model: Model, profile: Profile) -> tuple[Any, ...] | None:
        kinds, vertices = list(op.params.values()), list(model.vertices)
        pools: dict[str, list[Any]] = {
            "vertex": vertices,
            "id": vertices,
            "edge": list(model.arcs),
        }
        pools["position"] = vertices + pools["edge"]
        args: list[Any] = []
        for kind in kinds:
            if kind == "element":
                args.append(self._element())
            elif kind == "id" and self._chance(100 if _letter(op) == "V" else 12):
                args.append(self._pick(_ODD_IDS) if self._chance(50) else next(self._labels) * 101)
            elif not pools[kind]:
                return None
            else:
                args.append(self._member(kind, pools[kind], profile))
        places = [i for i, kind in enumerate(kinds) if kind in ("vertex", "id")]
        if "edge" in kinds and places:
            args[places[0]] = self._pick(model.arcs[args[kinds.index("edge")]][:2])
        elif places and profile.hub and _letter(op) != "V" and self._chance(len(places) * 45):
            args[self._pick(places)] = vertices[0]
        return tuple(args)

    def _member(self, kind: str, pool: list[Any], profile: Profile) -> Any:
        if profile.sticky and kind == "edge":
            if self._edge not in pool:
                self._edge = self._pick(pool)
            return self._edge
        if (profile.oldest or profile.newest) and self._chance(45):
            return pool[0 if profile.oldest else -1]
        return self._pick(pool)

    def _element(self) -> Element:
        if self._equal:
            return "same" if self._chance(70) else 1000
        if self._falsy and self._chance(15):
            return self._falsy.pop(self._pick(range(len(self._falsy))))
        number = next(self._labels)
        elements: tuple[Element, ...] = (f"x{number}", number + 1000, -number, number + 0.5)
        return self._pick(elements)

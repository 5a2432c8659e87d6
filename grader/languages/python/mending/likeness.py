"""How alike two sorts are: how much two short walks along the links have in common."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from grader.languages.python.mending.scopes import Statement
from grader.languages.python.mending.shapes import Shapes
from grader.languages.python.mending.sorts import NUMBER, Sorts

CLASHING = 5.0
_FITTING, _SAME_SHAPE, _UNLIKE = 0.6, 1.7, 2.6
_UNKNOWN = 1.3
_STEPS = 2


class _Row(dict[str, float]):
    def __init__(self, measure: Callable[[str], float]) -> None:
        self._measure = measure

    def __missing__(self, sort: str) -> float:
        self[sort] = self._measure(sort)
        return self[sort]


def _blend(rows: list[dict[str, float]], sort: str) -> float:
    """Any one of the rows may come from the slip itself."""
    costs = [row[sort] for row in rows]
    return (min(costs) + sum(costs) / len(costs)) / 2


class Likeness:
    def __init__(self, sorts: Sorts, shapes: Shapes) -> None:
        self._sorts, self.shapes = sorts, shapes
        self._walks: dict[str, dict[str, float]] = {}
        self._rows: dict[str, _Row] = {}
        self._misfits: dict[tuple[str, ...], _Row] = {}

    def distance(self, one: str, other: str) -> float:
        """A cost, from 0 to CLASHING."""
        return self.row(one)[other]

    def row(self, sort: str) -> dict[str, float]:
        """Its distance from each sort that is looked up."""
        if sort not in self._rows:
            self._rows[sort] = _Row(partial(self._measure, sort))
        return self._rows[sort]

    def misfit(self, at: Statement, node: Any, sort: str) -> float:
        """The cost of putting something of that sort in the node's place."""
        return self.misfits(at, node)[sort]

    def misfits(self, at: Statement, node: Any) -> dict[str, float]:
        slots = self._sorts.slots.get(node, [])
        own = self._sorts.of(at.scope, node)
        wanted = (*slots, own) if own or not slots else tuple(slots)
        if wanted not in self._misfits:
            self._misfits[wanted] = _Row(partial(_blend, [self.row(sort) for sort in wanted]))
        return self._misfits[wanted]

    def _measure(self, one: str, other: str) -> float:
        if self.shapes.clash(one, other):
            return CLASHING
        if one not in self._sorts.links or other not in self._sorts.links:
            distance = 0 if one and one == other else _UNKNOWN
        else:
            ends, other_ends = self._walk(one), self._walk(other)
            shared = math.fsum([ends[s] * other_ends[s] for s in ends.keys() & other_ends.keys()])
            # Rounded, since the last digits of a logarithm differ between machines.
            distance = round(max(0, -math.log(shared + 0.04) - 0.3), 2)
        return min(distance, self._farthest(one, other))

    def _farthest(self, one: str, other: str) -> float:
        """What is known to be a number, or of a class with some field, fits however it is used."""
        for given, sort in ((one, other), (other, one)):
            is_demand = given == NUMBER or given.startswith("has ")
            if is_demand and self.shapes.of(sort) and self.shapes.of(sort) <= self.shapes.of(given):
                return _FITTING
        is_known = len(self.shapes.of(one)) == 1 and self.shapes.of(one) == self.shapes.of(other)
        return _SAME_SHAPE if is_known else _UNLIKE

    def _walk(self, start: str) -> dict[str, float]:
        """The square roots of the chances to end at each sort."""
        if start not in self._walks:
            chances = {start: 1.0}
            for _ in range(_STEPS):
                before, chances = chances, {}
                for sort, chance in before.items():
                    row = self._sorts.links[sort]
                    chances[sort] = chances.get(sort, 0) + chance * 0.3
                    share = chance * 0.7 / sum(row.values())
                    for other, weight in row.items():
                        chances[other] = chances.get(other, 0) + share * weight
            self._walks[start] = {s: math.sqrt(c) for s, c in chances.items() if c > 0.001}
        return self._walks[start]

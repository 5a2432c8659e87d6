"""Taking ideas in the order of their cost, and working out no more of them than are taken.

A cost is about minus the logarithm of a probability: one more is nearly three times less likely.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import count
from typing import Any

from grader.languages.python.mending.edit import Draft

NEVER = math.inf
_AHEAD = 0.25  # How far a family looks past what is due, before it lets the others have a turn.
# A draft, or a function that gives more ideas once their turn has come. Theirs add to its cost.
Idea = tuple[float, "Draft | Callable[[], Iterable[Idea]]"]


def cheapest_first(ideas: Iterable[Idea]) -> Iterator[Draft]:
    queue = _Queue(ideas)
    while queue.heap:
        if draft := queue.take(NEVER):
            yield draft[1]


def family(
    cost: float, ideas: Callable[[], Iterable[Idea]], tiring: float = 0.8, start: float = 0
) -> Idea:
    """Ideas of one kind. Each that fails makes the rest less likely, so none can flood the queue.

    They are first looked at when `cost` is due. Theirs add to that and to `start`.
    """

    def advance(queue: _Queue, rank: int, spent: float) -> Iterator[Idea]:
        extra = start + tiring * math.log(rank) - spent
        if taken := queue.take(_AHEAD - extra):
            yield taken[0] + extra, taken[1]
            rank += 1
        if queue.heap:
            due = start + tiring * math.log(rank) + queue.heap[0][0]
            yield due - spent, partial(advance, queue, rank, due)

    return cost, lambda: advance(_Queue(ideas()), 1, 0)


class _Queue:
    def __init__(self, ideas: Iterable[Idea]) -> None:
        self.heap: list[tuple[float, int, Any]] = []
        self._order = count()
        self._add(0, ideas)

    def take(self, limit: float) -> tuple[float, Draft] | None:
        """The next draft, unless it costs more than that."""
        while self.heap and self.heap[0][0] <= limit:
            cost, _, idea = heapq.heappop(self.heap)
            if isinstance(idea, Draft):
                return cost, idea
            self._add(cost, idea())
        return None

    def _add(self, cost: float, ideas: Iterable[Idea]) -> None:
        for more, idea in ideas:
            if more < NEVER:
                # In whole thousandths, since the last digits of a logarithm differ by machine.
                due = int((cost + more) * 1000) / 1000
                heapq.heappush(self.heap, (due, next(self._order), idea))

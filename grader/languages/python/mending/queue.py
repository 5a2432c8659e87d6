"""Taking ideas in the order of their cost, and working out no more of them than are taken.

A cost is about minus the logarithm of a probability: one more is nearly three times less likely.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any

from grader.languages.python.mending.edit import Draft

NEVER = math.inf
# A draft, or a function that gives more ideas once their turn has come. Theirs add to its cost.
Idea = tuple[float, "Draft | Callable[[], Iterable[Idea]]"]


def cheapest_first(ideas: Iterable[Idea]) -> Iterator[tuple[float, Draft]]:
    order = count()
    queue: list[tuple[float, int, Any]] = [(0, next(order), lambda: ideas)]
    while queue:
        cost, _, idea = heapq.heappop(queue)
        if isinstance(idea, Draft):
            yield cost, idea
            continue
        for more, inner in idea():
            if more < NEVER:
                heapq.heappush(queue, (round(cost + more, 3), next(order), inner))


def family(cost: float, ideas: Callable[[], Iterable[Idea]], tiring: float = 0.8) -> Idea:
    """Ideas of one kind. Each that fails makes the rest less likely, so none can flood the queue.

    `cost` is when they are first looked at, and theirs may be below zero.
    """

    def advance(drafts: Iterator[tuple[float, Draft]], rank: int, spent: float) -> Iterator[Idea]:
        if taken := next(drafts, None):
            due = taken[0] + tiring * math.log(rank)
            yield due - spent, taken[1]
            yield due - spent, lambda: advance(drafts, rank + 1, due)

    return cost, lambda: advance(cheapest_first(ideas()), 1, 0)

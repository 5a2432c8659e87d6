"""What the grader tells the worker that makes a plan."""

from __future__ import annotations

from typing import Any

import msgspec

from grader.contract.assignment import Budget
from grader.contract.calls import Call


class Pools(msgspec.Struct):
    """Values from Hypothesis, as arguments: by kind, and by `FILE:NAME` for the course's own."""

    values: dict[str, list[Any]]
    seed: int = 0


class Order(msgspec.Struct):
    """`used` are the operations that generated tests may call."""

    pools: Pools
    used: list[str]
    traces: list[list[Call]]
    budget: Budget
    thorough: bool
    blind: bool

"""A plan: calls with their right answers. Only `grader.sandbox.messages` looks inside the bytes."""

from enum import Flag, auto
from functools import cache

import msgspec

from grader.contract.calls import Call

_CALLS = msgspec.json.Decoder(list[Call])


@cache
def _opening(op: str) -> bytes:
    """How a call of it starts. Looking for that is far cheaper than decoding the calls."""
    return b"[" + msgspec.json.encode(op) + b",["


class Mode(Flag):
    """How a case is run."""

    PLAIN = 0
    BLIND = auto()  # Leave the fields unread.
    LEDGER = auto()  # Answer with a call's memory faults, if it has any.
    SCARCE = auto()  # An allocation may be made to fail.
    RESTORE = auto()  # First put the module's own variables back as they were after loading.
    WATCH = auto()  # Also say what each step did inside.


class Case(msgspec.Struct, array_like=True, frozen=True, gc=False):
    """A set-up of `first_step` calls, then `step_count` steps that are each checked."""

    set_up: bytes
    steps: bytes
    answer: bytes
    first_step: int
    step_count: int

    def has_step(self, op: str) -> bool:
        return _opening(op) in self.steps

    def sets_up_with(self, op: str) -> bool:
        return _opening(op) in self.set_up

    def count(self, op: str) -> int:
        return self.set_up.count(_opening(op)) + self.steps.count(_opening(op))

    @property
    def set_up_calls(self) -> list[Call]:
        return _CALLS.decode(self.set_up)

    @property
    def step_calls(self) -> list[Call]:
        return _CALLS.decode(self.steps)

    @property
    def calls(self) -> list[Call]:
        return self.set_up_calls + self.step_calls


class Plan(msgspec.Struct):
    """All the tests of an assignment and a seed.

    `probes` build the tiniest graphs step by step, to see whether the fields can be read.
    `core` is smallest first, and each has a plain set-up. An operation earns its points only if
    all core cases that have it as a step could be run. `long` has all other cases.
    `suites` are by item across operations, and `traces` in the assignment's order.
    `coverage` says in words what is covered, and `steps` counts all checked steps.
    """

    probes: list[Case]
    core: list[Case]
    long: list[Case]
    suites: dict[str, list[Case]]
    traces: list[Case]
    coverage: list[str]
    steps: int
    most_vertices: int

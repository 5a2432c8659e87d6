"""What the grader and its worker send each other."""

from collections.abc import Sequence
from typing import Any

import msgspec

from grader.contract.calls import Call
from grader.contract.specification import Budget, Limits
from grader.kinds.declared.code import Code
from grader.kinds.declared.declaration import Declaration

HUNG = 71  # The exit status of a worker whose last line of standard error is a Complaint.


class Start(msgspec.Struct):
    """A `varied` worker has other hashes and random numbers, which must change no answer.

    `build` is the solution of a compiled language.
    """

    declaration: Declaration
    code: Code
    limits: Limits
    varied: bool = False
    build: dict[str, Any] | None = None


class PlanRequest(msgspec.Struct):
    """`used` are the operations that generated tests may call."""

    seed: int
    used: list[str]
    traces: list[list[Call]]
    budget: Budget
    thorough: bool
    blind: bool


class Observed(msgspec.Struct):
    """What a call did: its encoded answer or else its exception, and whether the graph changed."""

    answer: Any = None
    error: str = ""
    changed: bool = False


class Complaint(msgspec.Struct):
    """`place` is a key of `Parsed.places`, or a file of code if there is a `line`."""

    message: str
    place: str
    calls: list[Call] = []
    line: int = 0


class Fault(Exception):
    """The instructor's code or declaration is wrong."""

    def __init__(self, message: str, place: str, calls: Sequence[Call] = (), line: int = 0) -> None:
        super().__init__(message)
        self.complaint = Complaint(message, place, list(calls), line)

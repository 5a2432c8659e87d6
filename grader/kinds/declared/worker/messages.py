"""What the grader and its worker send each other: a length, then that much MessagePack."""

from __future__ import annotations

from collections.abc import Sequence
from typing import IO

import msgspec

from grader.contract.assignment import Limits
from grader.contract.calls import Call
from grader.kinds.declared.code import Code
from grader.kinds.declared.declaration import Declaration


class Start(msgspec.Struct):
    """A `varied` worker has other hashes and random numbers, which must change no answer."""

    declaration: Declaration
    code: Code
    limits: Limits
    varied: bool = False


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


class Reply(msgspec.Struct):
    value: bytes = b""
    complaint: Complaint | None = None


class Rehearsed(msgspec.Struct):
    """One step of a trace on the solution. `call` is None if it cannot be made, and `why` says why.

    `answer` is JSON, and `raised` has the names of the exception's class and of its bases.
    """

    call: Call | None
    why: str
    answer: bytes
    state: bytes
    raised: list[str]


def send(pipe: IO[bytes], message: object) -> None:
    data = msgspec.msgpack.encode(message)
    pipe.write(len(data).to_bytes(4, "big") + data)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """Empty if the other side has ended."""
    size = int.from_bytes(pipe.read(4), "big")
    data = pipe.read(size)
    return data if len(data) == size else b""

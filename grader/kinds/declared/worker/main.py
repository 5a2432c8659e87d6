"""The worker's life: answer questions until the grader closes the pipe."""

from __future__ import annotations

import gc
import os
import sys
import traceback
import warnings
from functools import cache
from typing import Any, get_type_hints

import msgspec

from grader.kinds.declared.worker.client import GRADERS_FAULT
from grader.kinds.declared.worker.guard import Guard
from grader.kinds.declared.worker.messages import Complaint, Fault, Reply, Start, receive, send
from grader.kinds.declared.worker.service import Service

_DEPTH = 4000  # As in a student's child.
_GARBAGE = 50_000
_ROOM_FOR_PLANS_MB = 2048


def main() -> None:
    questions, replies = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    start = msgspec.msgpack.decode(receive(questions), type=Start)
    _silence()
    _limit_memory(start.limits.memory_mb + _ROOM_FOR_PLANS_MB)
    sys.setrecursionlimit(_DEPTH)
    gc.set_threshold(_GARBAGE)

    def complain(complaint: Complaint) -> None:
        send(replies, Reply(complaint=complaint))

    service = Service(start, Guard(start.limits.seconds, complain))
    try:
        while data := receive(questions):
            try:
                send(replies, Reply(msgspec.msgpack.encode(_answer(service, data))))
            except Fault as fault:
                complain(fault.complaint)
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
        os._exit(GRADERS_FAULT)
    os._exit(0)


def _answer(service: Service, data: bytes) -> Any:
    question, arguments = msgspec.msgpack.decode(data, type=tuple[str, list[msgspec.Raw]])
    typed = zip(arguments, _kinds_of_argument(question), strict=False)
    return getattr(service, question)(*(msgspec.msgpack.decode(x, type=kind) for x, kind in typed))


@cache
def _kinds_of_argument(question: str) -> list[Any]:
    return list(get_type_hints(getattr(Service, question)).values())


def _silence() -> None:
    warnings.simplefilter("ignore")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1):
        os.dup2(nowhere, descriptor)
    sys.stdout = sys.stderr = open(nowhere, "w", encoding="utf-8", errors="replace")  # noqa: SIM115


def _limit_memory(megabytes: int) -> None:
    """A solution that fills the memory is stopped before it stops the machine."""
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        most = megabytes << 20 if hard == resource.RLIM_INFINITY else min(megabytes << 20, hard)
        resource.setrlimit(resource.RLIMIT_DATA, (most, hard))

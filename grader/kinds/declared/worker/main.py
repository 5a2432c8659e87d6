"""Setting up the worker's process to run an instructor's code."""

import gc
import os
import sys
import warnings

from grader.kinds.declared.worker.guard import Guard
from grader.kinds.declared.worker.messages import Start
from grader.kinds.declared.worker.service import Service

_DEPTH = 4000  # As in a student's child.
_GARBAGE = 50_000
_ROOM_FOR_PLANS_MB = 2048


def start_service(start: Start) -> Service:
    _silence()
    _limit_memory(start.limits.memory_mb + _ROOM_FOR_PLANS_MB)
    sys.setrecursionlimit(_DEPTH)
    gc.set_threshold(_GARBAGE)
    return Service(start, Guard(start.limits.seconds))


def _silence() -> None:
    warnings.simplefilter("ignore")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 1)
    sys.stdout = sys.stderr = open(nowhere, "w", encoding="utf-8", errors="replace")  # noqa: SIM115


def _limit_memory(megabytes: int) -> None:
    """A solution that fills the memory is stopped before it stops the machine."""
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        most = megabytes << 20 if hard == resource.RLIM_INFINITY else min(megabytes << 20, hard)
        resource.setrlimit(resource.RLIMIT_DATA, (most, hard))

"""Keeping an instructor's code in bounds, and saying in which call it hangs or raises."""

import faulthandler
import gc
import os
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import msgspec

from grader.contract.calls import Call
from grader.kinds.declared.child_settings import Start
from grader.kinds.declared.faults import HUNG, Fault
from grader.languages.python.loading import error_text
from grader.sandbox import wire
from grader.sandbox.child.errors import raise_if_ours

_DEPTH = 4000  # As in a student's child.
_GARBAGE = 50_000
_ROOM_FOR_PLANS_MB = 2048
_TICK = 0.05
_LEAST_SECONDS = 0.5
_SECONDS_TO_LOAD = 30.0
# Code that sleeps uses no processor, and gets this many times its limit by the clock.
_WAITING = 20


class Guard:
    """Sets up the whole process. `progress` is the replay's, and says which call is running."""

    def __init__(self, start: Start) -> None:
        self.progress = [0] * wire.SLOTS
        self._seconds, self._own = max(start.limits.seconds, _LEAST_SECONDS), start.code.own
        self._running: tuple[Sequence[Call], str] | None = None
        _limit_memory(start.limits.memory_mb + _ROOM_FOR_PLANS_MB)
        sys.setrecursionlimit(_DEPTH)
        gc.set_threshold(_GARBAGE)
        warnings.simplefilter("ignore")
        sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8", errors="replace")  # noqa: SIM115
        os.dup2(sys.stdout.fileno(), 1)
        threading.Thread(target=self._watch, daemon=True).start()

    @contextmanager
    def running(self, calls: Sequence[Call], function: str = "") -> Iterator[None]:
        """Time the last call, or a `function` that runs after it. Without calls a file loads."""
        self.progress[wire.SERIAL] += 1
        self.progress[wire.CALL] = len(calls) - 1
        self._running = (calls, function)
        try:
            yield
        finally:
            self._running = None

    @contextmanager
    def returning(
        self, calls: Sequence[Call], function: str, fix: str, place: str = ""
    ) -> Iterator[None]:
        """Do the same for a function that may not raise."""
        try:
            with self.running(calls, function):
                yield
        except (Exception, SystemExit) as error:
            raise_if_ours(error)
            at = "".join(f" at {file}:{line}" for file, line in self.own_lines(error)[-1:])
            problem = f"{function} raised {error_text(error)}{at}"
            raise Fault(f"{problem}. {fix}", place or function, calls) from None

    def own_lines(self, error: BaseException) -> list[tuple[str, int]]:
        """List the lines of the traceback that are in files of checks and strategies."""
        lines = [(f.f_code.co_filename, n) for f, n in traceback.walk_tb(error.__traceback__)]
        return [(file, number) for file, number in lines if file in self._own]

    def _watch(self) -> None:
        last, worked, waited = None, 0.0, 0.0
        while True:
            # One long statement, such as 9**9**9, would keep even this thread from running.
            faulthandler.dump_traceback_later(_SECONDS_TO_LOAD + self._seconds, exit=True)
            time.sleep(_TICK)
            running, place = self._running, (self.progress[wire.SERIAL], self.progress[wire.CALL])
            if running is None or place != last:
                last, worked, waited = place, time.process_time(), time.monotonic()
                continue
            calls, function = running
            limit = self._seconds if calls else _SECONDS_TO_LOAD
            used, passed = time.process_time() - worked, time.monotonic() - waited
            if used > limit or passed > _WAITING * self._seconds + limit:
                fault = self._hang(calls[: place[1] + 1], function)
                os.write(2, b"\n" + msgspec.json.encode(fault))
                os._exit(HUNG)

    def _hang(self, calls: Sequence[Call], function: str) -> Fault:
        if not calls:
            fix = "Put code that is not a definition under 'if __name__ == \"__main__\":'."
            return Fault(f"Loading this file does not finish in time. {fix}", function)
        late = f"does not finish the last of these calls within {self._seconds:g} s"
        if function:
            return Fault(f"{function} {late}. Mend it.", function, calls)
        return Fault(
            f"The solution {late}. Mend it, or rule the call out with 'when'. "
            "If it is only slow, add 'at_most: 8' to 'vertices'.",
            calls[-1].op,
            calls,
        )


def _limit_memory(megabytes: int) -> None:
    """Stop a solution that fills the memory before it stops the machine."""
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        most = megabytes << 20 if hard == resource.RLIM_INFINITY else min(megabytes << 20, hard)
        resource.setrlimit(resource.RLIMIT_DATA, (most, hard))

"""Noticing that the instructor's code hangs, and saying in which call."""

import faulthandler
import os
import threading
import time
from collections.abc import Sequence

import msgspec

from grader.contract.calls import Call
from grader.kinds.declared.worker.messages import HUNG, Complaint
from grader.sandbox import wire

_TICK = 0.05
_LEAST_SECONDS = 0.5
_SECONDS_TO_LOAD = 30.0
# Code that sleeps uses no processor, and gets this many times its limit by the clock.
_WAITING = 20


class Guard:
    """`progress` is the replay's, and says which of the entered calls is running."""

    def __init__(self, seconds: float) -> None:
        self.progress = [0] * wire.SLOTS
        self._seconds = max(seconds, _LEAST_SECONDS)
        self._running: tuple[Sequence[Call], str] | None = None
        threading.Thread(target=self._watch, daemon=True).start()

    def enter(self, calls: Sequence[Call], function: str = "") -> None:
        """`function` is the place of a check or a precondition, if one of those runs."""
        self.progress[wire.SERIAL] += 1
        self.progress[wire.CALL] = len(calls) - 1
        self._running = (calls, function)

    def beat(self) -> None:
        """One more of many calls that were entered together begins."""
        self.progress[wire.SERIAL] += 1

    def leave(self) -> None:
        self._running = None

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
                complaint = self._complaint(list(calls[: place[1] + 1]), function)
                os.write(2, b"\n" + msgspec.json.encode(complaint))
                os._exit(HUNG)

    def _complaint(self, calls: list[Call], function: str) -> Complaint:
        if not calls:
            fix = "Put code that is not a definition under 'if __name__ == \"__main__\":'."
            return Complaint(f"Loading this file never finishes. {fix}", function)
        late = f"does not finish the last of these calls within {self._seconds:g} s"
        if function:
            return Complaint(f"{function} {late}. Mend it.", function, calls)
        return Complaint(
            f"The solution {late}. Mend it, or rule the call out with 'when'. "
            "If it is only slow, add 'at_most: 8' to 'vertices'.",
            calls[-1].op,
            calls,
        )

"""The time that a child has had. Waiting for a processor on a busy machine does not count."""

import sys
import time
from dataclasses import dataclass
from typing import NamedTuple

TICK = 0.02

# On Windows and macOS psutil calls a sleeping process running.
_STATUS_TELLS = sys.platform == "linux"
# However busy the machine, a process that wants a processor gets this share in this many seconds.
_LEAST_SHARE, _WINDOW = 0.02, 0.5


@dataclass
class TimeBudget:
    """The seconds that one call may take, and those that are `left` for all calls together."""

    per_call: float
    left: float


class Lap(NamedTuple):
    """Seconds: on the wall, of the child on a processor, and of all processors left idle."""

    waited: float
    ran: float
    spare: float


class SleepDetector:
    """Tells sleep from waiting for a processor, where the system does not."""

    def __init__(self) -> None:
        self._waited = self._ran = 0.0
        self._asleep = False

    def own_time(self, lap: Lap) -> float:
        self._waited += lap.waited
        self._ran += lap.ran
        is_running = self._ran >= _LEAST_SHARE * _WINDOW
        if is_running or self._waited >= _WINDOW:
            self._asleep = not is_running
            self._waited = self._ran = 0.0
        if self._asleep:
            return max(lap.ran, lap.waited)
        # While a processor stood idle, the child was not waiting for one.
        return max(lap.ran, min(lap.waited, lap.spare))


class OwnTime:
    def __init__(self, pid: int) -> None:
        import psutil

        self._psutil, self._pid = psutil, pid
        self._cpu: float | None = None
        self._wall = time.monotonic()
        self._idle = 0.0 if _STATUS_TELLS else psutil.cpu_times().idle
        self._detector = SleepDetector()
        self.memory = 0

    def lap(self) -> float:
        """Return the seconds spent running or asleep since the last lap."""
        psutil = self._psutil
        try:
            process = psutil.Process(self._pid)
            with process.oneshot():
                cpu = sum(process.cpu_times()[:2])
                status = process.status() if _STATUS_TELLS else None
                self.memory = process.memory_info().rss
        except psutil.Error:
            return TICK
        now = time.monotonic()
        ran = 0.0 if self._cpu is None else cpu - self._cpu
        # A long gap means that this process was held up, and says nothing of the child.
        waited = min(now - self._wall, 2 * TICK)
        self._cpu, self._wall = cpu, now
        if not _STATUS_TELLS:
            idle, self._idle = self._idle, psutil.cpu_times().idle
            return self._detector.own_time(Lap(waited, ran, self._idle - idle))
        if status in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP):
            # One that is stuck on a disk must still run out in the end.
            return max(ran, waited / 100)
        return max(ran, waited)

"""The time that a child has had. Waiting for a processor on a busy machine does not count."""

from __future__ import annotations

import time

TICK = 0.02


class OwnTime:
    def __init__(self, pid: int) -> None:
        import psutil

        self._psutil, self._pid = psutil, pid
        self._cpu: float | None = None
        self._wall = time.monotonic()
        self.memory = 0

    def lap(self) -> float:
        """Seconds spent running or asleep since the last lap."""
        psutil = self._psutil
        try:
            process = psutil.Process(self._pid)
            with process.oneshot():
                cpu, status = sum(process.cpu_times()[:2]), process.status()
                self.memory = process.memory_info().rss
        except psutil.Error:
            return TICK
        now = time.monotonic()
        ran = 0.0 if self._cpu is None else cpu - self._cpu
        # A long gap means that this process was held up, and says nothing of the child.
        waited = min(now - self._wall, 2 * TICK)
        self._cpu, self._wall = cpu, now
        if status in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP):
            # Where a sleeper is called running, as on Windows, it must still run out in the end.
            return max(ran, waited / 100)
        return max(ran, waited)

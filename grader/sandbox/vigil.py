"""Waiting out the first hang on a second core, while the grading goes on as if it were certain.

It can only save time. If the call comes back after all, the grading starts again and waits.
"""

from __future__ import annotations

import threading
from contextlib import closing, suppress

from grader.sandbox.patience import Limit
from grader.sandbox.process import Process, Progress


class NoHang(Exception):
    """A call that was taken for a hang has ended within its limit."""


class Vigil:
    """The process is stuck `at` one of the requests that are still `unanswered`."""

    def __init__(self, process: Process, at: Progress, unanswered: int, seconds: float) -> None:
        self._process, self._is_hang = process, False
        arguments = (at, unanswered, seconds)
        self._thread = threading.Thread(target=self._watch, args=arguments, daemon=True)
        self._thread.start()

    def check(self, wait: bool = False) -> None:
        """Raises NoHang."""
        if wait:
            self._thread.join()
        if not self._thread.is_alive() and not self._is_hang:
            raise NoHang

    def _watch(self, at: Progress, unanswered: int, seconds: float) -> None:
        # These are what a process raises that was closed meanwhile.
        with closing(self._process), suppress(OSError, ValueError):
            _, death = self._process.receive(unanswered, Limit.flat(seconds), [2 * seconds])
            if death and death.kind == "hang":
                self._is_hang = (death.at.serial, death.at.call) == (at.serial, at.call)

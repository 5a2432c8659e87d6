"""A second child that answers the plan from its end, while the first works from the start.

It can only save time. Nobody waits for it, and it gives up at anything unusual: a slow call, a
death, or a module in which one case could leave something behind for the next.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress

from grader.sandbox.messages import BATCH_BYTES, YES, Request, as_loaded
from grader.sandbox.patience import Limit
from grader.sandbox.process import Process

# As multiples of the limit for one call. Both are so far inside the first child's limits that
# code which breaks those does so with a scout too.
_ONE_CALL, _ALL_CALLS = 0.1, 6
_START_SECONDS = 5.0

# Each request comes with the size of its right answer.
Work = Iterable[tuple[Request, int]]
# It has the scout measure operations, and gives them back if all of them pass.
Measuring = Callable[["Scout"], list[str]]


class _GivingUp(Exception):
    pass


class Scout:
    """`cleared` are the operations that together passed its measuring."""

    def __init__(self, process: Process, seconds: float) -> None:
        self._process, self._seconds = process, seconds
        self._replies: dict[Request, bytes] = {}
        self._taken: set[Request] = set()
        self._end = 0.0
        self.is_out = False
        self.cleared: list[str] = []

    def set_out(self, first: Process, measuring: Measuring, work: Work) -> None:
        """`first` is the other child, loaded."""
        self.is_out, self._process.limited = True, first.limited
        arguments = (first.greeting, measuring, work)
        threading.Thread(target=self._work, args=arguments, daemon=True).start()

    def replies(self, requests: list[Request]) -> list[bytes]:
        """All or none. From now on it leaves these requests to the first child."""
        self._taken.update(requests)
        found = [self._replies[request] for request in requests if request in self._replies]
        return found if len(found) == len(requests) else []

    def run(self, requests: list[Request]) -> list[bytes]:
        """For its own thread alone."""
        self._process.send(requests)
        left = [self._end - time.monotonic()]
        limit = Limit.flat(_ONE_CALL * self._seconds)
        replies, death = self._process.receive(len(requests), limit, left)
        if death or time.monotonic() > self._end:
            raise _GivingUp
        return replies

    def close(self) -> None:
        """The replies stay."""
        self._process.close()

    def _work(self, greeting: list[bytes], measuring: Measuring, work: Work) -> None:
        # The other two are what a process raises that was closed meanwhile.
        with closing(self), suppress(_GivingUp, OSError, ValueError):
            limit = Limit.flat(_START_SECONDS)
            own, _ = self._process.receive(len(greeting), limit, [_START_SECONDS])
            if own != greeting:
                return
            self._end = time.monotonic() + _ALL_CALLS * self._seconds
            self.cleared = measuring(self)
            for requests, size in self._batches(work):
                *replies, is_as_loaded = self.run([*requests, as_loaded(requests[-1])])
                if is_as_loaded != YES or sum(map(len, replies)) > 2 * size + BATCH_BYTES:
                    return
                self._replies.update(zip(requests, replies, strict=True))

    def _batches(self, work: Work) -> Iterator[tuple[list[Request], int]]:
        requests: list[Request] = []
        total = 0
        for request, size in work:
            if request not in self._taken:
                requests.append(request)
                total += size
            if total >= BATCH_BYTES:
                yield requests, total
                requests, total = [], 0

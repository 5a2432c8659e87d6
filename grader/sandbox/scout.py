"""A second child that answers the plan from its end, while the first works from the start.

It can only save time. Nobody waits for it, and it gives up at anything unusual: a slow call, a
death, or a module in which one case could leave something behind for the next.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress

from grader.sandbox.messages import AS_LOADED, BATCH_BYTES, YES, Request
from grader.sandbox.process import Process

# As multiples of the limit for one call. Both are so far inside the first child's limits that
# code which breaks those does so with a scout too.
_ONE_CALL, _ALL_CALLS = 0.1, 6
_START_SECONDS = 5.0


class Scout:
    def __init__(self, process: Process, seconds: float) -> None:
        self._process, self._seconds = process, seconds
        self._replies: dict[Request, bytes] = {}
        self._taken: set[Request] = set()
        self.is_out = False

    def set_out(self, first: Process, work: Iterable[tuple[Request, int]]) -> None:
        """`first` is the other child, loaded. Each request comes with the size of its answer."""
        self.is_out, self._process.limited = True, first.limited
        threading.Thread(target=self._work, args=(first.greeting, work), daemon=True).start()

    def replies(self, requests: list[Request]) -> list[bytes]:
        """All or none. From now on it leaves these requests to the first child."""
        self._taken.update(requests)
        found = [self._replies[request] for request in requests if request in self._replies]
        return found if len(found) == len(requests) else []

    def close(self) -> None:
        self._process.close()

    def _work(self, greeting: list[bytes], work: Iterable[tuple[Request, int]]) -> None:
        process = self._process
        with suppress(OSError, ValueError):  # It was closed meanwhile.
            if process.receive(len(greeting), _START_SECONDS, [_START_SECONDS])[0] != greeting:
                return
            end = time.monotonic() + _ALL_CALLS * self._seconds
            for requests, size in self._batches(work):
                process.send([*requests, AS_LOADED])
                left = [end - time.monotonic()]
                replies, death = process.receive(len(requests) + 1, _ONE_CALL * self._seconds, left)
                if death or replies.pop() != YES or time.monotonic() > end:
                    return
                if sum(map(len, replies)) > 2 * size + BATCH_BYTES:
                    return
                self._replies.update(zip(requests, replies, strict=True))

    def _batches(self, work: Iterable[tuple[Request, int]]) -> Iterator[tuple[list[Request], int]]:
        requests: list[Request] = []
        total = 0
        for request, size in work:
            if request not in self._taken:
                requests.append(request)
                total += size
            if total >= BATCH_BYTES:
                yield requests, total
                requests, total = [], 0

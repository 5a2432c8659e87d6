"""A second child that answers the plan from its end, while the first works from the start.

It can only save time. Nobody waits for it, and it gives up at anything unusual: a slow call, a
death, or a module in which one test could leave something behind for the next.
"""

import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress

from grader.errors import GraderError
from grader.sandbox import wire
from grader.sandbox.clock import TimeBudget
from grader.sandbox.messages import BATCH_BYTES, Request
from grader.sandbox.process import Death, Process
from grader.sandbox.runner import Run, Runner
from grader.system.cores import cores

# As multiples of the limit for one call. Both lie so far inside the first child's limits that
# code which breaks those does so with a second child too.
TIME_FOR_ONE_CALL = 0.1
TIME_FOR_ALL_CALLS = 6
SECONDS_TO_LOAD = 5.0


def has_spare_core() -> bool:
    return cores() > 1 and os.environ.get("GRAPH_GRADER_CHILDREN") != "1"


class _GivingUp(Exception):
    pass


def _is_as_loaded(requests: list[Request]) -> Request:
    """Return the question whether the cases so far, with those remedies, left nothing behind."""
    return Request(wire.AS_LOADED.encode(), requests[-1].remedies)


class Prefetcher:
    """Wraps a runner. The second child starts at once, and loads the same submission."""

    def __init__(self, runner: Runner) -> None:
        self._runner, self._process = runner, Process(runner.new_sandbox(), runner.settings)
        self._replies: dict[Request, bytes] = {}
        self._taken: set[Request] = set()
        self._deadline = 0.0

    def start(self, first: Callable[[Run], object], work: Iterable[tuple[Request, int]]) -> None:
        """Answer what `first` asks, then the `work`: requests with the size of a right answer."""
        loaded = self._runner.load()
        self._process.limited = loaded.limited
        threading.Thread(
            target=self._work, args=(loaded.greeting, first, work), daemon=True
        ).start()

    def run(self, requests: list[Request]) -> list[bytes | Death]:
        """Use the second child's replies, if it has all and the first's could be no different."""
        self._taken.update(requests)
        has_all = all(request in self._replies for request in requests)
        if has_all and self._runner.run([_is_as_loaded(requests)]) == [b"true"]:
            return [self._replies[request] for request in requests]
        return self._runner.run(requests)

    def close(self) -> None:
        """End the second child. Its replies stay."""
        self._process.close()

    def _work(
        self,
        greeting: list[bytes],
        first: Callable[[Run], object],
        work: Iterable[tuple[Request, int]],
    ) -> None:
        # A process that was closed meanwhile raises OSError or ValueError. A bug of the grader
        # in the child is raised again when the first child gets to that request.
        with closing(self), suppress(_GivingUp, OSError, ValueError, GraderError):
            loading = TimeBudget(SECONDS_TO_LOAD, SECONDS_TO_LOAD)
            if self._process.receive(len(greeting), loading)[0] != greeting:
                return
            self._deadline = time.monotonic() + TIME_FOR_ALL_CALLS * self._runner.budget.per_call
            first(lambda requests: [*self._fetch(requests)])
            for requests, size in self._batches(work):
                if sum(map(len, self._fetch(requests))) > 2 * size + BATCH_BYTES:
                    return

    def _fetch(self, requests: list[Request]) -> list[bytes]:
        self._process.send([*requests, _is_as_loaded(requests)])
        per_call = TIME_FOR_ONE_CALL * self._runner.budget.per_call
        budget = TimeBudget(per_call, self._deadline - time.monotonic())
        replies, death = self._process.receive(len(requests) + 1, budget)
        if death or replies.pop() != b"true" or time.monotonic() > self._deadline:
            raise _GivingUp
        self._replies.update(zip(requests, replies, strict=True))
        return replies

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

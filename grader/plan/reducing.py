"""Delta debugging over calls: the shortest legal program of which some property still holds."""

from collections.abc import Callable, Iterator
from itertools import islice

from grader.contract.calls import Call
from grader.contract.contract import Oracle

LONG = 30  # Longer programs that differ only in names count as one.
HUGE = 500  # A longer program need not be the shortest.

Fails = Callable[[list[Call]], list[Call]]  # Gives the calls up to the one that fails, or none.


def reduced(oracle: Oracle, calls: list[Call], fails: Fails) -> list[Call]:
    """Return a failing program from which no call can be dropped, with the plainest names."""
    return _Reduction(oracle, calls, fails).run()


def plain_start(oracle: Oracle, calls: list[Call], count: int) -> list[Call]:
    """Return the same calls, with plain set-up in place of the first `count`."""
    return oracle.plain(calls[:count]) + calls[count:]


class _Reduction:
    def __init__(self, oracle: Oracle, calls: list[Call], fails: Fails) -> None:
        self._oracle, self._calls, self._fails = oracle, calls, fails
        self._tried: set[object] = set()
        self._ignores_names = False

    def run(self) -> list[Call]:
        renamed = self._oracle.renamed
        if len(self._calls) > LONG:
            self._ignores_names = any(map(self._attempt, islice(renamed(self._calls), 1)))
        size = len(self._calls) // 2
        while size > 1:
            self._drop(size)
            size = min(size, len(self._calls)) // 2
        while self._drop(1) or any(map(self._attempt, self._simpler(self._calls))):
            pass
        if any(map(self._attempt, renamed(self._calls))):
            while self._drop(1):
                pass
        return self._calls

    def _drop(self, size: int) -> bool:
        before = end = len(self._calls)
        alike: list[str] = []
        while end > 0:
            calls, start, known = self._calls, max(end - size, 0), len(self._tried)
            ops = [call.op for call in calls[start:end]]
            # In a huge run of like calls, one drop that tells nothing new stands for the rest.
            if ops != alike or len(calls) <= HUGE:
                self._attempt(calls[:start] + calls[end:])
                alike = ops if len(self._tried) == known else []
            end = min(end - size, len(self._calls))
        return len(self._calls) < before

    def _simpler(self, calls: list[Call]) -> Iterator[list[Call]]:
        for count in range(len(calls) - 1, max(len(calls) - 4, 0), -1):
            if len(plain := plain_start(self._oracle, calls, count)) < len(calls):
                yield plain
        yield from self._oracle.simpler(calls)

    def _attempt(self, candidate: list[Call]) -> bool:
        """Make the candidate legal, and keep it if it is new and still fails."""
        legal = self._oracle.legal(candidate)
        by_shape = self._ignores_names and len(legal) > LONG
        identity = self._oracle.shape(legal) if by_shape else repr(legal)
        if not legal or len(legal) > len(self._calls) or identity in self._tried:
            return False
        self._tried.add(identity)
        failing = self._fails(legal)
        if not failing or failing == self._calls:
            return False
        self._calls = failing
        return True

"""Making a failing sequence as short and as plain as it can be."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice

from grader.contract.calls import Call
from grader.contract.contract import Oracle

# Returns the calls up to the one that fails, or None if none does.
Fails = Callable[[list[Call]], list[Call] | None]

LONG, HUGE = 30, 500


def plain_start(oracle: Oracle, calls: list[Call], count: int) -> list[Call]:
    """The same calls, with plain set-up in place of the first `count`."""
    return oracle.plain(calls[:count]) + calls[count:]


def shrink(oracle: Oracle, calls: list[Call], fails: Fails) -> list[Call]:
    """No call can be dropped from the result, unless it is HUGE. Each candidate is made legal."""
    tried: set[object] = set()

    def attempt(candidate: list[Call]) -> bool:
        nonlocal calls
        legal = oracle.legal(candidate)
        identity = oracle.shape(legal) if nameless and len(legal) > LONG else repr(legal)
        if not legal or len(legal) > len(calls) or identity in tried:
            return False
        tried.add(identity)
        failing = fails(legal)
        if failing is None or failing == calls:
            return False
        calls = failing
        return True

    def drop(size: int) -> bool:
        before, end = len(calls), len(calls)
        alike: list[str] = []
        while end > 0:
            start, known = max(end - size, 0), len(tried)
            ops = [call.op for call in calls[start:end]]
            # In a huge run of like calls, one drop that tells nothing new stands for the rest.
            if ops != alike or len(calls) <= HUGE:
                attempt(calls[:start] + calls[end:])
                alike = ops if len(tried) == known else []
            end = min(end - size, len(calls))
        return len(calls) < before

    # If a long sequence fails under other names too, candidates that differ only in them are one.
    nameless = False
    nameless = len(calls) > LONG and any(map(attempt, islice(oracle.renamed(calls), 1)))
    size = len(calls) // 2
    while size > 1:
        drop(size)
        size = min(size, len(calls)) // 2
    while drop(1) or any(map(attempt, _simpler(oracle, calls))):
        pass
    if any(map(attempt, oracle.renamed(calls))):
        while drop(1):
            pass
    return calls


def _simpler(oracle: Oracle, calls: list[Call]) -> Iterator[list[Call]]:
    for count in range(len(calls) - 1, max(len(calls) - 4, 0), -1):
        if len(plain := plain_start(oracle, calls, count)) < len(calls):
            yield plain
    yield from oracle.simpler(calls)

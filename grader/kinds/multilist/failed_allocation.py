"""After a failed allocation, several graphs are right."""

from itertools import combinations
from typing import Any

from grader.contract.calls import Call
from grader.contract.observation import Deviation, Ruling


def rule_on(calls: list[Call], deviation: Deviation, before: Any) -> tuple[Ruling, Deviation]:
    """`calls` start with the one that left another state than the reference's."""
    expected, actual = deviation.expected, deviation.actual
    allowed = _after_failure(calls[0], before)
    if expected not in allowed or actual not in allowed:
        return Ruling.WRONG, deviation._replace(expected=_nearest(allowed, actual) or expected)
    return Ruling.RIGHT if _retry_settles(calls[:2], before, actual) else Ruling.DIVERGED, deviation


def _retry_settles(calls: list[Call], before: Any, after: Any) -> bool:
    """Whether the next call tries the failed one again, and can leave only one graph.

    If succ stayed and prec did not, the leaders end up in another order than the reference's.
    """
    old, now = ({row[0] for row in state[0]} for state in (before, after))
    return calls[1:] == [calls[0]._replace(fail=0)] and (now == old or calls[0].args[0] in now)


def _after_failure(call: Call, before: Any) -> list[Any]:
    """The states that a failed allocation may leave: no arc more, and any of its new ends."""
    if not call.fail or len(call.args) < 2 or len(before) != 1:
        return []
    new = [x for x in dict.fromkeys(call.args) if x not in [row[0] for row in before[0]]]
    stays = [ends for count in range(3) for ends in combinations(new, count)]
    allowed = [[before[0] + [[x, 0, [], []] for x in ends]] for ends in stays]
    # Code that inserts each absent end in turn tries a loop's one end twice, and then succeeds.
    looped = call.fail == 1 and list(call.args) == new * 2
    return allowed + [[[*before[0], [x, 1, [x], []]]] for x in new if looped]


def _nearest(allowed: list[Any], actual: Any) -> Any:
    """Of the right states, the one with the same leaders: a node that may stay is not the fault."""
    match actual:
        case [list(rows)]:
            ids = [row[:1] if isinstance(row, list) else row for row in rows]
            return next((s for s in allowed if [row[:1] for row in s[0]] == ids), None)
    return None

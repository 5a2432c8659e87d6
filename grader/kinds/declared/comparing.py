"""Comparing a student's answer or fields with the solution's, as the declaration asks.

The solution's answer becomes a pattern, which also serves for a script's assertion. A student's
answer is not trusted to have any shape.
"""

import math
from collections.abc import Sequence
from typing import Any

from grader.contract.calls import Call
from grader.contract.observation import Deviation
from grader.contract.values import (
    ABSOLUTE_TOLERANCE,
    EITHER,
    MAP,
    RECORD,
    RELATIVE_TOLERANCE,
    SET,
    TUPLE,
    members_of,
    pairs_of,
)
from grader.kinds.declared.declaration import Declaration

# An arrow in the direction of reading may be left out: the order of the words says as much.
FORWARD = ("->", "-->", "--->", "=>", "==>", "→", "⇒")
BACKWARD = ("<-", "<--", "<---", "<=", "<==", "←", "⇐")
_SIGNS = (FORWARD, BACKWARD, ("<->", "<-->", "<=>", "<==>", "↔", "⇔"), ("∞", "inf"))


def pattern(right: Any, comparison: str, undirected: bool) -> Any:
    """What has no order becomes a set, in which a member may stand twice."""
    if comparison in ("exact", "ignored", "printed"):
        return right
    if comparison == "signs" and isinstance(right, list):
        plain = [_synonyms(word) for word in right if word not in FORWARD]
        signed = [_synonyms(word) for word in right]
        return signed if plain == signed else {EITHER: [signed, plain]}
    if comparison == "rows" and isinstance(right, list):
        return [_unordered(row) for row in right]
    either_way = comparison == "edges" and undirected
    if (pairs := pairs_of(right)) is not None:
        return {MAP: [[_edge(name, either_way), _unordered(value)] for name, value in pairs]}
    members = members_of(right)
    return right if members is None else {SET: [_edge(x, either_way) for x in members]}


def same(wanted: Any, actual: Any) -> bool:
    if wanted == actual:
        return True
    if isinstance(wanted, dict) and EITHER in wanted:
        return any(same(choice, actual) for choice in wanted[EITHER])
    if isinstance(wanted, dict) and RECORD in wanted:
        fields = actual.get(RECORD) if isinstance(actual, dict) else None
        return isinstance(fields, dict) and all(
            name in fields and same(value, fields[name]) for name, value in wanted[RECORD].items()
        )
    if (pairs := pairs_of(wanted)) is not None:
        theirs = pairs_of(actual)
        return theirs is not None and _paired_off(pairs, theirs)
    if (members := members_of(wanted)) is not None:
        theirs = members_of(actual)
        if theirs is None or len(theirs) != len(members):
            return False
        is_set = isinstance(wanted, dict) and SET in wanted
        return _paired_off(members, theirs) if is_set else all(map(same, members, theirs))
    return _close(wanted, actual)


def unmatched(wanted: list[Any], actual: list[Any]) -> tuple[list[Any], list[Any]]:
    """The members that the answer lacks, and those that it has too many."""
    lacking, left = [], list(actual)
    for member in wanted:
        at = next((index for index, other in enumerate(left) if same(member, other)), None)
        if at is None:
            lacking.append(member)
        else:
            del left[at]
    return lacking, left


def _paired_off(wanted: list[Any], actual: list[Any]) -> bool:
    return len(wanted) == len(actual) and not unmatched(wanted, actual)[0]


def _close(wanted: Any, actual: Any) -> bool:
    kinds = {type(wanted), type(actual)}
    if float not in kinds or not kinds <= {int, float}:
        return False
    try:
        return math.isclose(wanted, actual, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
    except OverflowError:
        return False


def _synonyms(word: str) -> Any:
    return next(({EITHER: list(alike)} for alike in _SIGNS if word in alike), word)


def _unordered(value: Any) -> Any:
    return {SET: value} if isinstance(value, list) else value


def _edge(edge: Any, either_way: bool) -> Any:
    if not either_way or not isinstance(edge, list) or len(edge) < 2:
        return edge
    return {EITHER: [edge, [edge[1], edge[0], *edge[2:]]]}


def agrees(declaration: Declaration, calls: Sequence[Call], deviation: Deviation) -> bool:
    """Say whether what differs from the solution's is right all the same. No check is asked."""
    if deviation.accident:
        return False
    so_far = calls[: deviation.at + 1]
    if deviation.kind == "result":
        both = (deviation.expected, deviation.actual)
        if declaration.empty_answers_alike and all(x is None or members_of(x) == [] for x in both):
            return True
        return same(result_pattern(declaration, so_far, deviation.expected), deviation.actual)
    return same(state_pattern(declaration, so_far, deviation.expected), deviation.actual)


def result_pattern(declaration: Declaration, calls: Sequence[Call], right: Any) -> Any:
    """Return the pattern for the result of the last call."""
    undirected = declaration.is_undirected(calls, calls[-1].on)
    return pattern(right, declaration.comparison(calls[-1].op), undirected)


def state_pattern(declaration: Declaration, calls: Sequence[Call], right: Any) -> list[list[Any]]:
    """Return, for each graph, the pattern of each field."""
    constructors = [call for call in calls if call.op == declaration.graph_class]
    return [
        [
            pattern(
                value,
                declaration.field_comparison(name),
                declaration.is_undirected([made], made.on),
            )
            for name, value in zip(declaration.fields, fields, strict=False)
        ]
        for made, fields in zip(constructors, right, strict=False)
    ]


def for_check(right: Any, actual: Any) -> Any:
    """Any iterable serves for a list, so a check gets the kind that the solution returns."""
    members = members_of(actual)
    if members is None or (isinstance(actual, dict) and MAP in actual):
        return actual
    if isinstance(right, list):
        return members
    return {**right, TUPLE: members} if isinstance(right, dict) and TUPLE in right else actual

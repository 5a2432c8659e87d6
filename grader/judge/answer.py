"""Comparing a child's answer with the reference's. Nothing in it is trusted to have any shape."""

from __future__ import annotations

from itertools import combinations
from typing import Any, NamedTuple, TypeVar

import msgspec

from grader.contract.calls import Call
from grader.plan.case import Case
from grader.sandbox.outline import Outline
from grader.sandbox.process import Death

T = TypeVar("T")
_UNREADABLE = {"?": "a value that cannot be read"}
_DEEPEST = 12


class Accident(msgspec.Struct):
    """Why a call did not come back. `deadly` means that it took the child with it.

    `inner` is then the number of operations that a watched call had called.
    """

    kind: str
    text: str = ""
    file: str = ""
    line: int = 0
    deadly: bool = False
    inner: int = 0


class Seen(msgspec.Struct):
    """What one watched call did: the operations that it called, and its last line.

    `own_fields` says that it used a field which the contract does not name. The rest is of a
    matrix afterwards: the order of its vertices, how many it has `room` for, and whether two of
    its rows are one object; for a list, two incidence sets.
    """

    inner: list[tuple[str, list[str | int | float | bool | None]]] = []
    file: str = ""
    line: int = 0
    own_fields: bool = False
    slots: list[int] = []
    room: int = 0
    shared_parts: bool = False


class Watched(msgspec.Struct):
    seen: list[Seen] = []
    outline: Outline | None = None


class Deviation(NamedTuple):
    """`at` counts all calls of the case. Only after a wrong "result" can the case go on."""

    at: int
    kind: str
    expected: Any = None
    actual: Any = None
    accident: Accident | None = None


def value_of(text: bytes) -> Any:
    try:
        value = msgspec.json.decode(text)
    except (ValueError, RecursionError):
        return _UNREADABLE
    return _UNREADABLE if b"[" * _DEEPEST in text else value


def typed(text: bytes, kind: type[T], otherwise: T) -> T:
    try:
        return msgspec.json.decode(text, type=kind)
    except (ValueError, RecursionError):
        return otherwise


def _accident(text: bytes) -> Accident:
    garbled = {"!": Accident("garbled")}
    return typed(text, dict[str, Accident], garbled).get("!", garbled["!"])


def states(answer: bytes) -> list[bytes]:
    """The state after the set-up and after each step that came back."""
    found: list[bytes] = []
    for part in answer.split(b"\t")[::2]:
        found.append(part or (found[-1] if found else b""))
    return found


def deviations(case: Case, answer: bytes | Death, files: list[str]) -> list[Deviation]:
    """Every wrong result, up to and with the first deviation of another kind."""
    first, last = case.first_step, case.first_step + case.step_count - 1
    if isinstance(answer, Death):
        file = files[answer.at.file] if answer.at.line and answer.at.file < len(files) else ""
        line = answer.at.line if file else 0
        accident = Accident(answer.kind, answer.text, file, line, True, answer.at.inner)
        return [Deviation(min(answer.at.call, last), "accident", accident=accident)]
    ours, theirs = case.answer.split(b"\t"), answer.split(b"\t")
    theirs += [b'{"!":{"kind":"garbled"}}'] * (len(ours) - len(theirs))
    state, their_state = ours[0], theirs[0]
    if state != their_state and value_of(state) != value_of(their_state):
        if not first:
            return [Deviation(0, "accident", accident=Accident("garbled"))]
        return [Deviation(first - 1, "set-up")]
    found: list[Deviation] = []
    for at, i in enumerate(range(1, len(ours), 2), first):
        if theirs[i].startswith(b'{"!"'):
            return [*found, Deviation(at, "accident", accident=_accident(theirs[i]))]
        if ours[i + 1] or theirs[i + 1]:
            before, state, their_state = state, ours[i + 1] or state, theirs[i + 1] or their_state
            if state != their_state:
                expected, actual = value_of(state), value_of(their_state)
                if expected != actual:
                    allowed = _after_failure(case.calls[at], value_of(before))
                    if expected not in allowed or actual not in allowed:
                        expected = _nearest(allowed, actual) or expected
                        return [*found, Deviation(at, "state", expected, actual)]
                    if not _retry_settles(case.calls[at : at + 2], value_of(before), actual):
                        return found
        if ours[i] != theirs[i]:
            expected, actual = value_of(ours[i]), value_of(theirs[i])
            if expected != actual:
                found.append(Deviation(at, "result", expected, actual))
    return found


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

"""Saying what a call did wrong, when it is the result or that it never came back."""

from __future__ import annotations

from typing import Any, NamedTuple

from grader.adt.table import Operation
from grader.assignment.spec import Limits
from grader.contract.calls import Call
from grader.judge.answer import Accident, Deviation
from grader.representation.facts import literal
from grader.representation.naming import is_vertex

_ACCIDENTS = {
    "hang": "never finishes: it was stopped",
    "slow": "is too slow: its calls used up the time for all tests",
    "endless": "returned a collection that never ends",
    "recursion": "recurses without end",
    "thread": "left a thread running",
    "input": "keeps asking for input",
    "exit": "ended the program",
    "garbled": "garbled its connection to the grader",
    "nil": "crashed: it follows a NULL pointer",
    "unset": "crashed: it follows a pointer that was never set",
    "wild": "crashed: it follows a pointer that leads nowhere",
    "stack": "crashed: it overflows the stack",
    "allocating": "keeps allocating memory: it was stopped",
    "assertion": "fails its assertion {}",
    "undefined": "calls {}, which is not written",
}
_TELLING = {"during iteration": "iterated", "'NoneType'": "nil"}
_MEMORY = {
    "leaked": "leaks a {}: it is not in the graph, and was never freed",
    "twice": "frees a {} twice",
    "mixed": "frees a {} with the function for the other kind of record",
    "live": "frees a {} that is still in the graph",
    "foreign": "makes a {} without its allocator",
    "used": "uses a {} after freeing it",
    "overrun": "goes past the end of a {}: too few bytes were allocated for it",
    "stray": "frees something that malloc never returned",
}


class Symptom(NamedTuple):
    """`kind` chooses the hint."""

    kind: str
    message: str
    expected: list[str]
    actual: list[str]


def of_accident(name: str, accident: Accident, limits: Limits) -> Symptom:
    kind = accident.kind
    if kind == "memory":
        what = f"used more than {limits.memory_mb} MB of memory"
    elif kind == "crash":
        what = f"crashed: {accident.text}"
    else:
        what = _ACCIDENTS.get(kind, "raised {}").format(accident.text)
    kind = next((k for words, k in _TELLING.items() if words in accident.text), kind)
    return Symptom(kind, f"{name} {what}", [], [])


def of_result(
    name: str, op: Operation, deviation: Deviation, names: dict[int, str], nil: str
) -> Symptom:
    actual = deviation.actual
    match actual:
        case {"memory": [[str(kind), str(record), *_], *_]} if kind in _MEMORY:
            return Symptom(kind, f"{name} {_MEMORY[kind].format(record)}", [], [])
    ours, theirs = _shown(op, deviation.expected, names), _shown(op, actual, names)
    kind = "result"
    if theirs == "None":
        kind = "no return" if op.returns not in ("leader", "trailer") or op.effect else "not found"
    elif op.returns in ("leader", "trailer") and deviation.expected is None:
        kind = "found"
    elif isinstance(actual, dict) and op.returns in ("leader", "trailer", "position"):
        kind = "copy"
    ours, theirs = (nil if shown == "None" else shown for shown in (ours, theirs))
    return Symptom(kind, f"{name} returned {theirs}, not {ours}", [ours], [theirs])


def of_refusal(
    name: str, call: Call, deviation: Deviation, refused: bool, otherwise: Symptom
) -> Symptom:
    """For a call that breaks a precondition. `refused` means that it raised what it must."""
    if refused:
        message = f"{name} refused the call, but changed the graph: {otherwise.message}"
        return otherwise._replace(kind="not raised", message=message)
    instead = "and did not"
    if deviation.accident:
        instead = f"but {otherwise.message.removeprefix(f'{name} ')}"
    return Symptom("not raised", f"{name} must raise {call.raises} here, {instead}", [], [])


def _shown(op: Operation, value: Any, names: dict[int, str]) -> str:
    def position(label: Any) -> str:
        return names.get(label, str(label)) if isinstance(label, int) else literal(label)

    if op.returns in ("leader", "trailer") and isinstance(value, list):
        record = ("a record", "the leader of ", "the trailer of ")[min(len(value), 2)]
        return record + " → ".join(map(literal, value))
    if op.returns in ("positions", "ends") and isinstance(value, list):
        return f"[{', '.join(map(position, value))}]"
    if op.returns == "elements" and isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    if op.returns in ("position", "any vertex") and isinstance(value, int) and value in names:
        return f"{'vertex' if is_vertex(names[value]) else 'edge'} {names[value]}"
    return literal(value)

"""The parent's side of the wire: typed records in, typed records out."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

import msgspec

from grader.contract.calls import Call, Operation
from grader.contract.case import Case, Mode
from grader.contract.observation import Accident, Answer, Deviation, Seen, Unreadable
from grader.contract.outline import Outline
from grader.contract.source import Source
from grader.contract.specification import Specification
from grader.sandbox import wire
from grader.sandbox.rights import site_folders

T = TypeVar("T")

_LETTERS = {
    Mode.BLIND: wire.BLIND,
    Mode.LEDGER: wire.LEDGER,
    Mode.SCARCE: wire.SCARCE,
    Mode.RESTORE: wire.RESTORE,
    Mode.WATCH: wire.WATCH,
}
_GARBLED = Accident("garbled")
_ACCIDENT = b'{"!"'
_DEEPEST = 12


class Remedies(msgspec.Struct, frozen=True):
    """What gets faults out of the way: patches, and each stand-in's operation and text."""

    patches: tuple[Any, ...] = ()
    stand_ins: tuple[tuple[str, str], ...] = ()

    def line(self) -> bytes:
        return wire.REMEDIES.encode() + msgspec.json.encode(self)


NO_REMEDIES = Remedies()


class Request(NamedTuple):
    line: bytes
    remedies: bytes


# Of right answers. Two children that work towards each other then do little twice.
BATCH_BYTES = 1 << 16


class Watched(msgspec.Struct):
    seen: list[Seen] = []
    outline: Outline | None = None


def settings_for(
    assignment: Specification, source: Source, subject: str, extra: Any = None
) -> wire.Settings:
    contract, graded = assignment.contract, assignment.graded
    operations = {name: signature(op, name in graded) for name, op in contract.operations.items()}
    return wire.Settings(
        subject=subject,
        operations=operations,
        graph_class=contract.graph_class,
        records=contract.records,
        allocators=contract.allocators,
        aliases=assignment.aliases,
        imports=assignment.imports,
        site=site_folders(assignment.imports),
        memory_mb=assignment.limits.memory_mb,
        main=source.main,
        others=source.others,
        given=sorted(source.given),
        files=source.files,
        skip=[],
        metered=any(a.measured for item, a in contract.across.items() if item in assignment.rubric),
        extra=extra,
    )


def signature(op: Operation, graded: bool) -> wire.Signature:
    return wire.Signature(
        params=list(op.params),
        optional=op.optional,
        handles=op.handles,
        returns=op.returns,
        makes=op.makes,
        role=op.role,
        graded=graded,
        call=op.call,
    )


def request_line(case: Case, mode: Mode, most_lines: int = 0) -> bytes:
    return b"\t".join((_spelt(mode, most_lines), case.set_up, case.steps))


@cache
def _spelt(mode: Mode, most_lines: int) -> bytes:
    letters = "".join(letter for flag, letter in _LETTERS.items() if flag in mode)
    return (f"{letters}{wire.BOUNDED}{most_lines}" if most_lines else letters).encode()


def recorded(
    set_up: Sequence[Call], steps: Sequence[Call], mode: Mode, replay: Callable[[str], str]
) -> tuple[Case, Accident | None]:
    """Return the case that an oracle's `Replay.answer` gives, and why a call did not come back."""
    texts = msgspec.json.encode(set_up), msgspec.json.encode(steps)
    answer = replay(b"\t".join((_spelt(mode, 0), *texts)).decode()).encode()
    last = answer.rpartition(b"\t")[2]
    accident = _accident(last) if last.startswith(_ACCIDENT) else None
    return Case(*texts, answer, len(set_up), len(steps)), accident


def unanswered(calls: Sequence[Call]) -> Case:
    """Return a case of calls that are only to be watched."""
    return Case(b"[]", msgspec.json.encode(calls), b"", 0, len(calls))


def with_set_up(case: Case, set_up: Sequence[Call]) -> Case:
    """Return the case with another set-up, which must leave the same state."""
    return Case(msgspec.json.encode(set_up), case.steps, case.answer, len(set_up), case.step_count)


def keeping(case: Case, steps: Iterable[int]) -> Case:
    """Return the case with only these steps. Any other before the last must change nothing."""
    calls, parts = case.step_calls, case.answer.split(b"\t")
    kept = list(steps)
    answer = [parts[0], *(part for step in kept for part in parts[2 * step + 1 : 2 * step + 3])]
    text = msgspec.json.encode([calls[step] for step in kept])
    return Case(case.set_up, text, b"\t".join(answer), case.first_step, len(kept))


def split_watched(reply: bytes) -> tuple[bytes, Watched]:
    answer, _, notes = reply.rpartition(b"\t")
    return answer, typed(notes, Watched, Watched())


def typed(text: bytes, kind: type[T], otherwise: T) -> T:
    try:
        return msgspec.json.decode(text, type=kind)
    except (ValueError, RecursionError):
        return otherwise


def read_answer(reply: bytes) -> Answer:
    parts = reply.split(b"\t")
    if parts[-1].startswith(_ACCIDENT) or not reply:
        parts.pop()
    states: list[Any] = []
    for part in parts[::2]:
        states.append(_state(part) if part or not states else states[-1])
    return Answer(states, [_value(part) for part in parts[1::2]])


def differences(case: Case, reply: bytes) -> Iterator[tuple[Deviation, Any]]:
    """Yield each way in which a reply is not the recorded one, with the right state before it."""
    ours, theirs = case.answer.split(b"\t"), reply.split(b"\t")
    theirs += [_ACCIDENT] * (len(ours) - len(theirs))
    state, their_state = ours[0], theirs[0]
    if state != their_state and _state(state) != _state(their_state):
        accident = _accident(their_state) if their_state.startswith(_ACCIDENT) else None
        if case.first_step:
            yield (
                Deviation(
                    case.first_step - 1, "set-up", _state(state), _state(their_state), accident
                ),
                None,
            )
        else:
            yield Deviation(0, "accident", accident=_GARBLED), None
    for at, i in enumerate(range(1, len(ours), 2), case.first_step):
        if theirs[i].startswith(_ACCIDENT):
            yield Deviation(at, "accident", accident=_accident(theirs[i])), None
            return
        before = state
        if ours[i + 1] or theirs[i + 1]:
            state, their_state = ours[i + 1] or state, theirs[i + 1] or their_state
            if state != their_state and _state(state) != _state(their_state):
                yield Deviation(at, "state", _state(state), _state(their_state)), _state(before)
        if ours[i] != theirs[i] and _value(ours[i]) != _value(theirs[i]):
            yield Deviation(at, "result", _value(ours[i]), _value(theirs[i])), _state(before)


def _value(text: bytes) -> Any:
    unreadable = {"?": "a value that cannot be read"}
    return unreadable if b"[" * _DEEPEST in text else typed(text, object, unreadable)


def _state(text: bytes) -> Any:
    value = _value(text)
    if isinstance(value, list):
        return value
    return typed(text, Unreadable, Unreadable("the stored graph cannot be read"))


def _accident(text: bytes) -> Accident:
    accident = typed(text, dict[str, Accident], {}).get("!", _GARBLED)
    return msgspec.structs.replace(accident, deadly=False)

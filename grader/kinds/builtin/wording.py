"""Saying how two states or results differ, in the kind's terms and the student's spelling."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from grader.contract.calls import Operation
from grader.contract.observation import Deviation
from grader.kinds import accidents
from grader.kinds.builtin.facts import Facts, Key

_MOST_LINES = 4


class Symptom(NamedTuple):
    """`kind` chooses the hint."""

    kind: str
    message: str
    expected: tuple[str, ...] = ()
    actual: tuple[str, ...] = ()


class Contrast(NamedTuple):
    """One fact on both sides."""

    key: Key
    ours: tuple[str, ...]
    theirs: tuple[str, ...]

    @property
    def extra(self) -> str:
        return next(iter(Counter(self.theirs) - Counter(self.ours)), "")

    @property
    def lacking(self) -> str:
        return next(iter(Counter(self.ours) - Counter(self.theirs)), "")


class Wording(ABC):
    """`order` has the topics, the most telling first: a lost record explains a wrong count.

    `hints` are by kind of symptom, or by operation and kind. Each points at the idea, and never
    gives the code.
    """

    order: tuple[str, ...]
    hints: Mapping[str | tuple[str, str], str]

    def __init__(self, spelling: dict[str, str], names: dict[int, str], nil: str) -> None:
        self.spelling, self.names, self.nil = spelling, names, nil

    @abstractmethod
    def read(self, state: Any) -> Facts:
        """One graph's state. It may raise on something that is no state."""

    @abstractmethod
    def sentence(self, contrast: Contrast) -> Symptom: ...

    @abstractmethod
    def line(self, key: Key, facts: Facts) -> str:
        """The fact as a report's "expected" or "yours" shows it."""

    @abstractmethod
    def result(self, name: str, op: Operation, deviation: Deviation) -> Symptom: ...

    @abstractmethod
    def fields(self, key: Key) -> list[str]:
        """The fields, as `Record.field`, that may be wrong if this fact is."""

    def facts(self, state: Any) -> Facts | None:
        try:
            return self.read(state)
        except (TypeError, ValueError, LookupError):
            return None

    def differences(self, expected: Facts, actual: Facts) -> list[Key]:
        """The most telling first. A record that one side lacks shows in its collection."""
        cells = [key for key in {**expected, **actual} if key.record == "cell"]
        shared = [key for key in expected if key in actual and key.record != "cell"]
        keys = [key for key in shared + cells if expected.get(key) != actual.get(key)]
        return sorted(keys, key=lambda key: self.order.index(key.topic))

    def state(self, expected: Facts, actual: Facts) -> Symptom:
        keys = self.differences(expected, actual)
        if not keys:
            return Symptom("problem", "the stored graph is not the expected one")
        first = Contrast(keys[0], expected.get(keys[0], ()), actual.get(keys[0], ()))
        lines = list(dict.fromkeys((self.line(k, expected), self.line(k, actual)) for k in keys))
        if len(lines) > _MOST_LINES:
            more = f"… and {len(lines) - _MOST_LINES} more"
            lines[_MOST_LINES:] = [(more, more)]
        ours, theirs = zip(*lines, strict=True)
        return self.sentence(first)._replace(expected=ours, actual=theirs)

    def hint(self, op: str, kinds: list[str]) -> str:
        """For the first of the kinds that has one, the operation's own before the general."""
        found = [self.hints.get((op, kind)) for kind in kinds]
        found += [self.hints.get(kind) or accidents.HINTS.get(kind) for kind in kinds]
        return next(filter(None, found), "").replace("NIL", self.nil)

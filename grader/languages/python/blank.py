"""Making a used graph new again. Every cell is compared, so a stray write is wiped too."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import compress
from operator import ne
from types import MemberDescriptorType
from typing import Any

from grader.languages.python.isolation import is_students, refill
from grader.sandbox.child.unchanged import CONTAINERS, LEAVES

_MOST_OBJECTS = 10_000
_FIRST_STRETCH = 4096


class Blank:
    """A new graph, and how to make it new again. It has no `cells` if that cannot be done."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self._rows: list[list[Any]] = []
        self._contents: list[list[Any]] = []
        self._undo: list[Callable[[], Any]] = []
        self.cells = sum(map(len, self._rows)) if self._note_all() else 0

    def wipe(self) -> None:
        for undo in self._undo:
            undo()
        pairs = zip(self._rows, self._contents, strict=True)
        for row, content in compress(pairs, map(ne, self._rows, self._contents)):
            # The cells in use come first, also where one list holds the whole matrix.
            end = _FIRST_STRETCH
            while row != content:
                row[:end] = content[:end]
                end *= 4

    def _note_all(self) -> bool:
        seen: set[int] = set()
        pending = [self.graph]
        while pending:
            thing = pending.pop()
            if type(thing) in LEAVES or id(thing) in seen:
                continue
            seen.add(id(thing))
            inside = self._note(thing)
            if inside is None or len(seen) + len(pending) + len(inside) > _MOST_OBJECTS:
                return False
            pending += inside
        return True

    def _note(self, thing: Any) -> list[Any] | None:
        """What it holds. None for a thing that cannot be put back."""
        kind = type(thing)
        if kind is list and (content := self._plain_content(thing)):
            self._rows.append(thing)
            self._contents.append(content)
            return []
        if kind is tuple:
            return list(thing)
        if kind in (list, dict, set):
            # A record in a set has a hash, which holds for one case only.
            if kind is not list and not LEAVES.issuperset(map(type, thing)):
                return None
            self._undo.append(partial(refill, thing, thing.copy()))
            return list(thing.values() if kind is dict else thing)
        is_record = is_students(kind) and not issubclass(kind, tuple(CONTAINERS))
        return self._note_record(thing) if is_record else None

    def _plain_content(self, row: list[Any]) -> list[Any]:
        """Like rows share one copy, which then stays in the processor's cache."""
        if not row or type(row[0]) not in LEAVES:
            return []
        last = self._contents[-1] if self._contents else []
        if last and type(last[0]) is type(row[0]) and last == row:
            return last
        return row.copy() if LEAVES.issuperset(map(type, row)) else []

    def _note_record(self, record: Any) -> list[Any]:
        inside = [vars(record)] if type(record).__dictoffset__ else []
        members = [member for base in type(record).__mro__ for member in vars(base).values()]
        for slot in members:
            if isinstance(slot, MemberDescriptorType):
                try:
                    inside.append(slot.__get__(record))
                except AttributeError:
                    self._undo.append(partial(_unset, slot, record))
                else:
                    self._undo.append(partial(slot.__set__, record, inside[-1]))
        return inside


def _unset(slot: MemberDescriptorType, record: Any) -> None:
    with suppress(AttributeError):
        slot.__delete__(record)

"""Wiping a large empty graph for the next case, which is far cheaper than making another.

A constructor that fills a million cells would otherwise take nearly all of the time. Every cell
is still compared, at C speed, so a stray write anywhere is wiped too.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import compress
from operator import ne
from types import MemberDescriptorType
from typing import Any

from grader.languages.python.isolation import is_students, refill
from grader.sandbox.child.unchanged import CONTAINERS, LEAVES

_FEWEST_CELLS, _MOST_OBJECTS = 20_000, 10_000
_FIRST_STRETCH = 4096


class Recycler:
    """Only a constructor that neither changes the module nor finds it changed can be spared."""

    def __init__(self, is_as_loaded: Callable[[], bool], classes: list[type]) -> None:
        self._is_as_loaded = is_as_loaded
        self._with_own_eq = [kind for kind in classes if "__eq__" in vars(kind)]
        self._blanks: list[_Blank] = []
        self._lent = 0
        self._is_large: bool | None = None
        self._is_paused = False

    def begin(self) -> None:
        self._lent = 0

    def forget(self) -> None:
        """The constructor may have been changed."""
        self._blanks, self._lent = [], 0

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For when the constructor's own lines are of interest."""
        self._is_paused = True
        try:
            yield
        finally:
            self._is_paused = False

    def graph(self, construct: Callable[[], Any]) -> Any:
        if self._is_large is False or self._is_paused or not self._is_as_loaded():
            return construct()
        if self._lent < len(self._blanks):
            blank = self._blanks[self._lent]
            with _compared_by_identity(self._with_own_eq):
                blank.wipe()
        else:
            blank = _Blank(_untraced(construct) if self._is_large else construct())
            self._is_large = self._is_large or blank.cells >= _FEWEST_CELLS
            if blank.cells < _FEWEST_CELLS or not self._is_as_loaded():
                return blank.graph
            self._blanks.append(blank)
        self._lent += 1
        return blank.graph


class _Blank:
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


def _untraced(construct: Callable[[], Any]) -> Any:
    """Filling the cells may take more lines than a call is allowed, and is no hang."""
    tracer = sys.gettrace()
    sys.settrace(None)
    try:
        return construct()
    finally:
        sys.settrace(tracer)


@contextmanager
def _compared_by_identity(classes: list[type]) -> Iterator[None]:
    """A student's `__eq__` may take an edge for an empty cell."""
    own = {kind: vars(kind)["__eq__"] for kind in classes}
    for kind in own:
        kind.__eq__ = object.__eq__  # type: ignore[method-assign,assignment]
    try:
        yield
    finally:
        for kind, method in own.items():
            kind.__eq__ = method  # type: ignore[method-assign]

"""Using a large empty graph again for the next case, which is far cheaper than making another.

A constructor that fills a million cells would otherwise take nearly all of the time.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from types import CodeType, ModuleType
from typing import Any, NamedTuple

from grader.languages.python.checkpoint import content_of, refill, swap
from grader.languages.python.isolation import ModuleState, is_students
from grader.languages.python.watched_rows import could_notice, watched
from grader.sandbox.child.unchanged import CONTAINERS, LEAVES

_FEWEST_CELLS = 20_000
_MOST_OBJECTS = 10_000
_FIRST_STRETCH = 4096
# A matrix's first rows are the ones in use, and stay the student's own lists.
_CELLS_IN_USE = 32_768
# Code that writes to every row would otherwise pay for watching them anew in each case.
_WIPES_WHILE_DIRTY = 64


@dataclass(eq=False)
class _Row:
    """A list of plain values, and what it held at first."""

    cells: list[Any]
    content: list[Any]

    def wipe(self) -> None:
        # The cells in use come first, also where one list holds the whole matrix.
        end = _FIRST_STRETCH
        while self.cells != self.content:
            self.cells[:end] = self.content[:end]
            end *= 4


class _EmptyGraph:
    """A new graph, and how to make it new again. It has no `cells` if that cannot be done."""

    def __init__(self, graph: Any, may_watch: bool) -> None:
        self.graph = graph
        self._rows: dict[int, _Row] = {}
        self._last_content: list[Any] = []
        self._others: list[tuple[Any, Any]] = []
        self._holders: Counter[int] = Counter()
        self.cells = sum(len(row.cells) for row in self._rows.values()) if self._save_all() else 0
        self._dirty = set(self._rows.values())
        self._spare = self._spare_rows() if may_watch else []
        self._wipes = 0

    def wipe(self) -> None:
        """Undo every write, wherever it went."""
        for row in self._dirty:
            row.wipe()
        self._wipes += 1
        for row, matrix, place in self._spare if self._wipes % _WIPES_WHILE_DIRTY == 0 else ():
            if row in self._dirty:
                self._dirty.remove(row)
                matrix[place] = row.cells = watched(row.cells, partial(self._dirty.add, row))
        for thing, content in self._others:
            refill(thing, content)

    def _spare_rows(self) -> list[tuple[_Row, list[Any], int]]:
        """List each with the content of the one list that holds it, and its place there."""
        spare = []
        for matrix in (content for thing, content in self._others if type(thing) is list):
            cells = 0
            for place, member in enumerate(matrix):
                if row := self._rows.get(id(member)):
                    if cells >= _CELLS_IN_USE and self._holders[id(member)] == 1:
                        spare.append((row, matrix, place))
                    cells += len(row.cells)
        return spare

    def _save_all(self) -> bool:
        pending = [self.graph]
        while pending:
            thing = pending.pop()
            if type(thing) in LEAVES:
                continue
            self._holders[id(thing)] += 1
            inside = self._save(thing) if self._holders[id(thing)] == 1 else []
            if inside is None or len(self._holders) + len(pending) + len(inside) > _MOST_OBJECTS:
                return False
            pending += inside
        return True

    def _save(self, thing: Any) -> list[Any] | None:
        """Return what it holds, or None if it cannot be put back."""
        kind = type(thing)
        if kind is tuple:
            return list(thing)
        if kind is list and (content := self._plain_content(thing)):
            self._rows[id(thing)], self._last_content = _Row(thing, content), content
            return []
        # A record in a set has a hash, which holds for one case only.
        has_plain_keys = kind in (dict, set) and LEAVES.issuperset(map(type, thing))
        is_record = is_students(kind) and not issubclass(kind, tuple(CONTAINERS))
        if not (kind is list or has_plain_keys or is_record):
            return None
        saved = content_of(thing)
        self._others.append((thing, saved))
        return list(saved.values() if type(saved) is dict else saved)

    def _plain_content(self, row: list[Any]) -> list[Any]:
        """Return a copy if it has only plain values. Like rows share one, which stays cached."""
        if not row or type(row[0]) not in LEAVES:
            return []
        last = self._last_content
        if last and type(last[0]) is type(row[0]) and last == row:
            return last
        return row.copy() if LEAVES.issuperset(map(type, row)) else []


class _Spare(NamedTuple):
    """`origin` has the module's variables, and the code that the constructor ran."""

    empty: _EmptyGraph
    construct: Callable[[], Any]
    origin: ModuleState


class Recycler:
    """Only a constructor that neither changes the module nor finds it changed can be spared."""

    def __init__(
        self,
        modules: list[ModuleType],
        classes: list[type],
        is_as_loaded: Callable[[], bool],
        sources: Iterable[str],
    ) -> None:
        self._may_watch = not could_notice(sources)
        self._modules, self._is_as_loaded = modules, is_as_loaded
        self._with_own_eq = [kind for kind in classes if "__eq__" in vars(kind)]
        self._free: list[_Spare] = []
        self._lent: list[_Spare] = []
        self._is_large: bool | None = None

    def begin(self) -> None:
        self._free += self._lent
        self._lent.clear()

    def graph(self, construct: Callable[[], Any]) -> Any:
        if self._is_large is False or not self._is_as_loaded():
            return construct()
        while self._free:
            spare = self._free.pop()
            # A patch or a stand-in may have changed what the constructor does.
            if spare.construct is construct and spare.origin.holds():
                # A student's `__eq__` may take an edge for an empty cell.
                undo = swap([(kind, "__eq__", object.__eq__) for kind in self._with_own_eq])
                try:
                    spare.empty.wipe()
                finally:
                    undo()
                self._lent.append(spare)
                return spare.empty.graph
        return self._new(construct)

    def _new(self, construct: Callable[[], Any]) -> Any:
        ran: set[CodeType] = set()
        tracer, profiler = sys.gettrace(), sys.getprofile()
        sys.setprofile(lambda frame, event, _: ran.add(frame.f_code))
        if self._is_large:
            sys.settrace(None)  # So many cells may take more lines than a call is allowed.
        try:
            graph = construct()
        finally:
            sys.setprofile(profiler)
            sys.settrace(tracer)
        empty = _EmptyGraph(graph, self._may_watch)
        self._is_large = self._is_large or empty.cells >= _FEWEST_CELLS
        if empty.cells >= _FEWEST_CELLS and self._is_as_loaded():
            self._lent.append(_Spare(empty, construct, ModuleState(self._modules, code=ran)))
        return graph

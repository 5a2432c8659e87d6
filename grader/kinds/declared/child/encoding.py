"""Any value that a graph class returns or stores, as the plain data of `values`."""

import math
import numbers
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Set
from enum import Enum
from typing import Any

from grader.contract import values
from grader.contract.names import key, stored_names
from grader.contract.values import FLOAT, MADE, MAP, RECORD, SET, STRANGE, TUPLE
from grader.sandbox.child.values import Endless, describe, dumps, is_collection, members
from grader.sandbox.wire import MOST_MEMBERS

_BARE = frozenset({type(None), bool, int, str})
_DEEPEST = 60


class Encoding:
    """`held` and `labels` are the reader's. A record shows the fields whose keys are `wanted`.

    With none wanted yet, it shows its public ones, and `seen_fields` collects them.
    """

    def __init__(
        self, held: dict[int, Any], labels: dict[int, int], wanted: Collection[str] | None
    ) -> None:
        self._held, self._labels, self._wanted = held, labels, wanted
        self.seen_fields: set[str] = set()
        self.special: Callable[[Any], Any] = lambda value: None
        self._sort = self._faithful = self._in_record = False
        self._inside: list[int] = []
        self._left = 0

    def encode(self, value: Any, sort: bool = False, faithful: bool = False) -> Any:
        """With `sort`, dicts and sets come in one order. `faithful` tells a tuple from a list."""
        if type(value) in _BARE:
            return value
        self._sort, self._faithful, self._in_record = sort, faithful, False
        self._inside, self._left = [], 10 * MOST_MEMBERS
        return self.part(value)

    def part(self, value: Any) -> Any:
        kind = type(value)
        if kind in _BARE:
            return value
        if kind is float:
            return value if math.isfinite(value) else {FLOAT: repr(value)}
        if id(value) in self._labels:
            return {MADE: self._labels[id(value)]}
        flat = kind is list or (kind is tuple and not self._faithful)
        if flat and _BARE.issuperset(map(type, value)):
            return list(value)
        again = id(value) in self._inside and is_collection(value)
        if again or len(self._inside) > _DEEPEST:
            return {STRANGE: f"{describe(value)} that holds itself"}
        self._inside.append(id(value))
        encoded = self._parts(value) if flat else self._compound(value)
        self._inside.pop()
        return encoded

    def _parts(self, collection: Any) -> list[Any]:
        found = members(collection)
        self._left -= len(found)
        if self._left < 0:
            raise Endless
        return found if _BARE.issuperset(map(type, found)) else [self.part(x) for x in found]

    def _compound(self, value: Any) -> Any:
        if type(value) is dict:
            return self._mapping(value)
        if (special := self.special(value)) is not None:
            return special
        if isinstance(value, Mapping):
            return self._mapping(value)
        if isinstance(value, (set, frozenset)) or (isinstance(value, Set) and self._sort):
            found = self._parts(value)
            return {SET: in_order(found) if self._sort else found}
        if isinstance(value, tuple) and self._faithful:
            names = {values.NAMES: list(value._fields)} if hasattr(value, "_fields") else {}
            return {TUPLE: self._parts(value), **names}
        if isinstance(value, Enum):
            return value.name
        if isinstance(value, str):
            return str.__str__(value)
        if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
            return self.part(value.tolist())
        if isinstance(value, numbers.Number) and hasattr(value, "__float__"):
            return self.part(int(value) if isinstance(value, int) else float(value))
        if (label := self._label_of_equal(value)) is not None:
            return {MADE: label}
        return self._parts(value) if is_collection(value) else self._record(value)

    def _mapping(self, value: Mapping[Any, Any]) -> Any:
        pairs = list(map(list, zip(self._parts(value.keys()), self._parts(value.values()))))  # noqa: B905
        encoded = {MAP: in_order(pairs) if self._sort else pairs}
        if self._faithful and isinstance(value, defaultdict) and value.default_factory:
            encoded[values.DEFAULT] = self.part(value.default_factory())
        return encoded

    def _label_of_equal(self, value: Any) -> int | None:
        """A graph may hand out a new wrapper each time, equal to the one that it gave first."""
        kind: Any = type(value)
        if kind.__eq__ is object.__eq__:
            return None
        twins = (n for n, held in self._held.items() if type(held) is kind and held == value)
        return next(twins, None)

    def _record(self, value: Any) -> Any:
        """Records refer to each other without end, so one inside another shows only its scalars."""
        names = stored_names(value) if not callable(value) else []
        if self._wanted is None:
            names = [name for name in names if not name.startswith("_")] or names
            self.seen_fields.update(map(key, names))
        else:
            names = [name for name in names if key(name) in self._wanted]
        if not names:
            return {STRANGE: describe(value)}
        fields = {key(name): getattr(value, name) for name in sorted(names, key=key)}
        if self._in_record:
            fields = {n: x for n, x in fields.items() if type(x) in _BARE or type(x) is float}
        outer, self._in_record = self._in_record, True
        encoded = {name: self.part(field) for name, field in fields.items()}
        self._in_record = outer
        return {RECORD: encoded}


def in_order(found: list[Any]) -> list[Any]:
    try:
        return sorted(found)
    except TypeError:
        return sorted(found, key=dumps)


def arranged(value: Any, comparison: str, undirected: bool) -> Any:
    """With what has no order sorted, so that most right answers are the very same text."""
    if comparison == "rows" and type(value) is list:
        return [_sorted(row) for row in value]
    if type(value) is dict and MAP in value:
        return {MAP: [[name, _sorted(member)] for name, member in value[MAP]]}
    if comparison == "edges" and (edges := values.members_of(value)) is not None:
        return in_order([_edge(edge, undirected) for edge in edges])
    return _sorted(value)


def _sorted(value: Any) -> Any:
    if type(value) is list:
        return in_order(value)
    return value[SET] if type(value) is dict and SET in value else value


def _edge(edge: Any, undirected: bool) -> Any:
    ends = values.members_of(edge) if undirected else None
    return [*in_order(ends[:2]), *ends[2:]] if ends else edge

"""What built-ins do out of sight of the tracer: one step for each member that they visit or move.

This file, rewrite.py and counter.py are copied into a cost failure's script, so they import only
the standard library and each other.
"""

import itertools
import operator
from collections import Counter, OrderedDict, deque
from functools import partial, reduce
from types import BuiltinMethodType, GeneratorType, MethodDescriptorType
from typing import Any

_SEQUENCES = (list, tuple, deque)
_SETS = (set, frozenset)
_VIEWS: Any = (type({}.keys()), type({}.items()))
_VALUES: Any = type({}.values())
_CONTAINERS: Any = (*_SEQUENCES, *_SETS, *_VIEWS, _VALUES, dict, range)
_SEARCHES = (list.__contains__, tuple.__contains__, deque.__contains__)
_SHIFTS = (list.__delitem__, deque.__delitem__)
# Functions, with the place of the argument that they read: to its end, or as far as they need.
_READ_ALL: dict[Any, int] = {
    **dict.fromkeys((list, tuple, set, frozenset, dict, deque, Counter, OrderedDict), 0),
    **dict.fromkeys((sorted, sum, min, max), 0),
    reduce: 1,
}
_READ_SOME: dict[Any, int] = {
    **dict.fromkeys((any, all, itertools.compress, itertools.islice), 0),
    **dict.fromkeys((filter, itertools.filterfalse, itertools.dropwhile), 1),
    **dict.fromkeys((operator.countOf, operator.indexOf), 0),
}
_WHOLE = {"remove", "count", "sort", "reverse", "__contains__"}
_COPYING = {"copy", "union", "difference", "symmetric_difference", "fromkeys"}
_ABSORBING = {"extend", "extendleft", "update", "symmetric_difference_update", "join"}
_COMPARING = {
    "intersection", "intersection_update", "difference", "difference_update",
    "isdisjoint", "issubset", "issuperset",
}  # fmt: skip
_ARRAY_SCANS = {
    "all", "any", "argmax", "argmin", "argwhere", "astype", "copy", "count_nonzero", "fill",
    "flatnonzero", "max", "min", "nonzero", "sum", "tolist", "where",
}  # fmt: skip
METHODS = {"index", "insert", "pop", *_WHOLE, *_COPYING, *_ABSORBING, *_COMPARING}
COUNTED_NAMES = {*METHODS, *_ARRAY_SCANS, *(f.__name__ for f in _READ_ALL | _READ_SOME)}


def _is_array(value: Any) -> bool:
    return type(value).__name__ == "ndarray"


class BuiltinCosts:
    """The work so far is `steps` plus what has been drawn from `ticks`."""

    def __init__(self) -> None:
        self.ticks = itertools.count(1)
        # Past the small integers that Python keeps ready, so that each sum takes the same memory.
        self.steps = 1 << 28
        self._functions: dict[int, Any] = {
            id(function): partial(reader, function, place)
            for reader, table in (
                (self._read_all, _READ_ALL),
                (self._read_some, _READ_SOME),
            )
            for function, place in table.items()
        }

    def made(self, value: Any) -> Any:
        """Count the result of an operator or a slice."""
        if isinstance(value, _CONTAINERS) and type(value) is not range:
            self.steps += len(value)
        return value

    def drained(self, value: Any) -> Any:
        """Count something that is about to be read to its end."""
        if isinstance(value, _CONTAINERS):
            self.steps += len(value)
        elif _is_array(value):
            self.steps += value.size
        elif hasattr(value, "__next__"):
            return self._counted(value)
        return value

    def searched(self, value: Any) -> Any:
        """Count the right side of `in`."""
        search = getattr(type(value), "__contains__", None)
        if search in _SEARCHES or isinstance(value, _VALUES):
            return self._counted(value)
        return value if search and not _is_array(value) else self.drained(value)

    def shifted(self, value: Any) -> Any:
        """Count the moves in the owner of a deleted item or an assigned slice."""
        moves = getattr(type(value), "__delitem__", None) in _SHIFTS
        return _Shifting(value, self) if moves or _is_array(value) else value

    def called(self, function: Any) -> Any:
        """Return the function itself or, if it may scan, one that counts that."""
        kind = type(function)
        if id(function) in self._functions:
            return self._functions[id(function)]
        if kind is MethodDescriptorType and function.__name__ in METHODS:
            return partial(self._unbound, function)
        if kind is BuiltinMethodType:
            owner = function.__self__
            if function.__name__ in METHODS and isinstance(owner, (*_CONTAINERS, str, type)):
                return partial(self._method, function)
            if function.__name__ in _ARRAY_SCANS and _is_array(owner):
                self.drained(owner)
                return function
        if str(getattr(function, "__module__", "")).startswith("numpy"):
            scans = getattr(function, "__name__", "") in _ARRAY_SCANS
            return partial(self._read_all, function, 0) if scans else function
        return function

    def move(self, sequence: Any, index: Any) -> None:
        """Count the members that move when a gap opens or closes at `index`."""
        behind = len(range(len(sequence))[index:])
        nearer_end = min(behind, len(sequence) - behind)
        self.steps += nearer_end if isinstance(sequence, deque) else behind

    def _counted(self, iterable: Any) -> Any:
        # A generator's own lines are traced. Every tick is true, so `compress` drops nothing.
        traced = type(iterable) is GeneratorType
        return iterable if traced else itertools.compress(iterable, self.ticks)

    def _read_all(self, function: Any, place: int, /, *args: Any, **named: Any) -> Any:
        chooses = function in (min, max) and len(args) > 1
        shares = function in (tuple, frozenset) and args and type(args[0]) is function
        if len(args) > place and not (chooses or shares):
            args = (*args[:place], self.drained(args[place]), *args[place + 1 :])
        return function(*args, **named)

    def _read_some(self, function: Any, place: int, /, *args: Any, **named: Any) -> Any:
        if len(args) > place:
            args = (*args[:place], self._counted(args[place]), *args[place + 1 :])
        return function(*args, **named)

    def _unbound(self, method: Any, owner: Any, /, *args: Any, **named: Any) -> Any:
        return self.called(method.__get__(owner))(*args, **named)

    def _method(self, method: Any, /, *args: Any, **named: Any) -> Any:
        name, owner = method.__name__, method.__self__
        if isinstance(owner, _SEQUENCES):
            if name == "index":
                return self._index(method, *args)
            if name in _WHOLE:
                self.steps += len(owner)
            elif name in ("insert", "pop") and args:
                self.move(owner, args[0])
        if name in _ABSORBING:
            args = tuple(map(self.drained, args))
        elif name in _COMPARING:
            args = tuple(self._compared(name, owner, other) for other in args)
        result = method(*args, **named)
        return self.made(result) if name in _COPYING else result

    def _compared(self, name: str, owner: Any, other: Any) -> Any:
        """Count `other`, unless it has hashes: then only the smaller of the two is walked."""
        hashed = (
            isinstance(other, _SETS)
            or (isinstance(other, _VIEWS) and isinstance(owner, _VIEWS))
            or (isinstance(other, dict) and name == "difference")
        )
        return other if hashed else self._counted(other)

    def _index(self, method: Any, *args: Any) -> int:
        places = range(len(method.__self__))[slice(*[*args[1:], None, None][:2])]
        end = places.stop
        try:
            end = int(method(*args))
            return end
        finally:
            self.steps += max(end - places.start, 0)


class _Shifting:
    def __init__(self, sequence: Any, costs: BuiltinCosts) -> None:
        self._sequence, self._costs = sequence, costs

    def __getitem__(self, where: Any) -> Any:
        return self._costs.made(self._sequence[where])

    def __delitem__(self, where: Any) -> None:
        self._costs.move(self._sequence, where.start if isinstance(where, slice) else where)
        del self._sequence[where]

    def __setitem__(self, where: Any, values: Any) -> None:
        if _is_array(self._sequence):
            self._sequence[where] = values
            cells = self._sequence[where]
            self._costs.steps += cells.size if _is_array(cells) else 0
            return
        length = len(self._sequence)
        self._sequence[where] = self._costs.drained(values)
        if len(self._sequence) != length:
            self._costs.move(self._sequence, where.start)

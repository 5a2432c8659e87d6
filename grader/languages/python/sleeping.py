"""Rows that tell of their first write, so that a large matrix's spare rows need no comparing."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any

_WRITES = (
    "__init__", "__setitem__", "__delitem__", "__iadd__", "__imul__",
    "append", "clear", "extend", "insert", "pop", "remove", "reverse", "sort",
)  # fmt: skip
# The ways to ask for a row's exact class, and to write to it without one of its methods.
_TELLS_THEM_APART = re.compile(r"\btype\s*[(,)]|__class__|\blist\.\w|heapq")


class Awake(list[Any]):
    """A list in all but its exact class. Its copies are plain lists."""

    __slots__ = ("_on_waking",)
    _on_waking: Callable[[], None]

    def __new__(cls, *cells: Any) -> Any:
        return list(*cells)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return list, (), None, iter(self)


class Asleep(Awake):
    """Its first write changes its class, so that the next ones cost nothing."""

    __slots__ = ()


def _waking(name: str) -> Callable[..., Any]:
    def write(row: Awake, /, *args: Any, **named: Any) -> Any:
        row._on_waking()
        row.__class__ = Awake
        return getattr(list, name)(row, *args, **named)

    return write


for _name in _WRITES:
    setattr(Asleep, _name, _waking(_name))
# Python's error messages give these, and a report must not depend on which rows slept.
Awake.__name__ = Asleep.__name__ = "list"
Awake.__qualname__ = Asleep.__qualname__ = "list"
PLAIN_LISTS = frozenset({list, Awake, Asleep})


def asleep(row: list[Any], on_waking: Callable[[], None]) -> Awake:
    """The row itself, or a copy if it is a plain list."""
    if isinstance(row, Awake):
        sleeper = row
    else:
        sleeper = list.__new__(Awake)
        sleeper.extend(row)
    sleeper._on_waking = on_waking
    sleeper.__class__ = Asleep
    return sleeper


def could_notice(sources: Iterable[str]) -> bool:
    return any(map(_TELLS_THEM_APART.search, sources))

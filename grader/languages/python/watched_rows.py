"""Rows that tell of their first write, so that a large matrix's spare rows need no comparing."""

import re
from collections.abc import Callable, Iterable
from typing import Any

_WRITES = (
    "__init__", "__setitem__", "__delitem__", "__iadd__", "__imul__",
    "append", "clear", "extend", "insert", "pop", "remove", "reverse", "sort",
)  # fmt: skip
# The ways to ask for a row's exact class, and to write to it without one of its methods.
_TELLS_THEM_APART = re.compile(r"\btype\s*[(,)]|__class__|\blist\.\w|heapq")


class WrittenRow(list[Any]):
    """A list in all but its exact class. Its copies are plain lists."""

    __slots__ = ("_on_write",)
    _on_write: Callable[[], None]

    def __new__(cls, *cells: Any) -> Any:
        return list(*cells)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return list, (), None, iter(self)


class UnwrittenRow(WrittenRow):
    """Its first write changes its class, so that the next ones cost nothing."""

    __slots__ = ()


def _reporting(name: str) -> Callable[..., Any]:
    def write(row: WrittenRow, /, *args: Any, **named: Any) -> Any:
        row._on_write()
        row.__class__ = WrittenRow
        return getattr(list, name)(row, *args, **named)

    return write


for _name in _WRITES:
    setattr(UnwrittenRow, _name, _reporting(_name))
# Python's error messages give these, and a report must not depend on which rows are watched.
WrittenRow.__name__ = UnwrittenRow.__name__ = "list"
WrittenRow.__qualname__ = UnwrittenRow.__qualname__ = "list"
PLAIN_LISTS = frozenset({list, WrittenRow, UnwrittenRow})


def watched(row: list[Any], on_write: Callable[[], None]) -> WrittenRow:
    """Return a row that calls `on_write` at its first write: itself, or a plain list's made."""
    if isinstance(row, WrittenRow):
        made = row
    else:
        made = list.__new__(WrittenRow)
        made.extend(row)
    made._on_write = on_write
    made.__class__ = UnwrittenRow
    return made


def could_notice(sources: Iterable[str]) -> bool:
    return any(map(_TELLS_THEM_APART.search, sources))

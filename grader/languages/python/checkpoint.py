"""Saving what objects hold, and putting it back."""

from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from enum import Enum
from functools import cache
from operator import is_
from types import FunctionType, MemberDescriptorType, ModuleType
from typing import Any

from grader.sandbox.child.unchanged import PACKAGE

MUTABLE = (dict, set, list, deque)
_LONG_ROW = 128
_ABSENT: Any = object()

Setting = tuple[Any, str, Any]  # An object, the name of an attribute, and a value.


def content_of(thing: Any) -> Any:
    """Return a shallow copy of a container or a NumPy array, or the fields of a record."""
    if isinstance(thing, MUTABLE):
        return thing.copy()
    kind: type = type(thing)
    if kind.__name__ == "ndarray":
        return list(thing.flat)
    slots = {name: getattr(thing, name) for name in _slots(kind) if hasattr(thing, name)}
    return vars(thing) | slots if kind.__dictoffset__ else slots


def refill(thing: Any, content: Any) -> None:
    """Make it hold just that content again."""
    # Python runs code more slowly for a while after its globals were emptied.
    if type(thing) is dict and _is_same(thing, content):
        return
    if isinstance(thing, MUTABLE):
        thing.clear()
        (thing.update if isinstance(thing, (dict, set)) else thing.extend)(content)
    elif type(thing).__name__ == "ndarray":
        thing.flat = content
    else:
        _set_fields(thing, content)


def swap(settings: Iterable[Setting]) -> Callable[[], None]:
    """Give each attribute of a module, class or function its new value, and return the undo."""
    before = [_set(*setting) for setting in settings]

    def undo() -> None:
        for setting in reversed(before):
            _set(*setting)

    return undo


def _set(owner: Any, name: str, value: Any) -> Setting:
    is_function = isinstance(owner, FunctionType)
    before = getattr(owner, name) if is_function else vars(owner).get(name, _ABSENT)
    # An enumeration, or a metaclass of the student's, might refuse a plain `setattr`.
    kind: Any = type if isinstance(owner, type) else object
    if isinstance(owner, ModuleType) and value is not _ABSENT:
        vars(owner)[name] = value  # A variable may have any name, even `__dict__`.
    elif isinstance(owner, ModuleType):
        vars(owner).pop(name, None)
    elif value is not _ABSENT:
        kind.__setattr__(owner, name, value)
    elif before is not _ABSENT:
        kind.__delattr__(owner, name)
    return owner, name, before


class Checkpoint:
    """The content of every record and container that `roots` lead to.

    A large matrix's spare rows are left out: those well past the graph's `size`.
    """

    def __init__(self, roots: list[Any], size: int) -> None:
        self._saved: list[tuple[Any, Any]] = []
        pending, seen = list(roots), set()
        while pending:
            thing = pending.pop()
            kind: type = type(thing)
            if not _holds_others(kind) or id(thing) in seen:
                continue
            seen.add(id(thing))
            if isinstance(thing, tuple):
                pending += thing
                continue
            content = content_of(thing)
            self._saved.append((thing, content))
            if isinstance(content, dict):
                pending += content.values()
                pending += content if isinstance(thing, dict) else ()
            else:
                in_use = content[: size + 2] if _is_large_matrix(content) else content
                pending += [member for member in in_use if member is not None]

    def restore(self) -> None:
        for thing, content in self._saved:
            refill(thing, content)

    def replace(self, old: Any, new: Any) -> None:
        """Give `new` the fields of `old`, and its place wherever that can be changed."""

        def swapped(value: Any) -> Any:
            if type(value) is tuple:
                return tuple(map(swapped, value))
            return new if value is old else value

        for thing, content in self._saved:
            if isinstance(content, dict):
                refill(thing, {swapped(k): swapped(v) for k, v in content.items()})
            else:
                refill(thing, [swapped(member) for member in content])
        refill(new, content_of(new) | content_of(old))


@cache
def _holds_others(kind: type) -> bool:
    is_record = kind.__module__.startswith(PACKAGE) and not issubclass(kind, (Enum, type))
    return is_record or issubclass(kind, (*MUTABLE, tuple)) or kind.__name__ == "ndarray"


def _is_large_matrix(content: Any) -> bool:
    last = content[-1] if content and type(content) is list else None
    return isinstance(last, list) and len(last) >= _LONG_ROW


@cache
def _slots(kind: type) -> tuple[str, ...]:
    members = (item for base in kind.__mro__ for item in vars(base).items())
    return tuple(name for name, member in members if isinstance(member, MemberDescriptorType))


def _set_fields(record: Any, fields: dict[str, Any]) -> None:
    kind: type = type(record)
    slots = _slots(kind)
    for name in slots:
        with suppress(AttributeError):  # It is read-only, or unset already.
            if name in fields:
                object.__setattr__(record, name, fields[name])
            else:
                object.__delattr__(record, name)
    if kind.__dictoffset__:
        refill(vars(record), {name: value for name, value in fields.items() if name not in slots})


def _is_same(one: dict[Any, Any], other: dict[Any, Any]) -> bool:
    return (
        len(one) == len(other)
        and all(map(is_, one.values(), other.values()))
        and all(map(is_, one, other))
    )

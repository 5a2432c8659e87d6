"""Taking back what a student's code did to a graph, and giving one record another's place."""

from __future__ import annotations

from collections import deque
from contextlib import suppress
from enum import Enum
from functools import cache
from types import MemberDescriptorType
from typing import Any

from grader.sandbox.child.unchanged import PACKAGE

_LONG_ROW = 128


@cache
def _slots(kind: type) -> tuple[str, ...]:
    members = (item for base in kind.__mro__ for item in vars(base).items())
    return tuple(name for name, member in members if isinstance(member, MemberDescriptorType))


@cache
def _form(kind: type) -> str:
    if kind.__name__ == "ndarray":
        return "array"
    for form, kinds in (("dict", dict), ("set", set), ("list", (list, deque)), ("tuple", tuple)):
        if issubclass(kind, kinds):
            return form
    is_record = kind.__module__.startswith(PACKAGE) and not issubclass(kind, (Enum, type))
    return "record" if is_record else ""


def _fields(record: Any) -> dict[str, Any]:
    fields = dict(getattr(record, "__dict__", ()))
    kind: type = type(record)
    for name in _slots(kind):
        if hasattr(record, name):
            fields[name] = getattr(record, name)
    return fields


class Contents:
    """A shallow copy of every record and container that `roots` lead to.

    A large matrix's spare rows are left out: those well past the graph's `size`.
    """

    def __init__(self, roots: list[Any], size: int) -> None:
        self._copies: list[tuple[str, Any, Any]] = []
        pending, seen = list(roots), set()
        while pending:
            thing = pending.pop()
            kind: type = type(thing)
            form = _form(kind)
            if not form or id(thing) in seen:
                continue
            seen.add(id(thing))
            copy: Any
            if form in ("record", "dict"):
                copy = _fields(thing) if form == "record" else dict(thing)
                pending += copy.values()
                pending += copy if form == "dict" else ()
            else:
                copy = list(thing.flat if form == "array" else thing)
                is_matrix = copy and isinstance(copy[-1], list) and len(copy[-1]) >= _LONG_ROW
                in_use = copy[: size + 2] if is_matrix else copy
                pending += [member for member in in_use if member is not None]
            self._copies.append((form, thing, copy))

    def restore(self) -> None:
        for form, thing, copy in self._copies:
            _fill(form, thing, copy)

    def replace(self, old: Any, new: Any) -> None:
        """`new` takes on the fields of `old`, and its place wherever that can be changed."""

        def swapped(value: Any) -> Any:
            if type(value) is tuple:
                return tuple(map(swapped, value))
            return new if value is old else value

        for form, thing, copy in self._copies:
            if form in ("record", "dict"):
                _fill(form, thing, {swapped(k): swapped(v) for k, v in copy.items()})
            else:
                _fill(form, thing, [swapped(member) for member in copy])
        _fill("record", new, _fields(old))


def _fill(form: str, thing: Any, content: Any) -> None:
    if form == "record":
        for name, value in content.items():
            with suppress(AttributeError):
                object.__setattr__(thing, name, value)
    elif form == "array":
        thing.flat = content
    elif form == "dict":
        thing.clear()
        for name, value in content.items():
            thing[name] = value
    elif form != "tuple":
        thing.clear()
        (thing.update if form == "set" else thing.extend)(content)

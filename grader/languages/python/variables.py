"""Telling whether calls have left a trace in the module itself, outside their graphs."""

from __future__ import annotations

import types
from collections.abc import Container, Iterable
from gc import get_referents
from typing import Any

from grader.languages.python.isolation import is_students
from grader.sandbox.child.unchanged import CONTAINERS, LEAVES, Snapshot

_MOST_REFERENCES = 10_000
_HOLDERS = CONTAINERS | {types.CellType, property, staticmethod, classmethod}
_CONSTANTS = LEAVES | {
    object, bytes, range, types.ModuleType, types.GenericAlias, types.UnionType,
    types.MemberDescriptorType, types.GetSetDescriptorType, types.MethodDescriptorType,
    types.WrapperDescriptorType,
}  # fmt: skip
_MODULES_OF_CONSTANTS = frozenset(
    {"__future__", "_abc", "_collections", "dataclasses", "enum", "operator", "re", "typing"}
)


def snapshot_of(
    modules: Iterable[types.ModuleType], code: Container[types.CodeType] = ()
) -> Snapshot | None:
    """None if they hold something that could change unseen, such as an `itertools.count`.

    A function may get other code unnoticed, as by a patch, unless it now has some of `code`.
    """
    found: dict[int, Any] = {}
    pending: list[Any] = [vars(module) for module in modules]
    room = _MOST_REFERENCES
    while pending:
        thing = pending.pop()
        if id(thing) in found or _is_constant(thing):
            continue
        inside = _inside(thing)
        if inside is None or len(inside) > room:
            return None
        found[id(thing)], room = thing, room - len(inside)
        pending += inside
    return Snapshot(
        [o for o in found.values() if type(o) is not types.FunctionType or o.__code__ in code]
    )


def _is_constant(thing: Any) -> bool:
    kind = type(thing)
    if issubclass(kind, (type, types.FunctionType)):
        return not is_students(thing)
    if kind is types.BuiltinFunctionType:
        return _is_constant(thing.__self__)
    return kind in _CONSTANTS or kind.__module__ in _MODULES_OF_CONSTANTS


def _inside(thing: Any) -> list[Any] | None:
    kind = type(thing)
    if kind is dict:
        return [v for n, v in thing.items() if _is_variable(n, v)]
    if issubclass(kind, type):
        return [space for space in get_referents(thing) if type(space) is dict]
    if kind is types.FunctionType:
        return [thing.__defaults__, thing.__kwdefaults__, thing.__closure__, vars(thing)]
    return get_referents(thing) if kind in _HOLDERS or is_students(kind) else None


def _is_variable(name: Any, value: Any) -> bool:
    """Under names like `__spec__` lie Python's own things, but `__init__` may have defaults."""
    is_special = type(name) is str and name.endswith("__")
    return not is_special or type(value) is types.FunctionType

"""Keeping one case from depending on memory addresses, or on the cases before it."""

import gc
import types
from collections import deque
from collections.abc import Callable, Container, Iterable
from functools import partial
from typing import Any

from grader.languages.python.checkpoint import MUTABLE, refill
from grader.sandbox.child.unchanged import CONTAINERS, LEAVES, PACKAGE, Snapshot

_MOST_OBJECTS = 10_000
_HOLDERS = CONTAINERS | {types.CellType, property, staticmethod, classmethod}
_CONSTANTS = LEAVES | {
    object, bytes, range, types.ModuleType, types.GenericAlias, types.UnionType,
    types.MemberDescriptorType, types.GetSetDescriptorType, types.MethodDescriptorType,
    types.WrapperDescriptorType,
}  # fmt: skip
_MODULES_OF_CONSTANTS = frozenset(
    {"__future__", "_abc", "_collections", "dataclasses", "enum", "operator", "re", "typing"}
)


def is_students(kind: Any) -> bool:
    return str(getattr(kind, "__module__", "")).startswith(PACKAGE)


def students_classes() -> list[type]:
    return [o for o in gc.get_objects() if issubclass(type(o), type) and is_students(o)]


def number_hashes(classes: list[Any]) -> Callable[[], None]:
    """Hash the student's records by first use instead of address, so sets have one order.

    Returns the function that starts the count again.
    """
    kinds = {kind for kind in classes if kind.__hash__ is object.__hash__}
    # An object made while loading may already sit in a set, so it keeps its hash.
    kept = [o for o in gc.get_objects() if type(o) in kinds]
    first = {id(o): hash(o) for o in kept}
    numbers = dict(first)
    number = numbers.setdefault

    def numbered(record: object) -> int:
        return number(id(record), len(numbers))

    for kind in kinds:
        kind.__hash__ = numbered

    def restart(_alive: list[Any] = kept) -> None:
        numbers.clear()
        numbers.update(first)

    return restart


def remember(modules: Iterable[types.ModuleType]) -> list[Callable[[], Any]]:
    """Functions that put back globals, class attributes, default arguments and what they hold."""
    undo: list[Callable[[], Any]] = []
    seen: set[int] = set()
    pending: list[Any] = [vars(module) for module in modules]
    while pending and len(seen) < _MOST_OBJECTS:
        thing = pending.pop()
        if id(thing) in seen:
            continue
        seen.add(id(thing))
        if isinstance(thing, MUTABLE):
            undo.append(partial(refill, thing, thing.copy()))
        elif isinstance(thing, type) and is_students(thing):
            data = {n: v for n, v in vars(thing).items() if not _is_member(n, v)}
            undo += [partial(_reset, thing, name, value) for name, value in data.items()]
        elif isinstance(thing, types.CellType):
            undo += [partial(setattr, thing, "cell_contents", v) for v in gc.get_referents(thing)]
        elif hasattr(type(thing), "cache_clear"):
            undo.append(thing.cache_clear)
        pending += _inside(thing)
    return undo


def has_registry(undo: list[Callable[[], Any]]) -> bool:
    """Whether a container starts empty. It may collect records, and would grow with every case."""
    refills = [step for step in undo if isinstance(step, partial) and step.func is refill]
    return any(not step.args[1] for step in refills)


def _is_member(name: str, value: Any) -> bool:
    return name.endswith("__") or hasattr(type(value), "__get__")


def _inside(thing: Any) -> list[Any]:
    if isinstance(thing, dict):
        return [v for n, v in thing.items() if not (isinstance(n, str) and n.endswith("__"))]
    if isinstance(thing, (set, list, deque, tuple, types.CellType)):
        return gc.get_referents(thing)
    if isinstance(thing, type):
        return list(vars(thing).values()) if is_students(thing) else []
    if isinstance(thing, types.FunctionType) and is_students(thing):
        return [thing.__defaults__, thing.__kwdefaults__, thing.__closure__]
    return [getattr(thing, "__dict__", None)] if is_students(type(thing)) else []


def _reset(kind: type, name: str, value: Any) -> None:
    if vars(kind).get(name) is not value:
        setattr(kind, name, value)


def snapshot_of(
    modules: Iterable[types.ModuleType], code: Container[types.CodeType] = ()
) -> Snapshot | None:
    """Note the modules' variables, to tell later whether calls have left a trace in them.

    None if they hold something that could change unseen, such as an `itertools.count`.
    A function may get other code unnoticed, as by a patch, unless it now has some of `code`.
    """
    found: dict[int, Any] = {}
    pending: list[Any] = [vars(module) for module in modules]
    room = _MOST_OBJECTS
    while pending:
        thing = pending.pop()
        if id(thing) in found or _is_constant(thing):
            continue
        inside = _parts_that_can_change(thing)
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


def _parts_that_can_change(thing: Any) -> list[Any] | None:
    kind = type(thing)
    if kind is dict:
        return [v for n, v in thing.items() if _is_variable(n, v)]
    if issubclass(kind, type):
        return [space for space in gc.get_referents(thing) if type(space) is dict]
    if kind is types.FunctionType:
        return [thing.__defaults__, thing.__kwdefaults__, thing.__closure__, vars(thing)]
    return gc.get_referents(thing) if kind in _HOLDERS or is_students(kind) else None


def _is_variable(name: Any, value: Any) -> bool:
    """Under names like `__spec__` lie Python's own things, but `__init__` may have defaults."""
    is_special = type(name) is str and name.endswith("__")
    return not is_special or type(value) is types.FunctionType

"""Keeping one case from depending on memory addresses, or on the cases before it."""

import gc
import types
from collections.abc import Callable, Container, Iterable, Mapping
from functools import partial
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

from grader.languages.python.checkpoint import MUTABLE, refill
from grader.sandbox.child.unchanged import LEAVES, PACKAGE, Snapshot

_MOST_REFERENCES = 10_000
_SLOT = types.MemberDescriptorType
_HOLDERS = (tuple, frozenset, CellType, property, staticmethod, classmethod)
_CONSTANTS = LEAVES | {
    object, bytes, range, ModuleType, types.GenericAlias, types.UnionType,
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
    kept = [o for o in gc.get_objects() if type(o) in kinds] if kinds else []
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


class ModuleState:
    """The modules' globals, class attributes and default arguments, with all that they hold.

    A function may get other code unnoticed, as by a patch, unless it now has some of `code`.
    `has_registry` says that a container starts empty: it may collect records from every case.
    """

    def __init__(self, modules: Iterable[ModuleType], code: Container[CodeType] = ()) -> None:
        self.has_registry = False
        self._resets: list[Callable[[], Any]] = []
        self._is_opaque = False  # Something could change unseen, such as an `itertools.count`.
        self._watched: list[Any] = []
        pending: list[Any] = [vars(module) for module in modules]
        seen, left = set(), _MOST_REFERENCES
        while pending:
            thing = pending.pop()
            if id(thing) in seen or _is_constant(thing):
                continue
            seen.add(id(thing))
            if type(thing) is not FunctionType or thing.__code__ in code:
                self._watched.append(thing)
            inside = self._save(thing)
            if inside is None or len(inside) > left:
                self._is_opaque = True
            else:
                pending += inside
                left -= len(inside)
        self._snapshot = Snapshot(self._watched)

    def restore(self) -> None:
        for reset in self._resets:
            reset()

    def holds(self) -> bool:
        """Say whether it is certain that no call has left a trace."""
        return not self._is_opaque and self._snapshot.holds()

    def _save(self, thing: Any) -> list[Any] | None:
        """Note how to put it back. Return what it holds, or None if that cannot be seen."""
        kind = type(thing)
        if issubclass(kind, type):
            self._watched += [space for space in gc.get_referents(thing) if type(space) is dict]
            for name, value in vars(thing).items():
                is_method = hasattr(type(value), "__get__") and type(value) is not _SLOT
                if not (name.endswith("__") or is_method):
                    self._resets.append(partial(_reset, thing, name, value))
            return _variables(vars(thing))
        if kind is FunctionType:
            self._watched.append(vars(thing))
            defaults = [thing.__defaults__, thing.__kwdefaults__]
            return [*defaults, thing.__closure__, *_variables(vars(thing))]
        if issubclass(kind, MUTABLE):
            self._resets.append(partial(refill, thing, thing.copy()))
            self.has_registry |= not thing
            return _variables(thing) if kind is dict else gc.get_referents(thing)
        if kind is CellType:
            held = gc.get_referents(thing)
            self._resets += [partial(setattr, thing, "cell_contents", value) for value in held]
        elif hasattr(kind, "cache_clear"):
            self._resets.append(thing.cache_clear)
        elif is_students(kind):
            # Until it is asked for, an object may have no dict of its own.
            return [getattr(thing, "__dict__", None), *gc.get_referents(thing)]
        return gc.get_referents(thing) if issubclass(kind, _HOLDERS) else None


def _reset(kind: type, name: str, value: Any) -> None:
    if vars(kind).get(name) is not value:
        setattr(kind, name, value)


def _is_constant(thing: Any) -> bool:
    kind = type(thing)
    if issubclass(kind, (type, FunctionType)):
        return not is_students(thing)
    if kind is types.BuiltinFunctionType:
        return _is_constant(thing.__self__)
    return kind in _CONSTANTS or kind.__module__ in _MODULES_OF_CONSTANTS


def _variables(space: Mapping[Any, Any]) -> list[Any]:
    """List the values, less Python's own under names like `__spec__`. `__init__` is one."""
    return [
        value
        for name, value in space.items()
        if not (type(name) is str and name.endswith("__")) or type(value) is FunctionType
    ]

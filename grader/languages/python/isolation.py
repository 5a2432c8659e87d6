"""Keeping one case from depending on memory addresses, or on the cases before it."""

from __future__ import annotations

import gc
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from operator import is_
from types import CellType, FunctionType, ModuleType
from typing import Any

from grader.sandbox.child.unchanged import PACKAGE

_MOST_OBJECTS = 10_000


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


def remember(modules: Iterable[ModuleType]) -> list[Callable[[], Any]]:
    """Functions that put back globals, class attributes, default arguments and what they hold."""
    undo: list[Callable[[], Any]] = []
    seen: set[int] = set()
    pending: list[Any] = [vars(module) for module in modules]
    while pending and len(seen) < _MOST_OBJECTS:
        thing = pending.pop()
        if id(thing) in seen:
            continue
        seen.add(id(thing))
        if isinstance(thing, (dict, set, list, deque)):
            undo.append(partial(refill, thing, thing.copy()))
        elif isinstance(thing, type) and is_students(thing):
            data = {n: v for n, v in vars(thing).items() if not _is_member(n, v)}
            undo += [partial(_reset, thing, name, value) for name, value in data.items()]
        elif isinstance(thing, CellType):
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
    if isinstance(thing, (set, list, deque, tuple, CellType)):
        return gc.get_referents(thing)
    if isinstance(thing, type):
        return list(vars(thing).values()) if is_students(thing) else []
    if isinstance(thing, FunctionType) and is_students(thing):
        return [thing.__defaults__, thing.__kwdefaults__, thing.__closure__]
    return [getattr(thing, "__dict__", None)] if is_students(type(thing)) else []


def refill(container: Any, content: Any) -> None:
    # Python runs code more slowly for a while after its globals were emptied.
    if type(container) is dict and _is_same(container, content):
        return
    container.clear()
    (container.update if isinstance(container, (dict, set)) else container.extend)(content)


def _is_same(one: dict[Any, Any], other: dict[Any, Any]) -> bool:
    return (
        len(one) == len(other)
        and all(map(is_, one.values(), other.values()))
        and all(map(is_, one, other))
    )


def _reset(kind: type, name: str, value: Any) -> None:
    if vars(kind).get(name) is not value:
        setattr(kind, name, value)

"""A solution's answers and state, in forms that can be compared."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from enum import Enum
from itertools import islice
from numbers import Number
from typing import Any

from grader.contract.names import stored_names

_MOST_ITEMS, _MOST_PARTS, _DEEPEST = 2_000, 20_000, 6


@dataclass(frozen=True)
class Record:
    """One of the solution's own objects. An edge that a call returned has its `number`."""

    kind: str
    number: int | None = None


class Unordered(list[Any]):
    """What was a set, sorted."""


def is_scalar(value: object) -> bool:
    return value is None or isinstance(value, (Number, str, bytes, Enum))


def plain(value: Any, vertices: Sequence[Any] = (), edges: Sequence[Any] = ()) -> Any:
    """Lists, dicts and scalars, with each vertex as its number. An iterator is used up."""
    labels = {vertex: number for number, vertex in enumerate(vertices) if isinstance(vertex, str)}
    known: dict[int, Any] = {id(edge): Record("edge", i) for i, edge in enumerate(edges)}
    known |= {id(vertex): number for number, vertex in enumerate(vertices)}

    def convert(item: Any, depth: int) -> Any:
        if is_scalar(item):
            return labels.get(item, item)
        if id(item) in known:
            return known[id(item)]
        if depth > _DEEPEST or not isinstance(item, Iterable):
            return Record(type(item).__name__)
        if isinstance(item, Mapping):
            pairs = ((convert(k, depth + 1), convert(v, depth + 1)) for k, v in item.items())
            return {k if is_scalar(k) else repr(k): v for k, v in sorted(pairs, key=repr)}
        items = [convert(part, depth + 1) for part in islice(item, _MOST_ITEMS)]
        return Unordered(sorted(items, key=repr)) if isinstance(item, Set) else items

    return convert(value, 0)


def without_order(value: Any) -> Any:
    """Equal for plain values that differ only in the order of lists, at any depth."""
    if isinstance(value, dict):
        return {key: without_order(part) for key, part in value.items()}
    if isinstance(value, list):
        return sorted(map(without_order, value), key=repr)
    return value


def snapshot(thing: object) -> list[str]:
    """Everything that can be reached from `thing`. Equal snapshots mean an unchanged graph."""
    tokens: list[str] = []
    seen: dict[int, tuple[int, object]] = {}
    waiting = deque([thing])
    while waiting and len(tokens) < _MOST_PARTS:
        item = waiting.popleft()
        if is_scalar(item):
            tokens.append(repr(item))
        elif id(item) in seen:
            tokens.append(f"#{seen[id(item)][0]}")
        else:
            seen[id(item)] = (len(seen), item)
            parts = _parts(item)
            tokens.append(f"<{type(item).__name__} {len(parts)}>")
            waiting += parts
    return tokens


def _parts(item: Any) -> list[Any]:
    if isinstance(item, Mapping):
        keys = sorted(item, key=repr) if all(map(is_scalar, item)) else list(item)
        return [part for key in keys for part in (key, item[key])]
    if isinstance(item, Set):
        return sorted(item, key=repr) if all(map(is_scalar, item)) else list(item)
    if isinstance(item, (list, tuple, deque)):
        return list(item)
    if callable(item):
        return []
    if hasattr(item, "tolist"):
        return [item.tolist()]
    return [getattr(item, name) for name in stored_names(item)]

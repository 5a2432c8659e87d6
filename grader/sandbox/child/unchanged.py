"""Proving at C speed that a query changed nothing: each object still refers to the same ones."""

import sys
from abc import ABCMeta
from collections import OrderedDict, defaultdict, deque
from collections.abc import Iterable
from ctypes import string_at
from enum import EnumMeta
from gc import get_referents
from typing import Any

CONTAINERS = frozenset({list, tuple, set, frozenset, dict, deque, defaultdict, OrderedDict})
LEAVES = frozenset({type(None), bool, int, float, str, type, ABCMeta, EnumMeta})
PACKAGE = "_submission"


def reachable(roots: Iterable[Any], widest: int = sys.maxsize) -> list[Any] | None:
    """List what they lead to, or return None if the collector cannot see into it all.

    Also None if more than `widest` references lie at one depth.
    """
    found: dict[int, Any] = {}
    level = list(roots)
    while level:
        new = {id(o): o for o in level if type(o) not in LEAVES and id(o) not in found}
        for kind in set(map(type, new.values())) - CONTAINERS:
            if not str(kind.__module__).startswith((PACKAGE, "reference.")):
                return None
        found.update(new)
        if sum(len(o) for o in new.values() if type(o) in CONTAINERS) > widest:
            return None
        level = get_referents(*new.values())
    return list(found.values())


class Snapshot:
    def __init__(self, objects: list[Any]) -> None:
        # Without a fence, a member that moves on to the next container would keep its place.
        fence = (object(),)
        containers = [o for o in objects if type(o) in CONTAINERS and type(o) is not tuple]
        records = [o for o in objects if type(o) not in CONTAINERS]
        self._objects = (*records, *(part for o in containers for part in (fence, o)))
        self._referents = tuple(get_referents(*self._objects))  # Kept, so no address is reused.
        self._addresses = _addresses(self._referents)

    def holds(self) -> bool:
        return _addresses(tuple(get_referents(*self._objects))) == self._addresses


def _addresses(objects: tuple[Any, ...]) -> bytes:
    """Copy the tuple's own array of pointers. To compare with `is` takes ten times as long."""
    return string_at(id(objects) + tuple.__basicsize__, len(objects) * tuple.__itemsize__)

"""Proving at C speed that a query changed nothing: each object still refers to the same ones."""

import sys
from abc import ABCMeta
from collections import OrderedDict, defaultdict, deque
from collections.abc import Iterable
from enum import EnumMeta
from gc import get_referents
from operator import is_
from typing import Any

CONTAINERS = frozenset({list, tuple, set, frozenset, dict, deque, defaultdict, OrderedDict})
LEAVES = frozenset({type(None), bool, int, float, str, type, ABCMeta, EnumMeta})
PACKAGE = "_submission"


def reachable(roots: Iterable[Any], widest: int = sys.maxsize) -> list[Any] | None:
    """None if they hold something that the collector cannot see into, such as an array.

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
        self._objects = objects
        self._referents = get_referents(*objects)
        # In that flat list, a member that moves on to the next container keeps its place.
        self._containers = [o for o in objects if type(o) in CONTAINERS]
        self._sizes = list(map(len, self._containers))

    def holds(self) -> bool:
        now = get_referents(*self._objects)
        return (
            len(now) == len(self._referents)
            and all(map(is_, now, self._referents))
            and list(map(len, self._containers)) == self._sizes
        )

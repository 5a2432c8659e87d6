"""Arguments and answers as JSON. Recorded answers hold this form, so it only ever grows.

A list is a list. Anything else that JSON lacks is an object with one of the tags below. In a call
each argument is a scalar, so that calls can be hashed: a text that starts with one of the marks
stands for something else.
"""

import json
import math
from collections import defaultdict, namedtuple
from collections.abc import Callable, Iterable
from copy import copy
from functools import partial
from types import SimpleNamespace
from typing import Any

from grader.contract.names import key

TUPLE, SET, MAP, FLOAT = "tuple", "set", "map", "float"
MADE = "made"  # The label of the call that made a vertex or edge object.
RECORD = "record"  # Any other object of the course's own, by its fields.
STRANGE = "?"  # Words for something that equals no answer.
NAMES, DEFAULT = "names", "default"  # Beside a named tuple, and beside a defaultdict.
EITHER = "either"  # Only in the pattern of a right answer: any one of these.
RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-6, 1e-9

_MADE_MARK, _JSON_MARK = "@", "="
BUILT_MARK = "!"  # A last argument of the constructor: fields to write, in place of inserts.
_MARKS = (_MADE_MARK, _JSON_MARK, BUILT_MARK)
_LARGEST_BARE = 2**53


class Record(SimpleNamespace):
    def __getattr__(self, name: str) -> Any:
        if name.endswith("__") or key(name) not in vars(self):
            raise AttributeError(f"the answer has no field {name!r}")
        return vars(self)[key(name)]


def pack(value: Any) -> Any:
    if isinstance(value, dict) and MADE in value:
        return f"{_MADE_MARK}{value[MADE]}"
    marked = isinstance(value, str) and value.startswith(_MARKS)
    huge = isinstance(value, int) and abs(value) > _LARGEST_BARE
    if marked or huge or isinstance(value, (list, dict)):
        return _JSON_MARK + json.dumps(value, separators=(",", ":"))
    return value


def unpack(argument: Any) -> Any:
    if not is_packed(argument):
        return argument
    return {MADE: int(argument[1:])} if argument[0] == _MADE_MARK else json.loads(argument[1:])


def is_packed(argument: Any) -> bool:
    return type(argument) is str and argument.startswith(_MARKS)


def is_built(arguments: tuple[Any, ...]) -> bool:
    return bool(arguments) and type(arguments[-1]) is str and arguments[-1][:1] == BUILT_MARK


def flags_in(arguments: Iterable[Any]) -> str:
    """Those arguments of a constructor that can decide whether its graph is directed."""
    return "".join("FT"[flag] for flag in arguments if type(flag) is bool)


def revive(value: Any, made: Callable[[Any], Any]) -> Any:
    """The Python value. `made` gives the object that a label stands for."""
    if type(value) is list:
        return [revive(member, made) for member in value]
    if type(value) is not dict:
        return value
    if MADE in value:
        return made(value[MADE])
    if TUPLE in value:
        members = revive(value[TUPLE], made)
        named: Any = namedtuple
        return named("Tuple", value[NAMES])(*members) if NAMES in value else tuple(members)
    if SET in value:
        return set(map(_hashable, revive(value[SET], made)))
    if MAP in value:
        pairs = {_hashable(name): member for name, member in revive(value[MAP], made)}
        if DEFAULT in value:
            return defaultdict(partial(copy, revive(value[DEFAULT], made)), pairs)
        return pairs
    if RECORD in value:
        return Record(**{name: revive(field, made) for name, field in value[RECORD].items()})
    return float(value[FLOAT]) if FLOAT in value else Record(strange=value.get(STRANGE))


def members_of(value: Any) -> list[Any] | None:
    """What a loop over it gives. None if it is no collection, or a garbled one."""
    if type(value) is not dict:
        return value if type(value) is list else None
    if pairs := pairs_of(value):
        return [name for name, _ in pairs]
    found = value.get(TUPLE, value.get(SET, pairs))
    return found if type(found) is list else None


def pairs_of(value: Any) -> list[Any] | None:
    pairs = value.get(MAP) if type(value) is dict else None
    if type(pairs) is list and all(type(pair) is list and len(pair) == 2 for pair in pairs):
        return pairs
    return None


def is_nested_deeper(actual: Any, right: Any) -> bool:
    """Say whether a collection has collections or objects where the right one has plain values."""
    return bool(members_of(right)) and _depth(actual, 0) > _depth(right, math.inf)


def _depth(value: Any, of_nothing: float) -> float:
    parts = pairs_of(value) or members_of(value)
    if value is None or parts == []:
        return of_nothing
    if parts is None:
        return isinstance(value, dict) and FLOAT not in value
    return 1 + max(_depth(part, of_nothing) for part in parts)


def _hashable(value: Any) -> Any:
    if isinstance(value, set):
        return frozenset(value)
    return tuple(map(_hashable, value)) if isinstance(value, list) else value

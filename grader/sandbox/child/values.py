"""Turning what a student's code returns into plain data, without trusting its `==` or `repr`."""

import json
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import islice
from typing import Any

from grader.contract.names import may_fail
from grader.sandbox.wire import MOST_MEMBERS

PLAIN = frozenset({type(None), bool, int, float, str})


class Endless(Exception):
    pass


def describe(value: object) -> str:
    if type(value) in PLAIN:
        return f"{value!r:.60}"
    name = type(value).__name__[:60]
    return f"{'an' if name[0] in 'AEIOUaeiou' else 'a'} {name}"


def foreign(value: Any) -> Any:
    """Encode a NumPy scalar as its number, and anything else so that it equals no answer."""
    if type(value).__module__ == "numpy" and getattr(value, "shape", None) == ():
        return value.item()
    return {"?": describe(value)}


def plain(value: Any) -> Any:
    return value if value is None or isinstance(value, (int, str, float)) else foreign(value)


@may_fail
def members(collection: Any, known: Callable[[int], bool] = lambda _: True) -> list[Any]:
    """List them. A dict stands for its keys, or for its values if those are `known`."""
    kind: Any = type(collection)
    if _is_mapping(kind):
        keys = list(collection)
        if keys and not known(id(keys[0])):
            values = list(collection.values())
            return values if known(id(values[0])) else keys
        return keys
    found = list(islice(collection, MOST_MEMBERS))
    if len(found) == MOST_MEMBERS:
        raise Endless
    return found


def is_collection(value: object) -> bool:
    kind: Any = type(value)
    return _is_iterable(kind)


@cache
def _is_iterable(kind: type) -> bool:
    iterable = issubclass(kind, Iterable) or hasattr(kind, "__getitem__")
    return iterable and not issubclass(kind, (str, bytes))


@cache
def _is_mapping(kind: type) -> bool:
    return issubclass(kind, Mapping)


def _make_encoder() -> Callable[[Any], str]:
    # JSONEncoder.encode builds a new C encoder for each value, which costs more than the encoding.
    codec: Any = json.encoder
    encode = codec.c_make_encoder(
        None, foreign, codec.encode_basestring_ascii, None, ":", ",", False, True, True
    )
    return lambda value: "".join(encode(value, 0))


dumps = _make_encoder()


def has_shared(parts: Iterable[Any]) -> bool:
    """Say whether one mutable collection serves as two of these parts."""
    ids = [id(part) for part in parts if isinstance(part, (set, list, dict, deque))]
    return len(set(ids)) < len(ids)

"""The kinds of argument, and what can be told of calls without their declaration."""

import hashlib
from collections.abc import Sequence
from typing import Any

import msgspec

from grader.contract.calls import Call
from grader.contract.values import TUPLE, is_built, members_of, pack, unpack

VERTEX_KINDS = ("vertex", "new_vertex", "any_vertex")
PAIR_KINDS = ("pair", "any_pair")
PATH_KINDS = ("path", "any_path", "vertices")
LIVE_KINDS = ("vertex", "pair", "path", "vertices")  # These name only vertices of the graph.
WEIGHT_KINDS = ("weight", "any_weight")
VALUE_KINDS = (*WEIGHT_KINDS, "element", "flag", "size")
KINDS = (*VERTEX_KINDS, "edge", *VALUE_KINDS, *PATH_KINDS, *PAIR_KINDS)


def vertices_in(kind: str, argument: Any) -> list[Any]:
    if kind in PAIR_KINDS or kind in PATH_KINDS:
        return [pack(member) for member in members_of(unpack(argument)) or []]
    return [argument] if kind in VERTEX_KINDS else []


def holding(kind: str, vertices: Sequence[Any]) -> Any:
    """Return the argument of that kind with these vertices in it."""
    if kind in VERTEX_KINDS:
        return vertices[0]
    members = [unpack(vertex) for vertex in vertices]
    return pack({TUPLE: members} if kind in PAIR_KINDS else members)


def count_ends(kinds: Sequence[str]) -> int:
    return sum((kind in VERTEX_KINDS) + 2 * (kind in PAIR_KINDS) for kind in kinds)


def unbuilt(calls: Sequence[Call]) -> list[Call]:
    """Return the calls with the inserts again for which a built state stands in."""
    if not calls or not is_built(calls[0].args):
        return list(calls)
    inserts = msgspec.convert(unpack(calls[0].args[-1])["calls"], list[Call])
    return [*inserts, *calls[1:]]


def graph_key(updates: Sequence[Call], on: int) -> str:
    """Return a name for the graph that these calls make. Recorded answers are filed under it."""
    return hashlib.sha256(msgspec.json.encode([updates, on])).hexdigest()[:20]

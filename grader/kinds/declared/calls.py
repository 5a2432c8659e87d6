"""What the arguments of a call are about, as far as their declared kinds tell."""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any

import msgspec

from grader.contract.calls import Call
from grader.contract.values import MADE, TUPLE, is_built, members_of, pack, unpack
from grader.kinds.declared.declaration import (
    PAIR_KINDS,
    PATH_KINDS,
    VERTEX_KINDS,
    WEIGHT_KINDS,
    Declaration,
)


def arguments(declaration: Declaration, call: Call) -> list[tuple[str, Any]]:
    """Each argument that is given, with its kind."""
    return list(zip(declaration.kinds(call.op), call.args, strict=False))


def vertices_in(kind: str, argument: Any) -> list[Any]:
    if kind in PAIR_KINDS or kind in PATH_KINDS:
        return [pack(member) for member in members_of(unpack(argument)) or []]
    return [argument] if kind in VERTEX_KINDS else []


def holding(kind: str, vertices: Sequence[Any]) -> Any:
    """The argument of that kind with these vertices in it."""
    if kind in VERTEX_KINDS:
        return vertices[0]
    members = [unpack(vertex) for vertex in vertices]
    return pack({TUPLE: members} if kind in PAIR_KINDS else members)


def vertices_of(declaration: Declaration, call: Call) -> list[Any]:
    return [v for kind, x in arguments(declaration, call) for v in vertices_in(kind, x)]


def weight_of(declaration: Declaration, call: Call) -> Any:
    return next((x for kind, x in arguments(declaration, call) if kind in WEIGHT_KINDS), None)


def size_of(declaration: Declaration, call: Call) -> int:
    """Return the number of vertices that a constructor is asked for."""
    return sum(x for kind, x in arguments(declaration, call) if kind == "size")


def edge_of(declaration: Declaration, call: Call) -> tuple[Any, Any, Any]:
    first, second, *_ = vertices_of(declaration, call)
    return first, second, weight_of(declaration, call)


def with_values(declaration: Declaration, call: Call, kinds: Sequence[str], value: Any) -> Call:
    given = arguments(declaration, call)
    return call._replace(args=tuple(value if kind in kinds else x for kind, x in given))


def with_vertices(declaration: Declaration, call: Call, rename: Callable[[Any], Any]) -> Call:
    renamed = []
    for kind, argument in arguments(declaration, call):
        found = vertices_in(kind, argument)
        renamed.append(holding(kind, [rename(v) for v in found]) if found else argument)
    return call._replace(args=tuple(renamed))


def unbuilt(calls: Sequence[Call]) -> list[Call]:
    """With the inserts again for which a built state stands in."""
    if not calls or not is_built(calls[0].args):
        return list(calls)
    inserts = msgspec.convert(unpack(calls[0].args[-1])["calls"], list[Call])
    return [*inserts, *calls[1:]]


def history(declaration: Declaration, calls: Sequence[Call]) -> list[Call]:
    """The calls that made the graphs what they are."""
    return [call for call in unbuilt(calls) if declaration.role(call.op) != "query"]


def constructor_of(calls: Sequence[Call], on: int) -> Call:
    return next(call for call in calls if call.on == on)


def vertices_made(declaration: Declaration, calls: Sequence[Call]) -> list[Any]:
    """List the vertices that the inserts make. The calls are all on one graph."""
    survey, made = declaration.survey, []
    for call in calls:
        if declaration.vertices_are == "labels" and declaration.role(call.op) == "build":
            made += vertices_of(declaration, call)
        elif declaration.vertices_are == "indices" and call.op == survey.vertex_builder:
            made.append(len(made))
        elif survey.makes.get(call.op) == "vertex" and call.out > 0:
            made.append(pack({MADE: call.out}))
        elif declaration.vertices_are == "indices" and call.op == declaration.graph_class:
            made += range(size_of(declaration, call))
    return list(dict.fromkeys(made))


def graph_key(updates: Sequence[Call], on: int) -> str:
    """Return a name for the graph that these calls make. Recorded answers are filed under it."""
    return hashlib.sha256(msgspec.json.encode([updates, on])).hexdigest()[:20]

"""Smaller graphs and plainer values, for the shrinker to try."""

from collections.abc import Callable, Iterator
from itertools import count
from string import ascii_uppercase
from typing import Any

from grader.contract.calls import Call
from grader.contract.values import MADE, pack
from grader.kinds.declared.calls import arguments, holding, vertices_in, vertices_of, with_vertices
from grader.kinds.declared.child.encoding import in_order
from grader.kinds.declared.declaration import PATH_KINDS, WEIGHT_KINDS, Declaration


def simpler(declaration: Declaration, calls: list[Call]) -> Iterator[list[Call]]:
    """Each is smaller by some count, so that shrinking ends."""
    for vertex in reversed(_vertices(declaration, calls)):
        yield _without(declaration, calls, vertex)
    for index, call in enumerate(calls):
        if call.op in declaration.survey.edge_builders:
            first, second = vertices_of(declaration, call)[:2]
            rest = calls[:index] + calls[index + 1 :]
            for gone, kept in ((first, second), (second, first)) if first != second else ():
                yield _without(declaration, rest, gone, kept)
    for index, call in reversed(list(enumerate(calls))):
        for smaller in _smaller(declaration, call):
            yield [*calls[:index], smaller, *calls[index + 1 :]]


def renamed(declaration: Declaration, calls: list[Call]) -> Iterator[list[Call]]:
    if declaration.vertices_are != "labels" or ":" in declaration.survey.labels_like:
        return
    found = _vertices(declaration, calls)
    for order in (found, in_order(found)) if len(found) <= len(ascii_uppercase) else ():
        plain = count(1) if declaration.survey.labels_like == "numbers" else ascii_uppercase
        names = dict(zip(order, plain, strict=False))
        yield [with_vertices(declaration, call, names.__getitem__) for call in calls]


def _vertices(declaration: Declaration, calls: list[Call]) -> list[Any]:
    named = [vertex for call in calls for vertex in vertices_of(declaration, call)]
    if declaration.vertices_are == "indices":
        return list(range(max(named, default=-1) + 1))
    return list(dict.fromkeys(named))


def _without(
    declaration: Declaration, calls: list[Call], gone: Any, kept: Any = None
) -> list[Call]:
    """Less one vertex. With `kept`, that one takes over its edges."""
    indices = declaration.vertices_are == "indices"

    def renumbered(vertex: Any) -> Any:
        vertex = kept if vertex == gone else vertex
        return vertex - 1 if indices and vertex > gone else vertex

    shorter, spare = [], indices
    for call in calls:
        ends = vertices_of(declaration, call)
        if call.op == declaration.survey.vertex_builder:
            if gone in ends or gone == pack({MADE: call.out}) or (spare and not ends):
                spare = False
                continue
        elif spare and call.op == declaration.graph_class:
            smaller = _changed(declaration, call, "size", lambda size: max(size - 1, 0))
            spare, call = smaller == call, smaller
        if kept is not None or gone not in ends:
            shorter.append(with_vertices(declaration, call, renumbered))
    return shorter


def _smaller(declaration: Declaration, call: Call) -> Iterator[Call]:
    if len(call.args) > len(declaration.operations[call.op].takes) and _may_omit(declaration, call):
        yield call._replace(args=call.args[:-1])
    for at, (kind, argument) in enumerate(arguments(declaration, call)):
        values: list[Any] = []
        if kind in PATH_KINDS:
            path = vertices_in(kind, argument)
            values = [holding(kind, path[:cut] + path[cut + 1 :]) for cut in range(len(path))]
        elif kind in (*WEIGHT_KINDS, "size") and isinstance(argument, int):
            nearer = (1, 2, 3, argument // 2, argument - 1) if argument > 0 else (-1,)
            values = [x for x in dict.fromkeys(nearer) if 0 < abs(x) < abs(argument)]
        for value in values:
            yield call._replace(args=(*call.args[:at], value, *call.args[at + 1 :]))


def _may_omit(declaration: Declaration, call: Call) -> bool:
    """A weight stays: the picture should show it, and its default may be None."""
    return declaration.kinds(call.op)[len(call.args) - 1] not in WEIGHT_KINDS


def _changed(declaration: Declaration, call: Call, kind: str, change: Callable[[Any], Any]) -> Call:
    given = arguments(declaration, call)
    return call._replace(args=tuple(change(x) if its == kind else x for its, x in given))

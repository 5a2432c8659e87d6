"""Where a student's fields differ from the solution's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from grader.contract.calls import Call, graph_name
from grader.contract.observation import Deviation
from grader.kinds.declared.child.values import pairs_of
from grader.kinds.declared.comparing import same
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.ruling import state_pattern

ABSENT = object()


class Difference(NamedTuple):
    """At `graph.field[path[0]][path[1]]`. `right` or `actual` may be `ABSENT` from a dict."""

    graph: str
    field: str
    path: tuple[Any, ...]
    right: Any
    actual: Any


def differences(
    declaration: Declaration, calls: Sequence[Call], deviation: Deviation
) -> list[Difference]:
    """Empty if the student's side could not be read."""
    if deviation.kind != "state" or not is_readable(declaration, deviation.actual):
        return []
    graphs = [graph_name(call.on) for call in calls if call.op == declaration.graph_class]
    wanted = state_pattern(declaration, calls, deviation.expected)
    return [
        Difference(graph, field, *found)
        for graph, *sides in zip(graphs, wanted, deviation.expected, deviation.actual, strict=False)
        for field, *values in zip(declaration.fields, *sides, strict=False)
        for found in _inside((), *values)
    ]


def is_readable(declaration: Declaration, state: Any) -> bool:
    count = len(declaration.fields)
    return isinstance(state, list) and all(isinstance(g, list) and len(g) == count for g in state)


def _inside(
    path: tuple[Any, ...], wanted: Any, right: Any, actual: Any
) -> Iterator[tuple[tuple[Any, ...], Any, Any]]:
    """It goes into a dict, and into a table whose size is right."""
    if same(wanted, actual):
        return
    ours, theirs = pairs_of(right), pairs_of(actual)
    if ours is not None and theirs is not None:
        for (key, value), (name, pattern) in zip(ours, pairs_of(wanted) or ours, strict=True):
            found = next((member for other, member in theirs if same(name, other)), ABSENT)
            yield from _inside((*path, key), pattern, value, found)
        for key, member in theirs:
            if not any(same(name, key) for name, _ in pairs_of(wanted) or ours):
                yield (*path, key), ABSENT, member
    elif _is_table(path, wanted, right, actual):
        for index, values in enumerate(zip(wanted, right, actual, strict=True)):
            yield from _inside((*path, index), *values)
    else:
        yield path, right, actual


def _is_table(path: tuple[Any, ...], wanted: Any, right: Any, actual: Any) -> bool:
    if not (isinstance(wanted, list) and isinstance(actual, list) and len(wanted) == len(actual)):
        return False
    in_a_row = bool(path) and isinstance(path[-1], int)
    return in_a_row or all(isinstance(row, (list, dict)) for row in right)

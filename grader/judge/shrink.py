"""Making a failing sequence as short and as plain as it can be."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from itertools import islice, permutations
from typing import Any

from grader.adt.table import HANDLES, Adt
from grader.contract.calls import Call
from grader.representation.naming import names_in

# Returns the calls up to the one that fails, or None if none does.
Fails = Callable[[list[Call]], list[Call] | None]

_MOST_MERGED = 6
_LONG = 30


def plain_start(adt: Adt, calls: list[Call], count: int, avoid: Container[str]) -> list[Call]:
    """The same calls, with plain set-up in place of the first `count`."""
    models = adt.models(calls[:count])
    set_up = [call for on, model in models.items() for call in adt.set_up(model, on, avoid)]
    return set_up + calls[count:]


def shrink(adt: Adt, calls: list[Call], fails: Fails, avoid: Container[str]) -> list[Call]:
    """No call can be dropped from the result. Each candidate is first made legal."""
    tried: set[str] = set()

    def attempt(candidate: list[Call]) -> bool:
        nonlocal calls
        legal = adt.repair(candidate, avoid)
        identity = _shape(adt, legal) if nameless and len(legal) > _LONG else repr(legal)
        if not legal or len(legal) > len(calls) or identity in tried:
            return False
        tried.add(identity)
        failing = fails(legal)
        if failing is None or failing == calls:
            return False
        calls = failing
        return True

    def drop(size: int) -> bool:
        before, end = len(calls), len(calls)
        while end > 0:
            attempt(calls[: max(end - size, 0)] + calls[end:])
            end = min(end - size, len(calls))
        return len(calls) < before

    # If a long sequence fails under other names too, candidates that differ only in them are one.
    nameless = False
    nameless = len(calls) > _LONG and any(map(attempt, islice(_renamed(adt, calls), 1)))
    size = len(calls) // 2
    while size > 1:
        drop(size)
        size = min(size, len(calls)) // 2
    while drop(1) or any(map(attempt, _simpler(adt, calls, avoid))):
        pass
    if any(map(attempt, _renamed(adt, calls))):
        while drop(1):
            pass
    return calls


def _shape(adt: Adt, calls: list[Call]) -> str:
    order: dict[tuple[bool, Any], int] = {}
    shape = []
    for call in calls:
        kinds = adt.operations[call.op].params.values()
        names = [(kind in HANDLES, arg) for kind, arg in zip(kinds, call.args, strict=True)]
        numbers = [order.setdefault(name, len(order)) for name in (*names, (True, call.out))]
        shape.append((call.op, call.on, call.fail, numbers))
    return repr(shape)


def _simpler(adt: Adt, calls: list[Call], avoid: Container[str]) -> Iterator[list[Call]]:
    """Shorter sequences that no single dropped call gives."""
    for count in range(len(calls) - 1, max(len(calls) - 4, 0), -1):
        if len(plain := plain_start(adt, calls, count, avoid)) < len(calls):
            yield plain
    for index, call in enumerate(calls[:-1]):
        op = adt.operations[call.op]
        if "element" in op.params and op.makes != "vertex" and not call.args[-1]:
            # An odd element on a vertex needs no ends.
            label = max(c.out for c in calls) + 1
            holder = Call("insert_vertex", call.args[-1:], label, call.on)
            yield [*calls[:index], holder, *calls[index + 1 :]]
    ids = values(adt, calls, "id")
    vertices = [call.out for call in calls if adt.operations[call.op].makes == "vertex"]
    if len(ids) + len(vertices) > _MOST_MERGED:
        return
    for old, new in permutations(ids, 2):
        yield _substituted(adt, calls, ("id",), {old: new})
    for old, new in permutations(vertices, 2):
        others = [call for call in calls if call.out != old or call.op == adt.constructor]
        yield _substituted(adt, others, ("vertex", "position"), {old: new})


def _renamed(adt: Adt, calls: list[Call]) -> Iterator[list[Call]]:
    """Ids 1, 2, 3 and elements 'A', 'B', 'AB', unless the fault needs the odd ones."""
    ids = values(adt, calls, "id")
    for order in (ids, sorted(ids)) if ids else ():
        yield _substituted(adt, calls, ("id",), {x: i for i, x in enumerate(order, 1)})
    names = names_in(adt, calls)
    if has_equal_elements(adt, calls):
        yield [
            call._replace(args=(*call.args[:-1], names.get(call.out, f"new{index}").upper()))
            if "element" in adt.operations[call.op].params
            else call
            for index, call in enumerate(calls)
        ]
    elements: dict[Any, Any] = {}
    for call in calls:
        if "element" in adt.operations[call.op].params:
            new = names.get(
                call.out, f"new{len(elements)}" if "new" in elements.values() else "new"
            )
            elements.setdefault(call.args[-1], new.upper() if call.out in names else new)
    if elements:
        yield _substituted(adt, calls, ("element",), elements)
        truthy = {old: new for old, new in elements.items() if old}
        yield _substituted(adt, calls, ("element",), truthy)


def values(adt: Adt, calls: list[Call], kind: str) -> list[Any]:
    pairs = (
        p for c in calls for p in zip(adt.operations[c.op].params.values(), c.args, strict=True)
    )
    return list(dict.fromkeys(arg for its_kind, arg in pairs if its_kind == kind))


def _substituted(
    adt: Adt, calls: list[Call], kinds: Container[str], new: dict[Any, Any]
) -> list[Call]:
    def arguments(call: Call) -> tuple[Any, ...]:
        pairs = zip(adt.operations[call.op].params.values(), call.args, strict=True)
        return tuple(new.get(arg, arg) if kind in kinds else arg for kind, arg in pairs)

    return [call._replace(args=arguments(call)) for call in calls]


def has_equal_elements(adt: Adt, calls: list[Call]) -> bool:
    elements = [call.args[-1] for call in calls if "element" in adt.operations[call.op].params]
    return len(set(elements)) < len(elements)

"""Candidates for the shrinker: fewer vertices, and plainer names."""

from collections.abc import Container, Iterator
from itertools import permutations
from typing import Any

from grader.contract.calls import HANDLES, Call
from grader.kinds.builtin.naming import names_in
from grader.plan.adt import Adt
from grader.plan.model import FALSY

_MOST_MERGED = 6


def shape(adt: Adt, calls: list[Call]) -> str:
    order: dict[tuple[bool, Any], int] = {}
    shape = []
    for call in calls:
        kinds = adt.operations[call.op].params.values()
        names = [(kind in HANDLES, repr(arg)) for kind, arg in zip(kinds, call.args, strict=True)]
        numbers = [order.setdefault(name, len(order)) for name in (*names, (True, repr(call.out)))]
        shape.append((call.op, call.on, call.fail, numbers))
    return repr(shape)


def simpler(adt: Adt, calls: list[Call]) -> Iterator[list[Call]]:
    """Shorter sequences that no single dropped call gives."""
    for index, call in enumerate(calls[:-1]):
        op = adt.operations[call.op]
        if "element" in op.params and op.makes != "vertex" and not call.args[-1]:
            # An odd element on a vertex needs no ends.
            maker = next(name for name, op in adt.operations.items() if op.makes == "vertex")
            label = max(c.out for c in calls) + 1
            holder = Call(maker, call.args[-1:], label, call.on)
            yield [*calls[:index], holder, *calls[index + 1 :]]
    ids = list(dict.fromkeys(adt.values(calls, "id")))
    vertices = [call.out for call in calls if adt.operations[call.op].makes == "vertex"]
    if len(ids) + len(vertices) > _MOST_MERGED:
        return
    for old, new in permutations(ids, 2):
        yield _substituted(adt, calls, ("id",), {repr(old): new})
    for old, new in permutations(vertices, 2):
        others = [call for call in calls if call.out != old or call.op == adt.constructor]
        yield _substituted(adt, others, ("vertex", "position"), {repr(old): new})


def renamed(adt: Adt, calls: list[Call]) -> Iterator[list[Call]]:
    """Ids 1, 2, 3 and elements 'A', 'B', 'AB', unless the fault needs the odd ones."""
    ids = list(dict.fromkeys(adt.values(calls, "id")))
    for order in (ids, sorted(ids)) if ids else ():
        yield _substituted(adt, calls, ("id",), {repr(x): i for i, x in enumerate(order, 1)})
    names = names_in(adt, calls)
    if adt.has_equal_elements(calls):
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
            elements.setdefault(repr(call.args[-1]), new.upper() if call.out in names else new)
    if elements:
        yield _substituted(adt, calls, ("element",), elements)
        truthy = {old: new for old, new in elements.items() if old not in map(repr, FALSY)}
        yield _substituted(adt, calls, ("element",), truthy)


def _substituted(
    adt: Adt, calls: list[Call], kinds: Container[str], new: dict[str, Any]
) -> list[Call]:
    """`new` is by the old value's repr, since a list cannot be a key."""

    def arguments(call: Call) -> tuple[Any, ...]:
        pairs = zip(adt.operations[call.op].params.values(), call.args, strict=True)
        return tuple(new.get(repr(arg), arg) if kind in kinds else arg for kind, arg in pairs)

    return [call._replace(args=arguments(call)) for call in calls]

"""The reference's answers, made by the very replay that a child runs."""

import importlib
import importlib.util
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import Any

from grader.contract.calls import HANDLES, Call
from grader.contract.case import Case, Mode
from grader.contract.contract import Oracle
from grader.contract.source import Source
from grader.contract.specification import Specification
from grader.errors import GraderError
from grader.kinds.builtin.facts import names_in
from grader.plan.adt import Adt
from grader.plan.model import FALSY
from grader.sandbox import wire
from grader.sandbox.child.replay import Replay
from grader.sandbox.child.subject import subject_class
from grader.sandbox.messages import recorded, settings_for

_MOST_MERGED = 6


class Reference(Oracle):
    def __init__(self, assignment: Specification, adt: Adt, subject_name: str, blind: bool) -> None:
        self._adt, self._mode = adt, Mode.BLIND if blind else Mode.PLAIN
        settings = settings_for(assignment, Source("python", "", {}), "")
        settings["aliases"] = {}
        # A copy of its own, since making an allocation fail swaps the module's functions.
        spec = importlib.util.find_spec(f"reference.{assignment.representation}")
        assert spec and spec.loader
        importlib.import_module(spec.name)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        progress = [0] * wire.SLOTS
        subject = subject_class(subject_name)(settings, progress, module)
        self._replay = Replay(subject, settings["operations"], progress)

    def legal(self, calls: Sequence[Call]) -> list[Call]:
        return self._adt.legal(calls)

    def case(self, set_up: Sequence[Call], steps: Sequence[Call]) -> Case:
        mode = self._mode | Mode.SCARCE if any(call.fail for call in steps) else self._mode
        case, accident = recorded(set_up, steps, mode, self._replay.answer)
        if accident:
            raise GraderError(f"the reference failed on {[*set_up, *steps]}: {accident.text}")
        return case

    def plain(self, calls: Sequence[Call]) -> list[Call]:
        models = self._adt.models(calls)
        return [call for on, model in models.items() for call in self._adt.set_up(model, on)]

    def is_plain(self, calls: Sequence[Call]) -> list[bool]:
        return [situation in self._adt.plain for _, situation in self._adt.walk(calls, {})]

    def simpler(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        operations = self._adt.operations
        for index, call in enumerate(calls[:-1]):
            op = operations[call.op]
            if "element" in op.params and op.makes != "vertex" and not call.args[-1]:
                # An odd element on a vertex needs no ends.
                maker = next(name for name, op in operations.items() if op.makes == "vertex")
                holder = Call(maker, call.args[-1:], max(c.out for c in calls) + 1, call.on)
                yield [*calls[:index], holder, *calls[index + 1 :]]
        ids = list(dict.fromkeys(self._adt.values(calls, "id")))
        vertices = [call.out for call in calls if operations[call.op].makes == "vertex"]
        for old, new in permutations(ids or vertices, 2):
            if len(ids or vertices) > _MOST_MERGED:
                return
            others = [c for c in calls if c.out != old or operations[c.op].makes != "vertex"]
            yield self._with(others, {repr(old): new}, "id", "vertex", "position")

    def renamed(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        """Yield ids 1, 2, 3 and elements 'A', 'B', 'AB', and then some of the odd ones again."""
        ids = list(dict.fromkeys(self._adt.values(calls, "id")))
        for order in (ids, sorted(ids)) if ids else ():
            yield self._with(calls, {repr(x): i for i, x in enumerate(order, 1)}, "id")
        names = names_in(self._adt, calls)
        apart, elements = list(calls), dict[str, Any]()
        for index, call in enumerate(calls):
            if "element" in self._adt.operations[call.op].params:
                name = names.get(call.out, "").upper()
                apart[index] = call._replace(args=(*call.args[:-1], name or f"NEW{index}"))
                new = f"new{len(elements)}" if "new" in elements.values() else "new"
                elements.setdefault(repr(call.args[-1]), name or new)
        if self._adt.has_equal_elements(calls):
            yield apart
        if elements:
            yield self._with(calls, elements, "element")
            truthy = {old: new for old, new in elements.items() if old not in map(repr, FALSY)}
            yield self._with(calls, truthy, "element")

    def shape(self, calls: Sequence[Call]) -> object:
        order: dict[tuple[bool, str], int] = {}
        shape = []
        for call in calls:
            given = [*self._adt.arguments(call), ("position", call.out)]
            numbers = [order.setdefault((k in HANDLES, repr(x)), len(order)) for k, x in given]
            shape.append((call.op, call.on, call.fail, numbers))
        return repr(shape)

    def _with(self, calls: Sequence[Call], new: dict[str, Any], *kinds: str) -> list[Call]:
        """`new` is by the old value's repr, since a list cannot be a key."""
        return self._adt.changed(calls, kinds, lambda old: new.get(repr(old), old))

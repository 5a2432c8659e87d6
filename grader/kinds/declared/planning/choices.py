"""Arguments for an operation on the graph as it is. The solution then says which are legal."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain, count, islice, product
from string import ascii_uppercase
from typing import Any

from grader.contract.calls import Call
from grader.kinds.declared.calls import holding, vertices_of
from grader.kinds.declared.child.values import MADE, RECORD, STRANGE, pack
from grader.kinds.declared.declaration import PAIR_KINDS, PATH_KINDS, VERTEX_KINDS, Declaration
from grader.kinds.declared.planning.dice import Dice
from grader.kinds.declared.planning.order import Pools
from grader.kinds.declared.worker.live import Live

_LONGEST_WALK = 7


class Choices:
    def __init__(self, declaration: Declaration, pools: Pools, dice: Dice) -> None:
        self.declaration, self.dice, self.pools = declaration, dice, pools.values

    def calls(
        self, op: str, live: Live, on: int, most: int, near: Sequence[Any] = ()
    ) -> list[Call]:
        """Every call if there are few, or else that many at random, often about `near` vertices."""
        kinds = self.declaration.kinds(op)
        options = [self.options(kind, live, on, op) for kind in kinds]
        lengths = range(len(self.declaration.operations[op].takes), len(kinds) + 1)
        sizes = {n: math.prod(map(len, options[:n])) for n in lengths}
        if sum(sizes.values()) <= most:
            return [Call(op, args, on=on) for n in lengths for args in product(*options[:n])]
        possible = [n for n in lengths if sizes[n]]
        found: dict[str, Call] = {}
        for _ in range(3 * most):
            length = possible[-1] if self.dice.chance(0.5) else self.dice.pick(possible)
            arguments = self._draw(op, live, on, options[:length], near)
            found[repr(arguments)] = Call(op, arguments, on=on)
            if len(found) == most:
                break
        return list(found.values())

    def value(self, kind: str) -> Any:
        """An ordinary one, for a kind that does not depend on the graph."""
        if kind == "flag":
            return self.dice.chance(0.5)
        if kind == "size":
            return self.dice.between(0, 6)
        return self.dice.pick(self.pools["weight" if kind == "any_weight" else kind])

    def plain_labels(self) -> Any:
        """Without end, the simplest first."""
        like = self.declaration.survey.labels_like
        if like == "numbers":
            return count()
        if like == "text":
            return chain(ascii_uppercase, map("".join, product(ascii_uppercase, repeat=2)))
        return iter(self.pools[like])

    def other_labels(self) -> list[Any]:
        return self.pools[self.declaration.survey.labels_like]

    def _draw(
        self, op: str, live: Live, on: int, options: list[list[Any]], near: Sequence[Any]
    ) -> tuple[Any, ...]:
        dice, kinds = self.dice, self.declaration.kinds(op)
        arguments = [dice.pick(choices) for choices in options]
        slots = [at for at in range(len(options)) if kinds[at] in ("vertex", "any_vertex")]
        vertices, arcs = live.vertices(on) if slots else [], live.arcs[on]
        for at in slots:
            close = [v for v in near if v in options[at]]
            if close and dice.chance(0.7):
                arguments[at] = dice.pick(close)
            elif vertices and dice.chance(0.6):
                arguments[at] = dice.pick(vertices)
        changes = self.declaration.role(op) != "query"
        if len(slots) > 1 and arcs and not near and dice.chance(0.5 if changes else 0.2):
            ends = dice.pick(arcs)
            arguments[slots[0]], arguments[slots[1]] = ends[::-1] if dice.chance(0.3) else ends
        return tuple(arguments)

    def options(self, kind: str, live: Live, on: int, op: str) -> list[Any]:
        if kind in VERTEX_KINDS or kind in PAIR_KINDS or kind in PATH_KINDS:
            present = live.vertices(on)
            absent = self._absent(live, on, op) if kind.startswith(("any_", "new_")) else []
            if kind == "new_vertex":
                return absent[-1:] if self.declaration.vertices_are == "indices" else absent
            if kind in PATH_KINDS:
                return [holding(kind, path) for path in self._paths(live, on, absent)]
            if kind in PAIR_KINDS:
                pairs = self.dice.shuffled(product([*present, *absent], repeat=2))[:16]
                return [holding(kind, pair) for pair in [*live.arcs[on][-8:], *pairs]]
            return [*present, *absent]
        if kind == "edge":
            sendable = (e for e in live.edges(on) if not isinstance(e, dict) or _is_sendable(e))
            return [pack(edge) for edge in sendable]
        if kind == "flag":
            return [False, True]
        ordinary = [self.value(kind) for _ in range(4 if ":" in kind else 1)]
        if kind == "any_weight":
            ordinary += [1, 0, self.value("low weight")]
        elif kind == "weight":
            ordinary += [1]
        elif kind == "element":
            ordinary += [0, *self._elements(live)[-1:]]
        return list({repr(value): value for value in ordinary}.values())

    def _elements(self, live: Live) -> list[Any]:
        kinds = self.declaration.kinds
        given = (zip(kinds(call.op), call.args, strict=False) for call in live.calls)
        return [x for arguments in given for kind, x in arguments if kind == "element"]

    def _absent(self, live: Live, on: int, op: str) -> list[Any]:
        """Objects are removed ones, and another graph's if the operation may have to raise."""
        present, are = live.vertices(on), self.declaration.vertices_are
        if are == "indices":
            return [-1, len(present)]
        if are == "objects":
            makes, anywhere = (
                self.declaration.survey.makes,
                self.declaration.operations[op].raises_graded,
            )
            inserts = (c for c in live.calls if c.out > 0 and (anywhere or c.on == on))
            made = [pack({MADE: call.out}) for call in inserts if makes[call.op] == "vertex"]
            return [vertex for vertex in made if vertex not in present][-2:]
        updates = (c for c in live.calls[-12:] if self.declaration.role(c.op) == "update")
        former = [v for call in updates for v in vertices_of(self.declaration, call)]
        fresh = islice((name for name in self.plain_labels() if name not in present), 1)
        names = dict.fromkeys([*former, self.dice.pick(self.other_labels()), *fresh])
        if self.declaration.survey.labels_like == "text" and present and str(present[0]).islower():
            names = dict.fromkeys(str(name).lower() for name in names)
        return [name for name in names if name not in present][-3:]

    def _paths(self, live: Live, on: int, absent: list[Any]) -> list[list[Any]]:
        """Walks, near misses and the empty one."""
        dice, present = self.dice, live.vertices(on)
        paths: list[list[Any]] = [[], *([vertex] for vertex in absent[-1:])]
        for _ in range(3 if present else 0):
            walk = self._walk(live, on, present)
            changed = list(walk)
            changed[dice.below(len(walk))] = dice.pick(present)
            misses = [walk[::-1], changed, [*walk, dice.pick(present)], [*walk, walk[-1]]]
            paths += [walk, walk[: dice.between(1, len(walk))], *dice.shuffled(misses)[:2]]
            if absent:
                at = dice.pick((0, len(walk), dice.below(len(walk))))
                paths.append([*walk[:at], dice.pick(absent), *walk[at:]])
        return list({repr(path): path for path in paths}.values())

    def _walk(self, live: Live, on: int, present: list[Any]) -> list[Any]:
        arcs = [arc for arc in live.arcs[on] if arc[0] in present and arc[1] in present]
        if self.declaration.is_undirected(next(c for c in live.calls if c.on == on)):
            arcs += [(b, a) for a, b in arcs]
        walk = [self.dice.pick(arcs)[0] if arcs else self.dice.pick(present)]
        for _ in range(self.dice.between(1, _LONGEST_WALK - 1)):
            if onward := [b for a, b in arcs if a == walk[-1]]:
                walk.append(self.dice.pick(onward))
        return walk


def _is_sendable(edge: dict[str, Any]) -> bool:
    return RECORD not in edge and STRANGE not in edge

"""What a sort can be at all: a number, a list, one of the student's classes, and so on.

Each use votes for the shapes that would allow it, so that a slip is outvoted.
"""

from __future__ import annotations

import ast
from collections import deque
from functools import cache

from grader.languages.python.mending.program import Program
from grader.languages.python.mending.scopes import Scope
from grader.languages.python.mending.sorts import COLLECTION, FLAG, MAPPING, NUMBER, TEXT, Sorts

_BUILT_IN = {"list": dir(list) + dir(deque), "set": dir(set), MAPPING: dir(dict)}
_OF_COLLECTIONS = ("__iter__", "__getitem__")
_STEPS, _FADING, _CONTENDER = 2, 0.5, 0.75


class Shapes:
    def __init__(self, program: Program, sorts: Sorts) -> None:
        self._links = sorts.links
        self._members = {shape: set(names) for shape, names in _BUILT_IN.items()}
        self._heirs: dict[str, list[str]] = {}
        for name, owner in program.classes.items():
            lineage = program.lineage(owner)
            self._members[name] = {member for base in lineage for member in _own(program, base)}
            for base in owner.node.bases:
                self._members[name] |= self._members.get(ast.unparse(base), set())
            for ancestor in lineage:
                self._heirs.setdefault(f"{ancestor.own_name}()", []).append(name)
        self.of, self._votes, self._given = (
            cache(self._of),
            cache(self._count),
            cache(self._allowed),
        )

    def clash(self, one: str, other: str) -> bool:
        shapes, others = self.of(one), self.of(other)
        return bool(shapes and others and shapes.isdisjoint(others))

    def _of(self, sort: str) -> frozenset[str]:
        """Empty if nothing is known."""
        votes = self._votes(sort, _STEPS)
        least = _CONTENDER * max(votes.values(), default=0)
        return frozenset(shape for shape, count in votes.items() if count >= least)

    def _allowed(self, sort: str) -> list[str] | None:
        """For the sorts that say it themselves."""
        if sort in (NUMBER, FLAG, TEXT, MAPPING):
            return [sort]
        if sort == COLLECTION or sort.startswith("has "):
            names = _OF_COLLECTIONS if sort == COLLECTION else (sort.removeprefix("has "),)
            return [shape for shape, own in self._members.items() if not own.isdisjoint(names)]
        return self._heirs.get(sort)

    def _count(self, sort: str, steps: int) -> dict[str, float]:
        if (given := self._given(sort)) is not None:
            return dict.fromkeys(given, 1 / _FADING)
        votes: dict[str, float] = {}
        for other in self._links.get(sort, ()):
            if steps or self._given(other):
                theirs = self._votes(other, max(steps - 1, 0))
                most = max([1.0, *theirs.values()]) if self._given(other) is None else 1
                for shape, count in theirs.items():
                    votes[shape] = votes.get(shape, 0) + _FADING * count / most
        return votes


def _own(program: Program, owner: Scope) -> list[str]:
    """What the class defines, names in its slots, or sets on `self`."""
    names = [
        *owner.variables,
        *(w for at in owner.body if "__slots__" in at.words for w in at.words),
    ]
    for function in program.functions:
        for at in function.statements if function.owner is owner else ():
            names += [
                node.attr
                for node in at.parents
                if type(node) is ast.Attribute and at.of(node.value) == function.receiver
            ]
    return names

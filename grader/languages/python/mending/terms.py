"""The variables, fields and items that a function could use, and filling holes with them."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple

from grader.languages.python.mending.likeness import CLASHING
from grader.languages.python.mending.scopes import Scope, Statement
from grader.languages.python.mending.sorts import COLLECTION, MAPPING
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.text import variables_in

Option = tuple[float, str]  # A cost and a text.
PATHS = (ast.Name, ast.Attribute, ast.Subscript)
_FITS = 2.4
_MOST_PLACES = 150


class Term(NamedTuple):
    cost: float
    text: str
    sort: str


def filled(form: str, holes: Sequence[Sequence[Option]], most: int) -> list[Option]:
    """The cheapest ways to fill `{0}`, `{1}` and so on. Two holes seldom get the same text."""
    ways: list[tuple[float, tuple[str, ...]]] = [(0, ())]
    for options in holes:
        ways = [
            (cost + more + (2.5 if text in texts else 0), (*texts, text))
            for rank, (cost, texts) in enumerate(ways, 1)
            for more, text in options[: 2 * most // rank + 1]
        ]
        ways = sorted(ways)[:most]
    return [(cost, form.format(*texts)) for cost, texts in ways]


def is_path(at: Statement, node: Any) -> bool:
    return isinstance(node, PATHS) and getattr(at.parents[node], "func", None) is not node


class Terms:
    """Of one scope. `places` are all that can be assigned to, the likeliest first."""

    def __init__(self, study: Study, scope: Scope) -> None:
        self._study, self.scope = study, scope
        self._distance = study.likeness.distance
        unused, idle = study.oddities.unused(scope), study.oddities.idle(scope)
        self.variables = [
            Term(
                -1.5 if name in unused else -0.8 if name in idle else 0,
                name,
                study.sorts.variable(scope, name),
            )
            for name in scope.variables
            if (name != "_" and name not in study.program.named) or name in scope.parameters
        ]
        self.fitting = cache(self._fitting)
        self.like = cache(lambda sort: self.ranked(self.places, sort))

    def ranked(self, terms: list[Term], sort: str) -> list[Option]:
        misfits = self._study.likeness.row(sort)
        return sorted([(cost + misfits[own], text) for cost, text, own in terms])[:80]

    def _fitting(self, at: Statement, node: Any) -> list[Option]:
        """What could stand here for a name or path of another function's statement."""
        old, scope = at.of(node), self.scope
        if old == at.scope.receiver and at.scope.owner is scope.owner and scope.receiver:
            return [(0, scope.receiver)]
        pool = self.targets if isinstance(node.ctx, ast.Store) else self.places[:50]
        misfits = self._study.likeness.misfits(at, node)
        costs = [(c + misfits[sort] - (0.5 if text == old else 0), text) for c, text, sort in pool]
        return sorted(costs)[:12]

    def not_a_collection(self, sort: str) -> float:
        shapes = self._study.likeness.shapes
        return CLASHING if shapes.clash(COLLECTION, sort) else 0 if shapes.of(sort) else 2

    @cached_property
    def targets(self) -> list[Term]:
        """The variables that a missing statement may bind."""
        study, scope = self._study, self.scope
        costs = dict.fromkeys(scope.variables, 1.0) | dict.fromkeys(scope.parameters, 3.0)
        costs |= dict.fromkeys(study.oddities.idle(scope), -2)
        costs |= dict.fromkeys(study.oddities.unbound(scope), -3)
        costs.pop(scope.receiver, None)
        return [Term(cost, name, study.sorts.variable(scope, name)) for name, cost in costs.items()]

    @cached_property
    def simple(self) -> list[Term]:
        """The variables, and the paths that the function already has, with their twins."""
        found = list(self.variables)
        for at, node in self.written_here():
            text = at.of(node)
            is_own = re.split(r"\W", text)[0] in self.scope.variables
            if is_own and is_path(at, node) and not isinstance(node, ast.Name):
                found.append(Term(0.8, text, self._study.sorts.of(self.scope, node)))
                owner, dot, field = text.rpartition(".")
                for cost, twin in self._study.habits.twins(field) if dot else ():
                    found.append(Term(1.3 + cost, f"{owner}.{twin}", f".{twin}"))
        return cheapest(found)

    @cached_property
    def places(self) -> list[Term]:
        fields = self._fields_of(self.simple)
        near = cheapest([*self.simple, *fields])[:_MOST_PLACES]
        items = cheapest(self._items_of(near, near))[:40]
        deeper = [*self._items_of(items, near), *self._fields_of([*fields[:12], *items[:6]])]
        return cheapest([*near, *items, *deeper])[:_MOST_PLACES]

    def written_here(self) -> Iterator[tuple[Statement, Any]]:
        """Its expressions, but for names, constants and the insides of comprehensions."""
        for at in self.scope.statements:
            for node in at.parents:
                if not isinstance(node, ast.expr) or isinstance(node, (ast.Name, ast.Constant)):
                    continue
                if not any(name in at.private_names for name in variables_in(at.of(node))):
                    yield at, node

    def _fields_of(self, owners: list[Term]) -> list[Term]:
        fields = [*self._study.oddities.fields, *self._study.suspicion.fields]
        found = [
            Term(cost + 0.7 + misfit, f"{text}.{field}", f".{field}")
            for cost, text, sort in owners
            for field in fields
            if (misfit := self._distance(sort, f"has {field}")) < _FITS
        ]
        return cheapest(found)

    def _items_of(self, collections: list[Term], keys: list[Term]) -> list[Term]:
        links = self._study.sorts.links
        return [
            Term(cost + more + 0.7, f"{text}[{key}]", f"{sort}[]")
            for cost, text, sort in collections
            if f"{sort}[key]" in links or MAPPING in links.get(sort, ())
            for more, key in self.ranked(keys, f"{sort}[key]")[:5]
            if key != text
        ]


def cheapest(terms: list[Term]) -> list[Term]:
    found: dict[str, Term] = {}
    for term in sorted(terms):
        found.setdefault(term.text, term)
    return list(found.values())

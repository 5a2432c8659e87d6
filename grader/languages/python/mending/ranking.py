"""Which kinds of edit are tried where, and how soon."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from functools import cache, partial
from typing import Any

from grader.languages.python.mending.declarations import declarations, reordered
from grader.languages.python.mending.edit import Draft
from grader.languages.python.mending.guards import conditions, guarded
from grader.languages.python.mending.layout import layouts
from grader.languages.python.mending.missing import Missing
from grader.languages.python.mending.names import renamed
from grader.languages.python.mending.operators import rewrites
from grader.languages.python.mending.placing import Placing
from grader.languages.python.mending.program import Scope, Statement
from grader.languages.python.mending.queue import NEVER, Idea, family
from grader.languages.python.mending.rewording import reworded
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option, Terms
from grader.languages.python.mending.values import Values


class Ranking:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._values = cache(lambda scope: Values(study, Terms(study, scope)))
        self._tests = cache(lambda scope: conditions(study, self._values(scope)))

    def ideas(self) -> Iterator[Idea]:
        study, suspicion = self._study, self._study.suspicion
        for at in study.program.statements:
            if at.number and at.text and suspicion.coverage(at) < NEVER:
                early = 3 if study.oddities.is_odd(at) else 0.5
                cost = suspicion.cost(at)
                yield family(cost - early, partial(self._small, at, early), 0.6)
                if at.scope.is_function and not isinstance(at.node, ast.FunctionDef):
                    cost += 4 if suspicion.unbound else 0
                    yield family(cost + 2, partial(self._reworded, at))
                    yield family(cost + 3, partial(self._guarded, at))
        for scope in study.program.functions:
            if (cost := suspicion.function_cost(scope)) < NEVER:
                yield cost - 1, partial(self._missing, scope, cost - 1)
        yield family(0, partial(declarations, study))

    def _missing(self, scope: Scope, spent: float) -> Iterator[Idea]:
        placing = Placing(self._study, scope)
        missing = Missing(self._study, self._values(scope), placing, partial(self._tests, scope))
        return ((placing.cost + cost - spent, idea) for cost, idea in missing.ideas())

    def _small(self, at: Statement, start: float) -> Iterator[Idea]:
        study = self._study
        if isinstance(at.tree, ast.FunctionDef):
            yield from self._rewritten(at, at.tree, reordered(at), start)
            for node in at.tree.args.defaults:
                yield from self._rewritten(at, node, rewrites(at, node), start)
        elif not isinstance(at.tree, (ast.Import, ast.ImportFrom)):
            for node in at.parents:
                options = (*rewrites(at, node), *renamed(study, at, node))
                yield from self._rewritten(at, node, options, start)
            if at.scope.outer:
                yield from ((start + cost, draft) for cost, draft in layouts(at))

    def _reworded(self, at: Statement) -> Iterator[Idea]:
        for node in at.parents:
            options = reworded(self._study, self._values(at.scope), at, node)
            yield from self._rewritten(at, node, options, -2)

    def _guarded(self, at: Statement) -> Iterator[Idea]:
        return self._rewritten(at, at.tree, guarded(self._study, at, self._tests(at.scope)), -3)

    def _rewritten(
        self, at: Statement, node: Any, options: Iterable[Option], start: float
    ) -> Iterator[Idea]:
        """An edit should not repeat a line, nor leave the name that the error calls unbound."""
        present = [other.text for other in at.block]
        if present.count(at.text) > 1:
            start -= 2
        line, unbound = at.line_of(node), self._study.suspicion.unbound
        for cost, text in options:
            if text in present:
                cost += NEVER if text == at.text else 2
            if unbound and text.count(unbound) == at.text.count(unbound):
                cost += 4
            yield start + cost, Draft(at, line, text)

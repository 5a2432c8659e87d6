"""Which kinds of edit are tried where, and how soon."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

from grader.languages.python.mending.borrowing import swapped
from grader.languages.python.mending.declarations import declarations, reordered
from grader.languages.python.mending.edit import Draft, Edit
from grader.languages.python.mending.guards import branched, conditions, guarded
from grader.languages.python.mending.layout import layouts, outdented
from grader.languages.python.mending.missing import Missing
from grader.languages.python.mending.names import renamed
from grader.languages.python.mending.placing import Placing
from grader.languages.python.mending.queue import NEVER, Idea, cheapest_first, family
from grader.languages.python.mending.rewording import reworded
from grader.languages.python.mending.rewrites import rewrites, rewrites_of_both
from grader.languages.python.mending.scopes import Scope, Statement
from grader.languages.python.mending.sorts import called
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option, Terms
from grader.languages.python.mending.text import WORD, variables_in, written
from grader.languages.python.mending.values import Values


class Ranking:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._values = cache(lambda scope: Values(study, Terms(study, scope)))
        self._tests = cache(lambda scope: conditions(study, self._values(scope)))
        self._given: set[object] = set()

    def edits(self) -> Iterator[Edit]:
        return self._distinct(self._ideas())

    def like(self, near: Edit) -> Iterator[Edit]:
        """Its added statement in other functions, or other edits of the statement it changes."""
        file, ((number, _, _), *more) = near.patch
        statements = self._study.program.statements
        at = next(s for s in statements if (s.scope.file, s.number) == (file, number))
        if near.missing:
            return self._distinct(self._elsewhere(near.new, at.scope))
        ideas = [family(0, partial(self._small, at))]
        if at.scope.is_function and not at.is_definition:
            ideas.append(family(0, partial(self._reworded, at)))
            ideas.append(family(1, partial(self._guarded, at)))
            if near.new and not (at.blocks or more):
                ideas.append(family(1, partial(self._branched, at, near.new)))
        return self._distinct(ideas)

    def rivals(self, added: Edit) -> Iterator[Edit]:
        own = [(cost, at) for cost, at in self._suspects() if at.scope.name == added.function]
        yield from self._distinct(self._in_callers(added))
        yield from self._distinct((cost, partial(self._small, at)) for cost, at in own)

    def _in_callers(self, added: Edit) -> Iterator[Idea]:
        """A helper that is one `return` is a less likely home for a change than its caller."""
        program = self._study.program
        helper = next(f for f in program.functions if f.name == added.function)
        only_returns = all(isinstance(at.node, ast.Return) for at in helper.statements)
        is_change = any(name not in helper.variables for name in written(added.new))
        if not (only_returns and is_change) or helper.own_name in self._study.clues.operations:
            return
        parameters = helper.signature().parameters
        for at in program.statements:
            for node in at.parents:
                if isinstance(node, ast.Call) and called(node) == helper.own_name:
                    given = dict(zip(parameters, map(at.of, node.args), strict=False))
                    yield from Placing(self._study, at.scope).drafts(swapped(added.new, given))

    def refinements(self, made: Edit) -> Iterator[Edit]:
        """Of an edit that is in force in the study."""
        file, ((number, action, text), *more) = made.patch
        same = [s for s in self._study.program.statements if s.scope.name == made.function]
        if made.missing:
            words = {word for at in same for word in at.words}
            callees = [f for f in self._study.program.functions if f.own_name in words]
            # It may belong in a helper, where it would serve the other callers too.
            placings = (Placing(self._study, f) for f in callees if f.name != made.function)
            yield from self._distinct(d for p in placings for d in p.drafts(made.new))
        for at in [s for s in same if s.text == text and not more][:1]:
            larger = family(1, partial(self._reworded, at))
            for edit in self._distinct([(0, partial(self._small, at)), larger]):
                if edit.patch[1][0][2] == edit.new and len(edit.patch[1]) == 1 and edit.new:
                    yield replace(made, new=edit.new, patch=(file, ((number, action, edit.new),)))

    def _distinct(self, ideas: Iterable[Idea]) -> Iterator[Edit]:
        for draft in cheapest_first(ideas):
            edit = draft.edit()
            is_new = edit.patch not in self._given
            if is_new and not self._study.oddities.outlasts_its_trial(edit.new):
                self._given.add(edit.patch)
                yield edit

    def _ideas(self) -> Iterator[Idea]:
        """The three kinds tire, so that they take turns whatever the clues say."""
        yield family(0, self._small_edits, 1.25, start=-0.5)
        yield family(0.5, self._missing_statements, 0.7)
        yield family(1, self._larger_edits, 1.5, start=-0.5)

    def _suspects(self) -> Iterator[tuple[float, Statement]]:
        for at in self._study.program.statements:
            if at.number and at.text and not at.is_hollow:
                yield self._study.suspicion.cost(at), at

    def _small_edits(self) -> Iterator[Idea]:
        study = self._study
        for cost, at in self._suspects():
            if cost < NEVER:
                early = 3 if study.oddities.is_odd(at) else 0.5
                yield family(cost - early, partial(self._small, at), 0.5, start=early)
            elif at.previous and at.scope.is_function and study.suspicion.coverage(at) == NEVER:
                # It may never have run just because it stands in the wrong place.
                yield study.suspicion.cost(at.previous), partial(layouts, at)
                if at.parent:
                    yield study.suspicion.cost(at.parent), partial(outdented, at)
        yield family(0, partial(declarations, study))

    def _larger_edits(self) -> Iterator[Idea]:
        for cost, at in self._suspects():
            if at.scope.is_function and not at.is_definition:
                cost += 4 if self._study.suspicion.unbound else 0
                early = 3 if at.text in ("if True:", "if False:", "return None") else 0
                yield family(cost + 2 - early, partial(self._reworded, at))
                yield family(
                    cost + 3 + self._study.suspicion.guard_cost - early, partial(self._guarded, at)
                )

    def _missing_statements(self) -> Iterator[Idea]:
        for scope in self._study.program.functions:
            cost = self._study.suspicion.function_cost(scope) - 1
            yield family(cost, partial(self._missing, scope, cost), 0.6)

    def _missing(self, scope: Scope, spent: float) -> Iterator[Idea]:
        placing = Placing(self._study, scope)
        missing = Missing(self._study, self._values(scope), placing, partial(self._tests, scope))
        return ((placing.cost + cost - spent, idea) for cost, idea in missing.ideas())

    def _elsewhere(self, text: str, home: Scope) -> Iterator[Idea]:
        needed = home.variables.keys() & variables_in(text)
        for scope in self._study.program.functions:
            if needed <= scope.variables.keys():
                placing = Placing(self._study, scope)
                yield placing.cost, partial(placing.drafts, text)

    def _small(self, at: Statement) -> Iterator[Idea]:
        if isinstance(at.tree, ast.FunctionDef):
            yield from self._rewritten(at, at.tree, reordered(at), 0)
            for node in at.tree.args.defaults:
                yield from self._rewritten(at, node, rewrites(at, node), 0)
        elif not isinstance(at.tree, (ast.Import, ast.ImportFrom)):
            for node in at.parents:
                options = (*rewrites(at, node), *renamed(self._study, at, node))
                yield from self._rewritten(at, node, options, 0)
            if at.scope.outer:
                yield from layouts(at)
                yield 2, partial(rewrites_of_both, at)

    def _reworded(self, at: Statement) -> Iterator[Idea]:
        for node in at.parents:
            options = reworded(self._study, self._values(at.scope), at, node)
            yield from self._rewritten(at, node, options, -2)

    def _guarded(self, at: Statement) -> Iterator[Idea]:
        return self._rewritten(at, at.tree, guarded(self._study, at, self._tests(at.scope)), -3)

    def _branched(self, at: Statement, other: str) -> Iterator[Idea]:
        return self._rewritten(at, at.tree, branched(at, other, self._tests(at.scope)), 0)

    def _rewritten(
        self, at: Statement, node: Any, options: Iterable[Option], start: float
    ) -> Iterator[Idea]:
        """An edit should not repeat a line, nor leave the name that the error calls unbound."""
        present = [other.text for other in at.block]
        if present.count(at.text) > 1:
            start -= 2
        line, unbound = at.line_of(node), self._study.suspicion.unbound
        for cost, text in options:
            target, _, value = text.partition(" = ")
            if target == value:
                continue
            if text in present:
                cost += NEVER if text == at.text else 2
            if unbound and WORD.findall(text).count(unbound) == at.words.count(unbound):
                cost += 4
            yield start + cost, Draft(at, line, text)

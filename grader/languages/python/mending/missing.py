"""Making up the statement that a function lacks."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from grader.languages.python.mending import inventing
from grader.languages.python.mending.borrowing import (
    Form,
    forms,
    kinship,
    mirrors,
    one_line,
    variants,
)
from grader.languages.python.mending.oddities import can_end
from grader.languages.python.mending.placing import USUAL, Placing
from grader.languages.python.mending.queue import Idea, family
from grader.languages.python.mending.scopes import JUMPS, Statement
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option
from grader.languages.python.mending.text import skeleton, topic, variables_in, written
from grader.languages.python.mending.values import Values

_HOLE = re.compile(r"\{\d+\}")
Options = Callable[[], Iterable[Option]]


class Missing:
    """`tests` gives the conditions that the function could have."""

    def __init__(self, study: Study, values: Values, placing: Placing, tests: Options) -> None:
        self._study, self._values, self._scope = study, values, values.scope
        self._placing, self._tests = placing, tests

    def ideas(self) -> Iterator[Idea]:
        study, scope, values = self._study, self._scope, self._values
        unbound = list(study.oddities.unbound(scope))
        if study.suspicion.unbound in unbound:
            yield self._family(-1, partial(inventing.bindings, study, values, unbound))
            return
        if study.suspicion.unbound and study.suspicion.unbound not in scope.variables:
            return
        if scope.is_constructor:
            yield from self._fields()
        start = 3 if scope.is_constructor else 0
        yield family(start - 1, self._mirrors)
        yield family(start - 0.5, self._borrowed, 0.6)
        yield family(start, self._changes, 0.3)
        yield family(start, self._calls, 0.6)
        guard = start + study.suspicion.guard_cost
        yield self._family(guard + 1, self._borrowed_branches)
        yield self._family(guard + 2, partial(inventing.jumps, study))
        yield self._family(guard + 2.5, lambda: inventing.guards(study, scope, self._tests()), 0.6)
        is_helper = scope.own_name not in study.clues.operations
        is_procedure = is_helper and study.oddities.is_procedure(scope.own_name)
        if not (scope.is_constructor or is_procedure):
            yield from self._returns()

    def _family(self, cost: float, options: Options, tiring: float = 0.8) -> Idea:
        drafts = self._placing.drafts
        return family(
            cost, lambda: [(c + USUAL, partial(drafts, text)) for c, text in options()], tiring
        )

    def _relevance(self, text: str) -> float:
        relevance = self._study.suspicion.relevance
        names = written(text) or self._study.oddities.effects(
            text.partition("(")[0].rpartition(".")[2]
        )
        return min((relevance(self._scope, name) for name in names), default=0.5)

    def _fields(self) -> Iterator[Idea]:
        study, scope, suspicion = self._study, self._scope, self._study.suspicion
        # A field that the error calls absent may be set in only one branch.
        setting = scope.body if suspicion.named else scope.statements
        present = {name for at in setting for name in written(at.text)}
        unset, own = study.oddities.unset(scope), study.sorts.variable(scope, scope.receiver)
        costs = {
            name: suspicion.relevance(scope, name)
            + study.likeness.distance(own, f"has {name}") / 2
            + (-1 if name in unset else 2)
            for name in (*suspicion.named, *suspicion.fields, *unset)
            if name not in present
        }
        for name, cost in costs.items():
            yield self._family(cost, partial(inventing.field, study, self._values, name))
        together = sorted((name for name in unset if name in costs), key=costs.__getitem__)[:4]
        if len(together) > 1:
            options = partial(inventing.fields, study, self._values, together)
            yield self._family(costs[together[0]] + 1, options)
        yield self._family(-1, partial(inventing.base_constructors, study, scope))

    def _mirrors(self) -> Iterator[Idea]:
        for at in self._scope.statements:
            if text := one_line(at):
                cost = 2 if at in self._study.habits.paired else 0.5
                yield self._family(
                    cost + (2 if at.blocks else 0), partial(self._mirror, at, text), 0.4
                )

    def _mirror(self, at: Statement, text: str) -> Iterator[Option]:
        for cost, mirror in mirrors(self._study, at, text):
            known = self._study.habits.skeletons[skeleton(mirror)]
            yield 1 + cost + self._relevance(mirror) + (0 if known else 0.7), mirror

    def _borrowed(self) -> Iterator[Idea]:
        study, scope = self._study, self._scope
        best: dict[str, tuple[float, Form]] = {}
        variable = next(iter(scope.variables), "_")
        for donor in study.program.functions:
            start = kinship(donor, scope) + (
                2 if donor.is_constructor != scope.is_constructor else 0
            )
            for at in donor.statements:
                if at.blocks or not at.text or isinstance(at.node, (ast.Pass, ast.Return)):
                    continue
                near = sum(topic(s.text) in scope.topics for s in (at.previous, at.following) if s)
                for form in forms(at):
                    for more, text in variants(study, form.text):
                        cost = (
                            start + more - 0.4 * near + self._relevance(_HOLE.sub(variable, text))
                        )
                        if text not in best or cost < best[text][0]:
                            best[text] = cost, form
        for text, (cost, form) in best.items():
            fillings = partial(form.fillings, self._values.terms, text, 24)
            yield self._family(cost + 0.5, fillings, 0.4)

    def _borrowed_branches(self) -> Iterator[Option]:
        """An `if` with a single statement, most often a guard, that another function has."""
        terms, bound = self._values.terms, self._scope.variables
        for at in self._study.program.statements:
            if isinstance(at.node, ast.If) and at.scope is not self._scope and one_line(at):
                inner, test = at.blocks[0][0], Form(at, at.tree.test)
                names = variables_in(inner.text)
                if all(name in bound or name not in at.scope.variables for name in names):
                    start = kinship(at.scope, self._scope) + (
                        0 if isinstance(inner.node, JUMPS) else 1
                    )
                    for cost, text in test.fillings(terms, test.text, 4):
                        yield start + cost, f"if {text}: {inner.text}"

    def _changes(self) -> Iterator[Idea]:
        terms, idle = self._values.terms, self._study.oddities.idle(self._scope)
        places = [term for term in terms.places if term.text not in self._scope.variables]
        for term in (*terms.targets, *places):
            cost = max(term.cost, -2) + self._relevance(f"{term.text} = 0")
            cost += 0.7 * max(term.text.count(".") - 1, 0)
            if term.text.partition("[")[0] in idle and "[" in term.text:
                cost -= 2
            yield self._family(
                cost, partial(inventing.changes, self._study, self._values, term), 0.4
            )

    def _calls(self) -> Iterator[Idea]:
        for cost, name in self._values.callees():
            effects = self._study.oddities.effects(name)
            if name not in self._study.program.classes:
                relevance = [self._study.suspicion.relevance(self._scope, n) for n in effects]
                gives = self._study.oddities.gives(name)
                cost += min(relevance, default=4 if gives else 1)
                yield self._family(cost + 0.5, partial(self._calls_of, name), 0.4)

    def _calls_of(self, name: str) -> Iterator[Option]:
        return ((cost, text) for cost, text, _ in self._values.calls_of(name, 24, 0))

    def _returns(self) -> Iterator[Idea]:
        study, scope = self._study, self._scope
        yields = any("yield" in at.words for at in scope.statements)
        gives = any(at.text.startswith("return ") for at in scope.statements)
        no_result = study.clues.wrong_result or "NoneType" in study.clues.error
        is_used = study.oddities.is_result_used(scope.own_name)
        cost = 2.0 if gives else 3.0
        if can_end(scope.body) and not yields:
            cost -= (1.5 if gives else 4 if is_used else 2) + (2.5 if no_result else 0)
        if not yields:
            yield self._family(cost, partial(inventing.results, study, self._values, "return"), 0.7)
        if is_used and not gives:
            yield self._family(
                cost + 1, lambda: [(c, f"return {test}") for c, test in self._tests()]
            )
        if yields or (not gives and (no_result or is_used)):
            cost = 1 if yields else cost + 2
            yield self._family(cost, partial(inventing.results, study, self._values, "yield"))

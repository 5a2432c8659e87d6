"""Conditions that may have been lost: around a statement, in a test, or in a comprehension."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import pairwise

from grader.languages.python.mending.borrowing import Form, kinship, mirrors
from grader.languages.python.mending.operators import is_test, operand, put_loose
from grader.languages.python.mending.scopes import Statement
from grader.languages.python.mending.sorts import COLLECTION, FLAG, NUMBER
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option, Terms
from grader.languages.python.mending.text import WORD, skeleton, variables_in
from grader.languages.python.mending.values import Values

_NEGATIONS = [
    (" is not ", " is "),
    (" not in ", " in "),
    (" != ", " == "),
    (" >= ", " < "),
    (" <= ", " > "),
]


def negated(test: str) -> str:
    if " and " in test or " or " in test:
        return f"not ({test})"
    if test.startswith("not "):
        return test.removeprefix("not ")
    for pair in _NEGATIONS:
        for old, new in (pair, pair[::-1]):
            if old in test:
                return test.replace(old, new, 1)
    return f"not {test}"


def conditions(study: Study, values: Values) -> list[Option]:
    """Tests that the function could make, each both ways round, the likeliest first."""
    found: dict[str, float] = {}
    for cost, test in sorted([*_borrowed(study, values.terms), *_invented(study, values)]):
        found.setdefault(test, cost)
        found.setdefault(negated(test), cost)
    return [(cost, test) for test, cost in found.items()][:160]


def _borrowed(study: Study, terms: Terms) -> Iterator[Option]:
    seen = set()
    for at in study.program.statements:
        for node in at.parents:
            if (
                isinstance(node, ast.expr)
                and is_test(at, node)
                and skeleton(at.of(node)) not in seen
            ):
                seen.add(skeleton(at.of(node)))
                form, start = Form(at, node), 0.3 + kinship(at.scope, terms.scope) / 2
                yield from ((start + c, t) for c, t in form.fillings(terms, form.text, 6))


def _invented(study: Study, values: Values) -> Iterator[Option]:
    terms = values.terms
    scope, distance = terms.scope, study.likeness.distance
    simple = [term for term in terms.simple if term.text != scope.receiver][:14]
    error = study.suspicion.error_at
    if study.clues.repeats_an_argument:
        yield from ((-1, f"{a} == {b}") for a, b in pairwise(scope.signature().parameters))
    for index, (cost, text, sort) in enumerate(simple):
        is_none = error and "NoneType" in study.clues.error and text in error.text
        yield cost + (-1 if is_none else 1 if text in scope.parameters else 0.5), f"{text} is None"
        yield cost + min(3, 0.5 + terms.not_a_collection(sort)), text
        for bound in ("< 0", "<= 0"):
            yield cost + 1.5 + distance(NUMBER, sort), f"{text} {bound}"
        for more, other in terms.like(sort)[:8]:
            if "." in other and other != text:
                yield 1 + cost + more, f"{other} == {text}"
                yield 1 + cost + more + distance(NUMBER, sort), f"{text} < {other}"
        for more, other, other_sort in simple[:index]:
            yield 1.3 + cost + more + distance(sort, other_sort), f"{other} == {text}"
            yield 3 + cost + more + distance(sort, other_sort), f"{other} < {text}"
            yield 3 + cost + more + distance(sort, other_sort), f"{other} > {text}"
    for cost, text, sort in terms.places[:60]:
        ends = [f"{sort}{end}" for end in ("[key]", "[]") if f"{sort}{end}" in study.sorts.links]
        for more, item in (option for end in ends for option in terms.like(end)[:3]):
            yield 0.5 + cost + more + distance(sort, COLLECTION) / 2, f"{item} in {text}"
            if text.endswith("]") and text.count("[") == 1:
                yield 2 + cost + more, f"{item} in {text[:-1].replace('[', '.get(')}, ())"
    yield from ((1 + cost, text) for cost, text in values.like(FLAG)[:8] if "." in text)
    for cost, name in values.callees():
        if (
            study.oddities.gives(name)
            and not study.oddities.effects(name)
            and name != scope.own_name
        ):
            calls = values.calls_of(name, 2, min(cost, 1))
            yield from ((more + (2 if text.endswith("()") else 0), text) for more, text, _ in calls)


def _usable(at: Statement, tests: list[Option]) -> list[Option]:
    bound = [name for name, first in at.scope.variables.items() if first < at.order]
    return [
        (cost - (0.5 if any(n in at.words for n in variables_in(test)) else 0), test)
        for cost, test in tests
        if all(n in bound or n not in at.scope.variables for n in variables_in(test))
    ]


def branched(at: Statement, other: str, tests: list[Option]) -> Iterator[Option]:
    """A case was forgotten, in which the other statement is the right one."""
    for cost, test in _usable(at, tests)[:80]:
        shared = set(WORD.findall(test)) & set(WORD.findall(other)) - {at.scope.receiver}
        yield cost - 0.5 * len(shared), f"if {test}: {other}\nelse: {at.text}"


def guarded(study: Study, at: Statement, tests: list[Option]) -> Iterator[Option]:
    """The statement, with one more condition in it."""
    usable = _usable(at, tests)
    for node, parent in at.parents.items():
        if isinstance(node, ast.comprehension):
            for cost, test in _about(study, at, at.of(node.target)):
                last = (node.iter, *node.ifs)[-1]
                yield 2 + cost, at.put((last, f"{at.of(last)} if {test}"))
        elif isinstance(node, ast.expr) and not isinstance(parent, ast.BoolOp):
            is_answer = isinstance(node, (ast.Compare, ast.BoolOp)) and isinstance(
                parent, ast.Return
            )
            if not is_answer and not is_test(at, node):
                continue
            old = (
                at.of(node) if isinstance(node, (ast.Compare, ast.Constant)) else operand(at, node)
            )
            others = [*sorted(mirrors(study, at, old))[:8], *usable[:50]]
            for name in at.private_names[:2]:
                others += _about(study, at, name)
            for cost, test in others:
                if test in old or negated(test) in old:
                    continue
                if old in ("True", "False"):
                    yield cost, at.put((node, test))
                    continue
                yield 2.5 + cost, put_loose(at, node, f"{test} and {old}")
                yield 3 + cost, put_loose(at, node, f"{test} or {old}")
                yield 3.5 + cost, put_loose(at, node, f"{old} and {test}")
    if not at.blocks and not at.binds:
        yield from ((3.5 + cost, f"if {test}: {at.text}") for cost, test in usable[:40])


def _about(study: Study, at: Statement, name: str) -> list[Option]:
    """Tests of a comprehension's variable."""
    if not name.isidentifier():
        return []
    distance, sort = study.likeness.distance, study.sorts.variable(at.scope, name)
    tests = [(0.5, f"{name} is None")]
    for field in study.oddities.fields:
        misfit = distance(sort, f"has {field}") + distance(f".{field}", FLAG)
        tests.append((misfit, f"{name}.{field}"))
    for other in at.scope.variables:
        other_sort = study.sorts.variable(at.scope, other)
        tests.append((1 + distance(sort, other_sort), f"{name} == {other}"))
        tests.append((1 + distance(COLLECTION, other_sort), f"{name} in {other}"))
    return [(cost, form) for cost, test in sorted(tests)[:10] for form in (test, negated(test))]

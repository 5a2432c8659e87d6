"""Rewriting one expression with another of the student's names."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from grader.languages.python.mending.scopes import Statement
from grader.languages.python.mending.sorts import called
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option
from grader.languages.python.mending.text import spelling_distance

# Python's own names that are taken for each other.
_CONFUSED = [
    family.split()
    for family in (
        "min max",
        "any all",
        "list set tuple sorted reversed",
        "len sum",
        "append add extend remove discard appendleft update pop",
        "pop popleft get",
        "keys values items",
        "heappush heappop",
        "union intersection difference",
        "index count",
        "sort reverse",
    )
]


def renamed(study: Study, at: Statement, node: Any) -> Iterator[Option]:
    """One name for another."""
    is_called = getattr(at.parents[node], "func", None) is node
    if isinstance(node, ast.Name):
        options = _functions(study, at, node) if is_called else _variables(study, at, node)
        yield from ((cost, at.put((node, name))) for cost, name in options)
    elif isinstance(node, ast.Attribute):
        options = _functions(study, at, node) if is_called else _fields(study, at, node)
        owner = at.of(node).removesuffix(node.attr)
        yield from ((cost, at.put((node, owner + name))) for cost, name in options)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        for text in _strings(study):
            if node.value.isidentifier():
                yield 4 * spelling_distance(node.value, text), at.put((node, repr(text)))
    elif isinstance(node, ast.stmt) and node is at.tree:
        yield from _throughout(study, at)


def _strings(study: Study) -> list[str]:
    nodes = [node for at in study.program.statements for node in at.parents]
    texts = [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]
    return [text for text in dict.fromkeys((*study.suspicion.named, *texts)) if text.isidentifier()]


def _nearness(study: Study, old: str, new: str, is_odd: bool) -> float:
    """A name that is found nowhere else is probably misspelt. Otherwise a twin is likeliest."""
    distance = spelling_distance(old, new)
    if is_odd:
        return 7 * distance - 6
    return -0.8 if study.habits.are_twins(old, new) else min(0, 2 * distance - 1.2)


def _variables(study: Study, at: Statement, node: ast.Name) -> Iterator[Option]:
    scope, oddities = at.scope, study.oddities
    if scope.is_class and isinstance(node.ctx, ast.Store):
        for name in (*study.suspicion.fields, *study.suspicion.named, *oddities.unset(scope)):
            yield 1 + _nearness(study, node.id, name, not oddities.read[node.id]), name
        return
    unbound, unused = oddities.unbound(scope), oddities.unused(scope)
    stored = isinstance(node.ctx, ast.Store)
    is_odd = node.id in (unused if stored else unbound)
    bound = scope.variables.items() if scope.is_function else ()
    names = [name for name, first in bound if first < at.order or stored]
    names = [name for name in names if not stored or name != scope.receiver]
    names += [*at.private_names, *(unbound if stored else ())]
    is_odd = is_odd or (stored and node.id in at.private_names and bool(unbound))
    for name in dict.fromkeys(names):
        cost = 0.7 + 0.5 * study.likeness.misfit(at, node, study.sorts.variable(scope, name))
        cost += min(_nearness(study, node.id, name, False), _nearness(study, node.id, name, is_odd))
        if name in (unbound if stored else unused):
            cost -= 2.5
        yield cost + (1.5 if stored or node.id == scope.receiver else 0), name
    if node.id in ("list", "set", "dict"):
        yield from ((1.5, name) for name in ("list", "set", "dict"))
    elif node.id not in scope.variables and node.id not in at.private_names:
        for name in oddities.globals:
            yield 3 + _nearness(study, node.id, name, is_odd), name
    if scope.receiver:
        for field in oddities.fields:
            if spelling_distance(field, node.id) == 0:
                yield -4 if is_odd else 3, f"{scope.receiver}.{field}"


def _fields(study: Study, at: Statement, node: ast.Attribute) -> Iterator[Option]:
    oddities, suspicion = study.oddities, study.suspicion
    old, stored = node.attr, isinstance(node.ctx, ast.Store)
    is_odd = oddities.mentions[old] == 1 or (not stored and oddities.is_unknown_member(old))
    for name in dict.fromkeys((*oddities.fields, *suspicion.fields, *suspicion.named)):
        misfit = study.likeness.misfit(at, node.value, f"has {name}")
        misfit += study.likeness.misfit(at, node, f".{name}")
        cost = 1 + 0.5 * misfit + _nearness(study, old, name, False)
        if is_odd:
            cost = min(cost, 2 + _nearness(study, old, name, True))
        if name in suspicion.fields:
            cost -= 1
        if old in suspicion.named or (stored and name in suspicion.named):
            cost -= 1.5
        if stored and at.scope.is_constructor and name in oddities.unset(at.scope):
            cost -= 2
        if not stored and oddities.is_unknown_member(old) and oddities.mentions[old] > 1:
            cost += 9  # Each reader would need this edit, so the slip is where it should be set.
        yield cost, name


def _functions(study: Study, at: Statement, node: Any) -> Iterator[Option]:
    call, oddities = at.parents[node], study.oddities
    old, count = called(call), len(call.args) + len(call.keywords)
    is_method = isinstance(node, ast.Attribute)
    is_odd = oddities.is_unknown_member(old) if is_method else old in oddities.unbound(at.scope)
    is_module = is_method and at.of(node.value) in oddities.globals and old in oddities.globals
    is_own = study.program.signature(old) is not None
    for family in _CONFUSED:
        for name in family if old in family or is_odd else ():
            cost = _nearness(study, old, name, is_odd) + (3 if is_odd or is_own else 1.3)
            yield cost - (0.7 if oddities.mentions[name] else 0), name
    for name in (*study.program.named, *study.program.classes):
        signature = study.program.signature(name)
        if not signature or not signature.takes(count):
            continue
        is_member = name in oddities.methods or name in oddities.stored
        cost = 1.5 + _nearness(study, old, name, is_odd) + (0 if is_own or is_odd else 3)
        cost += 0.5 * study.likeness.misfit(at, call, f"{name}()")
        if name.startswith("_") and oddities.is_uncalled(name):
            cost -= 2
        if name.endswith("__"):
            continue
        is_global = name in oddities.globals or name in at.scope.variables
        if is_member if is_method and not is_module else is_global:
            yield cost, name
        elif is_member and is_odd and not is_method and at.scope.receiver:
            yield cost, f"{at.scope.receiver}.{name}"


def _throughout(study: Study, at: Statement) -> Iterator[Option]:
    """Two variables or fields change places, or one that comes twice is another both times."""
    places: dict[str, list[Any]] = {}
    for node in at.parents:
        if isinstance(node, ast.Name) and node.id in at.scope.variables:
            places.setdefault(node.id, []).append(node)
    for one, other in combinations(places, 2):
        misfit = study.likeness.misfit(at, places[one][0], study.sorts.variable(at.scope, other))
        swaps = [(node, other) for node in places[one]] + [(node, one) for node in places[other]]
        yield 2 + misfit, at.put(*swaps)
    for name, nodes in places.items():
        for other in at.scope.variables if len(nodes) > 1 and name != at.scope.receiver else ():
            misfit = study.likeness.misfit(at, nodes[0], study.sorts.variable(at.scope, other))
            yield 3 + misfit, at.put(*((node, other) for node in nodes))

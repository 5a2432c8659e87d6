"""Slips outside the bodies of functions: in a `def` line, a class's fields, or a lost import."""

from __future__ import annotations

import ast
import collections
import functools
import heapq
import itertools
import math
from collections.abc import Iterator

from grader.languages.python.changes import Action, Change
from grader.languages.python.mending.edit import Draft
from grader.languages.python.mending.scopes import Scope, Statement
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option

_MODULES = (collections, heapq, itertools, functools, math)
_IMPORTED = ("copy", "sys", "operator", "bisect", *(module.__name__ for module in _MODULES))
_DEFAULTS = ("None", "0", "False", "True")
_FACTORIES = ("list", "set", "dict")


def reordered(at: Statement) -> Iterator[Option]:
    """Two parameters change places, or `self` was left out."""
    if not isinstance(at.tree, ast.FunctionDef):
        return
    for one, other in itertools.pairwise(at.tree.args.args):
        if one.arg != "self":
            yield 2, at.put((one, at.of(other)), (other, at.of(one)))
    if at.scope.is_class and "self" not in at.words and not at.node.decorator_list:
        yield -3, at.text.replace("(", "(self, ", 1)


def declarations(study: Study) -> Iterator[tuple[float, Draft]]:
    suspicion = study.suspicion
    for scope in study.program.scopes:
        if scope.is_class and scope.body and (study.clues.earlier or not study.clues.wrong_result):
            yield from _fields(study, scope)
        elif scope.outer is None and scope.body and study.clues.error.startswith("NameError"):
            for name in (
                suspicion.named
                if suspicion.error_at and suspicion.error_at.scope.file == scope.file
                else ()
            ):
                for cost, text in _globals(name):
                    yield cost, _beside(scope.body[0], Action.BEFORE, text)


def _globals(name: str) -> Iterator[Option]:
    if name in _IMPORTED:
        yield -4, f"import {name}"
    for module in _MODULES:
        if hasattr(module, name):
            yield -4, f"from {module.__name__} import {name}"
    if name.isupper():
        yield from ((0, f"{name} = {value}") for value in ("8", "0", "None", "float('inf')"))


def _fields(study: Study, scope: Scope) -> Iterator[tuple[float, Draft]]:
    """A data class lacks a field."""
    fields = [at for at in scope.body if isinstance(at.node, ast.AnnAssign)]
    if not any("dataclass" in decorator for decorator in scope.decorators):
        return
    suspicion, unset = study.suspicion, study.oddities.unset(scope)
    values = [f" = {value}" for value in _DEFAULTS]
    values += [f" = field(default_factory={factory})" for factory in _FACTORIES]
    for name in dict.fromkeys(
        (*suspicion.named, *suspicion.fields, *unset, *study.oddities.fields)
    ):
        if name in scope.variables:
            continue
        start = 2 + suspicion.relevance(scope, name) + (0 if name in unset else 2)
        for value in ("", *values):
            text = f"{name}: object{value}"
            for rank, at in enumerate(reversed(fields)):
                yield start + 0.7 * rank, _beside(at, Action.AFTER, text)
            yield start + 0.7 * len(fields), _beside(scope.body[0], Action.BEFORE, text)


def _beside(at: Statement, action: Action, text: str) -> Draft:
    before = action is Action.BEFORE
    change = Change(at.number, action, text)
    return Draft(
        at, at.line if before else at.last_line, text, (change,), missing=True, before=before
    )

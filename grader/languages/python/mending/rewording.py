"""Putting another expression altogether, or a longer one, in the place of one."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from typing import Any

from grader.languages.python.mending.inventing import results
from grader.languages.python.mending.oddities import BUILT_IN_MEMBERS
from grader.languages.python.mending.operators import operand, put_loose
from grader.languages.python.mending.scopes import Statement
from grader.languages.python.mending.sorts import NUMBER, called
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option, is_path
from grader.languages.python.mending.values import Values

_HALVES = [
    (re.compile(r"(\w+) (?:>= 0|> -1)"), "and {} < {}"),
    (re.compile(r"(?:0 <=|-1 <) (\w+)"), "and {} < {}"),
    (re.compile(r"(\w+) < 0"), "or {} >= {}"),
]


def reworded(study: Study, values: Values, at: Statement, node: Any) -> Iterator[Option]:
    if isinstance(node, ast.Return):
        for cost, text in sorted(results(study, values, "return"))[:20]:
            yield 2 + cost, text
    if not isinstance(node, ast.expr) or getattr(at.parents[node], "func", None) is node:
        return
    likeness, text, parent = study.likeness, at.of(node), at.parents[node]
    sort = study.sorts.of(at.scope, node)
    slot = study.sorts.slots.get(node, [sort])[0]
    stored = not isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
    is_whole = isinstance(parent, (ast.Assign, ast.Return, ast.For)) and not stored
    if is_path(at, node) or isinstance(node, ast.Constant) or is_whole:
        options = values.terms.like(slot) if stored else values.like(slot)
        start = (
            1 if text == "None" and is_whole else 3.5 if is_path(at, node) and not is_whole else 3
        )
        for cost, other in options[: 30 if is_whole else 10]:
            yield (
                start + cost,
                (put_loose(at, node, other) if " " in other else at.put((node, other))),
            )
    if is_path(at, node) and (
        text != at.scope.receiver or not isinstance(parent, ast.Attribute) or study.suspicion.named
    ):
        for field in study.oddities.fields:
            misfit = likeness.distance(sort, f"has {field}")
            misfit += min(likeness.distance(slot, f".{field}"), 1.5)
            yield 1 + misfit, at.put((node, f"{text}.{field}"))
    if not stored and isinstance(
        node, (ast.Name, ast.Attribute, ast.Subscript, ast.Call, ast.BinOp)
    ):
        misfit = min(likeness.distance(sort, NUMBER), likeness.distance(slot, NUMBER))
        if misfit < 2.5 and not isinstance(parent, (ast.Attribute, ast.Expr)):
            for sign in "-+":
                yield 1.5 + misfit, put_loose(at, node, f"{text} {sign} 1")
            for cost, other in values.terms.like(NUMBER)[:8]:
                yield 3.5 + misfit + cost, put_loose(at, node, f"{text} + {other}")
    if is_path(at, node) and not stored and values.terms.not_a_collection(sort) == 0:
        for cost, size in values.terms.like(NUMBER)[:2]:
            yield 3 + cost, at.put((node, f"{text}[:{size}]"))
        for cost, key in values.terms.like(f"{sort}[key]")[:3]:
            yield 3 + cost, at.put((node, f"{text}[{key}]"))
        if isinstance(parent, ast.Return):
            for cost, other in values.like(sort)[:8]:
                yield 3 + cost, f"return [*{text}, *{other}]"
    if isinstance(node, ast.Call) and isinstance(parent, ast.Return):
        for cost, other in values.like(sort)[:8]:
            yield 3 + cost, f"return {text} + {other}"
    if isinstance(node, ast.Attribute) and node.attr in study.oddities.methods and not stored:
        yield 3 if node.attr in study.oddities.read else 0, at.put((node, f"{text}()"))
    elif isinstance(node, ast.Attribute) and node.attr in BUILT_IN_MEMBERS and not stored:
        yield 3 if study.oddities.stored[node.attr] else 0, at.put((node, f"{text}()"))
    if isinstance(node, ast.Call):
        yield from _with_one_more_argument(study, values, at, node)
    if isinstance(node, ast.Compare):
        yield from _with_upper_bound(values, at, node)


def _with_upper_bound(values: Values, at: Statement, node: ast.Compare) -> Iterator[Option]:
    """Half of a test of range."""
    text = at.of(node)
    for half, other_half in _HALVES:
        if found := half.fullmatch(text):
            sizes = [o for o in values.like(NUMBER) if "." in o[1] and " " not in o[1]]
            for cost, size in sizes[:4]:
                yield cost, put_loose(at, node, f"{text} {other_half.format(found[1], size)}")


def _with_one_more_argument(
    study: Study, values: Values, at: Statement, node: ast.Call
) -> Iterator[Option]:
    signature = study.program.signature(called(node))
    if signature is None or len(node.args) + len(node.keywords) >= len(signature.parameters):
        return
    given = [at.of(argument) for argument in (*node.args, *node.keywords)]
    start = -1 if len(given) < signature.required else 2
    for index, parameter in enumerate(signature.parameters[: len(node.args) + 1]):
        for cost, text in values.like(study.sorts.variable(signature.scope, parameter))[:8]:
            arguments = ", ".join([*given[:index], text, *given[index:]])
            yield start + cost, at.put((node, f"{operand(at, node.func)}({arguments})"))

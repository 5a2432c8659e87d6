"""The rewrites that need no knowledge of names: order, a part too many, a lost copy."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from grader.languages.python.changes import Action, Change
from grader.languages.python.mending.edit import Draft
from grader.languages.python.mending.operators import (
    TIGHT,
    Rewrite,
    constants,
    is_test,
    operand,
    operators,
    put_loose,
)
from grader.languages.python.mending.scopes import Statement
from grader.languages.python.mending.statements import restated

_TAKE_COLLECTIONS = ("list", "set", "deque", "extend", "extendleft", "update")


def rewrites(at: Statement, node: Any) -> Iterator[Rewrite]:
    if isinstance(node, ast.stmt):
        yield from restated(at, node)
    elif isinstance(node, ast.expr):
        yield from operators(at, node)
        yield from constants(at, node)
        yield from _orders(at, node)
        yield from _parts(at, node)
        yield from _copies(at, node)
        if _is_iterated(at, node) and isinstance(node, (ast.Name, ast.Attribute, ast.Subscript)):
            yield 2, at.put((node, f"[{at.of(node)}]"))


def rewrites_of_both(at: Statement) -> Iterator[tuple[float, Draft]]:
    """A slip that was copied into the next line, as for the other end of something."""
    twin = at.following
    if not (twin and twin.number) or at.blocks or _form(at) != _form(twin):
        return
    for node, its_node in zip(at.parents, twin.parents, strict=True):
        own, its = list(rewrites(at, node)), list(rewrites(twin, its_node))
        if len(own) == len(its):
            for (cost, text), (_, other) in zip(own, its, strict=True):
                first = Change(at.number, Action.REPLACE, text)
                second = Change(twin.number, Action.REPLACE, other)
                yield (
                    cost,
                    Draft(at, at.line, f"{text}  # and the next line alike", (first, second)),
                )


def _form(at: Statement) -> list[type]:
    return [type(node) for node in at.parents]


def _is_iterated(at: Statement, node: Any) -> bool:
    """Where one item without its brackets is taken apart, and a short text may even pass."""
    match at.parents[node]:
        case ast.AugAssign(op=ast.Add(), value=value):
            return value is node
        case ast.Assign(targets=[ast.Subscript(slice=ast.Slice())], value=value):
            return value is node
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=[value]):
            return value is node and name in _TAKE_COLLECTIONS
    return False


def _orders(at: Statement, node: Any) -> Iterator[Rewrite]:
    parts: list[Any] = []
    match node:
        case ast.Call():
            parts = [*node.args, *(keyword.value for keyword in node.keywords)]
        case ast.Tuple() | ast.List():
            parts = node.elts
        case ast.Subscript(value=ast.Subscript() as row):
            parts = [row.slice, node.slice]
        case ast.IfExp():
            parts = [node.body, node.orelse]
        case ast.BinOp(op=ast.Sub() | ast.Add() | ast.FloorDiv() | ast.Div() | ast.Mod()):
            parts = [node.left, node.right]
        case ast.BoolOp():
            parts = node.values
        case ast.Slice(lower=lower, upper=upper) if lower or upper:
            bounds = [at.of(bound) if bound else "" for bound in (upper, lower)]
            yield from ((2, at.put((node, ":".join(bounds)))), (2.5, at.put((node, ":"))))
    for (i, one), (j, other) in combinations(enumerate(parts[:6]), 2):
        cost = 2.5 if isinstance(node, (ast.BinOp, ast.BoolOp)) else 0.8 if j == i + 1 else 2
        yield cost, at.put((one, at.of(other)), (other, at.of(one)))


def _parts(at: Statement, node: Any) -> Iterator[Rewrite]:
    """Something too many."""
    match node:
        case ast.BinOp(left=left, right=right):
            yield -0.3 if at.of(right) == "1" else 3, put_loose(at, node, at.of(left))
            yield 3.5, put_loose(at, node, at.of(right))
        case ast.BoolOp(values=values):
            word = " and " if isinstance(node.op, ast.And) else " or "
            for dropped in values:
                kept = [operand(at, part) for part in values if part is not dropped]
                yield 2.5, put_loose(at, node, word.join(kept))
        case ast.IfExp():
            yield from ((4, put_loose(at, node, at.of(part))) for part in (node.body, node.orelse))
        case ast.Attribute(value=inner):
            repeated = getattr(inner, "attr", "") == node.attr
            yield 0 if repeated else 3, at.put((node, operand(at, inner)))
        case ast.Subscript(value=inner):
            yield 1 if isinstance(node.slice, ast.Slice) else 4, at.put((node, operand(at, inner)))
        case ast.Call(func=function, args=args, keywords=[*named, _]):
            rest = ", ".join(at.of(part) for part in (*args, *named))
            yield 2.5, at.put((node, f"{at.of(function)}({rest})"))
        case ast.Call(func=function, args=args):
            if len(args) == 1:
                yield 3.5, put_loose(at, node, at.of(args[0]))
            if not args:
                yield 3.5, at.put((node, at.of(function)))
            for dropped in args:
                rest = ", ".join(at.of(arg) for arg in args if arg is not dropped)
                cost = 1.5 if at.of(function) == "range" or at.of(dropped).isdecimal() else 4.5
                yield cost, at.put((node, f"{at.of(function)}({rest})"))
    if is_test(at, node) and not isinstance(at.parents[node], (ast.BoolOp, ast.While)):
        yield from ((4.5, at.put((node, value))) for value in ("True", "False"))


def _copies(at: Statement, node: Any) -> Iterator[Rewrite]:
    parent, text = at.parents[node], at.of(node)
    match node:
        case ast.BinOp(left=ast.List(elts=[ast.BinOp() | ast.List() as row]), op=ast.Mult()):
            yield -2, at.put((node, f"[{at.of(row)} for _ in range({at.of(node.right)})]"))
        case ast.GeneratorExp() if not isinstance(parent, ast.Call):
            yield 2, at.put((node, f"list{text}"))
        case ast.SetComp() | ast.Set():
            yield 2.5, at.put((node, f"[{text[1:-1]}]"))
        case ast.Call(func=ast.Name(id="sorted") | ast.Attribute(attr="sort"), keywords=[]):
            yield 2, at.put((node, f"{text[:-1]}{', ' if node.args else ''}reverse=True)"))
        case ast.Call(func=ast.Attribute(attr="pop"), args=[]):
            yield 1, at.put((node, f"{text[:-1]}0)"))
        case (
            ast.Name(ctx=ast.Load()) | ast.Attribute(ctx=ast.Load()) | ast.Subscript(ctx=ast.Load())
        ):
            if isinstance(parent, (ast.Return, ast.Assign)):
                yield 3.5, at.put((node, f"list({text})"))
                yield 4, at.put((node, f"{text}.copy()"))
    if getattr(parent, "iter", None) is node and not text.startswith("range("):
        yield 0.3 if isinstance(parent, ast.For) else 4, at.put((node, f"list({text})"))
        for form in ("sorted({})", "reversed({})", "sorted({}, reverse=True)"):
            yield 3, at.put((node, form.format(text)))
        for form in ("{}.values()", "{}.items()", "range({})", "enumerate({})"):
            yield 4, at.put((node, form.format(operand(at, node))))
    elif isinstance(parent, ast.Call) and getattr(parent.func, "attr", "") == "extend":
        if node in parent.args:
            for form in ("sorted({})", "reversed({})", "sorted({}, reverse=True)"):
                yield 2, at.put((node, form.format(text)))
    elif isinstance(parent, ast.Return) and isinstance(node, (*TIGHT, ast.BinOp)):
        yield from ((4.5, at.put((node, f.format(text)))) for f in ("{}[::-1]", "len({})"))

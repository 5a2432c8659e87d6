"""A statement of another kind: a lost `return`, `=` for `+=`, `if` for `while`."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from typing import Any

from grader.languages.python.mending.operators import MEANT, Rewrite, operand
from grader.languages.python.mending.scopes import LOOPS, Statement
from grader.languages.python.mending.text import written


def restated(at: Statement, node: Any) -> Iterator[Rewrite]:
    in_loop = any(isinstance(outer.node, LOOPS) for outer in at.ancestors())
    match node:
        case ast.AugAssign(target=target, value=value):
            for sign, cost in MEANT.get(type(node.op), {}).items():
                yield cost, f"{at.of(target)} {sign}= {at.of(value)}"
            yield 2.5, f"{at.of(target)} = {at.of(value)}"
        case ast.Assign(targets=[target], value=value):
            if not isinstance(target, ast.Tuple):
                counts = at.of(value).lstrip("+-") == "1"
                for sign in "+-":
                    yield (
                        0.5 if counts else 3.5,
                        f"{at.of(target)} {sign}= {at.of(value).lstrip('+-')}",
                    )
            if isinstance(value, (ast.Name, ast.Attribute, ast.Subscript)):
                yield 2, f"{at.of(value)} = {at.of(target)}"
            yield 5, f"return {at.of(value)}"
        case ast.Assign(targets=[*targets], value=value):
            yield 2, "; ".join(f"{at.of(target)} = {at.of(value)}" for target in targets)
        case ast.Expr(value=ast.Compare(left=left, ops=[ast.Eq()], comparators=[right])):
            yield -3, f"{at.of(left)} = {at.of(right)}"
            yield -2, f"return {at.text}"
        case ast.Expr(value=ast.BinOp(left=left)):
            yield -3, f"{at.of(left)} = {at.text}"
            yield -2, f"return {at.text}"
        case ast.Expr(value=ast.Yield(value=value)) if value:
            yield 2.5, f"yield from {at.of(value)}"
            yield 3, f"return {at.of(value)}"
        case ast.Expr(value=ast.YieldFrom(value=value)):
            yield 2, f"yield {at.of(value)}"
        case ast.Expr(value=ast.Call(func=ast.Name(id="print"), args=[*_, value])):
            yield 1, f"return {at.of(value)}"
        case ast.Expr(value=ast.Call() as call):
            yield 3 if at.following else 1, f"return {at.text}"
            yield 5, f"yield from {at.text}"
            for part in (*call.args[:1], getattr(call.func, "value", None)):
                if isinstance(part, (ast.Name, ast.Attribute)):
                    yield 4.5, f"{at.of(part)} = {at.text}"
        case ast.Expr(value=value):
            yield -2, f"return {at.text}"
            yield -1, f"{operand(at, value)}()"
        case ast.Break():
            yield from ((0, "continue"), (1.5, "return"))
        case ast.Continue():
            yield from ((0, "break"), (1.5, "return"))
        case ast.Return(value=value):
            if in_loop:
                yield from ((4 if value else 1, jump) for jump in ("break", "continue"))
            if value:
                yield 4.5, f"yield {at.of(value)}"
                yield 3, f"return not {operand(at, value)}"
        case ast.If():
            changes = {name for inner in at.with_inner() for name in written(inner.text)}
            yield 4 if changes.isdisjoint(at.words) else 1, f"while{at.text.removeprefix('if')}"
        case ast.While():
            yield 4, f"if{at.text.removeprefix('while')}"
        case ast.Raise(exc=ast.Call(func=kind) | (ast.Name() as kind)):
            for name in ("ValueError", "KeyError", "IndexError", "TypeError"):
                yield 2.5, at.put((kind, name))
            yield from ((3, "return"), (3.5, "return False"))

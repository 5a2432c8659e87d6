"""Rewriting one expression without regard to names: operators, constants, order and brackets."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from grader.languages.python.mending.program import LOOPS, Statement

Rewrite = tuple[float, str]  # The cost, and the statement's new text.

# For each operator, what the student may have meant instead.
_MEANT: dict[type, dict[str, float]] = {
    ast.Eq: {"!=": 0, "is": 1.5, "<=": 2, ">=": 2, "<": 2, ">": 2, "in": 4},
    ast.NotEq: {"==": 0, "is not": 1.5, "<": 1.5, ">": 1.5, "<=": 3, ">=": 3},
    ast.Is: {"is not": 0, "==": 1.5},
    ast.IsNot: {"is": 0, "!=": 1.5},
    ast.Lt: {"<=": 0, ">": 0.5, ">=": 0.5, "!=": 2, "==": 2},
    ast.LtE: {"<": 0, ">=": 0.5, ">": 0.5, "==": 2, "!=": 3},
    ast.Gt: {">=": 0, "<": 0.5, "<=": 0.5, "!=": 2, "==": 2},
    ast.GtE: {">": 0, "<=": 0.5, "<": 0.5, "==": 2, "!=": 3},
    ast.In: {"not in": 0, "==": 4},
    ast.NotIn: {"in": 0, "!=": 4},
    ast.Add: {"-": 0, "*": 1.5, "|": 4},
    ast.Sub: {"+": 0, "|": 3, "*": 3},
    ast.Mult: {"+": 1, "//": 1.5, "**": 2.5, "-": 3},
    ast.Div: {"//": 0, "*": 1},
    ast.FloorDiv: {"*": 0.5, "/": 1, "%": 2},
    ast.Mod: {"//": 1, "*": 2},
    ast.Pow: {"*": 1},
    ast.BitOr: {"&": 0.5, "-": 2, "+": 3, "^": 3},
    ast.BitAnd: {"|": 0, "-": 2},
    ast.BitXor: {"|": 1, "&": 1, "**": 2},
    ast.LShift: {">>": 0},
    ast.RShift: {"<<": 0},
}
_TIGHT = (ast.Name, ast.Attribute, ast.Subscript, ast.Call, ast.Constant, ast.List, ast.ListComp)
_BINDS_OPERANDS = (ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.Attribute, ast.Starred)
EMPTY = ("None", "0", "[]", "set()", "{}", "False", "True", "1")


def operand(at: Statement, node: Any) -> str:
    return at.of(node) if isinstance(node, _TIGHT) else f"({at.of(node)})"


def put_loose(at: Statement, node: Any, text: str) -> str:
    """Puts an expression that may need brackets."""
    parent = at.parents[node]
    indexed = isinstance(parent, ast.Subscript) and parent.value is node
    return at.put((node, f"({text})" if indexed or isinstance(parent, _BINDS_OPERANDS) else text))


def is_test(at: Statement, node: Any) -> bool:
    parent = at.parents[node]
    if isinstance(parent, ast.comprehension):
        return node in parent.ifs
    return isinstance(parent, ast.BoolOp) or getattr(parent, "test", None) is node


def rewrites(at: Statement, node: Any) -> Iterator[Rewrite]:
    if isinstance(node, ast.stmt):
        yield from _statement(at, node)
    elif isinstance(node, ast.expr):
        yield from _operators(at, node)
        yield from _constants(at, node)
        yield from _orders(at, node)
        yield from _parts(at, node)
        yield from _copies(at, node)


def _statement(at: Statement, node: Any) -> Iterator[Rewrite]:
    in_loop = any(isinstance(outer.node, LOOPS) for outer in at.ancestors())
    match node:
        case ast.AugAssign(target=target, value=value):
            for sign, cost in _MEANT.get(type(node.op), {}).items():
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
            yield 3, f"while{at.text.removeprefix('if')}"
        case ast.While():
            yield 4, f"if{at.text.removeprefix('while')}"
        case ast.Raise(exc=ast.Call(func=kind) | (ast.Name() as kind)):
            for name in ("ValueError", "KeyError", "IndexError", "TypeError"):
                yield 2.5, at.put((kind, name))
            yield from ((3, "return"), (3.5, "return False"))


def _operators(at: Statement, node: Any) -> Iterator[Rewrite]:
    match node:
        case ast.Compare():
            sides = [node.left, *node.comparators]
            for left, relation, right in zip(sides, node.ops, sides[1:], strict=False):
                yield from _between(at, left, relation, right)
        case ast.BinOp():
            for sign, cost in _MEANT.get(type(node.op), {}).items():
                text = f"{operand(at, node.left)} {sign} {operand(at, node.right)}"
                yield cost, put_loose(at, node, text)
        case ast.BoolOp():
            word = " or " if isinstance(node.op, ast.And) else " and "
            yield 0, put_loose(at, node, word.join(operand(at, part) for part in node.values))
        case ast.UnaryOp(op=ast.Not()):
            yield 0, put_loose(at, node, at.of(node.operand))
            yield 2, put_loose(at, node, f"{operand(at, node.operand)} is None")
        case ast.UnaryOp():
            yield 0.5, at.put((node, operand(at, node.operand)))
    if is_test(at, node) and not isinstance(node, (ast.Compare, ast.UnaryOp)):
        yield 0.5, put_loose(at, node, f"not {operand(at, node)}")
        if isinstance(node, _TIGHT):
            yield 2, put_loose(at, node, f"{at.of(node)} is not None")


def _between(at: Statement, left: Any, sign: Any, right: Any) -> Iterator[Rewrite]:
    gap = ast.Pass(col_offset=left.end_col_offset, end_col_offset=right.col_offset)
    written = at.of(gap)
    for meant, cost in _MEANT[type(sign)].items():
        if cost < 1 or at.of(right) != "None":
            yield cost, at.put((gap, written.replace(written.strip("() "), meant)))


def _constants(at: Statement, node: Any) -> Iterator[Rewrite]:
    text = at.of(node)
    if text in ("True", "False"):
        yield 0, at.put((node, str(text == "False")))
    if text.removeprefix("-").removeprefix("+").isdecimal():
        if isinstance(at.parents[node], ast.UnaryOp):
            return
        value = int(text)
        nearer = value - 1 if value > 0 else value + 1
        meant = {-value: 1.5, 2 * value: 3, 0: 2, 1: 2, -1: 2.5, value + 1: 0.7, value - 1: 0.7}
        for number, cost in (meant | {nearer: 0}).items():
            yield cost, at.put((node, str(number)))
        yield 4, at.put((node, "float('inf')"))
    if text in (*EMPTY, "list()", "dict()", "()", "-1") and not isinstance(
        at.parents[node], ast.BinOp
    ):
        for other in EMPTY:
            yield 3.5, at.put((node, other))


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
        yield 1.5 if isinstance(parent, ast.For) else 4, at.put((node, f"list({text})"))
        for form in ("sorted({})", "reversed({})", "sorted({}, reverse=True)"):
            yield 3, at.put((node, form.format(text)))
        for form in ("{}.values()", "{}.items()", "range({})", "enumerate({})"):
            yield 4, at.put((node, form.format(operand(at, node))))
    elif isinstance(parent, ast.Call) and getattr(parent.func, "attr", "") == "extend":
        if node in parent.args:
            for form in ("sorted({})", "reversed({})", "sorted({}, reverse=True)"):
                yield 2, at.put((node, form.format(text)))
    elif isinstance(parent, ast.Return) and isinstance(node, (*_TIGHT, ast.BinOp)):
        yield from ((4.5, at.put((node, f.format(text)))) for f in ("{}[::-1]", "len({})"))

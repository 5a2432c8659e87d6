"""Another operator or constant, and putting new text into an expression."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from typing import Any

from grader.languages.python.mending.scopes import Statement

Rewrite = tuple[float, str]  # The cost, and the statement's new text.

# For each operator, what the student may have meant instead.
MEANT: dict[type, dict[str, float]] = {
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
TIGHT = (ast.Name, ast.Attribute, ast.Subscript, ast.Call, ast.Constant, ast.List, ast.ListComp)
_BINDS_OPERANDS = (ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.Attribute, ast.Starred)
_LOGIC = re.compile(r"\b(and|or|not|if|in|is|lambda|yield|for)\b|[<>=]")
EMPTY = ("None", "0", "[]", "set()", "{}", "False", "True", "1")


def operand(at: Statement, node: Any) -> str:
    return at.of(node) if isinstance(node, TIGHT) else f"({at.of(node)})"


def put_loose(at: Statement, node: Any, text: str) -> str:
    """Puts an expression that may need brackets."""
    parent = at.parents[node]
    is_sum = not _LOGIC.search(text)
    if is_sum and isinstance(parent, (ast.Compare, ast.BoolOp)):
        return at.put((node, text))
    indexed = isinstance(parent, ast.Subscript) and parent.value is node
    return at.put((node, f"({text})" if indexed or isinstance(parent, _BINDS_OPERANDS) else text))


def is_test(at: Statement, node: Any) -> bool:
    parent = at.parents[node]
    if isinstance(parent, ast.comprehension):
        return node in parent.ifs
    return isinstance(parent, ast.BoolOp) or getattr(parent, "test", None) is node


def operators(at: Statement, node: Any) -> Iterator[Rewrite]:
    match node:
        case ast.Compare():
            sides = [node.left, *node.comparators]
            for left, relation, right in zip(sides, node.ops, sides[1:], strict=False):
                yield from _between(at, left, relation, right)
            yield from _with_lower_bound(at, node)
        case ast.BinOp():
            for sign, cost in MEANT.get(type(node.op), {}).items():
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
        if isinstance(node, TIGHT):
            yield 2, put_loose(at, node, f"{at.of(node)} is not None")


def _between(at: Statement, left: Any, sign: Any, right: Any) -> Iterator[Rewrite]:
    gap = ast.Pass(col_offset=left.end_col_offset, end_col_offset=right.col_offset)
    written = at.of(gap)
    for meant, cost in MEANT[type(sign)].items():
        if cost < 1 or at.of(right) != "None":
            yield cost, at.put((gap, written.replace(written.strip("() "), meant)))


def _with_lower_bound(at: Statement, node: ast.Compare) -> Iterator[Rewrite]:
    """Half of a test of range, whichever way round it is written."""
    relation, sides = node.ops[0], (node.left, node.comparators[0])
    if len(node.ops) > 1 or not isinstance(relation, (ast.Lt, ast.LtE, ast.Gt, ast.GtE)):
        return
    smaller, larger = sides if isinstance(relation, (ast.Lt, ast.LtE)) else sides[::-1]
    if isinstance(smaller, ast.Name):
        yield 2, put_loose(at, node, f"0 <= {smaller.id} and {at.of(node)}")
    if isinstance(larger, ast.Name):
        yield 2, put_loose(at, node, f"{larger.id} < 0 or {at.of(node)}")


def constants(at: Statement, node: Any) -> Iterator[Rewrite]:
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

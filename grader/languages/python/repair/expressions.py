"""Edits of one expression: another operator or constant, another order, a part more or less."""

import ast
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any

from grader.languages.python.nodes import name_of
from grader.languages.python.repair.program import PATHS, Rewrite, Statement, is_called
from grader.languages.python.repair.weights import COMMON, GLARING, OCCASIONAL, RARE, UNCOMMON

# For each operator, those that are commonly meant instead, and those that are meant less often.
_MEANT: dict[type, tuple[list[str], list[str]]] = {
    ast.Eq: (["!="], ["is", "<=", ">=", "<", ">"]),
    ast.NotEq: (["=="], ["is not", "<", ">"]),
    ast.Is: (["is not", "=="], []),
    ast.IsNot: (["is", "!="], []),
    ast.Lt: (["<=", ">"], [">=", "!="]),
    ast.LtE: (["<", ">="], [">", "=="]),
    ast.Gt: ([">=", "<"], ["<=", "!="]),
    ast.GtE: ([">", "<="], ["<", "=="]),
    ast.In: (["not in"], []),
    ast.NotIn: (["in"], []),
    ast.And: (["or"], []),
    ast.Or: (["and"], []),
    ast.Add: (["-", "*"], []),
    ast.Sub: (["+"], []),
    ast.Mult: (["+"], ["//", "**"]),
    ast.Div: (["//"], ["*"]),
    ast.FloorDiv: (["*"], ["/", "%"]),
    ast.Mod: ([], ["//"]),
    ast.Pow: ([], ["*"]),
    ast.BitOr: (["&"], ["-"]),
    ast.BitAnd: (["|"], ["-"]),
    ast.BitXor: ([], ["|", "**"]),
}
_EMPTY = ("None", "0", "[]", "set()", "{}", "False")
_ORDERS = ("sorted({})", "reversed({})", "sorted({}, reverse=True)")
_TAKE_COLLECTIONS = ("list", "set", "deque", "extend", "update")


def rewrites(at: Statement, node: Any) -> Iterator[Rewrite]:
    """Yield the edits of one node of a statement."""
    if isinstance(node, ast.expr) and isinstance(getattr(node, "ctx", ast.Load()), ast.Load):
        yield from _constants(at, node)
        yield from _extra_parts(at, node)
        yield from _conditions(at, node)
        yield from _off_by_one(at, node)
        yield from _collections(at, node)
    yield from _operators(at, node)
    yield from _orders(at, node)


def _operators(at: Statement, node: Any) -> Iterator[Rewrite]:
    pairs: list[tuple[tuple[ast.expr, ast.expr], ast.AST]]
    match node:
        case ast.Compare(left, operators, rights):
            pairs = list(zip(pairwise([left, *rights]), operators, strict=True))
        case ast.BoolOp(operator, values):
            pairs = [(pair, operator) for pair in pairwise(values)]
        case ast.BinOp(left, operator, right) | ast.AugAssign(left, operator, right):
            pairs = [((left, right), operator)]
        case _:
            return
    assigns = "=" if isinstance(node, ast.AugAssign) else ""
    spans = [at.code.operator(*sides) for sides, _ in pairs]
    for span, ((_, right), old) in zip(spans, pairs, strict=True):
        common, others = _MEANT.get(type(old), ([], []))
        if at.of(right) == "None":
            common, others = common[:1], []
        for sign in (*common, *others):
            new = f" {sign}{assigns} "
            yield COMMON if sign in common else UNCOMMON, at.put((span, new))
            if isinstance(node, ast.BoolOp) and span == spans[0]:
                yield COMMON, at.put(*((each, new) for each in spans))
    if assigns:
        yield UNCOMMON, at.put((spans[0], " = "))


def _orders(at: Statement, node: Any) -> Iterator[Rewrite]:
    cost = COMMON
    parts: list[Any] = []
    match node:
        case ast.Call():
            parts = [*node.args, *(keyword.value for keyword in node.keywords if keyword.arg)]
        case ast.Tuple(parts) | ast.List(parts):
            pass
        case ast.Subscript(ast.Subscript(slice=row), column):
            parts = [row, column]
        case ast.IfExp():
            parts = [node.body, node.orelse]
        case ast.BinOp(left, ast.Sub() | ast.Add() | ast.FloorDiv() | ast.Div(), right):
            cost, parts = UNCOMMON, [left, right]
        case ast.BoolOp(values=parts):
            cost = UNCOMMON
        case ast.arguments(args=parameters):
            cost, parts = UNCOMMON, [each for each in parameters if each.arg != "self"]
    for (i, one), (j, other) in combinations(enumerate(parts[:6]), 2):
        yield cost if j == i + 1 else RARE, at.put((one, at.of(other)), (other, at.of(one)))


def _constants(at: Statement, node: ast.expr) -> Iterator[Rewrite]:
    text, parent = at.of(node), at.parents[node]
    if text in ("True", "False"):
        yield COMMON, at.put((node, str(text == "False")))
    if text.removeprefix("-").isdecimal() and not isinstance(parent, ast.UnaryOp):
        value = int(text)
        yield from ((COMMON, at.put((node, str(value + step)))) for step in (-1, 1))
        yield from ((UNCOMMON, at.put((node, str(other)))) for other in (0, 1, -1))
        # A large number that stands for "no distance yet" is not large enough.
        yield COMMON if value > 98 else RARE, at.put((node, "float('inf')"))
    if text in (*_EMPTY, "list()", "dict()", "()", "-1") and not isinstance(parent, ast.BinOp):
        yield from ((RARE, at.put((node, other))) for other in _EMPTY)


def _extra_parts(at: Statement, node: ast.expr) -> Iterator[Rewrite]:
    operand = at.code.operand
    match node:
        case ast.UnaryOp(operand=kept):
            yield COMMON, at.put((node, operand(kept)))
        case ast.BinOp(left, _, right):
            yield COMMON if at.of(right) == "1" else UNCOMMON, at.put((node, operand(left)))
            yield RARE, at.put((node, operand(right)))
        case ast.BoolOp(operator, values):
            word = " and " if isinstance(operator, ast.And) else " or "
            for dropped in values:
                rest = word.join(operand(value) for value in values if value is not dropped)
                yield UNCOMMON, at.put((node, rest))
        case ast.Attribute(owner, name) if not is_called(node, at.parents[node]):
            if at.of(owner) != "self":
                yield COMMON if name_of(owner) == name else RARE, at.put((node, operand(owner)))
        case ast.Subscript(table, ast.Slice()):
            yield OCCASIONAL, at.put((node, operand(table)))
        case ast.Call(function, arguments, keywords):
            given = [*arguments, *keywords]
            if len(given) == 1 and arguments and isinstance(function, ast.Name):
                yield RARE, at.put((node, operand(arguments[0])))
            if not given:
                yield RARE, at.put((node, at.of(function)))
            for extra in given:
                rest = ", ".join(at.of(each) for each in given if each is not extra)
                cost = OCCASIONAL if isinstance(extra, ast.Constant | ast.keyword) else RARE
                yield cost, at.put((node, f"{operand(function)}({rest})"))


def _conditions(at: Statement, node: ast.expr) -> Iterator[Rewrite]:
    """Yield a lost `not`, a test of truth that was meant for None, and a lost lower bound."""
    parent, text = at.parents[node], at.code.operand(node)
    is_test = isinstance(parent, ast.BoolOp) or node in (
        getattr(parent, "test", None),
        *getattr(parent, "ifs", ()),
    )
    match node:
        case ast.UnaryOp(ast.Not(), value):
            yield OCCASIONAL, at.put_loose(node, f"{at.code.operand(value)} is None")
        case ast.Compare(small, [ast.Lt() | ast.LtE()], [large]) | ast.Compare(
            large, [ast.Gt() | ast.GtE()], [small]
        ):
            if isinstance(small, ast.Name):
                yield UNCOMMON, at.put_loose(node, f"0 <= {small.id} and {text}")
            if isinstance(large, ast.Name):
                yield UNCOMMON, at.put((node, f"({large.id} < 0 or {text})"))
        case ast.Compare(ops=[_]):
            pass  # Its own operator turns it round.
        case ast.Name() | ast.Attribute() | ast.Subscript() | ast.Call() if is_test:
            yield COMMON, at.put((node, f"not {text}"))
            yield OCCASIONAL, at.put((node, f"{text} is not None"))
        case _ if is_test:
            yield COMMON, at.put((node, f"not {text}"))
        case ast.Attribute() | ast.Call() | ast.BoolOp():
            if isinstance(parent, ast.Return):
                yield OCCASIONAL, at.put((node, f"not {text}"))
            elif isinstance(parent, ast.Assign | ast.keyword | ast.comprehension):
                yield RARE, at.put((node, f"not {text}"))


def _off_by_one(at: Statement, node: ast.expr) -> Iterator[Rewrite]:
    if not isinstance(node, (*PATHS, ast.Call, ast.BinOp)):
        return
    match at.parents[node]:
        case ast.Call(ast.Name("range"), arguments) if node in arguments:
            cost = OCCASIONAL
        case ast.Slice():
            cost = OCCASIONAL
        case ast.Subscript(slice=index) if index is node:
            cost = UNCOMMON
        case ast.Call(function) if function is node:
            return
        case ast.Assign() | ast.Return() | ast.Compare() | ast.BinOp() | ast.Tuple() | ast.Call():
            cost = OCCASIONAL if name_of(node) == "len" else RARE
        case _:
            return
    yield from ((cost, at.put_loose(node, f"{at.of(node)} {sign} 1")) for sign in "-+")


def _collections(at: Statement, node: ast.expr) -> Iterator[Rewrite]:
    """Yield a lost copy, order, view or pair of brackets."""
    parent, text = at.parents[node], at.code.operand(node)
    forms: dict[str, int] = {}
    match node:
        case ast.BinOp(ast.List([ast.BinOp() | ast.List() as row]), ast.Mult(), size):
            yield GLARING, at.put((node, f"[{at.of(row)} for _ in range({at.of(size)})]"))
        case ast.Call(ast.Name("sorted") | ast.Attribute(attr="sort"), arguments, []):
            yield OCCASIONAL, at.put((node, f"{text[:-1]}{', ' * len(arguments)}reverse=True)"))
        case ast.Call(ast.Attribute(attr="pop"), [], []):
            yield COMMON, at.put((node, f"{text[:-1]}0)"))
    if getattr(parent, "iter", None) is node:
        # A loop over a copy may change the collection.
        forms = {"list({})": COMMON if isinstance(parent, ast.For) else RARE}
        forms |= dict.fromkeys(_ORDERS, UNCOMMON)
        if isinstance(node, PATHS):
            forms |= dict.fromkeys(["{}.values()", "{}.items()", "range({})"], RARE)
    elif isinstance(parent, ast.Return | ast.Assign) and not isinstance(node, ast.Constant):
        forms = {"list({})": UNCOMMON, "set({})": RARE, "sorted({})": RARE, "{}[::-1]": RARE}
        if isinstance(node, PATHS):
            forms["{}.copy()"] = RARE
    elif isinstance(parent, ast.Call) and node in parent.args:
        if name_of(parent) in _TAKE_COLLECTIONS:
            forms = dict.fromkeys(["[{}]", *_ORDERS], UNCOMMON)
        elif isinstance(node, PATHS):
            forms = {"list({})": RARE}
    elif isinstance(parent, ast.AugAssign) and isinstance(node, PATHS):
        forms = {"[{}]": UNCOMMON}
    yield from ((cost, at.put((node, form.format(text)))) for form, cost in forms.items())

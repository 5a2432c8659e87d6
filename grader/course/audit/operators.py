"""The mutation operators. equivalent.yaml names a mutant by the exact text that is made here."""

import ast
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from grader.contract.contract import Contract
from grader.languages.python.splicing import Splicer

Code = ast.expr | ast.stmt
Edit = tuple[Code, str]

_COMPARISONS: dict[type[ast.cmpop], tuple[str, ...]] = {
    ast.Eq: ("!=", ">=", "is"),
    ast.NotEq: ("==", "<", ">", "is not"),
    ast.Lt: ("<=", ">"),
    ast.LtE: ("<", ">="),
    ast.Gt: (">=", "<"),
    ast.GtE: (">", "<="),
    ast.Is: ("is not",),
    ast.IsNot: ("is",),
    ast.In: ("not in",),
    ast.NotIn: ("in",),
}
_SIGNS: dict[type[ast.cmpop], str] = {
    ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
    ast.Is: "is", ast.IsNot: "is not", ast.In: "in", ast.NotIn: "not in",
}  # fmt: skip
_ARITHMETIC: dict[type[ast.operator], str] = {
    ast.Add: "-", ast.Sub: "+", ast.Mult: "+", ast.Div: "*", ast.FloorDiv: "*", ast.Mod: "//",
    ast.Pow: "*", ast.BitOr: "&", ast.BitAnd: "|", ast.BitXor: "|", ast.LShift: ">>",
    ast.RShift: "<<",
}  # fmt: skip
_FUNCTIONS = {
    "min": "max", "max": "min", "any": "all", "all": "any", "sorted": "list", "reversed": "list",
}  # fmt: skip
_METHODS = {"popleft": "pop", "appendleft": "append"}
_NEVER_SWAPPED = ("min", "max", "isinstance")
_MOST_PARTNERS = 2


class Similar(NamedTuple):
    """For each name, those that a slip could put in its place."""

    variables: Mapping[str, Sequence[str]]
    attributes: Mapping[str, Sequence[str]]


class Operators:
    """For the code of one function or field."""

    def __init__(self, definition: ast.AST, code: Splicer, similar: Similar) -> None:
        self._text, self._operand, self._similar = code.of, code.operand, similar
        self._bindings = Counter(
            node.arg if isinstance(node, ast.arg) else node.id
            for node in ast.walk(definition)
            if isinstance(node, ast.arg)
            or (isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store))
        )

    def edits(self, node: ast.AST) -> Iterator[Edit]:
        """What may be replaced, in or at `node`, and by what."""
        yield from self._statements(node)
        yield from self._conditions(node)
        yield from self._operators(node)
        yield from self._constants(node)
        yield from self._collections(node)
        yield from self._siblings(node)

    def _statements(self, node: ast.AST) -> Iterator[Edit]:
        match node:
            case ast.Return(value=ast.expr() as value):
                yield value, "None"
            case ast.Assign(targets=[target]) if self._is_only_binding(target):
                pass  # Without it there is a NameError, which any test finds.
            case ast.Expr(value=ast.Call()) | ast.Assign() | ast.AugAssign() | ast.Return():
                yield node, "pass"
            case ast.Raise() | ast.Delete() | ast.Break() | ast.Continue():
                yield node, "pass"
            case ast.Expr(value=ast.Yield() | ast.YieldFrom() | ast.Await()):
                yield node, "pass"
            case ast.For(body=[*_, last]) | ast.While(body=[*_, last]):
                # A file's indentation is of one kind, so one of these two is not Python.
                for blank in " \t":
                    yield last, f"{self._text(last)}\n{blank * last.col_offset}break"

    def _is_only_binding(self, target: ast.expr) -> bool:
        parts = target.elts if isinstance(target, ast.Tuple) else [target]
        return any(isinstance(part, ast.Name) and self._bindings[part.id] == 1 for part in parts)

    def _conditions(self, node: ast.AST) -> Iterator[Edit]:
        tests = node.ifs if isinstance(node, ast.comprehension) else []
        if isinstance(node, ast.match_case) and node.guard:
            tests = [node.guard]
        for test in [node.test] if isinstance(node, ast.If | ast.IfExp) else tests:
            yield from ((test, "True"), (test, "False"))
            # A comparison or a `not` is turned round by its own operator.
            if not isinstance(test, ast.Compare | ast.UnaryOp):
                yield test, f"not {self._operand(test)}"
        if isinstance(node, ast.While):
            yield node.test, "False"

    def _operators(self, node: ast.AST) -> Iterator[Edit]:
        text = self._operand
        match node:
            case ast.Compare(left, ops, rights):
                parts = [f"{_SIGNS[type(op)]} {text(r)}" for op, r in zip(ops, rights, strict=True)]
                for i, (op, right) in enumerate(zip(ops, rights, strict=True)):
                    for other in _COMPARISONS[type(op)]:
                        # Python warns of `is` with a literal, so nobody hands that in.
                        if not (other.startswith("is") and _is_literal(right)):
                            swapped = [*parts[:i], f"{other} {text(right)}", *parts[i + 1 :]]
                            yield node, " ".join([text(left), *swapped])
            case ast.BoolOp(op, values):
                words = (" and ", " or ") if isinstance(op, ast.And) else (" or ", " and ")
                operands = [text(value) for value in values]
                yield node, words[1].join(operands)
                yield from ((node, words[0].join(rest)) for rest in _without_one(operands))
            case ast.BinOp(left, op, right) if type(op) in _ARITHMETIC:
                yield node, f"{text(left)} {_ARITHMETIC[type(op)]} {text(right)}"
                yield from ((node, text(left)), (node, text(right)))
            case ast.AugAssign(target, op, value) if type(op) in _ARITHMETIC:
                for sign in (_ARITHMETIC[type(op)], ""):
                    yield node, f"{text(target)} {sign}= {text(value)}"
            case ast.UnaryOp(_, operand):
                yield node, text(operand)

    def _constants(self, node: ast.AST) -> Iterator[Edit]:
        match node:
            case ast.Constant(bool(truth)):
                yield node, str(not truth)
            case ast.Constant(int(number)):
                yield from ((node, str(number + 1)), (node, str(number - 1)))
            case ast.Assign([ast.Attribute() | ast.Subscript()], value):
                yield value, "None"

    def _collections(self, node: ast.AST) -> Iterator[Edit]:
        match node:
            case ast.Call(ast.Name(name)) if name in _NEVER_SWAPPED:
                pass
            case ast.Call(function, arguments, keywords) if len(arguments) > 1:
                named = [f"{f'{k.arg}=' if k.arg else '**'}{self._text(k.value)}" for k in keywords]
                for swapped in _swapped([*map(self._text, arguments)]):
                    yield node, f"{self._text(function)}({', '.join(swapped + named)})"
            case ast.List(elements, ast.Load()):
                for rest in _without_one([*map(self._text, elements)]):
                    yield node, f"[{', '.join(rest)}]"
            case ast.Tuple(elements, ast.Load()):
                parts = [*map(self._text, elements)]
                for rest in (*_without_one(parts), *_swapped(parts)):
                    code = ", ".join(rest) + "," * (len(rest) == 1)
                    yield node, f"({code})" if self._text(node).startswith("(") else code

    def _siblings(self, node: ast.AST) -> Iterator[Edit]:
        match node:
            case ast.Call(ast.Name(name) as function) if name in _FUNCTIONS:
                yield function, _FUNCTIONS[name]
            case ast.Name(name, ast.Load()):
                others = self._similar.variables.get(name, ())
                yield from ((node, other) for other in others if other in self._bindings)
            case ast.Attribute(owner, name) if name in _METHODS:
                yield node, f"{self._operand(owner)}.{_METHODS[name]}"
            case ast.Attribute(owner, name):
                others = self._similar.attributes.get(name, ())
                yield from ((node, f"{self._operand(owner)}.{other}") for other in others)


def _is_literal(node: ast.expr) -> bool:
    if isinstance(node, ast.UnaryOp):
        return _is_literal(node.operand)
    if isinstance(node, ast.Constant):
        return not (node.value is None or isinstance(node.value, bool))
    return isinstance(node, ast.List | ast.Tuple | ast.Dict)


def _without_one(parts: list[str]) -> list[list[str]]:
    return [parts[:i] + parts[i + 1 :] for i in range(len(parts))]


def _swapped(parts: list[str]) -> list[list[str]]:
    return [[*parts[:i], b, a, *parts[i + 2 :]] for i, (a, b) in enumerate(pairwise(parts))]


def similar_names(module: ast.Module, definition: ast.AST, contract: Contract) -> Similar:
    """Those that the kind lists. Otherwise, those that the code uses in the same way."""
    if contract.similar_variables or contract.similar_attributes:
        return Similar(contract.similar_variables, contract.similar_attributes)
    variables = [
        (node.id, use)
        for node, use in _uses(definition)
        if isinstance(node, ast.Name) and node.id != "self"
    ]
    nodes = list(ast.walk(module))
    fields = {
        n.attr for n in nodes if isinstance(n, ast.Attribute) and isinstance(n.ctx, ast.Store)
    }
    attributes = [
        (node.attr, f"{ast.dump(node.value)} {use}")
        for node, use in _uses(module)
        if isinstance(node, ast.Attribute) and node.attr in fields
    ]
    rows = [
        (n.value.attr, f"rows of {ast.dump(n.value.value)}")
        for n in nodes
        if isinstance(n, ast.Subscript) and isinstance(n.value, ast.Attribute)
    ]
    return Similar(_partners(variables), _partners(attributes + rows))


def _uses(tree: ast.AST) -> Iterator[tuple[ast.AST, str]]:
    """Expressions, each with a text that is equal for those that are used alike."""
    for node in ast.walk(tree):
        match node:
            case ast.Subscript(container, index):
                while isinstance(container, ast.Subscript):
                    container = container.value
                yield index, f"index of {ast.dump(container)}"
            case ast.Attribute(owner, name):
                yield owner, f"has {name}"
            case ast.Call(ast.Attribute(owner, name), arguments):
                for place, argument in enumerate(arguments):
                    yield argument, f"argument {place} of {name} of {ast.dump(owner)}"
            case ast.Compare(left, [ast.In() | ast.NotIn()], [container]):
                yield left, f"index of {ast.dump(container)}"
            case ast.AugAssign(target):
                yield target, "counts"


def _partners(uses: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """For each name, those that share the most uses with it."""
    by_name = defaultdict(set)
    for name, use in uses:
        by_name[name].add(use)
    partners = {}
    for name, own in by_name.items():
        shared = {other: len(own & its) for other, its in by_name.items() if other != name}
        ranked = sorted(shared, key=lambda other: (-shared[other], other))
        partners[name] = [other for other in ranked[:_MOST_PARTNERS] if shared[other]]
    return partners

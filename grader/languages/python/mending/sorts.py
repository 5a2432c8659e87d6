"""Sorts: rough types, told from how the student uses each name.

A sort is a short text: `f:x` is the variable x of f, `.next` a field, `has next` whatever has that
field, `f()` what f returns, and `S[]` an item of the sort S. Two sorts are linked wherever the code
puts one in the place of the other. A slip adds one wrong link, which the right ones outweigh.
"""

from __future__ import annotations

import ast
from typing import Any

from grader.languages.python.mending.program import Program
from grader.languages.python.mending.scopes import Scope, Statement

NUMBER, FLAG, TEXT, COLLECTION, MAPPING = "number", "flag", "text", "collection", "mapping"
LIST, SET = "has append", "has add"
_LIKE_THE_ARGUMENT = {"list", "set", "tuple", "sorted", "reversed", "iter", "deque", "frozenset"}
_RESULTS = {
    **dict.fromkeys(("len", "sum", "abs", "int", "float", "index", "count"), NUMBER),
    **dict.fromkeys(("any", "all", "bool", "isinstance"), FLAG),
    **dict.fromkeys(("dict", "defaultdict", "OrderedDict"), MAPPING),
}
_ITEM_METHODS = {"append", "add", "remove", "discard", "appendleft", "index", "count", "insert"}
_KEY_METHODS = {"get", "pop", "setdefault"}
_DISPLAYS = (ast.List, ast.Set, ast.Tuple, ast.ListComp, ast.SetComp, ast.GeneratorExp)


def called(node: Any) -> str:
    return str(getattr(node.func, "id", None) or getattr(node.func, "attr", ""))


class Sorts:
    """`slots` has, for a node, the sorts that its place in the statement asks for."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self.links: dict[str, dict[str, float]] = {}
        self.slots: dict[Any, list[str]] = {}
        self._known: dict[Any, str] = {}
        for scope in program.scopes:
            self._declare(scope)
        for at in program.statements:
            for node in at.parents:
                if type(node) not in (ast.Name, ast.Constant):
                    self._read(at, node)
        self._link_items()

    def variable(self, scope: Scope, name: str) -> str:
        if scope.is_class:
            return f".{name}"
        if name == scope.receiver and scope.owner:
            return f"{scope.owner.own_name}()"
        if name in scope.variables and scope.is_function:
            return f"{scope.name}:{name}"
        return f":{name}"

    def of(self, scope: Scope, node: Any) -> str:
        """Empty if nothing is known, as for None."""
        if node not in self._known:
            self._known[node] = self._sort(scope, node)
        return self._known[node]

    def _sort(self, scope: Scope, node: Any) -> str:
        match node:
            case ast.Name():
                return self.variable(scope, node.id)
            case ast.Attribute():
                return f".{node.attr}"
            case ast.Constant():
                return {bool: FLAG, int: NUMBER, float: NUMBER, str: TEXT}.get(type(node.value), "")
            case ast.Subscript():
                return self.of(scope, node.value) + ("" if type(node.slice) is ast.Slice else "[]")
            case ast.Call():
                return self._result(scope, node)
            case ast.Compare() | ast.UnaryOp(op=ast.Not()):
                return FLAG
            case ast.BinOp(left=inner) | ast.UnaryOp(operand=inner) | ast.IfExp(body=inner):
                return self.of(scope, inner)
            case ast.BoolOp(values=[*_, inner]) | ast.NamedExpr(target=inner):
                return self.of(scope, inner)
            case ast.Dict() | ast.DictComp():
                return MAPPING
        return f"{scope.name}@{len(self._known)}" if isinstance(node, _DISPLAYS) else ""

    def _result(self, scope: Scope, node: ast.Call) -> str:
        name = called(node)
        if name in self._program.named or name in self._program.classes:
            return f"{name}()"
        if isinstance(node.func, ast.Attribute):
            if name in ("copy", "values", "keys", "union"):
                return self.of(scope, node.func.value)
            if name in (*_KEY_METHODS, "popleft"):
                return self.of(scope, node.func.value) + "[]"
        elif name in _LIKE_THE_ARGUMENT:
            return self.of(scope, node.args[0]) if node.args else SET if name == "set" else LIST
        elif name in ("min", "max", "next", "heappop") and node.args:
            return self.of(scope, node.args[0]) + ("[]" if len(node.args) == 1 else "")
        return _RESULTS.get(name, f"{name}()")

    def _link(self, one: str, other: str, weight: float = 1) -> None:
        if one and other and one != other:
            for a, b in ((one, other), (other, one)):
                row = self.links.setdefault(a, {})
                row[b] = row.get(b, 0) + weight

    def _fills(self, scope: Scope, node: Any, slot: str, weight: float = 1) -> None:
        if slot:
            self.slots.setdefault(node, []).append(slot)
            self._link(self.of(scope, node), slot, weight)

    def _declare(self, scope: Scope) -> None:
        if scope.is_class:
            for owner in self._program.lineage(scope):
                self._link(f"{scope.own_name}()", f"{owner.own_name}()")
            for name in scope.variables:
                self._link(f"{scope.own_name}()", f"has {name}")
        elif scope.is_function:
            for name in scope.variables:
                if name != scope.receiver:
                    self._link(self.variable(scope, name), f":{name}", 2)
            if "property" in scope.decorators:
                self._link(f".{scope.own_name}", f"{scope.own_name}()", 2)

    def _read(self, at: Statement, node: Any) -> None:
        scope = at.scope
        match node:
            case ast.Attribute():
                self._fills(scope, node.value, f"has {node.attr}")
            case ast.Call():
                self._call(scope, node)
            case ast.Assign():
                for target in node.targets:
                    self._meet(scope, target, node.value)
            case ast.AugAssign() | ast.AnnAssign() | ast.NamedExpr():
                self._meet(scope, node.target, node.value)
            case ast.Subscript():
                self._fills(scope, node.value, COLLECTION, 0.3)
                self._fills(scope, node.slice, self.of(scope, node.value) + "[key]")
            case ast.BinOp(left=ast.List(), op=ast.Mult()):
                self._fills(scope, node.right, NUMBER)
            case ast.Compare(ops=[ast.In() | ast.NotIn()], comparators=[whole]):
                self._each(scope, node.left, whole)
            case (
                ast.Compare(left=left, comparators=[right, *_]) | ast.BinOp(left=left, right=right)
            ):
                self._meet(scope, left, right)
            case ast.If(test=ast.Attribute() | ast.Name()):
                self.slots.setdefault(node.test, []).append(FLAG)
            case ast.IfExp():
                self._meet(scope, node.body, node.orelse)
            case ast.For() | ast.comprehension():
                self._each(scope, node.target, node.iter)
            case ast.Return(value=value) if value:
                self._fills(scope, value, f"{scope.own_name}()")
            case ast.Yield(value=value) if value:
                self._fills(scope, value, f"{scope.own_name}()[]")
            case ast.Slice():
                for bound in filter(None, (node.lower, node.upper)):
                    self._fills(scope, bound, NUMBER)
        if isinstance(node, _DISPLAYS):
            whole_sort = self.of(scope, node)
            self._link(whole_sort, SET if isinstance(node, (ast.Set, ast.SetComp)) else LIST, 0.5)
            for item in getattr(node, "elts", None) or filter(None, [getattr(node, "elt", None)]):
                self._fills(scope, item, f"{whole_sort}[]", 0.5)

    def _meet(self, scope: Scope, one: Any, other: Any) -> None:
        if isinstance(one, ast.Tuple) and isinstance(other, ast.Tuple):
            for pair in zip(one.elts, other.elts, strict=False):
                self._meet(scope, *pair)
        elif other:
            self._fills(scope, one, self.of(scope, other), 0.5)
            self._fills(scope, other, self.of(scope, one), 0.5)

    def _each(self, scope: Scope, item: Any, whole: Any) -> None:
        name = called(whole) if isinstance(whole, ast.Call) else ""
        match name, item, whole:
            case "range", _, _:
                self._fills(scope, item, NUMBER)
            case "enumerate", ast.Tuple(elts=[index, inner]), ast.Call(args=[source, *_]):
                self._fills(scope, index, NUMBER)
                self._each(scope, inner, source)
            case "items", ast.Tuple(elts=[key, value]), ast.Call(func=ast.Attribute(value=source)):
                self._fills(scope, key, self.of(scope, source) + "[key]")
                self._fills(scope, value, self.of(scope, source) + "[]")
            case "values", _, _:
                self._fills(scope, item, self.of(scope, whole) + "[]")
            case _:
                self._fills(scope, whole, COLLECTION, 0.3)
                self._fills(scope, item, self.of(scope, whole) + "[each]")

    def _call(self, scope: Scope, node: ast.Call) -> None:
        name = called(node)
        if signature := self._program.signature(name):
            pairs = list(zip(signature.parameters, node.args, strict=False))
            for parameter, value in pairs + [(k.arg or "", k.value) for k in node.keywords]:
                self._fills(scope, value, self.variable(signature.scope, parameter))
        elif isinstance(node.func, ast.Attribute) and node.args:
            whole = self.of(scope, node.func.value)
            if name in _ITEM_METHODS:
                self._fills(scope, node.args[-1], f"{whole}[]")
            elif name in _KEY_METHODS:
                self._fills(scope, node.args[0], f"{whole}[key]")
        elif name in ("range", "len"):
            for argument in node.args:
                self._fills(scope, argument, NUMBER if name == "range" else COLLECTION)

    def _link_items(self) -> None:
        """Iterating over a mapping gives its keys. Linked collections have linked items."""
        for sort in list(self.links):
            if sort.endswith("[each]"):
                whole = sort.removesuffix("[each]")
                is_mapping = MAPPING in self.links.get(whole, ())
                self._link(sort, f"{whole}[key]" if is_mapping else f"{whole}[]", 3)
            elif sort.endswith("[key]") and sort.count("[") == 1:
                near = self.links.get(sort.removesuffix("[key]"), ())
                if MAPPING not in near and any(LIST in self.links[other] for other in near):
                    self._link(sort, NUMBER)
        for sort, row in [(sort, list(row)) for sort, row in self.links.items()]:
            if f"{sort}[]" in self.links:
                for other in row:
                    if other not in (COLLECTION, MAPPING) and not other.startswith("has "):
                        self._link(f"{sort}[]", f"{other}[]")

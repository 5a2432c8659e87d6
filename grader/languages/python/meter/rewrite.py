"""Rewriting a syntax tree so that each place where a built-in may scan reports to `BuiltinCosts`.

A hook gets one value and returns it, or a stand-in that acts the same. The student's own calls are
still made from the student's frame, so `super()` and tracebacks stay as they were.
"""

import ast
from typing import Any

from grader.languages.python.meter.builtin_costs import COUNTED_NAMES

HOOKS = ("made", "drained", "searched", "shifted", "called", "pause", "resume")
# Annotations may be read as text, and patterns allow no calls.
_LEFT_ALONE = {"annotation", "returns", "pattern", "type_params", "ctx", "op", "ops"}
_LEAVES = {ast.Name, ast.Constant, str, int, type(None)}


def hook_name(hook: str) -> str:
    return f"__work_{hook}__"


def rewrite(node: Any) -> Any:
    """Change the tree in place. This is about three times as fast as an `ast.NodeTransformer`."""
    if type(node) is ast.For and _only_prints(node):
        # One round is enough to bind the loop's variable.
        node.iter = _hooked("resume", node, _hooked("pause", node), node.iter)
        node.body = [ast.copy_location(ast.Break(), node)]
        return node
    for field in node._fields:
        value = getattr(node, field, None)
        if type(value) in _LEAVES or field in _LEFT_ALONE:
            continue
        if type(value) is list:
            value[:] = [item if type(item) in _LEAVES else rewrite(item) for item in value]
        elif isinstance(value, ast.AST):
            setattr(node, field, rewrite(value))
    return _with_hooks(node)


def _only_prints(statement: ast.stmt) -> bool:
    match statement:
        case ast.Expr(value=ast.Call(func=ast.Name(id="print"))):
            return True
        case ast.For() | ast.If():
            return all(map(_only_prints, statement.body + statement.orelse))
    return False


def _with_hooks(node: Any) -> Any:
    match node:
        case ast.Attribute():
            pass
        case ast.Call(func=ast.Name(id="print")):
            return _hooked("resume", node, _hooked("pause", node), node)
        case ast.Call(func=ast.Attribute(attr=name)) if name not in COUNTED_NAMES:
            pass
        case ast.Call():
            node.func = _through("called", node.func)
        case ast.Compare(ops=[*_, ast.In() | ast.NotIn()]):
            node.comparators[-1] = _through("searched", node.comparators[-1])
        case ast.BinOp() | ast.Subscript(slice=ast.Slice(), ctx=ast.Load()):
            return _through("made", node)
        case ast.Subscript(ctx=ast.Del()) | ast.Subscript(slice=ast.Slice()):
            node.value = _through("shifted", node.value)
        case ast.Subscript(slice=ast.Tuple(), ctx=ast.Store()):
            node.value = _through("shifted", node.value)
        case ast.Starred(ctx=ast.Load()) | ast.AugAssign(op=ast.Add() | ast.BitOr()):
            node.value = _through("drained", node.value)
    return node


def _through(hook: str, value: ast.expr) -> ast.expr:
    return value if isinstance(value, ast.Constant) else _hooked(hook, value, value)


def _hooked(hook: str, at: Any, *args: ast.expr) -> ast.expr:
    place = {name: getattr(at, name) for name in at._attributes}
    return ast.Call(ast.Name(hook_name(hook), ast.Load(), **place), list(args), [], **place)

"""Annotations that cannot fail, as from Python 3.14, where they wait until they are asked for.

One that can be evaluated keeps its value, since code may read it. Any other stays as its text,
which dataclasses and named tuples accept.
"""

import ast
import sys
from typing import Any

from grader.languages.python.absent import Absent

HOOK = "__annotation__"


def value_or_text(text: str) -> Any:
    frame = sys._getframe(1)
    try:
        value = eval(text, frame.f_globals, frame.f_locals)
    except Exception:
        return text
    return text if isinstance(value, Absent) else value


def defer_annotations(tree: ast.AST) -> None:
    if sys.version_info >= (3, 14):
        return
    waiting = [(tree, False)]
    for node, in_function in waiting:
        for field in ("annotation", "returns"):
            annotation = getattr(node, field, None)
            if annotation and not isinstance(annotation, (ast.Constant, ast.Starred)):
                setattr(node, field, _deferred(annotation, in_function))
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                is_body = isinstance(node, ast.FunctionDef) and isinstance(child, ast.stmt)
                waiting.append((child, in_function or is_body))


def _deferred(annotation: ast.expr, in_function: bool) -> ast.expr:
    """Return what replaces it. Inside a function that is text, which costs a call nothing."""
    deferred: ast.expr = ast.Constant(ast.unparse(annotation))
    if not in_function:
        deferred = ast.Call(ast.Name(HOOK, ast.Load()), [deferred], [])
    return ast.fix_missing_locations(ast.copy_location(deferred, annotation))

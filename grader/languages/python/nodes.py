"""Small questions about syntax trees."""

import ast
import warnings
from typing import Any

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
DEFINITIONS = (*FUNCTIONS, ast.ClassDef)
BLOCKS = ("body", "handlers", "cases", "orelse", "finalbody")


def parse(source: str) -> ast.Module:
    """Parse a student's text, without warnings about it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.parse(source)


def inner(node: Any) -> list[Any]:
    """Return the statements, and the `except` and `case` clauses, that lie directly in a node."""
    return [child for field in BLOCKS for child in getattr(node, field, ())]


def with_inner(node: Any) -> list[Any]:
    """Return the node and all statements and clauses in it, in the order of the text."""
    found, waiting = [], [node]
    while waiting:
        found.append(waiting.pop())
        waiting += reversed(inner(found[-1]))
    return found


def first_line(node: Any) -> int:
    """Return the line of its first decorator, or else its own."""
    return int(min(part.lineno for part in (node, *getattr(node, "decorator_list", ()))))


def name_of(node: Any) -> str:
    """Return the last name of a path or a call: `edges` for `self.edges[v]`."""
    while isinstance(node, ast.Subscript | ast.Call):
        node = node.value if isinstance(node, ast.Subscript) else node.func
    return node.attr if isinstance(node, ast.Attribute) else getattr(node, "id", "")


def is_stub(node: Any) -> bool:
    """Say whether it is a function whose body does nothing, or says that it is not written."""

    def is_idle(statement: ast.stmt) -> bool:
        if isinstance(statement, ast.Raise):
            return "NotImplemented" in ast.dump(statement)
        if isinstance(statement, ast.Expr):
            return isinstance(statement.value, ast.Constant)
        return isinstance(statement, ast.Pass)

    return isinstance(node, ast.FunctionDef) and all(map(is_idle, node.body))

"""Where a file's functions and methods lie."""

import ast
from collections.abc import Iterator
from functools import lru_cache

from grader.contract.outline import Function
from grader.languages.python.changes import FUNCTIONS, inner, numbered


@lru_cache(maxsize=16)
def functions_in(file: str, text: str) -> list[Function]:
    """The outermost ones, each with its decorators. The text is parsed, and never run."""
    try:
        return list(_functions(numbered(text), file, ""))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def _functions(owner: ast.AST, file: str, prefix: str) -> Iterator[Function]:
    for node in inner(owner):
        if isinstance(node, FUNCTIONS):
            first = min([node.lineno, *(decorator.lineno for decorator in node.decorator_list)])
            yield Function(prefix + node.name, file, first, node.end_lineno or first)
        elif isinstance(node, ast.ClassDef):
            yield from _functions(node, file, f"{prefix}{node.name}.")
        else:
            yield from _functions(node, file, prefix)

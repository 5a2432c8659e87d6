"""Where a file's functions and methods lie."""

from __future__ import annotations

import ast
import warnings
from collections.abc import Iterator
from functools import lru_cache

from grader.contract.outline import Function


@lru_cache(maxsize=16)
def functions_in(file: str, text: str) -> list[Function]:
    """The outermost ones, each with its decorators. The text is parsed, and never run."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return list(_functions(ast.parse(text), file, ""))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def _functions(owner: ast.AST, file: str, prefix: str) -> Iterator[Function]:
    for node in ast.iter_child_nodes(owner):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            first = min([node.lineno, *(decorator.lineno for decorator in node.decorator_list)])
            yield Function(prefix + node.name, file, first, node.end_lineno or first)
        elif isinstance(node, ast.ClassDef):
            yield from _functions(node, file, f"{prefix}{node.name}.")
        elif isinstance(node, ast.stmt):
            yield from _functions(node, file, prefix)

"""Where a file's functions and methods lie."""

import ast
from collections.abc import Iterator
from functools import lru_cache

from grader.contract.outline import Function
from grader.languages.python.nodes import FUNCTIONS, first_line, inner, parse


@lru_cache(maxsize=16)
def functions_in(file: str, text: str) -> list[Function]:
    """List the outermost ones, each with its decorators. The text is parsed, and never run."""
    try:
        return list(_functions(parse(text), file, ""))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def _functions(owner: ast.AST, file: str, prefix: str) -> Iterator[Function]:
    for node in inner(owner):
        if isinstance(node, FUNCTIONS):
            yield Function(prefix + node.name, file, first_line(node), node.end_lineno or 0)
        elif isinstance(node, ast.ClassDef):
            yield from _functions(node, file, f"{prefix}{node.name}.")
        else:
            yield from _functions(node, file, prefix)

"""The part of a reference that a stand-in runs. A child is sent nothing else of the reference."""

import __future__

import ast
from functools import cache
from typing import Any


@cache
def excerpt(reference: str, op: str, alone: bool) -> str:
    """Return the operation and all that it calls, each as a plain function.

    Preconditions are left out: a student's caller may be in the middle of an update.
    """
    nodes = ast.walk(ast.parse(reference))
    functions = {node.name: node for node in nodes if isinstance(node, ast.FunctionDef)}
    needed = [op] if op in functions else []
    for name in needed:
        function = functions[name]
        function.body = [line for line in function.body if "_require" not in ast.unparse(line)]
        calls = (node.func for node in ast.walk(function) if isinstance(node, ast.Call))
        called = {ast.unparse(callee).rpartition(".")[2] for callee in calls}
        needed += sorted(called & functions.keys() - set(needed))
    return "\n".join([f"ALONE = {alone}", *(ast.unparse(functions[name]) for name in needed)])


def definitions_in(excerpt: str) -> dict[str, Any]:
    """Run an excerpt, and return its namespace. The stand-in adds what makes the records."""
    namespace = {"__name__": "stand-in", "PreconditionError": ValueError}
    exec(compile(excerpt, "<reference>", "exec", __future__.annotations.compiler_flag), namespace)
    return namespace

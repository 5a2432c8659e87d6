"""A reference in which some operations never come back."""

import ast

from grader.kinds.registry import built_in
from tests.command import reference_text

LOOP = "while True: pass"
IN_A_BUILT_IN = "import itertools; sum(itertools.repeat(0))"
OUTPUT = "while True: print('x' * 9999)"


def operations(name, spared=()):
    """Those whose role is not spared."""
    return [op for op, kind in built_in()[name].adt.operations.items() if kind.role not in spared]


def with_bodies(name, bodies):
    tree = ast.parse(reference_text(name))
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef) and node.name in bodies:
            node.body = ast.parse(bodies[node.name]).body
        elif isinstance(node, ast.FunctionDef) and node.name in operations(name):
            # A precondition check would call one of the operations that hang.
            node.body = [line for line in node.body if "_require" not in ast.unparse(line)]
    return ast.unparse(tree)

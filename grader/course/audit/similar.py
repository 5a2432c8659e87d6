"""Names that a slip could put in each other's place."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from grader.contract.contract import Contract

_MOST_PARTNERS = 2


class Similar(NamedTuple):
    variables: Mapping[str, Sequence[str]]
    attributes: Mapping[str, Sequence[str]]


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

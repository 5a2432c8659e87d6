"""Changes to a syntax tree, statement by statement, which leave every statement's line as it was.

A change names its statement by a number that counts the statements of the file as it was handed
in. So it means the same whichever other changes are made, and in whatever order.
"""

import ast
from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

from grader.languages.python.nodes import BLOCKS, FUNCTIONS, parse, with_inner


class Action(str, Enum):
    REPLACE = "replace"
    HEAD = "head"  # Only the line that ends in a colon; the blocks stay.
    BEFORE = "before"
    AFTER = "after"
    DECORATE = "decorate"  # Other decorators, one a line. The function and its tree stay.


class Change(NamedTuple):
    """`new` is the text to put there, or the number of a statement that moves there."""

    number: int
    action: Action
    new: str | int


def numbered(source: str) -> ast.Module:
    """Parse a file, and give each of its statements a `number`."""
    tree = parse(source)
    for number, node in enumerate(with_inner(tree)):
        node.number = number
    return tree


def changed(statement: Any, changes: Sequence[Change]) -> list[Any]:
    """Return what takes the statement's place. Whatever stays is shared with the old tree."""
    numbers = {change.new for change in changes}
    moved = {node.number: node for node in with_inner(statement) if node.number in numbers}

    def block(nodes: list[Any]) -> list[Any]:
        made = []
        for node in nodes:
            made += added(node, Action.BEFORE, node.lineno)
            made += [] if node.number in moved else edited(node)
            made += added(node, Action.AFTER, node.end_lineno)
        return made or _parsed("pass", nodes[0].lineno)

    def added(node: Any, action: Action, line: int) -> list[Any]:
        made = []
        for number, its_action, new in changes:
            if number == node.number and its_action == action:
                made += edited(moved[new]) if isinstance(new, int) else _parsed(new, line)
        return made

    def edited(node: Any) -> list[Any]:
        fields = {}
        for field in BLOCKS:
            if old := getattr(node, field, None):
                is_clauses = field in ("handlers", "cases")
                fields[field] = [edited(each)[0] for each in old] if is_clauses else block(old)
        for number, action, new in changes:
            if number == node.number and action == Action.REPLACE:
                return _parsed(f"{new}", node.lineno)
            if number == node.number and action == Action.HEAD:
                return [_under_head(f"{new}", node, fields)]
        stays = all(new == getattr(node, field) for field, new in fields.items())
        return [node if stays else type(node)(**_fields(node) | fields)]

    return block([statement])


def _under_head(head: str, old: Any, blocks: dict[str, Any]) -> Any:
    [new] = _parsed(f"{head} pass", old.lineno)
    vars(new).update(blocks, end_lineno=old.end_lineno, end_col_offset=old.end_col_offset)
    if isinstance(old, FUNCTIONS):
        new.decorator_list = old.decorator_list
    return new


def _fields(node: Any) -> dict[str, Any]:
    return {name: value for name, value in vars(node).items() if name != "number"}


def _parsed(text: str, line: int) -> list[Any]:
    return ast.parse("\n" * (line - 1) + text).body

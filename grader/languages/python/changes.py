"""Changes to a syntax tree, statement by statement. Parent and child both make them."""

from __future__ import annotations

import ast
import warnings
from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
BLOCKS = ("body", "handlers", "cases", "orelse", "finalbody")


class Action(str, Enum):
    REPLACE = "replace"  # With no text, it deletes.
    HEAD = "head"  # Only the line that ends in a colon; the blocks stay.
    BEFORE = "before"
    AFTER = "after"


class Change(NamedTuple):
    number: int
    action: Action
    text: str


def numbered(source: str) -> ast.Module:
    """Each statement gets its `number`, and in `last_number` that of the last one inside it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        tree = ast.parse(source)
    _number(tree, 0)
    return tree


def _number(node: Any, number: int) -> int:
    node.number = number
    for field in BLOCKS:
        for child in getattr(node, field, ()):
            number = _number(child, number + 1)
    node.last_number = number
    return number


def parsed(text: str, line: int) -> list[Any]:
    """Statements that all stand on that line, so that no other line moves."""
    body = ast.parse("\n" * (line - 1) + text).body
    if "\n" in text:
        for node in ast.walk(ast.Module(body, [])):
            if hasattr(node, "lineno"):
                vars(node).update(lineno=line, end_lineno=line, col_offset=0, end_col_offset=0)
    return body


def changed(block: list[Any], changes: Sequence[Change]) -> list[Any]:
    """A new block, which shares with the old one all that stays. New statements have no number."""
    for change in changes:
        block = _changed(block, change)
    return block


def _changed(block: list[Any], change: Change) -> list[Any]:
    for index, node in enumerate(block):
        if hasattr(node, "number") and node.number <= change.number <= node.last_number:
            made = _made(node, change) if node.number == change.number else [_within(node, change)]
            return [*block[:index], *made, *block[index + 1 :]]
    return block


def _within(node: Any, change: Change) -> Any:
    copy = ast.AST.__new__(type(node))
    vars(copy).update(vars(node))
    for field in BLOCKS:
        if block := getattr(node, field, None):
            setattr(copy, field, _changed(block, change))
    return copy


def _made(node: Any, change: Change) -> list[Any]:
    if change.action is Action.BEFORE:
        return [*parsed(change.text, node.lineno), node]
    if change.action is Action.AFTER:
        return [node, *parsed(change.text, node.end_lineno)]
    if change.action is Action.REPLACE:
        made = parsed(change.text or "pass", node.lineno)
    else:
        made = parsed(f"{change.text} pass", node.lineno)
        for field in (*BLOCKS, "decorator_list", "end_lineno", "end_col_offset"):
            if hasattr(node, field):
                setattr(made[0], field, getattr(node, field))
    made[0].number, made[0].last_number = node.number, node.last_number
    return made

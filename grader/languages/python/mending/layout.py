"""Statements that are right in themselves: one too many, out of order, or wrongly indented."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator

from grader.languages.python.changes import Action, Change
from grader.languages.python.mending.edit import Draft
from grader.languages.python.mending.scopes import JUMPS, LOOPS, Statement

_Move = tuple[float, Action, Statement, str]  # The cost, where to, and that in words.


def layouts(at: Statement) -> Iterator[tuple[float, Draft]]:
    if isinstance(at.node, (ast.Pass, ast.FunctionDef, ast.ClassDef)):
        return
    remove = Change(at.number, Action.REPLACE, "")
    if not at.blocks:
        repeated = at.previous is not None and at.previous.text == at.text
        yield 0 if repeated else 3 if at.binds else 1.5, Draft(at, at.line, "", (remove,))
    yield from outdented(at)
    yield from _moved(at, _moves(at))
    previous = at.previous
    if previous and previous.number and _are_tests(previous, at):
        chain = f"{ast.unparse(previous.node)}\nel{_whole(at)}"
        joined = Change(previous.number, Action.REPLACE, chain)
        yield 3, Draft(at, at.line, f"el{at.text}", (joined, remove))
    if previous and previous.number and _are_assignments(previous, at):
        targets = ", ".join(s.of(s.tree.targets[0]) for s in (previous, at))
        values = ", ".join(s.of(s.tree.value) for s in (previous, at))
        both = Change(previous.number, Action.REPLACE, f"{targets} = {values}")
        yield 3.5, Draft(at, at.line, both.text, (both, remove))


def _are_tests(one: Statement, other: Statement) -> bool:
    return isinstance(one.node, ast.If) and isinstance(other.node, ast.If) and not one.node.orelse


def _are_assignments(one: Statement, other: Statement) -> bool:
    """The second reads what the first has overwritten, as in half a swap."""
    if not all(isinstance(s.tree, ast.Assign) for s in (one, other)):
        return False
    return one.of(one.tree.targets[0]) in other.of(other.tree.value)


def outdented(at: Statement) -> Iterator[tuple[float, Draft]]:
    parent = next(at.ancestors(), None)
    if parent and not at.following and not (at.is_hollow or at.is_definition):
        ends_a_loop = isinstance(parent.node, LOOPS) and isinstance(at.node, JUMPS)
        is_unreachable = at.previous and isinstance(at.previous.node, JUMPS)
        cost = -1 if ends_a_loop or is_unreachable else 1.5 if at.previous else 3
        for depth, outer in enumerate(at.ancestors()):
            yield from _moved(at, [(cost + 1.5 * depth, Action.AFTER, outer, "indented less")])


def _moved(at: Statement, moves: Iterable[_Move]) -> Iterator[tuple[float, Draft]]:
    remove = Change(at.number, Action.REPLACE, "")
    for cost, action, anchor, words in moves:
        if anchor.number:
            changes = (Change(anchor.number, action, _whole(at)), remove)
            yield cost, Draft(at, at.line, f"{at.text}  # {words}", changes)


def _whole(at: Statement) -> str:
    return ast.unparse(at.node) if at.blocks else at.text


def _moves(at: Statement) -> Iterator[_Move]:
    parent = next(at.ancestors(), None)
    if parent and not at.previous and isinstance(parent.node, LOOPS):
        yield 3, Action.BEFORE, parent, f"before line {parent.line}"
    inner, cost = at.previous, 2.0
    while inner and inner.blocks and inner.blocks[-1][-1].scope is at.scope:
        inner = inner.blocks[-1][-1]
        if not isinstance(inner.node, JUMPS):
            yield cost, Action.AFTER, inner, "indented more"
        cost += 1
    if at.following and isinstance(at.following.node, LOOPS) and not at.blocks:
        yield 3.5, Action.BEFORE, at.following.blocks[0][0], "inside the loop below"
    for other in at.block[max(at.index - 4, 0) : at.index + 5]:
        distance = abs(other.index - at.index)
        related = isinstance(at.node, JUMPS) or not set(at.words).isdisjoint(other.words)
        cost = 1.5 + distance if related else 3.5 + distance
        if other.index > at.index:
            yield cost, Action.AFTER, other, f"after line {other.node.end_lineno}"
        elif distance > 1:
            yield cost, Action.BEFORE, other, f"before line {other.line}"

"""Edits of a whole statement: one of another kind, in the wrong place, copied, or too many."""

import ast
from collections.abc import Iterator

from grader.languages.python.changes import Action, Change
from grader.languages.python.nodes import DEFINITIONS
from grader.languages.python.repair.expressions import rewrites
from grader.languages.python.repair.program import JUMPS, LOOPS, PATHS, Edit, Rewrite, Statement
from grader.languages.python.repair.weights import (
    COMMON,
    COPIED,
    GLARING,
    OCCASIONAL,
    RARE,
    UNCOMMON,
)


def restated(at: Statement) -> Iterator[Rewrite]:
    """Yield a lost `return`, `+=` for `=`, `while` for `if`, and their like."""
    match at.node:
        case ast.Assign([target], value) if isinstance(target, PATHS):
            cost = COMMON if at.of(value) in ("1", "+1", "-1") else UNCOMMON
            amount = at.code.operand(value).lstrip("+-")
            yield from ((cost, f"{at.of(target)} {sign}= {amount}") for sign in "+-")
            # To set an attribute of a module or class would outlast the patch.
            if isinstance(value, PATHS) and at.of(value).partition(".")[0] in at.scope.bound:
                yield UNCOMMON, f"{at.of(value)} = {at.of(target)}"
        case ast.Expr(ast.Compare(left, [ast.Eq()], [right])):
            yield GLARING, f"{at.of(left)} = {at.of(right)}"
            yield GLARING, f"return {at.text}"
        case ast.Expr(ast.Call(ast.Name("print"), [*_, value])):
            yield RARE if at.following else COMMON, f"return {at.of(value)}"
        case ast.Expr(ast.BinOp(value) | ast.Call(ast.Name("sorted" | "reversed"), [value, *_])):
            yield GLARING, f"{at.of(value)} = {at.text}"
            yield GLARING, f"return {at.text}"
        case ast.Expr(ast.Call()):
            yield UNCOMMON if at.following else COMMON, f"return {at.text}"
        case ast.Expr(ast.Yield(ast.expr() as value)):
            yield UNCOMMON, f"yield from {at.of(value)}"
        case ast.Expr(ast.YieldFrom(value)):
            yield UNCOMMON, f"yield {at.of(value)}"
        case ast.Expr():
            yield GLARING, f"return {at.text}"
        case ast.Break():
            yield from ((COMMON, "continue"), (OCCASIONAL, "return"))
        case ast.Continue():
            yield from ((COMMON, "break"), (OCCASIONAL, "return"))
        case ast.Return(value) if any(isinstance(s.node, LOOPS) for s in at.ancestors()):
            yield from ((RARE if value else OCCASIONAL, jump) for jump in ("break", "continue"))
        case ast.If(orelse=[]) if not at.is_elif:
            is_used = any(at.words & inner.words for block in at.blocks for inner in block)
            yield UNCOMMON if is_used else RARE, f"while{at.text.removeprefix('if')}"
        case ast.While():
            yield RARE, f"if{at.text.removeprefix('while')}"
        case ast.Raise(ast.Call(kind) | (ast.Name() as kind)):
            for name in ("ValueError", "KeyError", "IndexError"):
                yield UNCOMMON, at.put((kind, name))


def copied(at: Statement) -> Iterator[Edit]:
    """Yield the edits of a slip that was copied into the next line, as for an edge's other end."""
    for twin in at.following[:1]:
        if at.is_compound or _shape(at) != _shape(twin):
            return
        for node, its_node in zip(at.parents, twin.parents, strict=True):
            pairs = zip(rewrites(at, node), rewrites(twin, its_node), strict=False)
            for (cost, text), (_, its_text) in pairs:
                changes = (at.change(text), twin.change(its_text))
                yield Edit(cost + COPIED, at.line, f"{text}  # and the next line alike", changes)


def _shape(at: Statement) -> list[type]:
    return [type(node) for node in (at.node, *at.parents)]


def misplaced(at: Statement) -> Iterator[Edit]:
    """Yield the edits that indent a statement otherwise, move it a little, or delete it."""
    if isinstance(at.node, (*DEFINITIONS, ast.Pass, ast.Global, ast.Nonlocal)) or at.is_elif:
        return
    yield from _indented_less(at)
    yield from _indented_more(at)
    previous, outer = at.previous, at.outer
    for other in at.following[:2]:
        is_related = isinstance(at.node, JUMPS) or at.words & other.words - {"self"}
        where = f"after line {other.node.end_lineno}"
        yield _moved(UNCOMMON if is_related else RARE, [at], Action.AFTER, other, where)
    if not previous and outer and isinstance(outer.node, LOOPS):
        yield _moved(UNCOMMON, [at], Action.BEFORE, outer, "before the loop")
    # To empty a block would only switch a case off.
    if not at.is_compound and len(at.block) > 1:
        cost = COMMON if previous and previous.text == at.text else UNCOMMON
        yield Edit(cost, at.line, "", (at.change("pass"),))


def _indented_less(at: Statement) -> Iterator[Edit]:
    """Yield the statement, and the rest of its block, after a statement that is around it."""
    is_cut_off = at.previous and isinstance(at.previous.node, JUMPS)
    cost = UNCOMMON if at.following or not at.previous else COMMON
    for outer in at.ancestors():
        if outer is at.function:
            return
        if not outer.is_elif:
            ends_the_loop = outer is at.outer and isinstance(outer.node, LOOPS)
            if is_cut_off or (ends_the_loop and isinstance(at.node, JUMPS)):
                cost = GLARING
            yield _moved(cost, [at, *at.following], Action.AFTER, outer, "indented less")
            cost, is_cut_off = RARE, False


def _indented_more(at: Statement) -> Iterator[Edit]:
    last, cost = at.previous, OCCASIONAL
    while last and last.blocks:
        last = last.blocks[-1][-1]
        if not (last.is_elif or isinstance(last.node, JUMPS)):
            yield _moved(cost, [at], Action.AFTER, last, "indented more")
            cost = UNCOMMON


def _moved(cost: int, run: list[Statement], action: Action, to: Statement, words: str) -> Edit:
    changes = tuple(Change(to.number, action, at.number) for at in run)
    return Edit(cost, run[0].line, f"{run[0].text}  # {words}", changes)

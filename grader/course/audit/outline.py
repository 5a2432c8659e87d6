"""The parts of a reference module, and which of them an assignment grades."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grader.contract.assignment import Assignment

_PRECONDITION = "_require"


class Definition(NamedTuple):
    """A function, a method or a field's default. `called_as` is the name that makes it run."""

    name: str
    called_as: str
    node: ast.stmt
    body: list[ast.stmt] | list[ast.expr]

    def walk(self) -> Iterator[tuple[ast.AST, bool]]:
        """Each node of its code, and whether that only checks a precondition."""
        for part in self.body:
            yield from _walk(part, self.called_as.startswith(_PRECONDITION))


def definitions(module: ast.Module) -> list[Definition]:
    found = []
    for node in module.body:
        if isinstance(node, ast.FunctionDef):
            found.append(Definition(node.name, node.name, node, node.body))
        elif isinstance(node, ast.ClassDef):
            found += _members(node)
    return found


def _members(owner: ast.ClassDef) -> Iterator[Definition]:
    for node in owner.body:
        match node:
            case ast.FunctionDef(name=name, body=body):
                called_as = owner.name if name == "__init__" else name
                yield Definition(f"{owner.name}.{name}", called_as, node, body)
            case ast.AnnAssign(target=ast.Name(name), value=ast.expr() as default):
                yield Definition(f"{owner.name}.{name}", owner.name, node, [default])


def _walk(node: ast.AST, checking: bool) -> Iterator[tuple[ast.AST, bool]]:
    match node:
        case ast.Raise() | ast.If(body=[ast.Raise()], orelse=[]):
            checking = True
        case ast.Expr(call) if _callee(call).startswith(_PRECONDITION):
            checking = True
    yield node, checking
    for child in ast.iter_child_nodes(node):
        if child is not getattr(node, "annotation", None):
            yield from _walk(child, checking)


def _callee(node: ast.AST) -> str:
    match node:
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name)):
            return name
    return ""


def reach(parts: list[Definition], operations: Iterable[str], checks: bool) -> set[str]:
    """The operations and all that they call, with or without their precondition checks."""
    reached, waiting = set(), set(operations)
    while waiting:
        reached |= waiting
        nodes = (pair for part in parts if part.called_as in waiting for pair in part.walk())
        waiting = {_callee(node) for node, checking in nodes if checks or not checking} - reached
    return reached


class Scope:
    """Which code of the reference an assignment can take points for."""

    def __init__(self, parts: list[Definition], assignment: Assignment) -> None:
        representation = assignment.contract
        graded = set(assignment.graded)
        if representation.constructor_item in graded:
            graded.add(representation.constructor)
        refusing = set()
        for trace in assignment.traces:
            refusing |= {call.op for call in trace.calls if call.raises}
            if trace.item not in representation.items:
                graded |= {call.op for call in trace.calls}
        self._working = reach(parts, graded, checks=False)
        self._refusing = reach(parts, refusing, checks=True)

    def left_out(self, part: Definition, checking: bool) -> str:
        """Why a mutant in this code is not tried. Empty if it is."""
        if part.called_as in self._refusing:
            return ""
        if checking:
            return "in precondition checks"
        return "" if part.called_as in self._working else "in operations outside the rubric"

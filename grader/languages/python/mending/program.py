"""A student's files as scopes, blocks and statements."""

from __future__ import annotations

import ast
from collections.abc import Mapping, Sequence
from typing import Any

from grader.languages.python.changes import FUNCTIONS, Action, Change, changed, numbered
from grader.languages.python.mending.scopes import Scope, Signature, Statement

_MOST_CHARACTERS = 200_000


class Program:
    """A file that does not parse is left out. `patches` are already in force."""

    def __init__(self, files: Mapping[str, str], patches: Sequence[Any] = ()) -> None:
        self.scopes: list[Scope] = []
        room = _MOST_CHARACTERS
        for file, source in files.items():
            if not file.endswith((".py", ".ipynb")) or len(source) > room:
                continue
            room -= len(source)
            listed = [change for name, changes in patches if name == file for change in changes]
            try:
                tree = numbered(source)
                tree.body = changed(tree.body, [Change(n, Action(a), t) for n, a, t in listed])
                self._scope(Scope(file, tree, None), None)
            except (SyntaxError, ValueError, RecursionError):
                continue
        self.statements = [statement for scope in self.scopes for statement in scope.statements]
        self.functions = [scope for scope in self.scopes if scope.is_function]
        self.classes = {scope.own_name: scope for scope in self.scopes if scope.is_class}
        self.named: dict[str, list[Scope]] = {}
        for function in self.functions:
            self.named.setdefault(function.own_name, []).append(function)

    def lineage(self, owner: Scope) -> list[Scope]:
        """The class, then the student's own classes that it inherits from."""
        found = [owner]
        for each in found:
            names = [ast.unparse(base).rpartition(".")[2] for base in each.node.bases]
            bases = [self.classes[name] for name in names if name in self.classes]
            found += [base for base in bases if base not in found]
        return found

    def signature(self, name: str) -> Signature | None:
        """Of the student's class, or first function, of that name."""
        if name not in self.classes:
            return self.named[name][0].signature() if name in self.named else None
        lineage = self.lineage(self.classes[name])
        for owner in lineage:
            for function in self.named.get("__init__", ()):
                if function.outer is owner:
                    return function.signature()
        fields = [s for owner in reversed(lineage) for s in owner.body]
        fields = [s for s in fields if isinstance(s.node, ast.AnnAssign) and s.binds]
        required = sum(s.node.value is None for s in fields)
        return Signature(lineage[0], [s.binds[0] for s in fields], required)

    def _scope(self, scope: Scope, head: Statement | None) -> None:
        self.scopes.append(scope)
        scope.head = head
        scope.body = self._block(scope.node.body, scope, head)

    def _block(self, nodes: list[Any], scope: Scope, parent: Statement | None) -> list[Statement]:
        block: list[Statement] = []
        for node in nodes:
            if len(nodes) > 1 and _is_docstring(node):
                continue
            statement = Statement(node, scope, parent, block)
            block.append(statement)
            scope.statements.append(statement)
            if isinstance(node, (*FUNCTIONS, ast.ClassDef)):
                inner = Scope(scope.file, node, scope)
                self._scope(inner, statement)
                statement.blocks = [inner.body]
                continue
            clauses = [*getattr(node, "handlers", ()), *getattr(node, "cases", ())]
            bodies = [getattr(node, "body", None), *(clause.body for clause in clauses)]
            bodies += [getattr(node, "orelse", None), getattr(node, "finalbody", None)]
            statement.blocks = [self._block(body, scope, statement) for body in bodies if body]
        return block


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(getattr(node.value, "value", None), str)

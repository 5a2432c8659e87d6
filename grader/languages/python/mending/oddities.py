"""What looks wrong without running anything: names that are never bound, used or changed."""

from __future__ import annotations

import ast
import builtins
from collections import Counter, deque
from functools import cache
from typing import Any

from grader.languages.python.mending.program import Program
from grader.languages.python.mending.scopes import JUMPS, Scope, Statement
from grader.languages.python.mending.sorts import called
from grader.languages.python.mending.text import ADDING, TAKING, owners_written, written

BUILT_IN_MEMBERS = frozenset(n for kind in (list, dict, set, deque, str) for n in dir(kind))


class Oddities:
    """`fields` and `methods` are the student's, in the order of the files."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self.stored: Counter[str] = Counter()
        self.read: Counter[str] = Counter()
        self.mentions = Counter(word for at in program.statements for word in at.words)
        self.globals = {n: s for s in program.scopes if s.outer is None for n in s.variables}
        imports = (at for at in program.statements if at.text.startswith(("import ", "from ")))
        self._imported = {name for at in imports for name in at.binds} | program.classes.keys()
        self.methods = [
            name
            for name, functions in program.named.items()
            if any(
                f.outer and f.outer.is_class and "property" not in f.decorators for f in functions
            )
            if not name.endswith("__")
        ]
        fields: dict[str, None] = {}
        for at in program.statements:
            for node, parent in at.parents.items():
                if type(node) is ast.Attribute:
                    is_stored = type(node.ctx) is ast.Store and type(parent) is not ast.AugAssign
                    (self.stored if is_stored else self.read)[node.attr] += 1
                    if getattr(parent, "func", None) is not node:
                        fields[node.attr] = None
            if at.scope.is_class:
                self.stored.update(at.binds)
                if not at.blocks or "property" in at.blocks[0][0].scope.decorators:
                    fields.update(dict.fromkeys(at.binds))
        self.fields = [name for name in fields if not name.endswith("__")]
        self.unbound, self.unused = cache(self._unbound), cache(self._unused)
        self.effects, self.is_check = cache(self._effects), cache(self._is_check)
        self.idle, self.unset = cache(self._idle), cache(self._unset)

    def is_unknown_member(self, name: str) -> bool:
        return not self.stored[name] and name not in BUILT_IN_MEMBERS

    def outlasts_its_trial(self, text: str) -> bool:
        """Whether it sets part of a module or class, like `math.inf`, which undoing leaves."""
        return any(name in self._imported for name in owners_written(text))

    def is_odd(self, at: Statement) -> bool:
        """Whether it has a name that is found nowhere else, or is there twice, or does nothing."""
        if at.is_definition:
            return False
        if isinstance(at.node, ast.Expr) and "(" not in at.text and "yield" not in at.words:
            return True
        if sum(other.text == at.text for other in at.block) > 1:
            return True
        names = [getattr(node, "attr", None) or getattr(node, "id", "") for node in at.parents]
        return any(self.mentions[name] == 1 and not hasattr(builtins, name) for name in names)

    def is_uncalled(self, name: str) -> bool:
        if name in self._program.classes:
            return not any(f"{name}(" in at.text for at in self._program.statements)
        return self.mentions[name] <= len(self._program.named.get(name, ()))

    def gives(self, name: str) -> bool:
        """Whether the function returns or yields a value."""
        texts = [at.text for f in self._program.named.get(name, ()) for at in f.statements]
        return any(text.startswith(("return ", "yield ")) for text in texts)

    def may_be_empty(self, scope: Scope) -> bool:
        """A function that is nothing but `pass` may be meant so, unless it is a helper."""
        name = scope.own_name
        return len(scope.statements) == 1 and name[0] != "_" and not self.is_result_used(name)

    def is_result_used(self, name: str) -> bool:
        return any(
            isinstance(node, ast.Call) and called(node) == name and not isinstance(parent, ast.Expr)
            for at in self._program.statements
            if name in at.words
            for node, parent in at.parents.items()
        )

    def is_procedure(self, name: str) -> bool:
        """Whether the student's code calls it, and never takes what it returns."""
        callers = [at for at in self._program.statements if name in at.words and not at.binds]
        calls = [getattr(at.tree, "value", None) for at in callers if type(at.tree) is ast.Expr]
        count = sum(isinstance(call, ast.Call) and called(call) == name for call in calls)
        return 0 < count == self.mentions[name] - len(self._program.named.get(name, ()))

    def _is_check(self, name: str) -> bool:
        """Whether all that the function can do for its callers is to raise."""
        if not self.is_procedure(name) or self.effects(name):
            return False
        statements = [at for each in self._reached(name) for at in each.statements]
        return any(isinstance(at.node, (ast.Raise, ast.Assert)) for at in statements)

    def _reached(self, name: str) -> list[Scope]:
        """The functions of that name, and all that they may call."""
        names, found = [name], []
        for each in names:
            for function in self._program.named.get(each, ()):
                found.append(function)
                for at in function.statements:
                    names += [w for w in at.words if w in self._program.named and w not in names]
        return found

    def _effects(self, name: str) -> list[str]:
        """The fields and arguments that calling the function may change."""
        statements = [at for each in self._reached(name) for at in each.statements]
        return [word for at in statements for word in written(at.text) if word not in at.binds]

    def is_stuck(self, loop: Statement) -> bool:
        """A `while` whose body changes nothing that its test reads."""
        if not isinstance(loop.node, ast.While):
            return False
        inner = [at for top in loop.blocks[0] for at in top.with_inner()]
        changes = [name for at in inner for name in written(at.text)]
        changes += [name for at in inner for word in at.words for name in self.effects(word)]
        return not any(name in loop.words for name in changes)

    def _loads(self, scope: Scope) -> list[tuple[Statement, str]]:
        return [
            (at, node.id)
            for top in scope.body
            for at in top.with_inner()
            for node, parent in at.parents.items()
            if type(node) is ast.Name
            and (type(node.ctx) is not ast.Store or type(parent) is ast.AugAssign)
        ]

    def _unbound(self, scope: Scope) -> dict[str, Statement]:
        """The names that are read before anything binds them, each with the first to read it."""
        found: dict[str, Statement] = {}
        for at, name in self._loads(scope):
            if at.scope is not scope or name in at.private_names:
                continue
            first = scope.variables.get(name)
            if first is None:
                if name not in self.globals and not hasattr(builtins, name):
                    found.setdefault(name, at)
            elif first >= at.order and ":=" not in at.text and name not in self.globals:
                found.setdefault(name, at)
        return found

    def _unused(self, scope: Scope) -> list[str]:
        used = {name for _, name in self._loads(scope)} | {"_", scope.receiver}
        own = [*scope.parameters, *(name for at in scope.statements for name in at.binds)]
        return [name for name in dict.fromkeys(own) if name not in used]

    def _idle(self, scope: Scope) -> list[str]:
        """Variables that start empty and never change, or that a loop waits for in vain."""
        changes = Counter(
            n for top in scope.body for at in top.with_inner() for n in written(at.text)
        )
        found = []
        for at in scope.statements:
            if isinstance(at.node, (ast.Assign, ast.AnnAssign)) and _is_blank(at.node.value):
                found += [name for name in at.binds if changes[name] == 1]
            elif isinstance(at.node, ast.While) and (queue := _unfed(at)):
                found.append(queue)
            elif self.is_stuck(at):
                found += [word for word in at.words if word in scope.variables]
        return found

    def _unset(self, scope: Scope) -> list[str]:
        """Fields that a constructor's class does not set: its own, or those that no class sets."""
        owner = scope if scope.is_class else scope.owner
        if owner is None:
            return []
        lineage = self._program.lineage(owner)
        makers = [s for s in self._program.scopes if s.is_class or s.is_constructor]
        names = {
            s: [n for at in s.statements for n in (*at.binds, *written(at.text))] for s in makers
        }
        here = {n for s in makers if s in lineage or s.owner in lineage for n in names[s]}
        anywhere = {name for listed in names.values() for name in listed}
        own = {
            node.attr
            for function in self._program.functions
            if function.owner is owner
            for at in function.statements
            for node in at.parents
            if type(node) is ast.Attribute and at.of(node.value) == function.receiver
        }
        return [n for n in self.fields if n not in here and (n in own or n not in anywhere)]


def _unfed(loop: Statement) -> str:
    """A work list that the loop takes from, and never adds to."""
    lines = [at.words for at in loop.with_inner()]
    for name in loop.words:
        uses = {word for words in lines if name in words for word in words}
        if name in loop.scope.variables and not uses.isdisjoint(TAKING) and uses.isdisjoint(ADDING):
            return name
    return ""


def _is_blank(value: Any) -> bool:
    if isinstance(value, ast.Call):
        return isinstance(value.func, ast.Name) and value.func.id.islower() and not value.args
    empty = isinstance(value, (ast.List, ast.Dict)) and not next(iter(vars(value).values()))
    return empty or isinstance(value, ast.Constant)


def can_end(block: list[Statement]) -> bool:
    """Whether running the block may reach its end."""
    if not block:
        return True
    last = block[-1]
    if isinstance(last.node, (ast.If, ast.Try)) and len(last.blocks) > 1:
        return any(map(can_end, last.blocks))
    return not isinstance(last.node, JUMPS) and last.text != "while True:"

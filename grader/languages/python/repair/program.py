"""A submission as the search sees it: its statements, its names, and how each name is used."""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from grader.languages.python.changes import Action, Change, numbered
from grader.languages.python.nodes import BLOCKS, DEFINITIONS, FUNCTIONS, inner, name_of
from grader.languages.python.splicing import Splicer

MAX_CHARACTERS = 200_000  # The files are parsed in the grader's own process.

LOOPS = (ast.For, ast.While)
JUMPS = (ast.Return, ast.Raise, ast.Break, ast.Continue)
PATHS = (ast.Name, ast.Attribute, ast.Subscript)
_BINDS_TIGHTLY = (ast.BinOp, ast.UnaryOp, ast.Attribute, ast.Starred, ast.Await)
_NOT_CODE = ("annotation", "returns", "decorator_list", "type_params")

Rewrite = tuple[int, str]  # A cost, and the statement's new text.


class Edit(NamedTuple):
    """`new` is what an instructor is shown in place of `old`, or else of the statement."""

    cost: int
    line: int
    new: str
    changes: tuple[Change, ...]
    old: str = ""


class Scope:
    """The variables of an outermost function, inner functions included, or those outside any."""

    def __init__(self) -> None:
        self.bound: dict[str, int] = {}  # Each with the line that first binds it.
        self.read: Counter[str] = Counter()


class Statement:
    """A simple statement, or the head of a compound one.

    `parents` has each of its expressions, with the node that holds it. `outer` is the compound
    statement around it, and `function` the outermost function that it is, or is in.
    """

    def __init__(self, file: str, code: Splicer, node: Any, outer: Statement | None) -> None:
        self.file, self.code, self.node, self.outer = file, code, node, outer
        self.number: int = node.number
        self.line: int = node.lineno
        self.function: Statement | None = outer.function if outer else None
        if not self.function and isinstance(node, FUNCTIONS):
            self.function = self
        self.scope: Scope = outer.scope if outer and outer.function else Scope()
        self.block: list[Statement] = []
        self.blocks: list[list[Statement]] = []
        self.parents = dict(_parts(node))
        self.words = {name for part in self.parents if (name := name_of(part))}
        self.is_compound = bool(inner(node))
        self.span = code.span(node)
        if isinstance(node, (ast.If, *LOOPS, *FUNCTIONS)):
            parts = [*self.parents, *filter(None, [getattr(node, "returns", None)])]
            self.span = code.head(node, [part for part in parts if hasattr(part, "lineno")])
        elif self.is_compound:
            self.span = self.span._replace(end=self.span.start)
        self.text = code.of(self.span)
        self.lines = range(self.line, self.line + self.text.count("\n") + 1)

    @property
    def previous(self) -> Statement | None:
        index = self.block.index(self)
        return self.block[index - 1] if index else None

    @property
    def following(self) -> list[Statement]:
        return self.block[self.block.index(self) + 1 :]

    @property
    def is_elif(self) -> bool:
        return isinstance(self.node, ast.If) and self.text.startswith("elif")

    @property
    def definition(self) -> Statement | None:
        """Return the innermost function or class around it."""
        return next((at for at in self.ancestors() if isinstance(at.node, DEFINITIONS)), None)

    def ancestors(self) -> Iterator[Statement]:
        outer = self.outer
        while outer:
            yield outer
            outer = outer.outer

    def of(self, node: Any) -> str:
        return self.code.of(node)

    def put(self, *edits: tuple[Any, str]) -> str:
        """Return its text, with new text in the place of each of some parts."""
        return self.code.spliced(self.span, *edits)

    def put_loose(self, node: Any, text: str) -> str:
        """Do as `put` does, for new text with an operator in it, which may need brackets."""
        parent = self.parents[node]
        is_indexed = isinstance(parent, ast.Subscript) and parent.value is node
        is_tight = is_indexed or isinstance(parent, _BINDS_TIGHTLY)
        return self.put((node, f"({text})" if is_tight else text))

    def change(self, text: str) -> Change:
        """Return the change that gives it this text."""
        if self.is_elif:
            text = text.removeprefix("el")
        return Change(self.number, Action.HEAD if self.is_compound else Action.REPLACE, text)


class Program:
    """All Python files of a submission. One that does not parse never ran, and is left out."""

    def __init__(self, files: Mapping[str, str]) -> None:
        self.statements: list[Statement] = []
        room = MAX_CHARACTERS
        for file, text in files.items():
            if len(text) <= room:
                room -= len(text)
                self.statements += _statements(file, text)
        self.globals: dict[str, None] = {}
        self.fields: dict[str, None] = {}  # Attributes that are used without being called.
        self.set_members: Counter[str] = Counter()
        self.read_members: Counter[str] = Counter()
        self.functions: dict[str, Statement] = {}
        self.uses: Counter[tuple[str, str]] = Counter()
        for at in self.statements:
            self._note_bindings(at)
            for node, parent in at.parents.items():
                self._note_use(at, node, parent)

    def _note_bindings(self, at: Statement) -> None:
        names = list(bound_by(at))
        if at.outer and isinstance(at.outer.node, ast.ClassDef):
            self.set_members.update(names)
            if not at.is_compound or is_property(at):
                self.fields.update(dict.fromkeys(names))
        elif at.function in (None, at):
            self.globals.update(dict.fromkeys(names))
        else:
            for name in names:
                at.scope.bound.setdefault(name, at.line)
        if isinstance(at.node, FUNCTIONS) and not is_property(at):
            self.functions.setdefault(at.node.name, at)

    def _note_use(self, at: Statement, node: Any, parent: Any) -> None:
        if isinstance(node, ast.arg):
            at.scope.bound.setdefault(node.arg, at.line)
        elif isinstance(node, ast.Name) and not is_set(node, parent):
            at.scope.read[node.id] += 1
        elif isinstance(node, ast.Attribute):
            (self.set_members if is_set(node, parent) else self.read_members)[node.attr] += 1
            if not is_called(node, parent):
                self.fields[node.attr] = None
        if isinstance(node, ast.Name | ast.Attribute):
            self.uses.update((name_of(node), use) for use in uses(node, parent))


def program_of(files: Mapping[str, str]) -> Program:
    """Return the files as a program, which is read only once for all of a submission's failures."""
    return _remembered(tuple(files.items()))


@lru_cache(maxsize=2)
def _remembered(files: tuple[tuple[str, str], ...]) -> Program:
    return Program(dict(files))


def bound_by(at: Statement) -> Iterator[str]:
    """Yield the names that a statement binds, other than parameters."""
    if isinstance(at.node, DEFINITIONS):
        yield at.node.name
    for node in at.parents:
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
    yield from (clause.name for clause in getattr(at.node, "handlers", ()) if clause.name)


def is_set(node: Any, parent: Any) -> bool:
    return isinstance(node.ctx, ast.Store) and not isinstance(parent, ast.AugAssign)


def is_called(node: Any, parent: Any) -> bool:
    return isinstance(parent, ast.Call) and parent.func is node


def is_property(at: Statement) -> bool:
    return any("property" in name_of(node) for node in getattr(at.node, "decorator_list", ()))


def uses(node: ast.Name | ast.Attribute, parent: Any) -> list[str]:
    """Describe how a name is used here, in words that are the same wherever it is used alike."""
    found = [f"of {name_of(node.value)}"] if isinstance(node, ast.Attribute) else []
    match parent:
        case ast.Attribute(attr=member):
            found.append(f"has {member}")
        case ast.Subscript(value=table):
            found.append("indexed" if table is node else f"index of {name_of(table)}")
        case ast.Call(func=function) if function is not node:
            found.append(f"argument of {name_of(function)}")
        case ast.Compare(left, [ast.In() | ast.NotIn()], [table]):
            found.append(f"index of {name_of(table)}" if left is node else "indexed")
        case ast.For() | ast.comprehension():
            found.append("iterated" if parent.iter is node else "item")
        case ast.BinOp() | ast.AugAssign() | ast.Compare():
            found.append(type(parent).__name__)
    return found


def _statements(file: str, text: str) -> list[Statement]:
    try:
        tree = numbered(text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []
    code, found = Splicer(text), []
    waiting: list[tuple[list[Any], Statement | None]] = [(tree.body, None)]
    for nodes, outer in waiting:
        block = [Statement(file, code, node, outer) for node in nodes if not _is_prose(node)]
        if outer and block:
            outer.blocks.append(block)
        for at in block:
            at.block = block
            waiting += [(body, at) for body in _bodies(at.node)]
        found += block
    return sorted(found, key=lambda at: at.number)


def _bodies(node: Any) -> Iterator[list[Any]]:
    for field in BLOCKS:
        block = getattr(node, field, [])
        yield from (clause.body for clause in block) if field in ("handlers", "cases") else [block]


def _is_prose(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(getattr(node.value, "value", None), str)


def _parts(statement: Any) -> Iterator[tuple[Any, Any]]:
    """Yield each node of a statement with its parent, but nothing in its blocks."""
    waiting = [statement]
    for parent in waiting:
        # Before Python 3.12, the parts of an f-string have no true position.
        if isinstance(parent, ast.JoinedStr):
            continue
        for field, value in ast.iter_fields(parent):
            if field in _NOT_CODE or (parent is statement and field in BLOCKS):
                continue
            for node in value if isinstance(value, list) else [value]:
                if isinstance(node, ast.AST) and node._fields:
                    waiting.append(node)
                    yield node, parent

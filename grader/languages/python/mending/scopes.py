"""Scopes and statements, as the search looks at them."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from grader.languages.python.changes import FUNCTIONS
from grader.languages.python.mending.text import TOKEN, WORD, topic

JUMPS = (ast.Return, ast.Raise, ast.Break, ast.Continue)
LOOPS = (ast.For, ast.While)
_LONGEST_STATEMENT = 600


class Signature(NamedTuple):
    scope: Scope
    parameters: list[str]  # Without `self`.
    required: int
    is_open: bool = False  # It has `*args`.

    def takes(self, count: int) -> bool:
        return self.required <= count and (self.is_open or count <= len(self.parameters))


class Scope:
    """A function, the body of a class, or a module."""

    def __init__(self, file: str, node: Any, outer: Scope | None) -> None:
        self.file, self.node, self.outer = file, node, outer
        self.is_function = isinstance(node, FUNCTIONS)
        self.is_class = isinstance(node, ast.ClassDef)
        self.own_name: str = getattr(node, "name", "")
        self.name: str = f"{outer.name}.{self.own_name}".lstrip(".") if outer else ""
        self.first_line: int = getattr(node, "lineno", 1)
        self.last_line: int = node.body[-1].end_lineno if node.body else 1
        self.owner: Scope | None = outer if outer is None or outer.is_class else outer.owner
        self.statements: list[Statement] = []
        self.body: list[Statement] = []
        self.head: Statement | None = None
        self.parameters: list[str] = []
        self.decorators = [ast.unparse(part) for part in getattr(node, "decorator_list", ())]
        if self.is_function:
            args = node.args
            listed = (*args.posonlyargs, *args.args, args.vararg, *args.kwonlyargs, args.kwarg)
            self.parameters = [arg.arg for arg in listed if arg]
        is_method = outer and outer.is_class and "staticmethod" not in self.decorators
        self.receiver = self.parameters[0] if is_method and self.parameters else ""
        self.is_constructor = self.own_name in ("__init__", "__post_init__")

    @cached_property
    def topics(self) -> frozenset[str]:
        return frozenset(topic(at.text) for at in self.statements)

    def signature(self) -> Signature:
        args = self.node.args
        names = self.parameters[bool(self.receiver) : len(args.posonlyargs + args.args)]
        return Signature(self, names, len(names) - len(args.defaults), bool(args.vararg))

    @cached_property
    def variables(self) -> dict[str, int]:
        """Each name, with the `order` of the first statement that binds it."""
        found = dict.fromkeys(self.parameters, -1)
        for statement in self.statements:
            for name in statement.binds:
                found.setdefault(name, statement.order)
        if self.outer and self.outer.is_function:
            return dict.fromkeys(self.outer.variables, -1) | found
        return found


class Statement:
    """For a compound statement, `text` and `tree` are only the line that ends in a colon."""

    def __init__(self, node: Any, scope: Scope, parent: Statement | None, block: list[Statement]):
        self.node, self.scope, self.parent, self.block = node, scope, parent, block
        self.index, self.order = len(block), len(scope.statements)
        self.number: int = getattr(node, "number", 0)  # What an earlier edit put in has none.
        self.line: int = node.lineno
        self.blocks: list[list[Statement]] = []
        self._head = _head_of(node)
        self.last_line: int = node.end_lineno
        if hasattr(node, "body"):
            self.last_line = max(self.line, node.body[0].lineno - 1)
        self.text, self.tree = _written(self._head, hasattr(node, "body"))
        self.words: list[str] = WORD.findall(self.text)
        self._bytes = self.text.encode(errors="replace")
        self.parents: dict[Any, Any] = dict(_descendants(self.tree))

    @property
    def is_hollow(self) -> bool:
        return self.text in ("pass", "...")

    @property
    def is_definition(self) -> bool:
        return isinstance(self.node, (*FUNCTIONS, ast.ClassDef))

    @property
    def previous(self) -> Statement | None:
        return self.block[self.index - 1] if self.index else None

    @property
    def following(self) -> Statement | None:
        return self.block[self.index + 1] if self.index + 1 < len(self.block) else None

    @cached_property
    def tokens(self) -> list[str]:
        return TOKEN.findall(self.text)

    @cached_property
    def binds(self) -> list[str]:
        match self.node:
            case ast.FunctionDef() | ast.ClassDef():
                return [self.node.name]
            case ast.Import() | ast.ImportFrom():
                return [(a.asname or a.name).partition(".")[0] for a in self.node.names]
            case ast.Try():
                return [handler.name for handler in self.node.handlers if handler.name]
        return [n.id for n in self.parents if _is_bound(n) and not self._is_private(n)]

    @cached_property
    def private_names(self) -> list[str]:
        """The variables of its comprehensions and lambdas."""
        names = [n.id for n in self.parents if _is_bound(n) and self._is_private(n)]
        return names + [n.arg for n in self.parents if isinstance(n, ast.arg)]

    def _is_private(self, node: Any) -> bool:
        while isinstance(node, (ast.Name, ast.Tuple, ast.List, ast.Starred)):
            node = self.parents[node]
        return isinstance(node, ast.comprehension)

    def ancestors(self) -> Iterator[Statement]:
        if self.parent and self.parent.scope is self.scope:
            yield self.parent
            yield from self.parent.ancestors()

    def with_inner(self) -> Iterator[Statement]:
        yield self
        for block in self.blocks:
            for statement in block:
                yield from statement.with_inner()

    def of(self, node: Any) -> str:
        return self._bytes[node.col_offset : node.end_col_offset].decode()

    def put(self, *replacements: tuple[Any, str]) -> str:
        """The text, with other text in the place of some nodes of `tree`."""
        text = self._bytes
        for node, new in sorted(replacements, key=lambda pair: -pair[0].col_offset):
            text = text[: node.col_offset] + new.encode() + text[node.end_col_offset :]
        return text.decode()

    def line_of(self, node: Any) -> int:
        return self.line if self.line == self.last_line else self._lines.get(node, self.line)

    @cached_property
    def _lines(self) -> dict[Any, int]:
        pairs = zip(self.parents, _descendants(self._head), strict=False)
        return {node: getattr(written, "lineno", self.line) for node, (written, _) in pairs}


def _is_bound(node: Any) -> bool:
    return type(node) is ast.Name and type(node.ctx) is ast.Store


def _head_of(node: Any) -> Any:
    if not isinstance(node, (ast.If, *LOOPS, ast.With, ast.FunctionDef)):
        return None if hasattr(node, "body") or hasattr(node, "cases") else node
    head = ast.AST.__new__(type(node))
    vars(head).update(vars(node), body=[ast.Pass()], orelse=[], decorator_list=[])
    return head


def _written(head: Any, compound: bool) -> tuple[str, Any]:
    """One line of text and its own tree, whose columns count in that text."""
    text = ast.unparse(head).strip() if head else ""
    if compound:
        text = text.rpartition("\n")[0]
    if not text or "\n" in text or len(text) > _LONGEST_STATEMENT:
        return "", ast.Pass()
    return text, ast.parse(f"{text} pass" if compound else text).body[0]


_NOT_CODE = frozenset({"ctx", "op", "ops", "annotation", "returns", "type_comment"})


def _descendants(root: Any) -> list[tuple[Any, Any]]:
    """Each node with its parent. Annotations and the insides of f-strings are left alone."""
    found: list[tuple[Any, Any]] = [(root, None)]
    for node, _ in found:
        if type(node) is ast.JoinedStr:
            continue
        for field in node._fields:
            value = None if field in _NOT_CODE else getattr(node, field, None)
            if type(value) is list:
                found += [(child, node) for child in value if isinstance(child, ast.AST)]
            elif isinstance(value, ast.AST):
                found.append((value, node))
    return found

"""The Python files of an assignment: its solution, its checks, and what they import."""

from __future__ import annotations

import ast
from pathlib import Path, PureWindowsPath

import msgspec

from grader.documents.document import MAX_BYTES, shown
from grader.documents.node import Node, located
from grader.errors import suggest
from grader.text import decode, unix_lines

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


class Code(msgspec.Struct, frozen=True):
    """Texts by file name. `solution` starts with the main file, and is empty in a recording.

    `own` has each file of checks and strategies as the assignment spells it, and what they import.
    """

    solution: dict[str, str] = {}
    own: dict[str, str] = {}


class CodeReader:
    def __init__(self) -> None:
        self.code = Code()
        self.paths: dict[str, Path] = {}

    def read_solution(self, node: Node, folder: Path) -> None:
        name = node.name("the path of a Python file").replace("\\", "/")
        path = _existing(node, name, folder)
        self._read(path, path.name, self.code.solution)

    def read_function(self, reference: str, node: Node, folder: Path) -> None:
        file, _, name = reference.rpartition(":")
        self._read(_existing(node, file, folder), file, self.code.own)
        body = ast.parse(self.code.own[file]).body
        defined = [found for statement in body for found in _defined(statement)]
        if name not in defined and "*" not in defined:
            raise node.error(f"{file} defines no {name!r}. {suggest(name, defined)}")

    def _read(self, path: Path, name: str, into: dict[str, str]) -> None:
        if name in into:
            return
        self.paths[name] = path
        into[name] = _text(path)
        for module in imports_of(into[name]):
            sibling = path.with_name(f"{module}.py")
            if sibling.is_file() and sibling.name not in self.code.solution:
                self._read(sibling, sibling.name, into)


def imports_of(text: str) -> list[str]:
    """The top-level names of the modules that it imports."""
    names = []
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [node.module] if node.module else [alias.name for alias in node.names]
    return list(dict.fromkeys(name.partition(".")[0] for name in names))


def needed_part(text: str, names: set[str]) -> str:
    """The text with only the statements that `names` depend on, each still on its own line.

    Judging an answer then does not import Hypothesis, and students get no more than they need.
    """
    left = ast.parse(text).body
    kept: list[ast.stmt] = []
    wanted = {*names, "*", "annotations"}
    while found := [s for s in left if wanted & (_defined(s) or _used(s))]:
        left = [statement for statement in left if statement not in found]
        for statement in found:
            if "__name__" not in _used(statement) or isinstance(statement, _DEFINITIONS):
                kept.append(statement)
                wanted |= _used(statement)
    numbers = {number for statement in kept for number in _lines(statement)}
    lines = (line if n in numbers else "" for n, line in enumerate(text.split("\n"), 1))
    return "\n".join(lines).rstrip() + "\n"


def _lines(statement: ast.stmt) -> range:
    first = min(node.lineno for node in (statement, *getattr(statement, "decorator_list", ())))
    return range(first, (statement.end_lineno or first) + 1)


def _defined(statement: ast.AST) -> set[str]:
    if isinstance(statement, _DEFINITIONS):
        return {statement.name}
    if isinstance(statement, ast.alias):
        return {statement.asname or statement.name.partition(".")[0]}
    if isinstance(statement, ast.Name):
        return {statement.id} if isinstance(statement.ctx, ast.Store) else set()
    if isinstance(statement, (ast.Subscript, ast.Attribute)):
        return _used(statement.value) if isinstance(statement.ctx, ast.Store) else set()
    return {name for child in ast.iter_child_nodes(statement) for name in _defined(child)}


def _used(statement: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}


def _existing(node: Node, name: str, folder: Path) -> Path:
    if PureWindowsPath(name).anchor:
        raise node.error("An absolute path breaks on other machines. Write it relative to here.")
    path = folder / name
    if path.suffix != ".py" or not path.is_file():
        beside = sorted(file.name for file in folder.glob("*.py"))
        raise node.error(
            f"There is no Python file {name!r}, seen from this file. {suggest(name, beside)}"
        )
    return path.resolve()


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise located(shown(path), 1, f"{error.strerror}. Make the file readable.") from None
    if len(data) > MAX_BYTES:
        raise located(shown(path), 1, f"The file is larger than {MAX_BYTES:,} bytes. Shorten it.")
    text = unix_lines(decode(data)[0])
    try:
        ast.parse(text)
    except (SyntaxError, ValueError, RecursionError) as error:
        problem = f"Python cannot read this: {getattr(error, 'msg', error)}. Mend the line."
        raise located(shown(path), getattr(error, "lineno", 1) or 1, problem) from None
    return text

"""Making every mutant of a reference module, as an edit of its real text."""

from __future__ import annotations

import ast
import difflib
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from grader.contract.assignment import Assignment
from grader.course.audit.operators import Code, Operators
from grader.course.audit.outline import Definition, Scope, definitions
from grader.course.audit.similar import Similar, similar_names
from grader.languages.python.changes import Action, Change, numbered


class Key(NamedTuple):
    """A mutant's name, which holds no line number. `old` and `new` are the changed lines.

    `occurrence` counts from 1 among the mutants that are alike in all else.
    """

    function: str
    old: str
    new: str
    occurrence: int = 1


@dataclass(frozen=True)
class Mutant:
    """`text` is the whole module. `left_out` says why it is not tried, if it is not.

    `change` makes the same edit in loaded code, where that can be done. The edit starts at `place`,
    a line and a column, and `operations` are those that may run it.
    """

    key: Key
    text: str
    left_out: str = ""
    change: Change | None = None
    place: tuple[int, int] = (0, 0)
    operations: tuple[str, ...] = ()

    def diff(self, reference: str, path: str) -> list[str]:
        old, new = reference.splitlines(), self.text.splitlines()
        return list(difflib.unified_diff(old, new, path, path, n=2, lineterm=""))


def reference_text(assignment: Assignment) -> str:
    return assignment.contract.solution


def one_line(code: str) -> str:
    return " ".join(code.split())


def make_mutants(reference: str, assignment: Assignment) -> list[Mutant]:
    """In the order of the text. No two are the same program, and none is the reference."""
    module = numbered(reference)
    parts = definitions(module)
    scope, text = Scope(module, assignment), _Text(reference)
    alike: Counter[Key] = Counter()
    mutants = []
    for part in parts:
        similar = similar_names(module, part.node, assignment.contract)
        operations = scope.running(part)
        edits = sorted(_edits(part, text, similar), key=lambda edit: edit[0].lineno)
        for node, code, checking in edits:
            old, new = text.lines(node, node, text.of(node)), text.lines(node, node, code)
            key = Key(part.name, one_line(old), one_line(new))
            alike[key] += 1
            key = key._replace(occurrence=alike[key])
            left_out, place = scope.left_out(part, checking), (node.lineno, node.col_offset)
            change = _change(part, node, code, text)
            mutants.append(Mutant(key, text.whole(node, code), left_out, change, place, operations))
    return mutants


def _change(part: Definition, node: Code, code: str, text: _Text) -> Change | None:
    """Replaces the definition's statement that holds the node. A default argument is in none."""
    edited = _parsed(text.lines(part.node, node, code))
    pairs: list[tuple[ast.stmt, ast.stmt | None]] = [(part.node, edited)]
    if not isinstance(part.node, ast.AnnAssign):
        pairs = list(zip(part.node.body, getattr(edited, "body", ()), strict=False))
    for old, new in pairs:
        if new and any(inner is node for inner in ast.walk(old)):
            return Change(vars(old)["number"], Action.REPLACE, ast.unparse(new))
    return None


def _edits(part: Definition, text: _Text, similar: Similar) -> Iterator[tuple[Code, str, bool]]:
    operators = Operators(part.node, text.of, similar)
    seen = {_meaning(text.lines(part.node, part.node, text.of(part.node)))}
    for parent, checking in part.walk():
        for node, code in operators.edits(parent):
            meaning = _meaning(text.lines(part.node, node, code))
            if isinstance(node, ast.expr):
                # The place may bind more tightly than the new expression does.
                enclosed = _meaning(text.lines(part.node, node, f"({code})"))
                if enclosed != meaning:
                    code, meaning = f"({code})", enclosed
            if meaning and meaning not in seen:
                seen.add(meaning)
                yield node, code, checking


def _meaning(definition: str) -> str:
    """Equal for texts that differ only in layout. Empty if it is not Python."""
    tree = _parsed(definition)
    return ast.dump(tree) if tree else ""


def _parsed(definition: str) -> ast.stmt | None:
    is_indented = definition[0].isspace()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            first = ast.parse(f"if 1:\n{definition}" if is_indented else definition).body[0]
    except SyntaxError:
        return None
    return first.body[0] if isinstance(first, ast.If) else first


class _Text:
    """A module's source, cut by the positions of its nodes, which count UTF-8 bytes."""

    def __init__(self, text: str) -> None:
        self._data = text.encode()
        self._starts = [0, *accumulate(map(len, self._data.splitlines(keepends=True)))]

    def of(self, node: Code) -> str:
        return self._data[slice(*self._span(node))].decode()

    def whole(self, node: Code, code: str) -> str:
        return self._replaced(node, code, 0, len(self._data))

    def lines(self, outer: Code, node: Code, code: str) -> str:
        """The lines that `outer` stands on, with `code` in the place of `node`."""
        first, last = self._starts[outer.lineno - 1], self._starts[outer.end_lineno or 0]
        return self._replaced(node, code, first, last)

    def _replaced(self, node: Code, code: str, first: int, last: int) -> str:
        start, end = self._span(node)
        return self._data[first:start].decode() + code + self._data[end:last].decode()

    def _span(self, node: Code) -> tuple[int, int]:
        assert node.end_lineno and node.end_col_offset
        start = self._starts[node.lineno - 1] + node.col_offset
        return start, self._starts[node.end_lineno - 1] + node.end_col_offset

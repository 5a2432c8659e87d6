"""Making every mutant of a reference module, as an edit of its real text."""

from __future__ import annotations

import ast
import difflib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files
from itertools import accumulate
from typing import NamedTuple

from grader.contract.assignment import Assignment
from grader.course.audit.operators import Code, Operators
from grader.course.audit.outline import Definition, Scope, definitions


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
    """`text` is the whole module. `left_out` says why it is not tried, if it is not."""

    key: Key
    text: str
    left_out: str = ""

    def diff(self, reference: str, path: str) -> list[str]:
        old, new = reference.splitlines(), self.text.splitlines()
        return list(difflib.unified_diff(old, new, path, path, n=2, lineterm=""))


def reference_text(assignment: Assignment) -> str:
    return (files("reference") / f"{assignment.representation}.py").read_text(encoding="utf-8")


def one_line(code: str) -> str:
    return " ".join(code.split())


def make_mutants(reference: str, assignment: Assignment) -> list[Mutant]:
    """In the order of the text. No two are the same program, and none is the reference."""
    parts = definitions(ast.parse(reference))
    scope, text = Scope(parts, assignment), _Text(reference)
    alike: Counter[Key] = Counter()
    mutants = []
    for part in parts:
        for node, code, checking in sorted(_edits(part, text), key=lambda edit: edit[0].lineno):
            old, new = text.lines(node, node, text.of(node)), text.lines(node, node, code)
            key = Key(part.name, one_line(old), one_line(new))
            alike[key] += 1
            key = key._replace(occurrence=alike[key])
            mutants.append(Mutant(key, text.whole(node, code), scope.left_out(part, checking)))
    return mutants


def _edits(part: Definition, text: _Text) -> Iterator[tuple[Code, str, bool]]:
    operators = Operators(part.node, text.of)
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
    try:
        return ast.dump(ast.parse(f"if 1:\n{definition}" if definition[0] == " " else definition))
    except SyntaxError:
        return ""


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

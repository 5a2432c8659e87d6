"""Editing source text at the positions of its syntax nodes, for the repairer and the audit.

New text is put together from pieces of the old, so it keeps its author's spelling. `ast.unparse`
would not, and spells some code differently from one Python to the next.
"""

import ast
import re
from itertools import accumulate
from typing import Any, NamedTuple

_LOOSE = (ast.BoolOp, ast.IfExp, ast.BinOp, ast.NamedExpr, ast.Lambda)
_UP_TO_COLON = re.compile(rb"(?:[^:#]|#[^\r\n]*)*:")
_OPERATOR = re.compile(rb"(?:[\s)\\]|#[^\r\n]*[\r\n])*?( *(?:is\s+not\b|not\s+in\b|[^\s()#\\]+) *)")


class Span(NamedTuple):
    """A part of the text, counted in UTF-8 bytes as Python counts columns."""

    start: int
    end: int


class Splicer:
    """One file's text. Wherever a part is asked for, a syntax node or a `Span` will do."""

    def __init__(self, text: str) -> None:
        self._data = text.encode()
        self._starts = [0, *accumulate(map(len, self._data.splitlines(keepends=True)))]
        self.whole = Span(0, len(self._data))

    def span(self, part: Any) -> Span:
        if isinstance(part, Span):
            return part
        start = self._starts[part.lineno - 1] + part.col_offset
        return Span(start, self._starts[part.end_lineno - 1] + part.end_col_offset)

    def lines(self, node: Any) -> Span:
        """Return the whole lines that the node stands on."""
        return Span(self._starts[node.lineno - 1], self._starts[node.end_lineno])

    def head(self, statement: ast.stmt, parts: list[Any]) -> Span:
        """Return a compound statement up to its colon, which follows all of `parts`."""
        start = self.span(statement).start
        colon = _UP_TO_COLON.match(self._data, max([start, *(self.span(p).end for p in parts)]))
        assert colon
        return Span(start, colon.end())

    def operator(self, left: ast.expr, right: ast.expr) -> Span:
        """Return the operator between two operands, with the spaces around it."""
        found = _OPERATOR.match(self._data, self.span(left).end, self.span(right).start)
        assert found
        return Span(*found.span(1))

    def of(self, part: Any) -> str:
        return self._data[slice(*self.span(part))].decode()

    def operand(self, node: ast.expr) -> str:
        """Return the node's text, in brackets if it might come apart beside an operator."""
        return f"({self.of(node)})" if isinstance(node, _LOOSE) else self.of(node)

    def spliced(self, within: Any, *edits: tuple[Any, str]) -> str:
        """Return the text of `within`, with new text in the place of each of some parts of it."""
        done, last = self.span(within)
        text = ""
        for (start, end), new in sorted((self.span(part), new) for part, new in edits):
            text += self._data[done:start].decode() + new
            done = end
        return text + self._data[done:last].decode()

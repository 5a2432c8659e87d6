"""Making one function readable: by small repairs, or else by giving up its body."""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.languages.python.accidents import UNPARSED
from grader.languages.python.syntax.layout import Layout, Part, statement_starts
from grader.languages.python.syntax.lexing import (
    Error,
    first_error,
    is_code,
    margin,
    masked,
    unindented,
)
from grader.languages.python.syntax.mistakes import EMPTY_BLOCK, MISTAKES, with_plain_characters

_MOST_REPAIRS = 8
_MOST_TRIES = 600
_LONGEST_LINE = 400
_RETYPE = "It looks like an ordinary character, or like none. Delete the line and type it anew."
_TABS = "Tabs and spaces look alike, but Python tells them apart. Indent with one of them only."
_ALIGN = "The lines of one block start in the same column."


@dataclass(frozen=True)
class Cause:
    """What is wrong with the line at `index` of a part. `words` goes on from "line 7"."""

    index: int
    words: str
    hint: str


class Repairer:
    """`lines` starts as the lines of `part`, and is changed by `repair` and `give_up`."""

    def __init__(self, lines: list[str], part: Part, layout: Layout) -> None:
        self.lines = lines[part.start : part.end]
        self._part, self._layout = part, layout
        self._tries = _MOST_TRIES

    def error(self, lines: list[str] | None = None) -> Error | None:
        return first_error(lines or self.lines, self._part.indent)

    def repair(self, search: bool) -> list[Cause]:
        """One cause for each error, the last unrepaired if `error` still finds one."""
        causes = self._plain_characters() + self._one_kind_of_indentation()
        while error := self.error():
            found = self._next_repair(error) if search and len(causes) < _MOST_REPAIRS else None
            if found is None:
                unread = Cause(error.index, "is not valid Python", f"Python says: {error.text}.")
                return [*causes, unread]
            cause, self.lines = found
            causes.append(cause)
        return causes

    def give_up(self) -> None:
        """Leave a function that raises, with its own `def` line if that can be read."""
        head, indent = self._part.head - self._part.start, self._part.indent
        fail = f"raise SyntaxError({UNPARSED!r})"
        body = next((s for s in statement_starts(self.lines) if s > head), len(self.lines))
        name = self._part.name.rpartition(".")[2]
        anything = f"{indent}def {name}(*args, **keywords): {fail}"
        for kept in (
            [*self.lines[:body], f"{indent}{self._layout.unit}{fail}"],
            [*self.lines[:head], anything],
            [*[""] * head, anything],
            [f"{indent}pass"],
        ):
            if len(kept) <= len(self.lines) and not self.error(kept):
                self.lines = kept + [""] * (len(self.lines) - len(kept))
                return

    def _plain_characters(self) -> list[Cause]:
        """Only the first line with each kind of character is named: a pasted text has many."""
        causes: dict[str, Cause] = {}
        for index, code in enumerate(masked(self.lines)):
            self.lines[index], words = with_plain_characters(self.lines[index], code)
            if words:
                causes.setdefault(words.partition(" (")[0], Cause(index, f"has {words}", _RETYPE))
        return list(causes.values())

    def _one_kind_of_indentation(self) -> list[Cause]:
        unit = self._layout.unit
        other = " " if unit == "\t" else "\t"
        odd = [i for i in statement_starts(self.lines) if other in margin(self.lines[i])]
        error = self.error()
        if not odd or not error or not error.of_indentation:
            return []
        attempts = []
        for size in (4, 8, 2) if unit == "\t" else (len(unit), 8, 4, 2, 0):
            lines = list(self.lines)
            for index in odd:
                spaces = margin(lines[index]).expandtabs(size)
                indent = unit * round(len(spaces) / size) if unit == "\t" else spaces
                lines[index] = indent + unindented(lines[index])
            attempts.append(lines)
        fitting = (a for a in attempts if not (left := self.error(a)) or not left.of_indentation)
        self.lines = next(fitting, attempts[0])
        mixed = "spaces, the lines around it with tabs"
        if unit != "\t":
            mixed = "a tab, the lines around it with spaces"
        return [Cause(odd[0], f"is indented with {mixed}", _TABS)]

    def _next_repair(self, error: Error) -> tuple[Cause, list[str]] | None:
        """One after which all can be read, or else one that takes Python past the error's line."""
        partial = None
        for cause, line in self._candidates(error):
            self._tries -= 1
            if self._tries < 0:
                break
            lines = [*self.lines[: cause.index], line, *self.lines[cause.index + 1 :]]
            left = self.error(lines)
            if left is None:
                return cause, lines
            further = cause.index == error.index < left.index and not left.of_indentation
            if partial is None and further:
                partial = cause, lines
        return partial

    def _candidates(self, error: Error) -> Iterator[tuple[Cause, str]]:
        """By kind first, since versions of Python differ in the line that they blame."""
        codes = masked(self.lines)
        near = [
            i for i, line in enumerate(self.lines) if is_code(line) and len(line) < _LONGEST_LINE
        ]
        near.sort(key=lambda index: (abs(index - error.index), index))
        if error.of_indentation or "outside" in error.text:
            yield from self._indentations(error)
        for mistake in (*MISTAKES, EMPTY_BLOCK):
            for index in near:
                for line in mistake.tries(self.lines[index], codes[index]):
                    yield Cause(index, mistake.cause, mistake.hint), line
            if mistake is MISTAKES[-1] and not error.of_indentation:
                yield from self._indentations(error)

    def _indentations(self, error: Error) -> Iterator[tuple[Cause, str]]:
        """A line off the grid is the first suspect, and goes to the nearest column."""
        unit, width = self._layout.unit, self._layout.width
        starts = statement_starts(self.lines)
        margins = [self._part.indent, *(margin(self.lines[index]) for index in starts)]
        indents = dict.fromkeys([*margins, *(indent + unit for indent in margins)])
        before = [index for index in starts if index < error.index][-2:]
        suspects = [error.index, *reversed(before)]
        suspects.sort(key=lambda index: width(self.lines[index]) % width(unit) == 0)
        for index in suspects:
            now = width(self.lines[index])
            code = unindented(self.lines[index])
            lines = [indent + code for indent in indents if indent + code != self.lines[index]]
            for line in sorted(lines, key=lambda new: (abs(width(new) - now), -width(new))):
                too = "too far" if width(line) < now else "too little"
                yield Cause(index, f"is indented {too} for the lines around it", _ALIGN), line

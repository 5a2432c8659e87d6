"""Getting past the first syntax error of a file: by a small edit, or else by leaving code out.

No line ever moves. An edit only has to compile, and may not be what the student meant.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from grader.languages.python.accidents import UNPARSED
from grader.languages.python.syntax.lexing import (
    FILLER,
    STRING_OR_COMMENT,
    Error,
    first_error,
    masked,
)
from grader.languages.python.syntax.mistakes import EMPTY_BLOCK, MISTAKES, with_plain_characters

MAIN_GUARD = re.compile(r"if\W*_+name_+\b")
_DEF = re.compile(r"\s*(?:async\s+)?(?:(?i:def)|deff|df|function)\s+(\w+)")
_CLASS = re.compile(r"\s*class\s+\w+")
_HEAD = re.compile(rf"{_DEF.pattern}|{_CLASS.pattern}|\s*@|{MAIN_GUARD.pattern}")
# The end of a string that has swallowed a definition, up to its docstring or the end of the file.
_SWALLOWED = re.compile(r"""\n[ \t]*(?:def|class) \w[^"']*:\s*r?(?:\"\"\"|''')\Z""")
_LONGEST_LINE = _MOST_LINES = 400  # The search goes no further.
_RETYPE = "It looks like an ordinary character, or like none. Delete the line and type it anew."
_TABS = "Tabs and spaces look alike, but Python tells them apart. Indent with one of them only."
_ALIGN = "The lines of one block start in the same column."


class Cause(NamedTuple):
    """What is wrong with the line `at`, counted from 0. `words` go on from "line 7"."""

    at: int
    words: str
    hint: str


class Fixer:
    """Changes `lines`. `work` counts the characters that it has had compiled, and the lines read.

    It looks at the lines up to the next definition, so that later errors do not confuse Python.
    """

    def __init__(self, text: str) -> None:
        self.lines, self.work = text.split("\n"), 0
        margins = [_margin(code) for code in masked(self.lines) if _is_code(code)]
        steps = Counter(b[len(a) :] for a, b in pairwise(margins) if b != a and b.startswith(a))
        usual = [step for step, _ in steps.most_common() if step == "\t" or not step.strip(" ")]
        self._unit = usual[0] if usual else "    "
        self._codes: list[str] = []
        self._end = 0

    def next_error(self) -> Error | None:
        self._end = len(self.lines)
        error, (self._codes, runaway) = self._check(self.lines), _read(self.lines)
        while error:
            end = self._next_head(min(error.at, runaway))
            if error.of_indentation and _HEAD.match(self._codes[error.at]):
                end = self._next_head(end)  # Or each method in turn is moved to suit a wrong one.
            if end >= self._end or not (earlier := self._check(self.lines[:end])):
                break
            error, self._end = earlier, end
        return error

    def repair(self, error: Error, most_work: int) -> list[Cause]:
        """Take an edit that cures the error, or else one after which another line is blamed."""
        if causes := self._plain_characters():
            return causes
        best = None
        for cause, edits in self._edits(error):
            if self.work > most_work:
                break
            lines = [edits.get(at, line) for at, line in enumerate(self.lines)]
            left = self._check(lines[: self._end])
            if left is None:
                best = cause, lines
                break
            # Python blames the line after a block that is empty.
            is_blamed = error.at in edits or cause.words == EMPTY_BLOCK.words
            has_moved = left.at != error.at and left.at not in edits and not _is_misplaced(left)
            if is_blamed and has_moved and not best:
                best = cause, lines
        if best:
            self.lines = best[1]
        return [best[0]] if best else []

    def leave_out(self, error: Error) -> Cause:
        """Make the function that holds the error raise, or else delete the line and its block."""
        at = next((at for at in range(error.at, -1, -1) if self.lines[at].strip()), 0)
        head = self._function_around(at)
        first = at if head is None else head
        last = self._last_line(first, at) if head is not None or self._codes[at][-1:] == ":" else at
        old = self.lines[first : last + 1]
        if head is not None:
            self._make_raise(head, last)
        elif (found := _CLASS.match(self._codes[at])) and self._codes[at] != f"{found[0]}:":
            self.lines[at] = f"{found[0]}:"
        if self.lines[first : last + 1] == old:
            self.lines[first : last + 1] = [""] * len(old)
        return Cause(error.at, "is not valid Python", f"Python says: {error.text}.")

    def _make_raise(self, head: int, last: int) -> None:
        """Keep the `def` line if it can be read, and the last line, which tells what is inside."""
        line, found = self.lines[head], _DEF.match(self._codes[head])
        assert found
        indent, fail = _margin(line), f"raise SyntaxError({UNPARSED!r})"
        if head == last or first_error([line.strip(), " pass"]):
            line = f"{indent}def {found[1]}(*args, **keywords):"
        body = [*[""] * (last - head - 1), f"{indent}{self._unit}{fail}"]
        self.lines[head : last + 1] = [line, *body] if head < last else [f"{line} {fail}"]

    def _check(self, lines: list[str]) -> Error | None:
        self.work += sum(map(len, lines)) + len(lines)
        return first_error(lines)

    def _width(self, line: str) -> int:
        return len(_margin(line).expandtabs(4 if self._unit == "\t" else len(self._unit)))

    def _code_lines(self, start: int, end: int) -> list[int]:
        return [at for at in range(start, end) if _is_code(self._codes[at])]

    def _next_head(self, after: int) -> int:
        """Return the next line that starts a definition, and before which the file could end."""
        for before, at in pairwise([after, *self._code_lines(after + 1, len(self.lines))]):
            is_open = re.search(r":$|^\s*(?:@|class\b)", self._codes[before])
            if _HEAD.match(self._codes[at]) and not is_open:
                return at
        return len(self.lines)

    def _function_around(self, at: int) -> int | None:
        """Return the line of the outermost `def` that holds this one, going by indentation."""
        head, width = None, sys.maxsize
        self.work += at
        for other in [at, *reversed(self._code_lines(0, at))]:
            code = self._codes[other]
            if code.lstrip()[:1] in ")]}" or (other < at and self._width(code) >= width):
                continue
            if _DEF.match(code):
                head = other
            width = self._width(self.lines[other]) if _is_code(code) else width
        return head

    def _last_line(self, first: int, at: int) -> int:
        """Return the last line of the block that `first` opens, which reaches at least to `at`."""
        last, width = at, self._width(self.lines[first])
        is_function = _DEF.match(self._codes[first])
        for other in range(at + 1, len(self.lines)):
            code = self._codes[other]
            if _HEAD.match(code) and not is_function:
                break
            if _is_code(code) and self._width(code) <= width:
                touches = is_function and self.lines[other - 1].strip()
                if _HEAD.match(code) or not (touches or code.lstrip()[0] in ")]}"):
                    break
            last = other if code.strip() else last
        return last

    def _plain_characters(self) -> list[Cause]:
        causes = []
        for at, code in enumerate(self._codes[: self._end]):
            if not (self.lines[at].isascii() and self.lines[at].isprintable()):
                self.lines[at], words = with_plain_characters(self.lines[at], code)
                causes += [Cause(at, f"has {words}", _RETYPE)] if words else []
        return causes

    def _edits(self, error: Error) -> Iterator[tuple[Cause, dict[int, str]]]:
        """Yield new lines by kind first, since versions of Python blame different lines."""
        start = max((at for at in range(error.at) if _HEAD.match(self._codes[at])), default=0)
        near = [at for at in range(start, self._end) if self._codes[at].strip()]
        near = [at for at in near if len(self.lines[at]) < _LONGEST_LINE]
        near = sorted(near, key=lambda at: abs(at - error.at))[:_MOST_LINES]
        if _is_misplaced(error):
            yield from self._tabs(self._code_lines(start, self._end))
            yield from self._indentations(error.at, start)
        for mistake in (*MISTAKES, EMPTY_BLOCK):
            if mistake is EMPTY_BLOCK and not _is_misplaced(error):
                yield from self._indentations(error.at, start)
            for at in near:
                for line in mistake.fixes(self.lines[at], self._codes[at]):
                    yield Cause(at, mistake.words, mistake.hint), {at: line}

    def _tabs(self, near: list[int]) -> Iterator[tuple[Cause, dict[int, str]]]:
        """Yield the lines indented as most of the file is, for each usual width of a tab."""
        has_tabs = self._unit == "\t"
        odd = [at for at in near if (" " if has_tabs else "\t") in _margin(self.lines[at])]
        own, usual = ("spaces", "tabs") if has_tabs else ("a tab", "spaces")
        words = f"is indented with {own}, the lines around it with {usual}"
        for size in (self._width(self._unit), 8, 4, 2, 12, 16, 0) if odd else ():
            edits = {}
            for at in odd:
                spaces = _margin(self.lines[at]).expandtabs(size)
                indent = "\t" * round(len(spaces) / (size or 1)) if has_tabs else spaces
                edits[at] = indent + self.lines[at].lstrip()
            yield Cause(odd[0], words, _TABS), edits

    def _indentations(self, blamed: int, start: int) -> Iterator[tuple[Cause, dict[int, str]]]:
        """Yield the suspect lines in other columns, the nearest first."""
        width, lines = self._width, self.lines
        margins = ["", *(_margin(lines[at]) for at in self._code_lines(start, self._end))]
        indents = dict.fromkeys([*margins, *(indent + self._unit for indent in margins)])
        before = self._code_lines(start, blamed)
        escaped = [at for at in before[:_MOST_LINES] if self._has_escaped(at)]
        if _HEAD.match(lines[blamed]) and not escaped:
            for at in range(start + 1, blamed)[-_MOST_LINES:]:
                if self._codes[at][:1].strip():
                    cause = Cause(at, "is not indented, and so ends the class", _ALIGN)
                    yield cause, dict.fromkeys(range(at, blamed), "")
        suspects = dict.fromkeys([*escaped, blamed, *before[:-3:-1], *before[:1]])
        for at in sorted(suspects, key=lambda at: width(lines[at]) % width(self._unit) == 0):
            now = width(lines[at])
            head = self._function_around(at - 1) if at in escaped else None
            likely = (
                now if head is None or _HEAD.match(lines[at]) else width(self._unit + lines[head])
            )
            for indent in sorted(indents, key=lambda new: (abs(width(new) - likely), -width(new))):
                too = "too far" if width(indent) < now else "too little"
                cause = Cause(at, f"is indented {too} for the lines around it", _ALIGN)
                yield cause, {at: indent + lines[at].lstrip()}

    def _has_escaped(self, at: int) -> bool:
        """Say whether a line lies outside the class or function that it seems to belong to."""
        if _HEAD.match(self._codes[at]):
            return bool(re.match(r"def \w+ ?\( ?self\b", self._codes[at]))
        touches = at and self.lines[at - 1].strip() and self._function_around(at - 1) is not None
        return bool(touches) and self._function_around(at) is None


def _read(lines: list[str]) -> tuple[list[str], int]:
    """Return the masked lines, and the line of a docstring that lacks its end, or else the end."""
    text = "\n".join(lines)
    for found in STRING_OR_COMMENT.finditer(text):
        string, next_character = found[0], text[found.end() : found.end() + 1]
        is_closed = string.endswith(string[:3]) and not next_character.isalpha()
        is_long = "\n" in string and string[:3] in ('"""', "'''")
        if is_long and (not is_closed or _SWALLOWED.search(string[-2000:])):
            at = text.count("\n", 0, found.start())
            return [*masked(lines[: at + 1]), *masked(lines[at + 1 :])], at
    return masked(lines), len(lines)


def _is_misplaced(error: Error) -> bool:
    return error.of_indentation or "outside" in error.text


def _margin(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _is_code(code: str) -> bool:
    """Say whether a masked line has more than space, a comment or the inside of a string."""
    return bool(code.strip()) and not code.startswith(FILLER)

"""Where the functions are in a file that does not parse, going by its indentation."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from grader.languages.python.syntax.lexing import (
    STRING_OR_COMMENT,
    first_error,
    is_code,
    margin,
    masked,
    unindented,
)

_DEF = re.compile(r"(?:async\s+)?(?:(?i:def)|deff|df|function)[\s\u200b]+(\w+)")
_CLASS = re.compile(r"class\s+(\w+)")
_NEVER_IN_BRACKETS = re.compile(r"(?:def|class|return|while|raise|elif|try|import)\b")
_GOES_ON = re.compile(r"(?:else|elif|except|finally)\b|[)\]}]")
_TAKES_SELF = re.compile(r"\(\s*self\b")
MAIN_GUARD = re.compile(r"if\W*_+name_+\b")
_LONGEST_STATEMENT = 400


@dataclass(frozen=True)
class Part:
    """Lines `start` to `end`, counted from 0 and without `end`, in a block indented by `indent`.

    A function has its qualified `name`, and its `def` at `head`, after any decorators.
    """

    start: int
    end: int
    indent: str = ""
    name: str = ""
    head: int = 0


@dataclass(frozen=True)
class _Block:
    name: str
    width: int
    indent: str


class Layout:
    """`starts` has the index of each line that begins a statement. `unit` is one indentation."""

    def __init__(self, lines: list[str]) -> None:
        self._lines = lines
        self.starts = statement_starts(lines)
        margins = [margin(lines[index]) for index in self.starts]
        steps = Counter(b[len(a) :] for a, b in pairwise(margins) if b != a and b.startswith(a))
        usual = [step for step, _ in steps.most_common() if step == "\t" or not step.strip(" ")]
        self.unit = usual[0] if usual else "    "
        self._texts = [unindented(lines[index]) for index in self.starts]
        self._widths = [self.width(lines[index]) for index in self.starts]

    def width(self, line: str) -> int:
        seen = re.sub(r"[^\s]", "", margin(line))
        return len(seen.expandtabs(4 if self.unit == "\t" else len(self.unit)))

    def functions(self) -> list[Part]:
        """The functions and methods. One inside another is a part of the outer one."""
        parts: list[Part] = []
        blocks: list[_Block] = []
        at = 0
        while at < len(self.starts):
            while blocks and self._leaves(at, blocks[-1]):
                blocks.pop()
            if found := _DEF.match(self._texts[at]):
                first = at
                while first and self._texts[first - 1].startswith("@"):
                    first -= 1
                indent = blocks[-1].indent if blocks else ""
                after = self._after_function(at, self.width(indent))
                name = ".".join([*(block.name for block in blocks if block.name), found[1]])
                end = self._end_before(after)
                parts.append(Part(self.starts[first], end, indent, name, self.starts[at]))
                at = after
                continue
            named = _CLASS.match(self._texts[at])
            if (named or self._opens_block(at)) and self._is_followed_by_deeper(at):
                blocks.append(_Block(named[1] if named else "", self._widths[at], self._inner(at)))
            at += 1
        return parts

    def top_level(self) -> list[Part]:
        """The statements of the module, each with its blocks. Only definitions have a name."""
        firsts = [
            at
            for at, text in enumerate(self._texts)
            if not self._widths[at] and not _GOES_ON.match(text)
        ]
        parts = []
        for at, after in pairwise([*firsts, len(self.starts)]):
            found = _DEF.match(self._texts[at]) or _CLASS.match(self._texts[at])
            parts.append(
                Part(self.starts[at], self._end_before(after), "", found[1] if found else "")
            )
        return parts

    def _leaves(self, at: int, block: _Block) -> bool:
        if self._widths[at] > block.width:
            return False
        is_method = (
            block.name and _DEF.match(self._texts[at]) and _TAKES_SELF.search(self._texts[at])
        )
        body = self._widths[at + 1 : at + 2]
        return not (is_method and body and body[0] > self.width(block.indent))

    def _inner(self, at: int) -> str:
        """The indentation of the block that opens here: that of most of its outermost lines."""
        margins: list[str] = []
        deepest = self._widths[at + 1] + 1
        for other in range(at + 1, len(self.starts)):
            if self._widths[other] <= self._widths[at]:
                break
            if self._widths[other] <= deepest:
                margins.append(margin(self._lines[self.starts[other]]))
        return max(dict.fromkeys(margins), key=lambda m: (margins.count(m), m == self.unit))

    def _after_function(self, at: int, level: int) -> int:
        body = self._widths[at + 1] if self._is_followed_by_deeper(at) else level + 1
        for other in range(at + 1, len(self.starts)):
            if self._is_head(other):
                has_no_body = self._has_odd_tab(other) and not self._is_followed_by_deeper(other)
                if self._widths[other] < body or has_no_body:
                    return other
            elif self._widths[other] <= level and not self._is_stray(other, level):
                return other
        return len(self.starts)

    def _is_stray(self, at: int, level: int) -> bool:
        """Whether a line that is not indented enough is a part of the function above even so."""
        if MAIN_GUARD.match(self._texts[at]):
            return False
        touches = self._follows_directly(at)
        if self._has_odd_tab(at):
            return True
        if touches and (self._opens_block(at - 1) or _GOES_ON.match(self._texts[at])):
            return True
        if touches and not self._opens_block(at) and self._is_followed_by_deeper(at):
            return not self._is_head(at + 1)
        for other in range(at, len(self.starts)):
            apart = self._widths[other] <= level and not self._follows_directly(other)
            if other > at and (apart or self._is_head(other)):
                break
            if re.match(r"(?:return|yield)\b", self._texts[other]):
                return True
        return False

    def _has_odd_tab(self, at: int) -> bool:
        return "\t" in margin(self._lines[self.starts[at]]) and self.unit != "\t"

    def _is_head(self, at: int) -> bool:
        text = self._texts[at]
        return bool(_DEF.match(text) or _CLASS.match(text) or text.startswith("@"))

    def _follows_directly(self, at: int) -> bool:
        return bool(self._lines[self.starts[at] - 1].strip())

    def _opens_block(self, at: int) -> bool:
        statement = self._lines[self.starts[at] : self._end_before(at + 1)]
        return masked(statement)[-1].endswith(":")

    def _is_followed_by_deeper(self, at: int) -> bool:
        return at + 1 < len(self.starts) and self._widths[at + 1] > self._widths[at]

    def _end_before(self, after: int) -> int:
        end = self.starts[after] if after < len(self.starts) else len(self._lines)
        while end - 1 > self.starts[after - 1] and not self._lines[end - 1].strip():
            end -= 1
        while end - 1 > self.starts[after - 1] and _is_comment(self._lines[end - 1]):
            end -= 1
        return end


def statement_starts(lines: list[str]) -> list[int]:
    """A statement that never closes its bracket or string counts as one line long."""
    starts, index = [], 0
    while index < len(lines):
        if is_code(lines[index]):
            starts.append(index)
            index += _length(lines[index : index + _LONGEST_STATEMENT])
        else:
            index += 1
    return starts


def _length(lines: list[str]) -> int:
    depth, quotes, spans_a_def = 0, "", False
    for count, line in enumerate(lines, 1):
        if quotes:
            spans_a_def = spans_a_def or bool(_DEF.match(unindented(line)))
            if quotes in line and _DEF.match(unindented(lines[count - 2])) and count > 2:
                return 1  # These quotes open the next function's docstring.
        elif count > 1 and _NEVER_IN_BRACKETS.match(unindented(line)):
            return 1
        text = quotes + line
        last = ["", *STRING_OR_COMMENT.findall(text)][-1]
        is_open = last[:3] in ('"""', "'''") and (len(last) < 6 or not last.endswith(last[:3]))
        quotes = last[:3] if is_open else ""
        code = masked([text])[0]
        depth += sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))
        if depth <= 0 and not quotes and not code.endswith("\\"):
            swallows_code = spans_a_def and first_error([unindented(lines[0]), *lines[1:count]])
            return 1 if swallows_code else count
    return 1


def _is_comment(line: str) -> bool:
    return not is_code(line) and '"""' not in line and "'''" not in line

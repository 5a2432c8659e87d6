"""Where the functions of a C file start and end, also if it does not compile."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

_PROSE = re.compile(r"""//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:\\.|[^"\n])*"?|'(?:\\.|[^'\n])*'?""", re.S)
BODY = re.compile(r"\b(\w+)\s*(\([^(){};]*\))\s*\{")
KEYWORDS = ("if", "for", "while", "switch")


class Body(NamedTuple):
    """From the `{` at `start` in the text to before `end`. `head`, `first` and `last` are lines."""

    name: str
    start: int
    end: int
    head: int
    first: int
    last: int
    is_closed: bool


def without_prose(text: str) -> str:
    """Replace each comment and string by a space. No line moves."""
    return _PROSE.sub(lambda prose: " " + "\n" * prose[0].count("\n"), text)


@lru_cache(maxsize=8)
def bodies_in(text: str) -> list[Body]:
    return list(_bodies(_PROSE.sub(lambda prose: re.sub(r"[^\n]", " ", prose[0]), text)))


def _bodies(code: str) -> Iterator[Body]:
    heads = [found for found in BODY.finditer(code) if _starts_a_function(code, found)]
    line, counted = 1, 0
    for head, after in zip(heads, [*(h.start() for h in heads[1:]), len(code)], strict=False):
        line, counted = line + code.count("\n", counted, head.start()), head.start()
        start = head.end() - 1
        end = _end(code, start, after)
        first = line + head[0].count("\n")
        is_closed = code.count("{", start, end) <= code.count("}", start, end)
        yield Body(
            head[1], start, end, line, first, first + code.count("\n", start, end), is_closed
        )


def _end(code: str, start: int, after: int) -> int:
    """Where braces do not match, a `}` at the start of a line ends the function."""
    depth, end = 0, 0
    for brace in re.finditer(r"[{}]", code[start:after]):
        depth += 1 if brace[0] == "{" else -1
        is_leftmost = brace[0] == "}" and code[start + brace.start() - 1] == "\n"
        if (not end and (depth == 0 or is_leftmost)) or (is_leftmost and depth < 0):
            end = start + brace.end()
    return end or code.rfind("\n", start, after) + 1 or after


def _starts_a_function(code: str, head: re.Match[str]) -> bool:
    """A loop or a macro inside a function looks alike, but is indented and has no type."""
    before = code[max(head.start() - 200, 0) : head.start()].rpartition("\n")[2]
    return head[1] not in KEYWORDS and not before.startswith("#") and not before.isspace()

"""Telling code from strings and comments, and asking Python whether it can read a text."""

import re
import warnings
from typing import NamedTuple

STRING_OR_COMMENT = re.compile(
    r"""#[^\n]*|\"\"\"(?:\\.|[^\\])*?(?:\"\"\"|\\?\Z)|'''(?:\\.|[^\\])*?(?:'''|\\?\Z)"""
    r"""|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?""",
    re.S,
)
# What `masked` puts for each character of a string. No repair looks for it.
FILLER = "\x01"
_OTHER_LINES = re.compile(r" \(detected at line \d+\)| on line \d+")


class Error(NamedTuple):
    """`at` counts lines from 0."""

    at: int
    text: str
    of_indentation: bool = False


def first_error(lines: list[str]) -> Error | None:
    text = "\n".join([*lines, ""])
    if "\0" in text:
        return Error(text[: text.index("\0")].count("\n"), "a null character")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compile(text, "<submission>", "exec", dont_inherit=True)
    except SyntaxError as error:
        at = max(0, min(error.lineno or 0, len(lines)) - 1)
        return Error(at, _OTHER_LINES.sub("", error.msg), isinstance(error, IndentationError))
    except (ValueError, RecursionError, MemoryError):
        longest = max(lines, key=len)
        return Error(lines.index(longest), "it is too long or too deeply nested")
    return None


def masked(lines: list[str]) -> list[str]:
    """Return the lines without comments, and with strings filled in. Columns stay as they are."""

    def mask(found: re.Match[str]) -> str:
        return "" if found[0].startswith("#") else re.sub(r"[^\n]", FILLER, found[0])

    code = STRING_OR_COMMENT.sub(mask, "\n".join(lines))
    return [line.rstrip(" \t") for line in code.split("\n")]

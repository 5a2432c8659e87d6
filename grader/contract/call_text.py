"""The text of an instructor's `call`, in which `g` is the graph and `$1` the first argument."""

import re
from collections.abc import Mapping, Sequence

GRAPH = "g"

_QUOTED = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
# A name before a single `=` is a keyword or is assigned to, and so is not the student's.
_PART = re.compile(
    rf"(?P<quoted>{_QUOTED})|\$(?P<argument>\d+)|(?P<name>\.?(?<!\w)[^\W\d]\w*\b(?!\s*=[^=]))"
)


def argument_numbers(text: str) -> list[int]:
    return [int(part["argument"]) for part in _PART.finditer(text) if part["argument"]]


def names_in(text: str) -> list[str]:
    """Return the names in order. A member's has its dot."""
    return [part["name"] for part in _PART.finditer(text) if part["name"]]


def quotes_an_argument(text: str) -> bool:
    return any(re.search(r"\$\d", part["quoted"] or "") for part in _PART.finditer(text))


def filled_in(text: str, arguments: Sequence[str], names: Mapping[str, str]) -> str:
    """Return the text with these arguments, and with the `names` replaced.

    An argument past the last is left out, with its comma and its keyword.
    """
    for number in set(argument_numbers(text)):
        if number > len(arguments):
            left_out = rf"(?:\w+\s*=\s*)?\${number}(?!\d)"
            text = re.sub(rf",\s*{left_out}|{left_out}\s*,?\s*", "", text)

    def replacement(part: re.Match[str]) -> str:
        if part["argument"]:
            return arguments[int(part["argument"]) - 1]
        return names.get(part[0], part[0])

    return _PART.sub(replacement, text)


def split_last(text: str) -> tuple[str, str]:
    """Return the statements, each with its `;`, and the expression after them."""
    ends = [part.end() for part in re.finditer(rf"{_QUOTED}|;\s*", text) if part[0][0] == ";"]
    end = max(ends, default=0)
    return text[:end], text[end:]

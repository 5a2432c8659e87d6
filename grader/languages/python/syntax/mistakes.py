"""The usual syntax errors in one line, the likeliest first, and the lines that would fix them."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from grader.languages.python.syntax.lexing import FILLER, masked

_PAIRS = {"(": ")", "[": "]", "{": "}"}
# What a word processor or a web page puts into code, and what that stands for.
_QUOTES = dict.fromkeys("\u2018\u2019\u201a\u2032\u00b4", "'") | dict.fromkeys(
    "\u201c\u201d\u201e\u2033\u00ab\u00bb", '"'
)
_DASHES = dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
_SIGNS = dict(zip("≠≤≥×÷←→、。【】", "!= <= >= * / = -> , . [ ]".split(), strict=True))  # noqa: SIM905


class Mistake(NamedTuple):
    """`words` go on from "line 7". `fixes` takes a line and its mask, and yields new lines."""

    words: str
    hint: str
    fixes: Callable[[str, str], Iterator[str]]


def _replace(pattern: str, new: str, only: str = "") -> Callable[[str, str], Iterator[str]]:
    """Fix each place in the code alone, and then all, in a line that starts as `only`."""

    def fixed(line: str, places: list[re.Match[str]]) -> str:
        for found in reversed(places):
            groups = (line[slice(*found.span(n))] for n in range(found.re.groups + 1))
            line = line[: found.start()] + new.format(*groups) + line[found.end() :]
        return line

    def fixes(line: str, code: str) -> Iterator[str]:
        places = list(re.finditer(pattern, code)) if re.match(only, code) else []
        yield from (fixed(line, [found]) for found in places)
        if len(places) > 1:
            yield fixed(line, places)

    return fixes


def _brackets(line: str, code: str) -> Iterator[str]:
    """Change a closing bracket that has no partner, or delete it, or add those that lack."""
    opened: list[int] = []
    for column, sign in enumerate(code):
        if sign in _PAIRS:
            opened.append(column)
        elif partners := [other for other in opened if _PAIRS[code[other]] == sign]:
            opened.remove(partners[-1])
        elif sign in _PAIRS.values():
            if opened:
                yield line[:column] + _PAIRS[code[opened[-1]]] + line[column + 1 :]
            yield line[:column] + line[column + 1 :]
            return
    closers = "".join(_PAIRS[code[column]] for column in reversed(opened))
    ends = [found.end() for found in re.finditer(rf"\w+|{FILLER}+|[()\[\]{{}}]", code)]
    for end in reversed(ends):
        if opened and end > opened[-1]:
            yield line[:end] + closers + line[end:]


def _quote(line: str, code: str) -> Iterator[str]:
    """Close a string, which runs to the end of the line and takes in the brackets there."""
    if masked([line + " x"])[0].endswith(FILLER) and code.endswith(FILLER):
        end = len(line.rstrip(")]}:, "))
        for quote in ('"', "'", '"""', "'''"):
            for column in range(end, len(line) + 1):
                yield line[:column] + quote + line[column:]
            if line[end - 1] in "\"'":
                yield line[: end - 1] + quote + line[end:]


_OPENS = r"\s*(?:if|elif|else|for|while|def|class|try|except|finally|with)\b"
_TESTS = r".*\b(?:if|elif|while|return|assert)\b"
_COLON = "A line ends with a colon if it opens a block, and only then."
_ELSE = "Python has if, elif and else. Only else takes no condition."
_DEF = "A function starts with def, its name, its parameters in brackets, and a colon."
_FOREIGN = "Python writes that otherwise."
_FOREIGN_SIGNS = {
    "===": "==", "<>": "!=", "!==": "!=", "=!": "!=", "=/=": "!=", "=<": "<=", "=>": ">=",
    "&&": " and ", "||": " or ", "!": "not ", "++": " += 1", "--": " -= 1", "->": ".", ":=": "=",
    "//": "#", "/*": "#",
}  # fmt: skip

MISTAKES = (
    Mistake("lacks the colon at its end", _COLON, _replace(r"(?<![;{.,:])$|[;{.,]$", ":", _OPENS)),
    Mistake("has `else if`", _ELSE, _replace(r"\belse ?if\b|\belsif\b", "elif")),
    Mistake("has a condition after `else`", _ELSE, _replace(r"\belse\b(?= *[^ :])", "elif")),
    Mistake("has `elif` with no condition", _ELSE, _replace(r"\belif(?= *:)", "else")),
    Mistake(
        "has `=` in a condition",
        "One sign assigns; a comparison is written otherwise.",
        _replace(r"(?<![=!<>:+\-*/])=(?![=<>!])", "==", _TESTS),
    ),
    Mistake("has a space inside a sign", _FOREIGN, _replace(r"([-+*=<>!]) +=", "{1}=")),
    *(
        Mistake(f"has `{old}`", _FOREIGN, _replace(f"{re.escape(old)}(?!=)", new))
        for old, new in _FOREIGN_SIGNS.items()
    ),
    Mistake(
        "has `print` without brackets",
        "In Python 3, print is a function.",
        _replace(r"\bprint +([^\s(=].*)", "print({1})"),
    ),
    Mistake("misspells `def`", _DEF, _replace(r"\b(?:Def|DEF|deff|df|function)(?= +\w)", "def")),
    Mistake(
        "lacks the brackets of its `def`",
        _DEF,
        _replace(r"\b(def +\w+)\b *([\w ,]*)\)? ?:?$", "{1}({2}):"),
    ),
    Mistake("never closes a string", "A string ends with the quote that began it.", _quote),
    Mistake("has a bracket without its partner", "Count them from left to right.", _brackets),
    Mistake(
        "has a word of another language",
        "Python needs no such word.",
        _replace(r"\b(?:new|var|let|int) +(?=\w)| +(?:then|do)(?=:$)", ""),
    ),
    Mistake("has a colon too many", _COLON, _replace(r":$", "")),
    Mistake(
        "lacks a comma",
        "Commas stand between parameters and between arguments.",
        _replace(r"(?<=\w) +(?=\w[^()]*\))", ", "),
    ),
)
EMPTY_BLOCK = Mistake(
    "opens a block that holds no statement", "A comment is none.", _replace(r":$", ": pass")
)


def with_plain_characters(line: str, code: str) -> tuple[str, str]:
    """Return the line with plain characters, and words for the first that was not."""
    first, column = "", 0
    while column < len(code):
        character = code[column]
        replacement = _replacement(character) if character == line[column] else None
        if replacement is None:
            column += 1
            continue
        first = first or f"{_words(character)} in column {column + 1}"
        if character in _QUOTES:
            rest = line[column:].translate(str.maketrans(_QUOTES))
            line, code = line[:column] + rest, code[:column] + masked([rest])[0]
        else:
            line = line[:column] + replacement + line[column + 1 :]
            code = code[:column] + replacement + code[column + 1 :]
        column += len(replacement)
    if "\0" in line:
        return line.replace("\0", ""), first or _words("\0")
    return line, first


def _replacement(character: str) -> str | None:
    """Return None if Python can read the character, or if nothing says what was meant."""
    if " " <= character <= "~" or character in "\t\f" or f"a{character}".isidentifier():
        return None
    if known := (_QUOTES | _DASHES | _SIGNS).get(character):
        return known
    if character.isspace():
        return " "
    if unicodedata.category(character) in ("Cf", "Cc", "Cs"):
        return ""
    usual = unicodedata.normalize("NFKC", character)
    return usual if usual.isascii() else None


def _words(character: str) -> str:
    name = unicodedata.name(character, "control character").lower()
    if character in _QUOTES:
        return f"a curly quote ({character})"
    if character in _DASHES:
        return f"a dash ({character}) in place of a minus sign"
    name = name.replace("zero width", "zero-width").replace("fullwidth", "full-width")
    article = "an" if name[0] in "aeio" else "a"
    shown = character if character.isprintable() else f"U+{ord(character):04X}"
    return f"{article} {name} ({shown})"

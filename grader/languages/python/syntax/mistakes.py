"""The usual syntax errors in one line, the likeliest first, and the lines that would mend them."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from grader.languages.python.syntax.lexing import FILLER, masked

_OPENS = r"\s*(?:if|elif|else|for|while|def|class|try|except|finally|with)\b"
_PAIRS = {"(": ")", "[": "]", "{": "}"}
# What a word processor or a web page puts into code, and what that stands for.
_QUOTES = dict.fromkeys("\u2018\u2019\u201a\u2032\u00b4", "'") | dict.fromkeys(
    "\u201c\u201d\u201e\u2033\u00ab\u00bb", '"'
)
_DASHES = dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
_SIGNS = {
    "\u2260": "!=",
    "\u2264": "<=",
    "\u2265": ">=",
    "\u00d7": "*",
    "\u00f7": "/",
    "\u2190": "=",
    "\u2192": "->",
    "\u3001": ",",
    "\u3002": ".",
    "\u3010": "[",
    "\u3011": "]",
}


@dataclass(frozen=True)
class Mistake:
    """`cause` goes on from "line 7". `tries` takes a line and its mask, and gives new lines."""

    cause: str
    hint: str
    tries: Callable[[str, str], Iterator[str]]


def _replacing(pattern: str, new: str, only: str = "") -> Callable[[str, str], Iterator[str]]:
    """At each place in the code alone, then at all of them, in a line that starts as `only`."""

    def tries(line: str, code: str) -> Iterator[str]:
        places = list(re.finditer(pattern, code)) if re.match(only, code) else []
        for found in places:
            yield line[: found.start()] + found.expand(new) + line[found.end() :]
        if len(places) > 1:
            for found in reversed(places):
                line = line[: found.start()] + found.expand(new) + line[found.end() :]
            yield line

    return tries


def _unmatched(code: str) -> tuple[list[int], list[int]]:
    """The columns of the brackets that are never closed, and of those never opened."""
    opened: list[int] = []
    spare: list[int] = []
    for column, character in enumerate(code):
        if character in _PAIRS:
            opened.append(column)
        elif character in _PAIRS.values():
            if any(_PAIRS[code[other]] == character for other in opened):
                opened.remove(max(o for o in opened if _PAIRS[code[o]] == character))
            else:
                spare.append(column)
    return opened, spare


def _gaps(code: str, after: int) -> list[int]:
    """The ends of words and brackets, from the right."""
    ends = [found.end() for found in re.finditer(rf"\w+|{FILLER}+|[()\[\]{{}}]", code)]
    return [end for end in reversed(ends) if end > after]


def _closing(line: str, code: str) -> Iterator[str]:
    opened, spare = _unmatched(code)
    if opened and not spare:
        closers = "".join(_PAIRS[code[column]] for column in reversed(opened))
        for gap in _gaps(code, opened[-1]):
            yield line[:gap] + closers + line[gap:]


def _other_bracket(line: str, code: str) -> Iterator[str]:
    opened, spare = _unmatched(code)
    if opened and spare:
        yield line[: spare[0]] + _PAIRS[code[opened[-1]]] + line[spare[0] + 1 :]


def _spare_bracket(line: str, code: str) -> Iterator[str]:
    opened, spare = _unmatched(code)
    if spare and not opened:
        yield line[: spare[0]] + line[spare[0] + 1 :]


def _quote(line: str, code: str) -> Iterator[str]:
    """An open string runs to the end of the line, and so takes in the brackets that follow it."""
    if masked([line + " x"])[0].endswith(FILLER) and code.endswith(FILLER):
        end = len(line.rstrip(")]}:, "))
        for quote in ('"', "'", '"""', "'''"):
            for column in range(end, len(line) + 1):
                yield line[:column] + quote + line[column:]
            if line[end - 1] in "\"'":
                yield line[: end - 1] + quote + line[end:]


def _print(line: str, code: str) -> Iterator[str]:
    if found := re.search(r"\bprint +(?=[^\s(=])", code):
        yield f"{line[: found.start()]}print({line[found.end() : len(code)]}){line[len(code) :]}"


def _no_parameters(line: str, code: str) -> Iterator[str]:
    if found := re.fullmatch(r"(\s*def\s+\w+)(|\s[\w\s,]*\)?)\s*:?", code):
        yield f"{found[1]}({found[2].strip(' )')}):"


def _empty_block(line: str, code: str) -> Iterator[str]:
    if code.endswith(":"):
        yield f"{line[: len(code)]} pass{line[len(code) :]}"


def _foreign_comment(line: str, code: str) -> Iterator[str]:
    if found := re.search(r"(?:^|\s)(//|/\*)", code):
        yield f"{line[: found.start(1)]}#{line[found.end(1) :]}"


_COLON = "A line that opens a block ends with a colon."
_BRACKETS = "Count the brackets from left to right."
_WORDS = "Python writes its logical operators as words."
_DEF = "A function starts with def, its name, its parameters in brackets, and a colon."
_STEP = "Python has no ++ or --."
_NO_SIGN = "Python has no such sign."
_SPOKEN = "The signs go in the order in which they are spoken."

MISTAKES = (
    Mistake("lacks the colon at its end", _COLON, _replacing(r"(?<![:;])$", ":", _OPENS)),
    Mistake("does not end with a colon", _COLON, _replacing(r"\s*[;{.,]$|::$", ":", _OPENS)),
    Mistake(
        "has `else if`",
        "Python has one word for that.",
        _replacing(r"\belse ?if\b|\belsif\b", "elif"),
    ),
    Mistake(
        "has a condition after `else`",
        "Only if and elif take one.",
        _replacing(r"\belse\b(?= *[^ :])", "elif"),
    ),
    Mistake(
        "has `elif` with no condition",
        "Only else takes none.",
        _replacing(r"\belif(?= *:)", "else"),
    ),
    Mistake(
        "has `=` in a condition",
        "One sign assigns; a comparison is written otherwise.",
        _replacing(r"(?<![=!<>:+\-*/])=(?![=<>!])", "==", r".*\b(?:if|elif|while|return|assert)\b"),
    ),
    Mistake("has `===`", _NO_SIGN, _replacing(r"===", "==")),
    Mistake("has a wrong sign for `not equal`", _NO_SIGN, _replacing(r"<>|!==|=!|=/=|! =", "!=")),
    Mistake("has `=<`", _SPOKEN, _replacing(r"=<", "<=")),
    Mistake("has `=>`", _SPOKEN, _replacing(r"=>", ">=")),
    Mistake("has `&&`", _WORDS, _replacing(r" ?&& ?", " and ")),
    Mistake("has `||`", _WORDS, _replacing(r" ?\|\| ?", " or ")),
    Mistake("has `!` for a negation", _WORDS, _replacing(r"!(?!=) ?", "not ")),
    Mistake("has `++`", _STEP, _replacing(r" ?\+\+;?$", " += 1")),
    Mistake("has `--`", _STEP, _replacing(r" ?--;?$", " -= 1")),
    Mistake(
        "has a space inside a sign",
        "Its two characters stand together.",
        _replacing(r"([-+*=<>]) +=", r"\1="),
    ),
    Mistake(
        "has `->` before a field",
        "Python reaches a field with a dot.",
        _replacing(r"->(?=\w)", "."),
    ),
    Mistake("has `:=` as a statement", "An assignment has no colon.", _replacing(r":=", "=")),
    Mistake("has `print` without brackets", "In Python 3, print is a function.", _print),
    Mistake("misspells `def`", _DEF, _replacing(r"\b(?:Def|DEF|deff|df|function)(?= +\w)", "def")),
    Mistake("lacks the brackets of its `def`", _DEF, _no_parameters),
    Mistake(
        "opens a string and never closes it", "A string ends with the quote that began it.", _quote
    ),
    Mistake("closes a bracket with one of another kind", _BRACKETS, _other_bracket),
    Mistake("opens a bracket and never closes it", _BRACKETS, _closing),
    Mistake("closes a bracket that it never opened", _BRACKETS, _spare_bracket),
    Mistake(
        "has a comment of another language", "Python's comments start with #.", _foreign_comment
    ),
    Mistake(
        "has a word of another language",
        "Python needs no such word.",
        _replacing(r"\b(?:new|var|let|int) +(?=\w)| +(?:then|do)(?=:$)", ""),
    ),
    Mistake(
        "has a colon too many",
        "Only a line that opens a block ends with one.",
        _replacing(r":$", ""),
    ),
    Mistake(
        "lacks a comma",
        "Commas stand between parameters and between arguments.",
        _replacing(r"(?<=\w) +(?=\w[^()]*\))", ", "),
    ),
)

EMPTY_BLOCK = Mistake(
    "opens a block that holds no statement", "A comment is not a statement.", _empty_block
)


def with_plain_characters(line: str, code: str) -> tuple[str, str]:
    """The line with plain characters, and words for the first that was not. `code` is its mask."""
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
    """None if Python can read the character, or if nothing says what was meant."""
    if " " <= character <= "~" or character in "\t\f" or f"a{character}".isidentifier():
        return None
    if known := (_QUOTES | _DASHES | _SIGNS).get(character):
        return known
    if character.isspace():
        return " "
    if unicodedata.category(character) in ("Cf", "Cc"):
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

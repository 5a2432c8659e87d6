"""Characters that a word processor or a web page puts into code, and what they stand for."""

from __future__ import annotations

import unicodedata

from grader.languages.python.syntax.reading import masked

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


def plain(line: str, code: str) -> tuple[str, str]:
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

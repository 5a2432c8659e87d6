"""Reading Java with regular expressions, which take time in proportion to the text."""

import re
from collections.abc import Collection
from typing import NamedTuple

LINES = 1_000_000  # A place is its file's number times this, plus its line.
_PROSE = re.compile(
    r'''//[^\n]*|/\*.*?(?:\*/|\Z)|""".*?(?:"""|\Z)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?''',
    re.S,
)
PACKAGE = re.compile(r"^[ \t]*package\s+([\w.]+)\s*;", re.M)
IMPORT = re.compile(r"\bimport\s+(?:static\s+)?([\w.]+\*?)\s*;")
METHOD_HEAD = re.compile(r"[\w>\]][ \t]+(\w+)\s*\([^(){};]*\)[\w\s,.]{0,200}\{")
_CALL = re.compile(r"(?:\b(\w+)\s*\.\s*|\b(new)\s+)?\b(\w+)\s*(?:<[\w\s,<>?]*>)?\(")
_TYPE_OR_BRACE = re.compile(r"[{}]|\b(?:class|interface|enum|record)\s+(\w+)")


class Header(NamedTuple):
    """`types` are the file's top-level ones, and `words` all its names."""

    package: str
    imports: list[str]
    types: list[str]
    words: set[str]


def located(files: Collection[str], place: int) -> tuple[str, int]:
    """Return the file and the line, or nothing for a place in the assignment's calls."""
    number, line = divmod(place, LINES)
    return (list(files)[number], line) if number < len(files) else ("", 0)


def code_of(text: str) -> str:
    """Return the text without comments, strings and characters. Lines keep their numbers."""
    return _PROSE.sub(lambda prose: " " + "\n" * prose[0].count("\n"), text)


def header_of(text: str) -> Header:
    code, depth, types = code_of(text), 0, []
    for found in _TYPE_OR_BRACE.finditer(code):
        depth += (found[0] == "{") - (found[0] == "}")
        if found[1] and depth <= 0:
            types.append(found[1])
    package = PACKAGE.search(code)
    words = set(re.findall(r"\w+", IMPORT.sub("", code)))
    imports = IMPORT.findall(code)
    # A nested class or a static member is imported through the class that holds it.
    for parts in (name.split(".") for name in imports):
        words.update(parts if parts[-1] in words or parts[-1] == "*" else ())
    return Header(package[1] if package else "", imports, types, words)


def outermost(code: str) -> str:
    """Return the code less what stands between brackets, up to a bracket that it never opened."""
    kept, depth = [], 0
    for char in _PROSE.sub("0", code):
        depth -= char in ")]}"
        if depth < 0:
            break
        kept += [char] * (depth == 0)
        depth += char in "([{"
    return "".join(kept)


def type_variables(code: str, after: str) -> list[str]:
    """Return the names of the type parameters that are declared right after that pattern."""
    found = re.search(rf"{after}\s*<([^{{;]*)", code)
    declared = outermost(found[1].replace("<", "(").replace(">", ")")) if found else ""
    return re.findall(r"(?:^|,)\s*(\w+)", declared)


def calls_in(code: str) -> list[tuple[str, str, int]]:
    """List each call's receiver (or "new"), name and number of arguments, from left to right."""
    code, calls = _PROSE.sub("0", code), []
    for call in _CALL.finditer(code):
        given = outermost(code[call.end() :]).strip()
        calls.append((call[1] or call[2] or "", call[3], given.count(",") + bool(given)))
    return calls

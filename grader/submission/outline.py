"""What a code file defines and uses, read with regular expressions.

A parser can crash or exhaust memory on hostile text, and gives nothing for a file with a syntax
error. Every pattern here takes time in proportion to the text.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

_PYTHON_PROSE = re.compile(
    r"""#[^\n]*|\"\"\".*?(?:\"\"\"|\Z)|'''.*?(?:'''|\Z)|"[^"\n]*"?|'[^'\n]*'?""", re.S
)
_PROSE_IN_A_LINE = re.compile(r"""#[^\n]*|"[^"\n]*"?|'[^'\n]*'?""")
_PYTHON_DEF = re.compile(r"^([ \t]*)def[ \t]+(\w+)[ \t]*[(\[]", re.M)
_PYTHON_HEAD = re.compile(r"\)\s{0,200}(?:->[^:]{0,200})?:")
_PYTHON_STUB = re.compile(r"(?:pass|\.\.\.|return(?: None)?|raise NotImplemented.*|\)|)")
_PYTHON_IMPORT = re.compile(r"^[ \t]*(?:from|import)[ \t]([^\n]*)", re.M)
_QUOTED_NAME = re.compile(r"""["']([\w./]+)["']""")

_C_PROSE = re.compile(r"""//[^\n]*|/\*.*?(?:\*/|\Z)|"[^"\n]*"?|'[^'\n]*'?""", re.S)
_C_DEF = re.compile(r"\b(\w+)\s*\([^(){};]*\)\s*\{")
_C_KEYWORDS = frozenset({"if", "for", "while", "switch"})
_C_STUB = re.compile(
    r"(?:\( ?void ?\) ?\w+|return(?: \w+)?|\* ?\w+ ?= ?(?:NULL|Nil|NIL)"
    r"|(?:abort|exit|assert|f?printf|f?puts|TODO|(?i:not_?(?:implemented|written)\w*)) ?\(.*|)"
)
_C_INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*"([^"\n]+)"', re.M)

_FIELD = re.compile(r"\.[ \t]*(\w+)\b(?!\()")
_GRID = re.compile(r"\]\[|self\.\w+\[[\w. ]+,")
_BODY_CHARACTERS = 2_000
_MOST_FUNCTIONS = 500


@dataclass(frozen=True)
class Outline:
    """`functions` tells of each whether it is written, not a stub. Names there are folded.

    `uses` holds the words of Python's import lines, or the headers that C includes.
    """

    functions: dict[str, bool]
    uses: frozenset[str]
    fields: frozenset[str] = frozenset()
    has_grid: bool = False


def fold(name: str) -> str:
    """The form in which `AdjacencyList`, `adjacency_list` and `adjacency-list` are equal."""
    return re.sub(r"[\W_]", "", name).lower()


def outline(language: str, text: str) -> Outline:
    unescaped = re.sub(r"\\.", "", text)
    if language == "c":
        functions = _c_functions(_C_PROSE.sub(" ", unescaped))
        return Outline(functions, frozenset(_C_INCLUDE.findall(text)))
    # A docstring that lacks its quotes would turn all the code after it into a string.
    prose = _PROSE_IN_A_LINE if unescaped.count('"""') % 2 else _PYTHON_PROSE
    code = prose.sub("", unescaped)
    imported = _PYTHON_IMPORT.findall(code)
    if "importlib" in code or "__import__" in code:
        imported += _QUOTED_NAME.findall(unescaped)
    return Outline(
        _python_functions(code),
        frozenset(re.findall(r"\w+", " ".join(imported))),
        frozenset(map(fold, set(_FIELD.findall(code)))),
        bool(_GRID.search(code)),
    )


def _python_functions(code: str) -> dict[str, bool]:
    functions: dict[str, bool] = {}
    for found, rest in _with_what_follows(_PYTHON_DEF.finditer(code), code):
        head = _PYTHON_HEAD.search(rest)
        body, *lines = rest[head.end() if head else 0 :].split("\n")
        statements = [body.strip()]
        for line in filter(str.strip, lines):
            if len(line) - len(line.lstrip()) <= len(found[1]):
                break
            statements.append(line.strip())
        name = fold(found[2])
        functions[name] = functions.get(name) or not all(map(_PYTHON_STUB.fullmatch, statements))
    return functions


def _c_functions(code: str) -> dict[str, bool]:
    functions: dict[str, bool] = {}
    heads = (found for found in _C_DEF.finditer(code) if found[1] not in _C_KEYWORDS)
    for found, rest in _with_what_follows(heads, code):
        statements = (" ".join(part.split()) for part in rest.partition("}")[0].split(";"))
        name = fold(found[1])
        functions[name] = functions.get(name) or not all(map(_C_STUB.fullmatch, statements))
    return functions


def _with_what_follows(
    found: Iterable[re.Match[str]], code: str
) -> list[tuple[re.Match[str], str]]:
    """Each head with the start of its body. An inner function's first word is kept in it."""
    heads = list(islice(found, _MOST_FUNCTIONS))
    ends = [head.end() for head in heads[1:]] + [len(code)]
    return [
        (head, code[head.end() : min(end, head.end() + _BODY_CHARACTERS)])
        for head, end in zip(heads, ends, strict=False)
    ]

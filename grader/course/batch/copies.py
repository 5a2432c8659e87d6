"""Noticing that what was handed in is the assignment's own solution, perhaps in disguise.

Code is compared as runs of statements. Comments, docstrings, layout, annotations, the wording of
strings and the order of functions are left out, and names count only by where they recur.
"""

import builtins
import io
import keyword
import tokenize
from collections.abc import Iterable, Iterator
from contextlib import suppress

_RUN = 3
_MOST = 0.8
# With so few runs, right answers are alike by nature, and only a whole match says anything.
_FEW_RUNS = 20
_LONGEST_CODE = 200_000
_NO_LOGIC = ("import", "from", "@", '""', "pass", "...")

Statement = list[str]


def likeness(solution: str, files: Iterable[str]) -> str:
    """In words, or empty if the files do not hold most of the solution."""
    wanted = set(_runs(solution))
    if not wanted:
        return ""
    found = {run for text in files for run in _runs(text[:_LONGEST_CODE])}
    share = len(wanted & found) / len(wanted)
    if share < (1 if len(wanted) < _FEW_RUNS else _MOST):
        return ""
    part = "all" if share == 1 else f"{int(100 * share)}%"
    return f"holds {part} of the solution's statements, names and comments aside"


def _runs(code: str) -> Iterator[str]:
    for body in _bodies(code):
        for start in range(max(len(body) - _RUN, 0) + 1 if body else 0):
            numbers: dict[str, int] = {}
            words = (word for statement in body[start : start + _RUN] for word in (*statement, ";"))
            yield " ".join(
                f"#{numbers.setdefault(word, len(numbers))}" if _is_name(word) else word
                for word in words
            )


def _bodies(code: str) -> list[list[Statement]]:
    """The statements of each function."""
    bodies: list[list[Statement]] = []
    inside = None
    for column, statement in _statements(code):
        if statement[0] == "def":
            bodies.append([])
            inside = column
        elif inside is None or column <= inside:
            inside = None
        elif statement[0] not in _NO_LOGIC and (bare := _without_annotation(statement)):
            bodies[-1].append(bare)
    return bodies


def _statements(code: str) -> Iterator[tuple[int, Statement]]:
    """Each with its indentation, as far as the code can be read. Formatters move brackets."""
    words: Statement = []
    column = depth = 0
    with suppress(tokenize.TokenError, SyntaxError, ValueError):
        for token in tokenize.generate_tokens(io.StringIO(code).readline):
            kind, word = tokenize.tok_name[token.type], token.string
            # From Python 3.12 an f-string comes in pieces.
            depth += kind.endswith("STRING_START") - kind.endswith("STRING_END")
            if kind in ("STRING", "FSTRING_END", "TSTRING_END"):
                kind, word = "OP", '""'
            if kind == "NEWLINE" and words:
                yield column, words
                words = []
            elif word == "(" and not depth and _ends_in_builtin(words):
                words[-1] += "()"
            elif kind in ("NAME", "NUMBER", "OP") and not depth and word not in ("(", ")", ","):
                if not words:
                    column = len(token.line) - len(token.line.lstrip())
                words.append(word)


def _ends_in_builtin(words: Statement) -> bool:
    """Such a name is not the author's to choose: `len(x)` is not `list(x)`."""
    return bool(words) and hasattr(builtins, words[-1]) and words[-2:-1] != ["."]


def _without_annotation(statement: Statement) -> Statement:
    colon = next((at for at, word in enumerate(statement) if not _is_name(word) and word != "."), 0)
    if not colon or statement[colon] != ":":
        return statement
    return statement[:colon] + statement[statement.index("=") :] if "=" in statement else []


def _is_name(word: str) -> bool:
    return word.isidentifier() and not keyword.iskeyword(word)

"""From a file with syntax errors to one that loads, with every line where it was."""

import ast
import re
from collections.abc import Collection
from dataclasses import replace

from grader.contract.names import key
from grader.contract.repair import BadSyntax
from grader.languages.python.functions import functions_in
from grader.languages.python.nodes import parse
from grader.languages.python.syntax.fixing import MAIN_GUARD, Cause, Fixer

# The file is compiled in the grader's own process, though never run, so the work is bounded.
_MOST_CHARACTERS = 200_000
_MOST_WORK = 20_000_000  # Characters compiled. The search for edits gets half.
_DEFINITION = re.compile(r"^[ \t]*(?:def |class .*\n\s+\w)", re.MULTILINE)


def salvage(path: str, text: str, graded: Collection[str] = ()) -> tuple[str, list[BadSyntax]]:
    """Return the new text and the errors. The text stays as it is if no definition can be saved.

    Of the errors outside functions, and of those of one kind in a function, only the first counts.
    A demo is under `if __name__`, or past the last function with a `graded` key, or else any.
    """
    if len(text) > _MOST_CHARACTERS:
        return text, []
    fixer, causes = Fixer(text), list[Cause]()
    while (error := fixer.next_error()) and fixer.work < _MOST_WORK:
        causes += fixer.repair(error, _MOST_WORK // 2) or [fixer.leave_out(error)]
    original, lines = text.split("\n"), fixer.lines
    firsts = {cause.at: cause for cause in reversed(causes)}  # A line's first cause says the most.
    errors = [
        BadSyntax(path, at + 1, None, f"line {at + 1} {words}", hint, original[at])
        for at, words, hint in sorted(firsts.values())
    ]
    if error or not errors or not _DEFINITION.search(text):
        return text, errors[:1]
    body, functions = parse("\n".join(lines)).body, functions_in(path, "\n".join(lines))
    needed = [f for f in functions if any(key(name) in graded for name in f.name.split("."))]
    last = max((function.last for function in needed or functions), default=len(lines))
    counted: dict[object, BadSyntax] = {}
    for found in errors:
        function = next((f for f in functions if f.holds(path, found.line)), None)
        top = next((s for s in body if s.lineno <= found.line <= (s.end_lineno or 0)), None)
        first, end = (top.lineno, top.end_lineno or 0) if top else (found.line, found.line)
        is_after = first > last and not (function or isinstance(top, ast.ClassDef))
        if is_after or MAIN_GUARD.match(original[first - 1]):
            lines[first - 1 : end] = [""] * (end - first + 1)
            counted.setdefault("demo", replace(found, harmless=True))
        else:
            counted.setdefault(
                function and (function, found.hint), replace(found, function=function)
            )
    return "\n".join(lines), list(counted.values())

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
    A demo is under `if __name__`, or past the last function with a `graded` name, or else any.
    """
    if len(text) > _MOST_CHARACTERS:
        return text, []
    fixer, causes = Fixer(text), list[Cause]()
    while (error := fixer.next_error()) and fixer.work < _MOST_WORK:
        causes += fixer.repair(error, _MOST_WORK // 2) or [fixer.leave_out(error)]
    if error or not causes or not _DEFINITION.search(text):
        return text, [_described(path, text, cause) for cause in causes[:1]]
    lines, fixed = fixer.lines, "\n".join(fixer.lines)
    body, functions = parse(fixed).body, functions_in(path, fixed)
    keys = set(map(key, graded))
    needed = [f for f in functions if keys.intersection(map(key, f.name.split(".")))]
    last = max((function.last for function in needed or functions), default=len(lines))
    errors: dict[object, BadSyntax] = {}
    # A line's first cause says the most.
    for cause in sorted({cause.at: cause for cause in reversed(causes)}.values()):
        line = cause.at + 1
        function = next((f for f in functions if f.holds(path, line)), None)
        top = next((s for s in body if s.lineno <= line <= (s.end_lineno or 0)), None)
        first, end = (top.lineno, top.end_lineno or 0) if top else (line, line)
        is_after = first > last and not (function or isinstance(top, ast.ClassDef))
        is_demo = is_after or bool(MAIN_GUARD.match(text.split("\n")[first - 1]))
        if is_demo:
            lines[first - 1 : end], function = [""] * (end - first + 1), None
        found = replace(_described(path, text, cause), function=function, harmless=is_demo)
        errors.setdefault(
            (function, cause.words.partition(" (")[0]) if function else is_demo, found
        )
    return "\n".join(lines), list(errors.values())


def _described(path: str, text: str, cause: Cause) -> BadSyntax:
    source, line = text.split("\n")[cause.at], cause.at + 1
    return BadSyntax(path, line, None, f"line {line} {cause.words}", cause.hint, source)

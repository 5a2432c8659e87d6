"""Sorts an exception into the typed fields of an `Accident`, so that nobody else reads its text."""

import re

from grader.languages.python.loading import error_text
from grader.languages.python.watch import TooManyLines
from grader.sandbox.child.values import Endless

# What a function raises once its body, which did not parse, has been cut out.
UNPARSED = "this function has a syntax error"

_KINDS: dict[type, str] = {
    TooManyLines: "hang",
    Endless: "endless",
    SystemExit: "exit",
    RecursionError: "recursion",
    NotImplementedError: "unwritten",
}
# An exception's own `name` is unset for local variables, assignments and wrong arguments.
_NAMES = re.compile(
    r"AttributeError: .* has no attribute '(\w+)'"
    r"|(?:NameError|UnboundLocalError): [^']*'(\w+)'"
    r"|TypeError: \S*?(\w+)\(\) "
)
_NO_ORDER = re.compile(r"TypeError: '<' not supported between instances of ('\w+') and \1")


def described(error: BaseException) -> dict[str, str]:
    """Return the `kind`, `text`, `error` and `name` of an accident."""
    text = error_text(error)
    named = _NAMES.match(text)
    return {
        "kind": _KINDS.get(type(error)) or _kind_by_text(text),
        "text": text,
        "error": text.partition(":")[0],
        "name": named[named.lastindex or 0] if named else "",
    }


def _kind_by_text(text: str) -> str:
    if text == f"SyntaxError: {UNPARSED}":
        return "unparsed"
    if "during iteration" in text:
        return "iterated"
    if text.endswith("object is not callable"):
        return "uncallable"
    if "'NoneType'" in text:
        return "none"
    return "unordered objects" if _NO_ORDER.match(text) else "raised"

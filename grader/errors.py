"""The failures that are not a student's lost points."""

import difflib
from collections.abc import Iterable

NO_GRADE = "No grade was given: the fault is the grader's or this machine's."


class UsageError(Exception):
    """A wrong call, a bad assignment or nothing to grade: exit status 2."""


class GraderError(Exception):
    """The grader or its machine failed: exit status 3, and never a student's zero."""


class Unloadable(Exception):
    """The submission cannot be graded at all. It scores 0, with this reason."""

    def __init__(self, message: str, file: str = "", line: int = 0, hint: str = "") -> None:
        super().__init__(message)
        self.file, self.line, self.hint = file, line, hint


def suggest(word: str, known: Iterable[str]) -> str:
    """The fix for a mistyped name: the nearest known one, or else all of them."""
    names = list(known)
    near = difflib.get_close_matches(word, names, n=1)
    return f"Did you mean {near[0]!r}?" if near else f"Known here: {', '.join(names) or 'none'}."

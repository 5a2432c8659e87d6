"""The compiler's errors, as a reason why a file does not load."""

import re

from grader.languages.c.objects import SOURCES, submitted
from grader.sandbox.child.subject import NotLoaded

_ERROR = re.compile(r"^(.+?):(\d+):(?:\d+:)? (?:fatal )?[eE]rror: (.*)", re.M)
_NO_HEADER = re.compile(r"'?(.+?)(?:: No such file or directory|' file not found)")
_MOST_ERRORS = 3


class NotCompiled(NotLoaded):
    """`first` is the compiler's first message, if that is about a line of the student's."""

    first = ""


def count_errors(messages: str) -> int:
    return len(_ERROR.findall(messages))


def compile_error(messages: str, path: str) -> NotCompiled:
    """The first errors. The compiler's copies of source lines are left out."""
    errors = [(submitted(file), int(line), text) for file, line, text in _ERROR.findall(messages)]
    if not errors:
        text = re.sub(rf"/\S*/|{SOURCES}/", "", "; ".join(messages.splitlines()[:_MOST_ERRORS]))
        return NotCompiled(f"{path} does not compile: {text}", path, 0, "")
    file, line, first = errors[0]
    place = (file, line) if file else (path, 0)
    if header := _NO_HEADER.fullmatch(first):
        hint = "Hand in each header that your code includes. Only standard C and POSIX are here."
        return NotCompiled(
            f"{place[0]} includes {header[1]}, which was not handed in", *place, hint
        )
    shown = [f"{f}:{n}: {text}" if f else text for f, n, text in errors[:_MOST_ERRORS]]
    text = "; ".join(shown).replace(f"{SOURCES}/", "")
    error = NotCompiled(f"{path} does not compile: {text}", *place, "Mend the first error first.")
    error.first = first if file else ""
    return error

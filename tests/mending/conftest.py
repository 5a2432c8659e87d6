"""A search in this process: a check stands for the plan, and a trace gives the clues."""

import sys
from itertools import islice
from types import ModuleType

import pytest

from grader.languages.python.mending import Clues, Edits
from grader.languages.python.patching import Patcher

FILE = "m.py"


class TooLong(BaseException):
    pass


def run(module, check):
    """The lines that ran, the latest last, and the exception if there was one."""
    lines = []

    def trace(frame, event, arg):
        if frame.f_code.co_filename != FILE:
            return None
        if event == "line":
            lines.append((FILE, frame.f_lineno))
        if len(lines) > 300:
            raise TooLong
        return trace

    before, error = sys.gettrace(), None
    sys.settrace(trace)
    try:
        exec(check, dict(vars(module)))
    except (Exception, TooLong) as caught:
        error = caught
    finally:
        sys.settrace(before)
    return tuple(dict.fromkeys(lines[::-1]))[::-1], error


def search(source, check):
    module = ModuleType("dataclasses")  # A dataclass looks its module up by name.
    module.__file__ = FILE
    exec(compile(source, FILE, "exec"), vars(module))
    check = compile(check, "check", "exec")
    lines, error = run(module, check)
    assert error, "the slip does not show"
    raised = not isinstance(error, AssertionError)
    hangs = isinstance(error, TooLong)
    text = f"{type(error).__name__}: {error}" if raised and not hangs else ""
    clues = Clues(lines, (), {}, 0, text, lines[-1] if raised else None, hangs)
    patcher = Patcher([module], {FILE: source})
    for edit in islice(Edits({FILE: source}, clues), 1500):
        undo = patcher.apply(edit.patch)
        if not run(module, check)[1]:
            return edit
        undo()
    return None


@pytest.fixture
def mended():
    return search

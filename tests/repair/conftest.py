"""A search in this process: a check stands for the plan, and a trace gives the clues."""

import sys
from itertools import islice
from types import ModuleType

import pytest

from grader.contract.observation import Accident
from grader.contract.repair import Clues
from grader.languages.python.accidents import described
from grader.languages.python.isolation import ModuleState
from grader.languages.python.patching import Patcher
from grader.languages.python.repair.ranking import patches

FILE = "m.py"
EARLY = 300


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
    state = ModuleState([module])
    check = compile(check, "check", "exec")
    lines, error = run(module, check)
    assert error, "the slip does not show"
    accident = None
    if not isinstance(error, AssertionError):
        accident = Accident(**described(error), file=FILE, line=lines[-1][1] if lines else 0)
    patcher = Patcher([module], {FILE: source})
    for patch in islice(patches({FILE: source}, Clues(lines, accident=accident)), EARLY):
        state.restore()
        undo = patcher.apply(patch.change)
        if not run(module, check)[1]:
            return patch
        undo()
    return None


@pytest.fixture
def cure():
    return search

"""The pieces of a stand-alone Python script that are not calls or assertions."""

from __future__ import annotations

from grader.sandbox.wire import TUPLE

# Python reads an encoding from a comment in the first two lines, so no student's text is there.
HEADING = ("# Run this in the folder of your submission.", "# It fails until this is mended:")


def as_written(value: object) -> str:
    """An argument of a call as Python."""
    return repr(tuple(value[TUPLE]) if isinstance(value, dict) and TUPLE in value else value)


def fresh(value: object) -> str:
    if type(value) is int and not -5 <= value <= 256:
        return f'int("{value}")'
    return as_written(value)


def must_raise(line: str, exception: str) -> str:
    refused = f"    raise SystemExit('it must raise {exception}')"
    return "\n".join(["try:", f"    {line}", f"except {exception}:", "    pass", "else:", refused])


def guarded(line: str, accident: str) -> list[str]:
    """Without a guard, a hang would never fail, and exit(0) would pass."""
    if accident in ("hang", "slow", "memory", "endless"):
        return ["import faulthandler", "faulthandler.dump_traceback_later(1, exit=True)", line]
    if accident == "thread":
        alone = 'if threading.active_count() > 1: print("a thread is left"); os._exit(1)'
        return ["import os, threading", line, alone]
    if accident in ("exit", "input"):
        ended = "    raise AssertionError('the call ended the program')"
        indented = "    " + line.replace("\n", "\n    ")
        return ["import os", "os._exit = sys.exit", "try:", indented, "except SystemExit:", ended]
    return [line]

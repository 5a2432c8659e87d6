"""Talking to a GitHub Actions runner, which obeys commands that it finds in a step's log."""

import os
import sys

from grader.course.platforms.feedback import NO_GRADE

_DATA_ESCAPES = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY_ESCAPES = {**_DATA_ESCAPES, **str.maketrans({":": "%3A", ",": "%2C"})}


def log(text: str) -> None:
    """Show text as text: behind a margin, since a line that starts with "::" is a command."""
    for line in text.splitlines():
        _emit(f"| {line}".rstrip())


def annotate(level: str, text: str, **properties: str | int) -> None:
    given = [f"{k}={str(v).translate(_PROPERTY_ESCAPES)}" for k, v in properties.items() if v]
    _emit(f"::{level} {','.join(given)}::{text.translate(_DATA_ESCAPES)}")


def report_no_grade(reason: str) -> None:
    log(reason)
    annotate("error", f"{NO_GRADE}\n\n{reason}", title="No grade")


def set_outputs(outputs: dict[str, str]) -> None:
    """No value may hold a line break."""
    _append("GITHUB_OUTPUT", "".join(f"{name}={value}\n" for name, value in outputs.items()))


def add_summary(markdown: str) -> None:
    _append("GITHUB_STEP_SUMMARY", markdown)


def _emit(line: str) -> None:
    # The older form of a command, "##[name]", counts anywhere in a line.
    harmless = line.replace("##[", "## [")
    sys.stdout.buffer.write(f"{harmless}\n".encode(errors="backslashreplace"))
    sys.stdout.buffer.flush()


def _append(variable: str, text: str) -> None:
    with open(os.environ[variable], "ab") as file:
        file.write(text.encode(errors="backslashreplace"))

"""The files and log commands that each platform reads, whether or not there is a grade."""

from __future__ import annotations  # A platform's Python 3.9 imports this, to say that it is old.

import base64
import json
import os
import re
import shutil
import sys
import time
from pathlib import Path
from typing import Any

from grader.system.files import write_whole

NO_GRADE = (
    "No grade was given: the grader could not finish. This is not a score of 0 and says nothing "
    "about your work. Please tell your instructor."
)

# A release body holds 125,000 characters, and a rubric about 35 items.
_BLOCK_CHARACTERS = 3000
_DATA_ESCAPES = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY_ESCAPES = {**_DATA_ESCAPES, **str.maketrans({":": "%3A", ",": "%2C"})}


def emit(text: str) -> None:
    """Write to the log. The older form of a runner's command, "##[name]", counts anywhere."""
    sys.stdout.buffer.write(text.replace("##[", "## [").encode(errors="backslashreplace"))
    sys.stdout.buffer.flush()


def log(text: str) -> None:
    """Show text as text: behind a margin, since a line that starts with "::" is a command."""
    emit("".join(f"| {line}".rstrip() + "\n" for line in text.splitlines()))


def annotate(level: str, text: str, **properties: str | int) -> None:
    given = [f"{k}={str(v).translate(_PROPERTY_ESCAPES)}" for k, v in properties.items() if v]
    emit(f"::{level} {','.join(given)}::{text.translate(_DATA_ESCAPES)}\n")


def log_no_grade(reason: str) -> None:
    log(reason)
    annotate("error", f"{NO_GRADE}\n\n{reason}", title="No grade")


def no_grade_page(reason: str) -> str:
    return f"## No grade\n\n{NO_GRADE}\n\n{code_block(reason)}\n"


def code_block(text: str) -> str:
    if len(text) > _BLOCK_CHARACTERS:
        text = f"{text[:_BLOCK_CHARACTERS]}\n… (the rest is in the log)"
    ticks = fence(text, 3)
    return f"{ticks}text\n{text.rstrip()}\n{ticks}"


def fence(text: str, shortest: int) -> str:
    """Return more backticks than any run in the text, so that the text cannot close it."""
    return "`" * max([shortest, *(len(run) + 1 for run in re.findall("`+", text))])


def action_input(name: str) -> str:
    return os.environ.get(f"GRADE_{name.upper().replace('-', '_')}", "").strip()


def write_for_action(outputs: dict[str, object], summary: str) -> None:
    """Add the job's summary, and set the step's outputs, none of which may hold a line break."""
    lines = "".join(f"{name}={value}\n" for name, value in outputs.items())
    for variable, text in (("GITHUB_STEP_SUMMARY", summary), ("GITHUB_OUTPUT", lines)):
        with open(os.environ[variable], "ab") as file:
            file.write(text.encode(errors="backslashreplace"))


def reporter_test(name: str, passed: bool, points: int) -> dict[str, object]:
    status, score = ("pass", points) if passed else ("fail", 0)
    return {"name": name, "status": status, "score": score, "line_no": 0, "test_code": ""}


def reporter_result(status: str, max_score: int, tests: list[dict[str, object]]) -> str:
    result = {"version": 1, "status": status, "max_score": max_score, "tests": tests}
    return base64.b64encode(json.dumps(result, separators=(",", ":")).encode()).decode()


def write_for_classroom50(
    checkout: Path, tests: list[dict[str, Any]], body: str, report: str = ""
) -> None:
    variable = os.environ.get
    result = {
        "schema": "classroom50/result/v1",
        "classroom": variable("CLASSROOM", ""),
        "assignment": variable("ASSIGNMENT", ""),
        "assignment_type": variable("ASSIGNMENT_TYPE") or "individual",
        "owner": variable("OWNER") or variable("USERNAME", ""),
        "submission": variable("SUBMISSION_TAG", ""),
        "commit": variable("COMMIT_URL", ""),
        "release": variable("RELEASE_URL", ""),
        "review": variable("REVIEW_URL") or variable("COMMIT_URL", ""),
        "datetime": time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime()),
        "score": sum(test["score"] for test in tests),
        "max-score": sum(test["max-score"] for test in tests),
        "tests": tests,
    }
    files = {
        "result.json": json.dumps(result, indent=1),
        "release-body.md": body,
        "grade-report.html": report,
    }
    for name, content in files.items():
        # The student may have committed a report, a link or a folder under this name.
        if (path := checkout / name).is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        path.unlink(missing_ok=True)
        if content:
            write_whole(path, content)


def gradescope_results(score: float, output: str, tests: list[dict[str, object]]) -> str:
    """The format demands a score. With no tests, `extra_data` says that this 0 is no grade."""
    results = {
        "score": score,
        "output": output,
        "output_format": "text",
        "extra_data": {"graded": bool(tests)},
        "tests": tests,
    }
    return json.dumps(results, indent=1) + "\n"

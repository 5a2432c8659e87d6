"""Feedback as GitHub's Markdown, for a job summary or the body of a release."""

import re

from grader.course.platforms.feedback import NO_GRADE, Feedback
from grader.text import printable

# A release body holds 125,000 characters, and a rubric about 35 items.
_BLOCK_CHARACTERS = 3000


def graded(feedback: Feedback) -> str:
    parts = [f"## {_code(feedback.title)}: {feedback.score}/{feedback.max_score}"]
    parts += map(_block, feedback.notes)
    if feedback.warnings:
        parts += ["### Warnings", _block("\n".join(feedback.warnings))]
    for fault in feedback.faults:
        parts += [f"### ❌ {_code(fault.title)}", _block(fault.text)]
    table = ["| | Item | Points |", "|---|---|--:|"]
    for row in feedback.rows:
        name = _code(row.name).replace("|", "\\|")
        table.append(f"| {'✅' if row.passed else '❌'} | {name} | {row.score}/{row.max_score} |")
    return "\n\n".join([*parts, "### Rubric", "\n".join(table)]) + "\n"


def no_grade(reason: str) -> str:
    return f"## No grade\n\n{NO_GRADE}\n\n{_block(reason)}\n"


def _code(text: str) -> str:
    fence = _fence(text, 1)
    return f"{fence} {printable(text)} {fence}"


def _block(text: str) -> str:
    if len(text) > _BLOCK_CHARACTERS:
        text = f"{text[:_BLOCK_CHARACTERS]}\n… (the rest is in the log)"
    fence = _fence(text, 3)
    return f"{fence}text\n{text.rstrip()}\n{fence}"


def _fence(text: str, shortest: int) -> str:
    """More backticks than any run in the text, so that the text cannot close it."""
    return "`" * max([shortest, *(len(run) + 1 for run in re.findall("`+", text))])

"""What the action pins to a run and to the student's lines."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Literal, NamedTuple

from grader.course.platforms.feedback import Feedback, Job

# GitHub drops the rest without a word.
MOST = 10


class Annotation(NamedTuple):
    level: Literal["notice", "warning", "error"]
    text: str
    title: str
    file: str = ""
    line: int = 0


def annotations_for(feedback: Feedback, job: Job, fail_under: int) -> list[Annotation]:
    """The score, then faults, then warnings. The score's says how many did not fit."""
    rest = []
    for fault in feedback.faults:
        file = _in_workspace(job, fault.file)
        rest.append(Annotation("error", fault.text, fault.title, file, fault.line if file else 0))
    rest += [Annotation("warning", warning, feedback.title) for warning in feedback.warnings]
    shown = rest[: MOST - 1]
    text = f"The score is {feedback.score} of {feedback.max_score}."
    if feedback.score < fail_under:
        text += f" That is under {fail_under}, so the job fails."
    if len(rest) > len(shown):
        text += f" The job's summary has {len(rest) - len(shown)} more to look at."
    level: Literal["notice", "error"] = "error" if feedback.score < fail_under else "notice"
    return [Annotation(level, text, feedback.headline), *shown]


def _in_workspace(job: Job, file: str) -> str:
    """The path that an annotation needs, or "" if the file has none, as inside a zip."""
    workspace = Path(job.folder).resolve()
    handed_in = (workspace / job.submission).resolve()
    path = (handed_in if handed_in.is_dir() else handed_in.parent) / file
    if os.path.isfile(path) and workspace in path.parents:
        return path.relative_to(workspace).as_posix()
    return ""

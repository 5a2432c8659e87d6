"""The step that action.yml runs. Each input arrives as a variable named GRADE_<INPUT>."""

import os
import tempfile
from pathlib import Path
from typing import Literal, NamedTuple

from grader.course.platforms import launch, markdown, reporter, runner
from grader.course.platforms.feedback import Feedback, Job
from grader.errors import UsageError


def main() -> int:
    try:
        job = Job(
            folder=os.environ["GITHUB_WORKSPACE"],
            assignment=_text("assignment"),
            submission=_text("path") or ".",
            seed=_number("seed"),
            require=_text("require").replace(",", " ").split(),
        )
        fail_under = _number("fail-under") or 0
        _refuse_links(job)
        # A new folder outside the checkout: nothing that a student committed can lie in it.
        home = Path(tempfile.mkdtemp(prefix="graph-grader-", dir=os.environ["RUNNER_TEMP"]))
        launch.install(home, [str(launch.ROOT), *_text("packages").split()])
        launch.adopt_plans(home, Path(job.folder, launch.PLANS_FOLDER), _text("plans").split())
        reports = home / "reports"
        feedback = launch.grade(home, job, reports)
    except Exception as error:
        _publish_no_grade(launch.explain(error))
        return 3
    _publish(feedback, reports)
    for annotation in annotations_for(feedback, job, fail_under):
        level, text, title, file, line = annotation
        runner.annotate(level, text, title=title, file=file, line=line)
    return 1 if feedback.score < fail_under else 0


def _text(name: str) -> str:
    return os.environ.get(f"GRADE_{name.upper().replace('-', '_')}", "").strip()


def _number(name: str) -> int | None:
    text = _text(name)
    try:
        return int(text) if text else None
    except ValueError:
        raise UsageError(f"The input `{name}` must be a whole number, not {text!r}.") from None


def _refuse_links(job: Job) -> None:
    """A committed link could point `path` at the reference solutions in the action's checkout."""
    path = Path(job.folder, job.submission)
    for part in (path, *path.parents):
        if Path(job.folder) in part.parents and part.is_symlink():
            raise UsageError(f"{part.name} is a symbolic link. Commit the work itself there.")


def _publish(feedback: Feedback, reports: Path) -> None:
    runner.set_outputs(
        {
            "score": str(feedback.score),
            "max-score": str(feedback.max_score),
            "result": reporter.graded(feedback),
            "reports": str(reports),
        }
    )
    runner.add_summary(markdown.graded(feedback))
    runner.log(feedback.log)


def _publish_no_grade(reason: str) -> None:
    runner.set_outputs({"result": reporter.no_grade()})
    runner.add_summary(markdown.no_grade(reason))
    runner.report_no_grade(reason)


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
    text = " ".join([f"The score is {feedback.score} of {feedback.max_score}.", *feedback.notes])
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

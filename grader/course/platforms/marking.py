"""The part that runs with the grader installed: do a `Job`, and write the reports and feedback."""

import sys
from pathlib import Path

import msgspec

from grader.api import grade_submission
from grader.assignment import load
from grader.assignment.locate import find
from grader.contract.assignment import Assignment
from grader.contract.options import Options, protections
from grader.course.platforms.feedback import FEEDBACK_FILE, HTML_FILE, Fault, Feedback, Job, Row
from grader.errors import GraderError, UsageError
from grader.judge.grading import prepare
from grader.report import html, junit, outline, plain
from grader.result import AssignmentResult, Failure, Item, Result
from grader.sandbox.rights import insist_on_packages
from grader.submission import open_submission
from grader.system.files import write_whole


def mark(job: Job, reports: Path) -> None:
    assignment = _assignment(job) if job.assignment else None
    options = Options(seed=job.seed, require=protections(job.require))
    if assignment and not job.submission:
        prepare(assignment, options)
        return
    submission = open_submission(Path(job.folder, job.submission))
    result = grade_submission(submission, assignment, options)
    write_whole(reports / "result.json", result.to_json())
    write_whole(reports / "junit.xml", junit.render(result))
    write_whole(reports / HTML_FILE, html.render(result))
    write_whole(reports / FEEDBACK_FILE, msgspec.json.encode(feedback_on(result)))


def _assignment(job: Job) -> Assignment:
    assignment = load(find(job.assignment, Path(job.folder)))
    insist_on_packages(assignment.imports, "Name its package in the action's `packages` input")
    return assignment


def feedback_on(result: Result) -> Feedback:
    rows: list[Row] = []
    faults: list[Fault] = []
    for graded in result.assignments:
        prefix = f"{graded.name}: " if len(result.assignments) > 1 else ""
        rows += [_row(prefix, item) for item in graded.tested]
        faults += _faults(prefix, graded)
    return Feedback(
        title=", ".join(graded.name for graded in result.assignments),
        score=int(result.score),
        max_score=result.max_score,
        log=plain.result_text(result),
        warnings=[warning for graded in result.assignments for warning in graded.warnings],
        rows=rows,
        faults=faults,
        notes=outline.still_to_mark(result),
    )


def _row(prefix: str, item: Item) -> Row:
    passed = item.status == "passed"
    text = item.note if passed else plain.failure_text(item)
    return Row(prefix + item.name, passed, int(item.score), item.max_score, text)


def _faults(prefix: str, graded: AssignmentResult) -> list[Fault]:
    if error := graded.error:
        at = f"at {outline.place(error)}" if error.file else ""
        text = "\n".join(filter(None, [error.message, at, error.hint]))
        return [Fault(f"{prefix}Nothing could be graded", text, error.file, _line(error))]
    return [
        Fault(
            f"{prefix}{loss.title} {loss.points}",
            plain.loss_text(loss),
            loss.failure.file or graded.file,
            _line(loss.failure),
        )
        for loss in outline.losses(graded)
        if not loss.is_echo
    ]


def _line(failure: Failure) -> int:
    """A line of a notebook's cell is no line of its file."""
    return 0 if failure.cell else failure.line


if __name__ == "__main__":
    try:
        mark(msgspec.json.decode(sys.argv[1], type=Job), Path(sys.argv[2]))
    except (UsageError, GraderError) as reason:
        sys.exit(str(reason))

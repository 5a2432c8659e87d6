"""The files in OUT, and one student's folder there: the reports and every earlier score."""

import hashlib
from datetime import datetime, timezone
from pathlib import Path

import msgspec

from grader.course.term.grade import Grade
from grader.report import html, junit
from grader.result import Result, Score
from grader.system.files import write_whole

GRADES = "grades.csv"
CLASS_PAGE = "index.html"
GRADEBOOK = "gradebook.csv"
REGRADES = "regrades.csv"
FEEDBACK = "feedback.zip"
LEDGER = "term.json"
LOCK = ".lock"
CLASS_FILES = (GRADES, CLASS_PAGE, GRADEBOOK, REGRADES, FEEDBACK, LEDGER, LOCK)
UNMARKED = "unmarked.csv"
MEMBERS = "group-members"
TAKEN = (*CLASS_FILES, UNMARKED, MEMBERS)

RESULT = "result.json"
REPORT = "report.html"
REPORTS = (RESULT, "junit.xml", REPORT)
STAMP = "stamp.json"
HISTORY = "history.json"
DAMAGED = "damaged-"
PUBLIC_RESULT = "result-for-student.json"


class Inputs(msgspec.Struct, frozen=True):
    """Digests of what a score came from. They are empty for one that an older release gave."""

    work: str = ""
    assignment: str = ""
    grader: str = ""
    options: str = ""


class Grading(msgspec.Struct, frozen=True):
    """`items` has the assignment, the item, its score and its maximum.

    It is `partial` under `--only`. `copied` says how the work resembles the solution.
    """

    when: str
    items: list[tuple[str, str, Score, int]]
    inputs: Inputs = Inputs()
    partial: bool = False
    copied: str = ""


class _History(msgspec.Struct, kw_only=True):
    version: int = 1
    gradings: list[Grading]


def read_history(folder: Path) -> list[Grading]:
    """The oldest first. Empty if there is none that can be read."""
    try:
        return msgspec.json.decode((folder / HISTORY).read_bytes(), type=_History).gradings
    except (OSError, ValueError):
        return []


def record(
    folder: Path, result: Result, time: float, inputs: Inputs, partial: bool, copied: str
) -> None:
    """Add to the history. A grading that is only repeated, as after a stop, is recorded once."""
    gradings = read_history(folder)
    items = [(a.name, i.name, i.score, i.max_score) for a in result.assignments for i in a.tested]
    when = f"{datetime.fromtimestamp(time, timezone.utc):%Y-%m-%dT%H:%M:%SZ}"
    new = Grading(when, items, inputs, partial, copied)
    if not gradings or msgspec.structs.replace(gradings[-1], when=when) != new:
        history = _History(gradings=[*gradings, new])
        write_whole(folder / HISTORY, msgspec.json.encode(history) + b"\n")


def kept_result(folder: Path, inputs: str) -> Result | None:
    """Return the earlier result, if it came from the same inputs and every report is as written."""
    try:
        reports = [(folder / name).read_bytes() for name in REPORTS]
        is_current = (folder / STAMP).read_bytes() == _stamp(inputs, reports)
    except OSError:
        return None
    return Result.from_json(reports[0]) if is_current else None


def write_reports(folder: Path, result: Result, inputs: str = "") -> None:
    """Write the reports and their stamp. Without `inputs`, only the result's changes are new."""
    inputs = inputs or msgspec.json.decode((folder / STAMP).read_bytes())["inputs"]
    clear_drafts(folder)
    reports = [result.to_json(), junit.render(result).encode(), html.render(result).encode()]
    for name, content in zip(REPORTS, reports, strict=True):
        write_whole(folder / name, content)
    write_whole(folder / STAMP, _stamp(inputs, reports))


def adjusted_result(out: Path, grade: Grade, public: bool = False) -> Result:
    """Return the stored result with this grade's changes."""
    stored = (out / grade.folder / (PUBLIC_RESULT if public else RESULT)).read_bytes()
    return Result.from_json(stored).with_changes(grade.changes, grade.max_score)


def clear_reports(folder: Path) -> None:
    """Remove the reports: an outdated grade must not outlive a failure to replace it."""
    if not read_history(folder):
        _start_history(folder)
    for name in (STAMP, *REPORTS, PUBLIC_RESULT):
        (folder / name).unlink(missing_ok=True)
    clear_drafts(folder)


def _start_history(folder: Path) -> None:
    """Set a damaged history aside, and start one from any result that is there."""
    aside = HISTORY
    while (folder / aside).exists():
        aside = DAMAGED + aside
    if aside != HISTORY:
        (folder / HISTORY).replace(folder / aside)
    try:
        result = Result.from_json((folder / RESULT).read_bytes())
    except (FileNotFoundError, ValueError):
        return
    record(folder, result, (folder / RESULT).stat().st_mtime, Inputs(), False, "")


def clear_drafts(folder: Path) -> None:
    """Remove the half-written files that a run left when it was killed."""
    for draft in folder.glob(".*.part"):
        draft.unlink(missing_ok=True)


def _stamp(inputs: str, reports: list[bytes]) -> bytes:
    digest = hashlib.sha256(b"".join(reports)).hexdigest()
    return msgspec.json.encode({"version": 1, "inputs": inputs, "reports": digest}) + b"\n"

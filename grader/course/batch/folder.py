"""One student's folder in OUT: the reports, what they were made from, and every earlier score."""

import hashlib
from collections.abc import Iterable
from datetime import datetime, timezone
from pathlib import Path

import msgspec

from grader.course.batch.layout import (
    DAMAGED,
    HISTORY,
    JUNIT,
    PUBLIC_RESULT,
    REPORT,
    REPORTS,
    RESULT,
    STAMP,
)
from grader.course.term.grade import Points, Scores
from grader.report import html, junit
from grader.result import Result, Score
from grader.system.files import write_whole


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

    @property
    def scores(self) -> Scores:
        return {(name, item): Points(score, most) for name, item, score, most in self.items}


class _History(msgspec.Struct, kw_only=True):
    version: int = 1
    gradings: list[Grading]


def read_history(folder: Path) -> list[Grading]:
    """The oldest first. Empty if there is none that can be read."""
    try:
        return msgspec.json.decode((folder / HISTORY).read_bytes(), type=_History).gradings
    except (OSError, ValueError):
        return []


def record(folder: Path, result: Result, inputs: Inputs, partial: bool, copied: str) -> None:
    """A grading that is only repeated, as after an interruption, is recorded once."""
    gradings = read_history(folder)
    grading = Grading(_shown(datetime.now(timezone.utc)), _items(result), inputs, partial, copied)
    if not gradings or msgspec.structs.replace(gradings[-1], when=grading.when) != grading:
        _write(folder, [*gradings, grading])


def keep_earlier(folder: Path) -> None:
    """Start the history from a result that has none, before that result is replaced."""
    if read_history(folder):
        return
    if (folder / HISTORY).exists():
        aside = DAMAGED + HISTORY
        while (folder / aside).exists():
            aside = DAMAGED + aside
        (folder / HISTORY).replace(folder / aside)
    try:
        result = read_result(folder)
    except (FileNotFoundError, ValueError):
        return
    written = datetime.fromtimestamp((folder / RESULT).stat().st_mtime, timezone.utc)
    _write(folder, [Grading(_shown(written), _items(result))])


def _items(result: Result) -> list[tuple[str, str, Score, int]]:
    return [(a.name, i.name, i.score, i.max_score) for a in result.assignments for i in a.tested]


def _shown(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def _write(folder: Path, gradings: list[Grading]) -> None:
    write_whole(folder / HISTORY, msgspec.json.encode(_History(gradings=gradings)) + b"\n")


def kept_result(folder: Path, inputs: str) -> Result | None:
    """The earlier result, if it came from the same inputs and every report is as written."""
    try:
        files = {name: (folder / name).read_bytes() for name in REPORTS}
        current = (folder / STAMP).read_bytes() == _stamp(inputs, files.values())
    except OSError:
        return None
    return Result.from_json(files[RESULT]) if current else None


def write_reports(folder: Path, inputs: str, result: Result) -> None:
    files = {
        RESULT: result.to_json(),
        JUNIT: junit.render(result).encode(),
        REPORT: html.render(result).encode(),
    }
    for name, content in files.items():
        write_whole(folder / name, content)
    write_whole(folder / STAMP, _stamp(inputs, (files[name] for name in REPORTS)))


def read_result(folder: Path, public: bool = False) -> Result:
    return Result.from_json((folder / (PUBLIC_RESULT if public else RESULT)).read_bytes())


def rewrite_reports(folder: Path, result: Result) -> None:
    """Write the reports again, for a result that differs only in its changes."""
    inputs = msgspec.json.decode((folder / STAMP).read_bytes())["inputs"]
    clear_drafts(folder)
    write_reports(folder, inputs, result)


def clear_reports(folder: Path) -> None:
    """An outdated grade must not outlive a failure to replace it."""
    keep_earlier(folder)
    for name in (STAMP, *REPORTS, PUBLIC_RESULT):
        (folder / name).unlink(missing_ok=True)
    clear_drafts(folder)


def clear_drafts(folder: Path) -> None:
    """Remove the half-written files that a run left when it was killed."""
    for draft in folder.glob(".*.part"):
        draft.unlink(missing_ok=True)


def _stamp(inputs: str, reports: Iterable[bytes]) -> bytes:
    digest = hashlib.sha256(b"".join(reports)).hexdigest()
    return msgspec.json.encode({"version": 1, "inputs": inputs, "reports": digest}) + b"\n"

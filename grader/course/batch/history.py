"""Every score that a student's work has had. A regrade adds to it, and nothing takes from it."""

from __future__ import annotations

from datetime import datetime, timezone
from pathlib import Path

import msgspec

from grader.course.batch.layout import HISTORY, RESULT
from grader.course.term.grade import Points, Scores
from grader.result import Result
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
    items: list[tuple[str, str, int, int]]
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
    except (OSError, ValueError, msgspec.MsgspecError):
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
        (folder / HISTORY).replace(folder / f"damaged-{HISTORY}")
    try:
        result = Result.from_json((folder / RESULT).read_bytes())
    except (FileNotFoundError, ValueError, msgspec.MsgspecError):
        return
    written = datetime.fromtimestamp((folder / RESULT).stat().st_mtime, timezone.utc)
    _write(folder, [Grading(_shown(written), _items(result))])


def _items(result: Result) -> list[tuple[str, str, int, int]]:
    return [(a.name, i.name, i.score, i.max_score) for a in result.assignments for i in a.items]


def _shown(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def _write(folder: Path, gradings: list[Grading]) -> None:
    write_whole(folder / HISTORY, msgspec.json.encode(_History(gradings=gradings)) + b"\n")

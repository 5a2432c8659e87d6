"""`grade PATH --watch`: grade on each save, with this process warm and the children started."""

import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import watchfiles

from grader.api import grade_submission
from grader.assignment import load
from grader.contract.assignment import Assignment
from grader.contract.options import Options
from grader.errors import GraderError, UsageError
from grader.report import terminal
from grader.report.destination import Destinations
from grader.report.progress import progress_rows
from grader.report.rows import Row, warning_rows
from grader.result import AssignmentResult
from grader.submission import Submission, open_submission

# Events only hurry things up. The files are also looked at this often, since events get lost: on
# network drives, in shared folders of virtual machines, and when the folder itself is replaced.
_LOOK_MS = 500
_QUIET_MS, _LONGEST_BURST_MS = 10, 300


def watch(path: Path, assignment: str | None, options: Options, reports: Destinations) -> None:
    """Runs until it is interrupted. Only what is wrong at the start ends it."""
    session = Session(path, assignment, options, reports)
    session.grade()
    for _ in _moments(path):
        session.look()


class Session:
    def __init__(
        self, path: Path, name: str | None, options: Options, reports: Destinations
    ) -> None:
        self._path, self._name, self._options = path, name, options
        self._reports = reports
        self._before: dict[str, AssignmentResult] = {}
        self._assignment: Assignment | None = None
        self._loaded_at: list[int] | None = None
        self._graded: object = None

    def look(self) -> None:
        """Grade if anything that counts has changed. Reports and editors' copies do not."""
        if self._version() != self._graded:
            try:
                self.grade()
            except (UsageError, GraderError) as problem:
                self._show([*warning_rows(str(problem).splitlines()), Row()])

    def grade(self) -> None:
        """A result is dropped if the files changed meanwhile: they may have been half written."""
        while True:
            self._graded = self._version()
            assignment, submission = self._current_assignment(), open_submission(self._path)
            self._graded = self._version(submission)
            terminal.show_status("grading…")
            result = grade_submission(submission, assignment, self._options, two_children=True)
            if self._version() == self._graded:
                break
        self._reports.write(result)
        self._show(progress_rows(result, self._before))
        # A version that could not be loaded, as with half a line typed, is not compared with.
        self._before |= {graded.name: graded for graded in result.assignments if not graded.error}

    def _show(self, rows: list[Row]) -> None:
        terminal.show_screen(rows, f"graded at {time.strftime('%X')}. Save again, or press Ctrl-C.")

    def _version(self, submission: Submission | None = None) -> object:
        digest = ""
        with suppress(UsageError):
            digest = (submission or open_submission(self._path)).digest()
        return digest, self._assignment_times()

    def _current_assignment(self) -> Assignment | None:
        if self._name is not None and self._assignment_times() != self._loaded_at:
            self._assignment = load(self._name)
            self._loaded_at = self._assignment_times()
        return self._assignment

    def _assignment_times(self) -> list[int]:
        files = self._assignment.files if self._assignment else ()
        return [_changed_at(p) for file in files for p in (file, file.with_name("traces"))]


def _changed_at(path: Path) -> int:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return 0


def _moments(path: Path) -> Iterator[object]:
    """Yields whenever the files may have changed."""
    # An editor may replace a file, so its folder is watched. That can fail: watches are rationed.
    with suppress(OSError, RuntimeError):
        yield from watchfiles.watch(
            path if path.is_dir() else path.absolute().parent,
            recursive=path.is_dir(),
            watch_filter=None,
            step=_QUIET_MS,
            debounce=_LONGEST_BURST_MS,
            rust_timeout=_LOOK_MS,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        )
    while True:
        time.sleep(_LOOK_MS / 1000)
        yield None

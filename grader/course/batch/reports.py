"""One student's folder in OUT, with the stamp that says what its reports were made from."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from pathlib import Path

import msgspec

from grader.course.batch.history import keep_earlier
from grader.course.batch.layout import HISTORY, JUNIT, PUBLIC_RESULT, REPORT, REPORTS, RESULT, STAMP
from grader.report import html, junit
from grader.result import Change, Result
from grader.system.files import write_whole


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


def show_changes(folder: Path, changes: list[Change]) -> None:
    """Write the reports again with these changes to the computed score. No code is run."""
    inputs = msgspec.json.decode((folder / STAMP).read_bytes())["inputs"]
    result = Result.from_json((folder / RESULT).read_bytes())
    _clear_drafts(folder)
    write_reports(folder, inputs, result.with_changes(changes))


def clear_reports(folder: Path) -> None:
    """An outdated grade must not outlive a failure to replace it."""
    keep_earlier(folder)
    for name in (STAMP, *REPORTS, PUBLIC_RESULT):
        (folder / name).unlink(missing_ok=True)
    _clear_drafts(folder)


def _clear_drafts(folder: Path) -> None:
    """Those that a run left when it was killed."""
    for name in (STAMP, *REPORTS, PUBLIC_RESULT, HISTORY):
        for draft in folder.glob(f".{name}.*.part"):
            draft.unlink(missing_ok=True)


def _stamp(inputs: str, reports: Iterable[bytes]) -> bytes:
    digest = hashlib.sha256(b"".join(reports)).hexdigest()
    return msgspec.json.encode({"version": 1, "inputs": inputs, "reports": digest}) + b"\n"

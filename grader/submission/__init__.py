"""Finding, limiting and decoding what a student handed in. See docs/submissions.md."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from grader.errors import UsageError
from grader.submission import limits
from grader.submission.contents import zip_entries
from grader.submission.entry import Entry, Refused, is_archive, language_of
from grader.submission.folder import cannot_read, file_entry, folder_entries
from grader.submission.neighbours import with_neighbours
from grader.submission.submission import Submission
from grader.text import printable

__all__ = ["Submission", "open_submission"]


def open_submission(path: Path, name: str = "", *, alone: bool = False) -> Submission:
    """A folder, a zip or a file. A file brings what it imports from its folder, unless `alone`."""
    if not os.path.exists(path):
        raise UsageError(f"{printable(str(path))}: no such file or folder")
    name = name or Path(os.path.abspath(path)).name or str(path)
    if path.is_dir():
        return Submission(name, folder_entries(path))
    if is_archive(path.name):
        return Submission(name, _zip_on_disk(path))
    entries = [file_entry(path, path.name)] if alone else with_neighbours(path)
    main = printable(unicodedata.normalize("NFC", path.name)) if language_of(path.name) else ""
    return Submission(name, entries, main)


def _zip_on_disk(path: Path) -> Iterator[Entry]:
    entry = file_entry(path, path.name)
    if entry.size > limits.ARCHIVE_BYTES:
        raise Refused(f"{limits.over(limits.ARCHIVE_BYTES)} for a zip")
    try:
        with entry.open() as file:
            yield from zip_entries(file)
    except OSError as error:
        raise Refused(cannot_read(error)) from None

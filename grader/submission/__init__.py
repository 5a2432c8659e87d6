"""Finding, limiting and decoding what a student handed in. See docs/commands.md."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from grader.errors import UsageError
from grader.languages.registry import language_of
from grader.submission import limits
from grader.submission.code_file import CodeFile
from grader.submission.contents import archive_entries, code_entry
from grader.submission.entry import (
    Allowance,
    Entry,
    Refused,
    file_entry,
    folder_entries,
    is_archive,
)
from grader.submission.submission import Submission
from grader.text import printable

__all__ = ["Submission", "lone_file", "open_submission"]


def open_submission(path: Path) -> Submission:
    """A folder, an archive or a file. A code file brings what it imports from its folder."""
    if not os.path.exists(path):
        raise UsageError(f"{printable(str(path))}: no such file or folder")
    name = Path(os.path.abspath(path)).name or str(path)
    if path.is_dir():
        return Submission(name, folder_entries(path))
    if language_of(name):
        return Submission(name, _with_neighbours(path), main=name)
    return lone_file(name, file_entry(path, name))


def lone_file(name: str, entry: Entry, warnings: Sequence[str] = ()) -> Submission:
    """A submission that is one file or one archive, wherever that lies."""
    if is_archive(entry.path):
        return Submission(name, archive_entries(entry, Allowance()), warnings=warnings)
    return Submission(name, [entry], entry.path if language_of(entry.path) else "", warnings)


def _with_neighbours(file: Path) -> Iterator[Entry]:
    """Yield a code file, and what it imports or includes from its folder."""
    try:
        beside = set(os.listdir(file.parent))
    except OSError:
        beside = set()
    waiting = [file_entry(file, file.name)]
    beside.discard(file.name)
    while waiting:
        yield (entry := waiting.pop())
        for name in sorted(beside & _wanted_by(entry)):
            beside.remove(name)
            path = file.parent / name
            if path.is_dir() and not path.is_symlink():
                waiting += folder_entries(file.parent, under=name)
            else:
                waiting.append(file_entry(path, name, inside=file.parent))


def _wanted_by(entry: Entry) -> set[str]:
    """The files and folders that `entry` may need."""
    if not language_of(entry.path):
        return set()
    try:
        code = CodeFile.of(entry.path, code_entry(entry, Allowance()).load(limits.FILE_BYTES))
    except Refused:
        return set()
    return code.language.neighbours(code.outline)

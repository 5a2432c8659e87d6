"""Listing files on disk, without following a link out of the submission."""

import os
import stat
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from grader.submission import limits
from grader.submission.entry import (
    ENVIRONMENT_MARKS,
    IRREGULAR,
    Entry,
    Refused,
    is_junk_file,
    is_junk_folder,
    too_many_entries,
)


def folder_entries(root: Path, under: str = "") -> Iterator[Entry]:
    """The files outside junk folders. A link to a folder is never entered."""
    waiting, count = [under], 0
    while waiting:
        folder = waiting.pop()
        try:
            children = _children(root / folder, limits.ENTRIES - count)
        except OSError as error:
            if not folder:
                raise Refused(cannot_read(error)) from None
            yield Entry.refused(f"{folder}/", cannot_read(error))
            continue
        count += len(children)
        environment = folder and ENVIRONMENT_MARKS.intersection(child.name for child in children)
        for child in children:
            path = f"{folder}/{child.name}" if folder else child.name
            if child.is_dir(follow_symlinks=False):
                waiting += [] if environment or is_junk_folder(child.name) else [path]
            elif not is_junk_file(child.name):
                yield file_entry(Path(child), path, inside=root)


def file_entry(file: Path, path: str, inside: Path | None = None) -> Entry:
    """`file` under the name `path`. If it is a link, it must not lead out of `inside`."""
    try:
        if inside and file.is_symlink() and not _real(file).is_relative_to(_real(inside)):
            return Entry.refused(path, "is a link that leads outside the submission")
        status = file.stat()
    except OSError as error:
        return Entry.refused(path, cannot_read(error))
    if not stat.S_ISREG(status.st_mode):
        return Entry.refused(path, IRREGULAR)
    return Entry(path, status.st_size, partial(_load, file))


def _load(file: Path, most: int) -> bytes:
    try:
        with file.open("rb") as stream:
            return stream.read(most)
    except OSError as error:
        raise Refused(cannot_read(error)) from None


def cannot_read(error: OSError) -> str:
    return f"cannot be read ({error.strerror or error})"


def _real(path: Path) -> Path:
    # Path.resolve raises RuntimeError on a loop of links before Python 3.13.
    return Path(os.path.realpath(path))


def _children(folder: Path, most: int) -> list[os.DirEntry[str]]:
    children: list[os.DirEntry[str]] = []
    with os.scandir(folder) as listing:
        for child in listing:
            if len(children) == most:
                raise too_many_entries()
            children.append(child)
    return sorted(children, key=lambda child: child.name)

"""Listing the files of a folder or an archive, less those that are of no interest."""

from __future__ import annotations

import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grader.languages.python.language import NOTEBOOK_ENDINGS
from grader.submission import limits
from grader.system.files import real

LINK = "is a link, and links in an archive are not followed"
LOCKED = "is locked with a password"
DAMAGED = "is damaged in its archive"
IRREGULAR = "is not a regular file"

_JUNK_FOLDER = re.compile(
    r"\..*|__MACOSX|__pycache__|venv|site-packages|node_modules|CMakeFiles|.*\.egg-info", re.I
)
_JUNK_FILE = re.compile(r"\..*|Thumbs\.db|desktop\.ini", re.I)
# Canvas calls a second `hw.tar.gz` `hw.tar-1.gz`, so the last ending alone decides.
_ARCHIVE_ENDING = re.compile(r"(?:\.tar)?\.(?:zip|7z|tar|tgz|tbz2?|txz|gz|bz2|xz)$", re.I)
_ESCAPES = re.compile(r"^/|^[A-Za-z]:/|(^|/)\.\.(/|$)")
# A virtual environment can be called anything; one of these lies at its top. Only its subfolders
# are junk: after `python -m venv .` the student's own files lie there too.
_ENVIRONMENT_MARKS = frozenset({"pyvenv.cfg", "conda-meta"})


class Refused(Exception):
    """Why a file is not read, as words that follow its name: "is a link"."""


class Entry(NamedTuple):
    """`path` uses "/". `load` returns up to so many bytes of the file, or raises Refused."""

    path: str
    size: int
    load: Callable[[int], bytes]

    @classmethod
    def of(cls, path: str, data: bytes) -> Entry:
        return cls(path, len(data), lambda most: data[:most])

    @classmethod
    def refused(cls, path: str, reason: str) -> Entry:
        def refuse(most: int) -> bytes:
            raise Refused(reason)

        return cls(path, 0, refuse)

    def check_size(self, limit: int, what: str) -> None:
        if self.size > limit:
            raise Refused(f"{limits.over(limit)} for {what}")


class Allowance:
    """The bytes that a submission may still unpack. A tar or 7z cannot be read in part."""

    def __init__(self) -> None:
        self.left = limits.UNPACKED_BYTES

    def spend(self, size: int) -> None:
        self.left -= size
        if self.left < 0:
            raise Refused(f"{limits.over(limits.UNPACKED_BYTES)} when it is unpacked")


def too_many_entries() -> Refused:
    return Refused(f"is over the limit of {limits.ENTRIES:,} entries")


def is_junk_folder(name: str) -> bool:
    return bool(_JUNK_FOLDER.fullmatch(name))


def is_junk_file(name: str) -> bool:
    return bool(_JUNK_FILE.fullmatch(name))


def is_archive(path: str) -> bool:
    return bool(_ARCHIVE_ENDING.search(path))


def is_notebook(path: str) -> bool:
    return path.lower().endswith(NOTEBOOK_ENDINGS)


def tidy_path(name: str) -> str:
    return re.sub(r"(?<![^/])\./|(?<=/)/", "", name.replace("\\", "/"))


def without_junk(members: Iterable[Entry]) -> Iterator[Entry]:
    """Yield an archive's files outside junk folders. The path of a folder ends in "/"."""
    listed = sorted(members, key=lambda member: member.path)
    if len(listed) > limits.ENTRIES:
        raise too_many_entries()
    for member in listed:
        if _ESCAPES.search(member.path):
            raise Refused(f"holds a path that leaves the archive: {member.path}")
    parted = (member.path.partition(f"/{mark}") for member in listed for mark in _ENVIRONMENT_MARKS)
    environments = tuple(
        {f"{top}/" for top, mark, rest in parted if mark and rest[:1] in ("", "/")}
    )
    for member in listed:
        folder, _, name = member.path.rpartition("/")
        is_junk = is_junk_file(name) or any(map(is_junk_folder, folder.split("/")))
        if name and not is_junk and not folder.startswith(environments):
            yield member


def folder_entries(root: Path, under: str = "") -> Iterator[Entry]:
    """Yield the files outside junk folders. A link to a folder is never entered."""
    waiting, count = [under], 0
    while waiting:
        folder = waiting.pop()
        try:
            with os.scandir(root / folder) as listing:
                children = sorted(islice(listing, limits.ENTRIES + 1), key=lambda child: child.name)
        except OSError as error:
            if not folder:
                raise Refused(cannot_read(error)) from None
            yield Entry.refused(f"{folder}/", cannot_read(error))
            continue
        count += len(children)
        if count > limits.ENTRIES:
            raise too_many_entries()
        environment = folder and _ENVIRONMENT_MARKS.intersection(child.name for child in children)
        for child in children:
            path = f"{folder}/{child.name}" if folder else child.name
            if child.is_dir(follow_symlinks=False):
                waiting += [] if environment or is_junk_folder(child.name) else [path]
            elif not is_junk_file(child.name):
                yield file_entry(Path(child), path, inside=root)


def file_entry(file: Path, path: str, inside: Path | None = None) -> Entry:
    """Return `file` under the name `path`. If it is a link, it must not lead out of `inside`."""
    try:
        if inside and file.is_symlink() and not real(file).is_relative_to(real(inside)):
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

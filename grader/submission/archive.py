"""Listing and reading a zip in place. Nothing is extracted."""

from __future__ import annotations

import stat
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import IO, Any, cast

from grader.submission import limits
from grader.submission.entry import Entry, Refused
from grader.submission.members import DAMAGED, LINK, LOCKED, tidy_path, without_junk

# zipfile has no single exception for bad input.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, struct.error,
    EOFError, ValueError, OverflowError, NotImplementedError, OSError,
)  # fmt: skip
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


class _ShortReads:
    """zipfile parses a whole index before its entries can be counted, from one read."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def read(self, size: int = -1) -> bytes:
        if size > limits.ARCHIVE_INDEX_BYTES:
            raise Refused(
                f"has too many entries: its index {limits.over(limits.ARCHIVE_INDEX_BYTES)}"
            )
        return self._file.read(size)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)


def archive_entries(file: IO[bytes]) -> Iterator[Entry]:
    """The files of one student's zip, outside junk folders."""
    archive = open_archive(cast("IO[bytes]", _ShortReads(file)))
    return member_entries(archive, ((member_path(m), m) for m in archive.infolist()))


def open_archive(file: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except _DAMAGE:
        raise Refused("is damaged, or is not a zip") from None


def member_path(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:
        # macOS and Info-ZIP write UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return tidy_path(name)


def member_entries(
    archive: zipfile.ZipFile, members: Iterable[tuple[str, zipfile.ZipInfo]]
) -> Iterator[Entry]:
    """`members` pairs each with its path in the submission."""
    return without_junk(member_entry(archive, member, path) for path, member in members)


def member_entry(archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: str) -> Entry:
    if stat.S_ISLNK(member.external_attr >> 16):
        return Entry.refused(path, LINK)
    if member.flag_bits & _ENCRYPTED:
        return Entry.refused(path, LOCKED)
    # zipfile puts no bound on what one read of the other methods expands to.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return Entry.refused(path, "is not compressed with Deflate, the usual zip method")
    size = max(member.file_size, member.compress_size)
    return Entry(path, size, partial(_open_member, archive, member), in_memory=True)


@contextmanager
def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    try:
        with archive.open(member) as file:
            yield file
    except _DAMAGE:
        raise Refused(DAMAGED) from None

"""Reading a 7z in memory. Nothing is extracted."""

import io
from functools import cached_property, partial
from pathlib import Path

import py7zr
from py7zr.io import BytesIOFactory
from py7zr.properties import COMPRESSION_METHOD as METHOD
from py7zr.py7zr import ArchiveFile

from grader.languages.registry import language_of
from grader.submission import limits
from grader.submission.entry import (
    DAMAGED,
    LINK,
    LOCKED,
    Allowance,
    Entry,
    Refused,
    is_archive,
    tidy_path,
    too_many_entries,
    without_junk,
)

# py7zr puts no bound on what one read of the other methods expands to.
_METHODS = (
    METHOD.COPY, METHOD.LZMA, METHOD.LZMA2, METHOD.MISC_BZIP2, METHOD.DELTA, METHOD.P7Z_BCJ,
)  # fmt: skip

# py7zr parses the whole index on opening, and its own bounds allow gigabytes.
py7zr.archiveinfo.MAX_HEADER_SIZE = limits.ARCHIVE_INDEX_BYTES
py7zr.archiveinfo.MAX_NUMFILES = py7zr.archiveinfo.MAX_NUMFOLDERS = limits.ENTRIES
py7zr.archiveinfo.MAX_SUBSTREAMS = limits.ENTRIES


class SevenZip:
    """py7zr answers bad input with exceptions of every class, so only its own calls are guarded."""

    def __init__(self, data: bytes, allowance: Allowance) -> None:
        try:
            self._archive = py7zr.SevenZipFile(io.BytesIO(data))
            if self._archive.needs_password():
                raise py7zr.PasswordRequired
            size = sum(member.uncompressed for member in self._archive.files)
        except py7zr.PasswordRequired:
            raise Refused(LOCKED) from None
        except Exception as error:
            damaged = Refused("is damaged, or is not a 7z")
            raise too_many_entries() if "exceeds limit" in str(error) else damaged from None
        self._readable: dict[str, str] = {}
        self.entries = list(without_junk(map(self._entry, self._archive.files)))
        allowance.spend(size)

    def _entry(self, member: ArchiveFile) -> Entry:
        path = tidy_path(f"{member.filename}/" if member.is_directory else member.filename)
        if member.is_symlink or member.is_junction:
            return Entry.refused(path, LINK)
        if member.folder and any(coder["method"] not in _METHODS for coder in member.folder.coders):
            return Entry.refused(path, "is not compressed with LZMA, the usual 7z method")
        self._readable[path] = member.filename
        return Entry(path, member.uncompressed, partial(self._load, member.filename))

    def _load(self, name: str, most: int) -> bytes:
        unpacked = self._unpacked.get(Path(name).as_posix())
        if unpacked is None:
            raise Refused(DAMAGED)
        return unpacked[:most]

    @cached_property
    def _unpacked(self) -> dict[str, bytes]:
        """All that may be asked for, in one pass: members are compressed as one stream."""
        paths = (e.path for e in self.entries if language_of(e.path) or is_archive(e.path))
        wanted = [self._readable[path] for path in paths if path in self._readable]
        factory = BytesIOFactory(limits.UNPACKED_BYTES)
        try:
            self._archive.extract(targets=wanted, factory=factory)
        except Exception:
            return {}
        return {name: product.read() for name, product in factory.products.items()}

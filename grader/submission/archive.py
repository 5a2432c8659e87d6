"""Listing and reading archives in memory. Nothing is extracted."""

import bz2
import gzip
import importlib.util
import io
import lzma
import posixpath
import re
import stat
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import IO, Any

from grader.errors import UsageError
from grader.languages.registry import language_of
from grader.submission import limits
from grader.submission.entry import (
    DAMAGED,
    IRREGULAR,
    LINK,
    LOCKED,
    Allowance,
    Entry,
    Refused,
    tidy_path,
    too_many_entries,
    without_junk,
)
from grader.text import printable

_SIGNATURES = {
    "zip": rb"PK\x03\x04",
    "7z": rb"7z\xbc\xaf",
    "tar": rb"\x1f\x8b|BZh|\xfd7zXZ|.{257}ustar",
}
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
}
# Neither library has one exception for bad input, and tarfile recurses along a chain of headers.
_DAMAGE = (
    zipfile.BadZipFile, tarfile.TarError, lzma.LZMAError, zlib.error, struct.error,
    EOFError, IndexError, NotImplementedError, OSError, OverflowError, RecursionError, ValueError,
)  # fmt: skip
_ENCRYPTED = 0x1
_UTF8_NAME = 0x800
_TAR_HEADER_BYTES = 1 << 16


def unpack(entry: Entry, allowance: Allowance) -> Iterable[Entry]:
    """List the files outside junk folders.

    The first bytes tell the format, since a renamed archive is common; else the name does.
    """
    data = entry.load(limits.ARCHIVE_BYTES)
    signed = (ending for ending, start in _SIGNATURES.items() if re.match(start, data, re.S))
    ending = next(signed, entry.path.lower().rpartition(".")[2])
    if ending == "zip":
        archive = open_zip(file := _ShortIndex(data))
        file.is_listed = True
        return without_junk(zip_entries(archive))
    if ending != "7z":
        return _tar_entries(data, entry.path, allowance)
    if not importlib.util.find_spec("py7zr"):
        # What is in it cannot be known, so this is no grade rather than a 0.
        raise UsageError(
            f"{printable(entry.path)} is a 7z archive, and its reader is not installed. Run "
            "`pip install py7zr`, which may need a C compiler, or repack it as a zip."
        )
    from grader.submission.seven_zip import SevenZip

    return SevenZip(data, allowance).entries


class _ShortIndex(io.BytesIO):
    """zipfile parses a whole index before its entries can be counted, from one read."""

    is_listed = False

    def read(self, size: int | None = -1) -> bytes:
        if size and size > limits.ARCHIVE_INDEX_BYTES and not self.is_listed:
            raise Refused(
                f"has too many entries: its index {limits.over(limits.ARCHIVE_INDEX_BYTES)}"
            )
        return super().read(size)


def open_zip(file: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except _DAMAGE:
        raise Refused("is damaged, or is not a zip") from None


def zip_entries(archive: zipfile.ZipFile) -> list[Entry]:
    return [_zip_entry(archive, member) for member in archive.infolist()]


def _zip_entry(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Entry:
    path = tidy_path(member.filename)
    if not member.flag_bits & _UTF8_NAME:
        # macOS and Info-ZIP write UTF-8 without saying so.
        with suppress(UnicodeError):
            path = path.encode("cp437").decode()
    if stat.S_ISLNK(member.external_attr >> 16):
        return Entry.refused(path, LINK)
    if member.flag_bits & _ENCRYPTED:
        return Entry.refused(path, LOCKED)
    # zipfile puts no bound on what one read of the other methods expands to.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return Entry.refused(path, "is not compressed with Deflate, the usual zip method")
    size = max(member.file_size, member.compress_size)
    return Entry(path, size, partial(_load_from_zip, archive, member))


def _load_from_zip(archive: zipfile.ZipFile, member: zipfile.ZipInfo, most: int) -> bytes:
    try:
        with archive.open(member) as file:
            # A member may expand to far more than it claims.
            return file.read(min(most, member.file_size + 1))
    except _DAMAGE:
        raise Refused(DAMAGED) from None


class _ShortHeaders(io.BytesIO):
    """tarfile parses an extended header of whatever size the archive claims."""

    def read(self, size: int | None = -1) -> bytes:
        if size is None or not 0 <= size <= _TAR_HEADER_BYTES:
            raise tarfile.ReadError
        return super().read(size)


def _tar_entries(packed: bytes, name: str, allowance: Allowance) -> Iterable[Entry]:
    """A compressed code file, such as `graph.py.gz`, is an archive of that one file."""
    inner = posixpath.basename(name).rpartition(".")[0]
    try:
        data = _decompressed(packed, allowance)
        if language_of(inner) and data[257:262] != b"ustar":
            return [Entry.of(inner, data)]
        members = list(_tar_members(data))
    except _DAMAGE:
        raise Refused("is damaged, or is not a tar") from None
    return without_junk(_tar_entry(member, data) for member in members)


def _decompressed(packed: bytes, allowance: Allowance) -> bytes:
    file, whole = io.BytesIO(packed), io.BytesIO()
    openers = (opener for start, opener in _DECOMPRESSORS.items() if packed.startswith(start))
    stream = next((opener(file) for opener in openers), file)
    while piece := stream.read(limits.MB):
        allowance.spend(len(piece))
        whole.write(piece)
    return whole.getvalue()


def _tar_members(data: bytes) -> Iterator[tarfile.TarInfo]:
    with tarfile.TarFile(fileobj=_ShortHeaders(data), encoding="utf-8", errors="replace") as tar:
        for count, member in enumerate(tar, 1):
            if count > limits.ENTRIES:
                raise too_many_entries()
            # Each member would keep its own copy of the headers that apply to all.
            member.pax_headers = tar.pax_headers = {}
            yield member


def _tar_entry(member: tarfile.TarInfo, data: bytes) -> Entry:
    path = tidy_path(f"{member.name}/" if member.isdir() else member.name)
    if member.issym() or member.islnk():
        return Entry.refused(path, LINK)
    if not member.isfile() or member.issparse() or member.size < 0:
        return Entry.refused(path, IRREGULAR)
    start = member.offset_data
    return Entry(path, member.size, lambda most: data[start : start + min(most, member.size)])

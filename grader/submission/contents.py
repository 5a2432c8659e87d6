"""Reading the code of a submission into memory, within the limits."""

from __future__ import annotations

import io
import shutil
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import IO

from grader.submission import limits
from grader.submission.entry import Entry, Refused, is_archive, language_of
from grader.submission.folder import cannot_read
from grader.text import listing, printable


class _TooMuch(Exception):
    """A limit on the whole submission, which leaving out one file does not mend."""


@dataclass
class Contents:
    """`unread` gives the reason for each code file, archive or folder that was left out.

    `refusal` is set, and the rest empty, if the submission as a whole is not read.
    """

    code: dict[str, bytes] = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)
    others: list[str] = field(default_factory=list)
    refusal: str = ""

    def unread_reasons(self) -> list[str]:
        return [f"{path} {reason}" for path, reason in self.unread.items()]

    def seen(self) -> str:
        """What was there, for a message that says what was not."""
        names = listing(list(self.code) or self.others, 6)
        found = [f"found {names}"] if names else []
        nothing = "it is empty, but for any hidden files or venv"
        return "; ".join(self.unread_reasons()[:3] + found) or nothing


def read_contents(entries: Iterable[Entry]) -> Contents:
    reader = _Reader()
    try:
        reader.take(entries)
    except (Refused, _TooMuch) as reason:
        return Contents(refusal=printable(f"the submission {reason}"))
    found = reader.contents
    # A zip can hold both a file and a folder of one name, which no disk can.
    folders = {folder for path in found.code for folder in _folders(path) if folder in found.code}
    code = {path: data for path, data in sorted(found.code.items()) if path not in folders}
    return Contents(code, dict(sorted(found.unread.items())), sorted(found.others))


def shown_path(path: str) -> str:
    """The same for a name that macOS has decomposed, and safe in any report."""
    return printable(unicodedata.normalize("NFC", path), limits.PATH_BYTES)


def _folders(path: str) -> Iterable[str]:
    return (path[:at] for at, char in enumerate(path) if char == "/")


class _Reader:
    def __init__(self) -> None:
        self.contents = Contents()
        self._entries = self._files = self._code_bytes = self._archive_bytes = 0

    def take(self, entries: Iterable[Entry], prefix: str = "", depth: int = 0) -> None:
        for entry in entries:
            self._entries += 1
            if self._entries > limits.ENTRIES:
                raise _TooMuch(f"is over the limit of {limits.ENTRIES:,} entries")
            name = prefix + entry.path
            path = shown_path(name)
            try:
                if is_archive(name):
                    self._take_archive(entry, path, depth)
                elif language_of(name) or name.endswith("/"):
                    self._take_code(entry, path)
                else:
                    self.contents.others.append(printable(path, 100))
            except (Refused, OSError) as error:
                reason = cannot_read(error) if isinstance(error, OSError) else str(error)
                self.contents.unread[path] = printable(reason)

    def _take_code(self, entry: Entry, path: str) -> None:
        if entry.size > limits.FILE_BYTES:
            raise Refused(f"{limits.over(limits.FILE_BYTES)} for one file")
        name = path.encode()
        if len(name) > limits.PATH_BYTES or max(map(len, name.split(b"/"))) > limits.NAME_BYTES:
            raise Refused("has too long a name")
        self._count_file()
        self._code_bytes += entry.size
        if self._code_bytes > limits.CODE_BYTES:
            raise _TooMuch(f"{limits.over(limits.CODE_BYTES)} of code")
        with entry.open() as file:
            self.contents.code[path] = file.read(limits.FILE_BYTES)

    def _take_archive(self, entry: Entry, path: str, depth: int) -> None:
        if depth == limits.ARCHIVE_DEPTH:
            raise Refused(f"is past the limit of {limits.ARCHIVE_DEPTH} zips inside one another")
        if self._archive_bytes + entry.size > limits.ARCHIVE_BYTES:
            raise Refused(f"{limits.over(limits.ARCHIVE_BYTES)} for the zips of a submission")
        self._count_file()
        self._archive_bytes += entry.size
        with entry.open() as file:
            self.take(zip_entries(file, entry.in_memory), f"{path}/", depth + 1)

    def _count_file(self) -> None:
        self._files += 1
        if self._files > limits.CODE_FILES:
            raise _TooMuch(f"is over the limit of {limits.CODE_FILES:,} code files and zips")


def zip_entries(file: IO[bytes], in_memory: bool = False) -> Iterable[Entry]:
    from grader.submission.archive import archive_entries  # zipfile is slow to import

    if not in_memory:
        return archive_entries(file)
    copy = io.BytesIO()
    shutil.copyfileobj(file, copy)
    return archive_entries(copy)

"""Reading the code of a submission into memory, within the limits."""

import unicodedata
from collections.abc import Iterable, Iterator

from grader.languages.registry import language_of
from grader.submission import limits
from grader.submission.entry import (
    Allowance,
    Entry,
    Refused,
    is_archive,
    is_notebook,
    too_many_entries,
)
from grader.submission.notebook import without_outputs
from grader.text import listing, printable


class _TooMuch(Exception):
    """A limit on the whole submission, which leaving out one file does not mend."""


class Contents:
    """`unread` gives the reason for each code file, archive or folder that was left out.

    `refusal` is set, and the rest empty, if the submission as a whole is not read.
    """

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.code: dict[str, bytes] = {}
        self.unread: dict[str, str] = {}
        self.refusal = ""
        self._others: list[str] = []
        self._entries = self._files = self._code_bytes = self._archive_bytes = 0
        self._allowance = Allowance()
        try:
            self._take(entries)
        except (Refused, _TooMuch) as reason:
            self.refusal = printable(f"the submission {reason}")
            self.code, self.unread, self._others = {}, {}, []
        # A zip can hold both a file and a folder of one name, which no disk can.
        folders = {path[:at] for path in self.code for at, char in enumerate(path) if char == "/"}
        self.code = {path: data for path, data in sorted(self.code.items()) if path not in folders}
        self.unread = dict(sorted(self.unread.items()))

    def seen(self) -> str:
        """Say what was there, for a message that says what was not."""
        names = listing(list(self.code) or sorted(self._others), 6)
        found = [f"{path} {reason}" for path, reason in self.unread.items()][:3]
        found += [f"found {names}"] if names else []
        return "; ".join(found) or "it is empty, but for any hidden files or venv"

    def _take(self, entries: Iterable[Entry], prefix: str = "", depth: int = 0) -> None:
        for entry in entries:
            self._entries += 1
            if self._entries > limits.ENTRIES:
                raise _TooMuch(too_many_entries())
            name = prefix + entry.path
            path = shown_path(name)
            try:
                if is_archive(name):
                    self._take_archive(entry, path, depth)
                elif language_of(name) or name.endswith("/"):
                    self._take_code(entry, path)
                else:
                    self._others.append(printable(path, 100))
            except Refused as reason:
                self.unread[path] = printable(str(reason))

    def _take_code(self, entry: Entry, path: str) -> None:
        entry = code_entry(entry, self._allowance)
        name = path.encode()
        if len(name) > limits.PATH_BYTES or max(map(len, name.split(b"/"))) > limits.NAME_BYTES:
            raise Refused("has too long a name")
        self._count_file()
        self._code_bytes += entry.size
        if self._code_bytes > limits.CODE_BYTES:
            raise _TooMuch(f"{limits.over(limits.CODE_BYTES)} of code")
        self.code[path] = entry.load(limits.FILE_BYTES)

    def _take_archive(self, entry: Entry, path: str, depth: int) -> None:
        if depth == limits.ARCHIVE_DEPTH:
            raise Refused(f"is past the limit of {depth} archives inside one another")
        if self._archive_bytes + entry.size > limits.ARCHIVE_BYTES:
            raise Refused(f"{limits.over(limits.ARCHIVE_BYTES)} for the archives of a submission")
        self._count_file()
        self._archive_bytes += entry.size
        self._take(archive_entries(entry, self._allowance), f"{path}/", depth + 1)

    def _count_file(self) -> None:
        self._files += 1
        if self._files > limits.CODE_FILES:
            raise _TooMuch(f"is over the limit of {limits.CODE_FILES:,} code files and archives")


def shown_path(path: str) -> str:
    """Return a path that is the same for a name that macOS has decomposed, and safe to show."""
    return printable(unicodedata.normalize("NFC", path), limits.PATH_BYTES)


def code_entry(entry: Entry, allowance: Allowance) -> Entry:
    """Return the file if it is small enough. Of a notebook, whose outputs are large, its cells."""
    if is_notebook(entry.path):
        entry.check_size(limits.NOTEBOOK_BYTES, "one notebook")
        allowance.spend(entry.size)
        entry = Entry.of(entry.path, without_outputs(entry.load(limits.NOTEBOOK_BYTES)))
    entry.check_size(limits.FILE_BYTES, "one file")
    return entry


def archive_entries(entry: Entry, allowance: Allowance) -> Iterator[Entry]:
    from grader.submission.archive import unpack  # It is slow to import, and seldom needed.

    entry.check_size(limits.ARCHIVE_BYTES, "an archive")
    yield from unpack(entry, allowance)

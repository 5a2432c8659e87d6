"""The folder or zip that holds a class's submissions."""

import os
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from grader.course.roster.downloads import download_students
from grader.course.roster.student import Part, Student
from grader.errors import UsageError
from grader.submission import Submission, limits, lone_file
from grader.submission.archive import open_zip, zip_entry, zip_path
from grader.submission.code_file import is_named
from grader.submission.entry import Entry, Refused, is_junk_folder, without_junk
from grader.submission.folder import cannot_read, file_entry, folder_entries

_Members = dict[str, list[tuple[str, zipfile.ZipInfo]]]


class HandIns:
    """A folder of submissions. `tops` names the files and folders at its top, in order."""

    def __init__(self, root: Path) -> None:
        self._root, self.tops = root, sorted(os.listdir(root))

    def is_folder(self, top: str) -> bool:
        return os.path.isdir(self._root / top)

    def _file(self, part: Part) -> Entry:
        return file_entry(self._root / part.top, part.inside or part.top)

    def _folder(self, top: str) -> Iterator[Entry]:
        return folder_entries(self._root / top)

    def read(self, top: str) -> bytes:
        """Read a file of the platform's own."""
        try:
            return self._file(Part(top, "")).load(limits.ARCHIVE_BYTES)
        except Refused as reason:
            raise UsageError(f"{top} {reason}") from None

    def submission(self, student: Student) -> Submission:
        """A file never brings its neighbours, which here are other students."""
        first, *others = student.parts
        name = student.name if student.platform else first.top
        if not others and not self.is_folder(first.top):
            return lone_file(name, self._file(first), student.warnings)
        return Submission(name, self._entries(student), warnings=student.warnings)

    def _entries(self, student: Student) -> Iterator[Entry]:
        for part in student.parts:
            if self.is_folder(part.top):
                prefix = f"{part.inside}/" if part.inside else ""
                yield from (e._replace(path=prefix + e.path) for e in self._folder(part.top))
            else:
                yield self._file(part)


def open_hand_ins(path: Path, modules: Sequence[str]) -> HandIns:
    """`modules` are the file names that students were asked for."""
    try:
        if path.is_dir():
            return HandIns(path)
        if not path.exists():
            raise UsageError(f"{path}: no such folder or zip")
        if not path.is_file() or path.suffix.lower() != ".zip":
            raise UsageError(
                f"{path} is not a folder or a zip. Unpack it, if it holds the class. "
                f"`grade {path}` grades one student."
            )
        return _Zip(open_zip(path.open("rb")), modules)
    except OSError as error:
        raise UsageError(f"{path} {cannot_read(error)}") from None
    except Refused as reason:
        raise UsageError(f"{path} {reason}") from None


class _Zip(HandIns):
    """The same, read in place from a zip."""

    def __init__(self, archive: zipfile.ZipFile, modules: Sequence[str]) -> None:
        self._archive = archive
        self._members = _by_top([(zip_path(m), m) for m in archive.infolist()])
        real = [top for top in self._members if not is_junk_folder(top)]
        if len(real) == 1 and not download_students(real, modules)[0]:
            inner = _by_top(self._members[real[0]])
            self._members = inner if _is_class(list(inner), modules) else self._members
        self.tops = sorted(self._members)

    def is_folder(self, top: str) -> bool:
        return any(path or member.is_dir() for path, member in self._members[top])

    def _file(self, part: Part) -> Entry:
        _, member = self._members[part.top][-1]
        return zip_entry(self._archive, member, part.inside or part.top)

    def _folder(self, top: str) -> Iterator[Entry]:
        return without_junk(zip_entry(self._archive, m, path) for path, m in self._members[top])


def _by_top(members: list[tuple[str, zipfile.ZipInfo]]) -> _Members:
    groups: _Members = defaultdict(list)
    for path, member in members:
        top, _, rest = path.lstrip("/").partition("/")
        if top:
            groups[top].append((rest, member))
    return groups


def _is_class(names: list[str], modules: Sequence[str]) -> bool:
    """Whether the only folder in a zip holds the class, and not one student's files."""
    has_module = any(is_named(name, module) for name in names for module in modules)
    return bool(download_students(names, modules)[0]) or (len(names) > 1 and not has_module)

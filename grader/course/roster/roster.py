"""Who is in the class, what each one handed in, and a folder for each one's reports."""

import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from grader.course.roster import downloads
from grader.course.roster.downloads import METADATA, Part, Student, download_students
from grader.errors import UsageError
from grader.kinds.registry import built_in
from grader.languages.registry import LANGUAGES, language_of
from grader.submission import Submission, lone_file, open_submission
from grader.submission.archive import open_zip, zip_entries
from grader.submission.code_file import is_named
from grader.submission.entry import (
    Entry,
    Refused,
    cannot_read,
    file_entry,
    folder_entries,
    is_junk_file,
    is_junk_folder,
    without_junk,
)
from grader.system.files import real
from grader.text import printable, short_digest

_UNWORTHY_OF_MENTION = re.compile(r"__MACOSX|\.DS_Store|\._.*|\.git.*")
_INSTRUCTORS_FILE = re.compile(r"(README|LICENSE).*|.*\.(csv|tsv|xlsx?|ods|md|ya?ml)", re.I)
_CODE = "|".join(language.endings[0][1:] for language in LANGUAGES.values())
_ENDING = re.compile(
    rf"(?<=.)\.(zip|7z|t[gbx]z2?|tar(\.(gz|bz2|xz))?|py\.txt|ipynb|{_CODE})$", re.I
)
_UNSAFE = re.compile(r'[<>:"/\\|?*]|^[. ]|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.I)
_FOLDER_BYTES = 120


class HandIns:
    """The folder or zip that holds a class. `tops` names the files and folders at its top.

    `modules` are the file names that students were asked for.
    """

    def __init__(self, path: Path, modules: Sequence[str]) -> None:
        self.path, self.modules = path, modules
        try:
            self._zipped = None if path.is_dir() else self._unzipped()
            self.tops = sorted(os.listdir(path) if self._zipped is None else self._zipped)
        except OSError as error:
            raise UsageError(f"{path} {cannot_read(error)}") from None
        except Refused as reason:
            raise UsageError(f"{path} {reason}") from None

    def is_folder(self, top: str) -> bool:
        if self._zipped:
            return any(entry.path for entry in self._zipped[top])
        return os.path.isdir(self.path / top)

    def file(self, part: Part) -> Entry:
        if self._zipped:
            return self._zipped[part.top][-1]._replace(path=part.inside or part.top)
        return file_entry(self.path / part.top, part.inside or part.top)

    def submission(self, student: Student) -> Submission:
        """Open a student's work. A file never brings its neighbours, which are other students'."""
        first, *others = student.parts
        name = student.name if student.platform else first.top
        if not others and not self.is_folder(first.top):
            return lone_file(name, self.file(first), student.warnings)
        entries = (entry for part in student.parts for entry in self._entries(part))
        return Submission(name, entries, warnings=student.warnings)

    def _entries(self, part: Part) -> Iterable[Entry]:
        if not self.is_folder(part.top):
            return [self.file(part)]
        entries: Iterator[Entry]
        if self._zipped:
            entries = without_junk(e._replace(path=e.path[1:]) for e in self._zipped[part.top])
        else:
            entries = folder_entries(self.path / part.top)
        prefix = f"{part.inside}/" if part.inside else ""
        return (entry._replace(path=prefix + entry.path) for entry in entries)

    def _unzipped(self) -> dict[str, list[Entry]]:
        """List the zip. Its only folder may hold the class, or be one student's."""
        path, modules = self.path, self.modules
        if not path.exists():
            raise UsageError(f"{path}: no such folder or zip")
        if not path.is_file() or path.suffix.lower() != ".zip":
            raise UsageError(
                f"{path} is not a folder or a zip. Unpack it, if it holds the class. "
                f"`grade {path}` grades one student."
            )
        outer = _by_top(zip_entries(open_zip(path.open("rb"))))
        tops = [top for top in outer if not is_junk_folder(top)]
        if len(tops) != 1 or download_students(tops, modules)[0]:
            return outer
        inner = _by_top(outer[tops[0]])
        has_module = any(is_named(name, module) for name in inner for module in modules)
        is_class = download_students(list(inner), modules)[0] or (len(inner) > 1 and not has_module)
        return inner if is_class else outer


def _by_top(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    """Group by the first name in each path. What is left of the path is "" or starts with "/"."""
    groups = defaultdict(list)
    for entry in entries:
        top, slash, rest = entry.path.lstrip("/").partition("/")
        if top:
            groups[top].append(entry._replace(path=slash + rest))
    return groups


def read_roster(
    hand_ins: HandIns, out: Path, own_files: Iterable[Path] = (), taken: Sequence[str] = ()
) -> tuple[list[Student], list[str]]:
    """Return the students, and what lay beside their submissions and was not taken for one.

    `own_files` are the instructor's, such as the assignment. Alone, they make no student.
    No folder gets a name in `taken`.
    """
    path, own_paths = hand_ins.path, set(map(real, own_files))
    if real(path) == real(out):
        raise UsageError(f"--out {out} is the class itself. Name a new folder, such as results.")
    outputs = _top_of(out, path)
    if outputs and _has_module(path / outputs, hand_ins.modules, set()):
        raise UsageError(
            f"--out {out} is inside the submission {printable(outputs)}. Name a new folder."
        )
    holders = {_top_of(file, path) for file in own_paths} - {""}
    own = {top for top in holders if not _has_module(path / top, hand_ins.modules, own_paths)}
    tops = [t for t in hand_ins.tops if t != outputs and not _UNWORTHY_OF_MENTION.fullmatch(t)]
    if METADATA in tops:
        students, rest = downloads.gradescope_students(hand_ins.file(Part(METADATA, "")), tops)
    else:
        students, rest = download_students(tops, hand_ins.modules)
    skipped = {top for top in rest if top in own or _is_no_submission(hand_ins, top)}
    students += _plain_students(hand_ins, [top for top in rest if top not in skipped])
    if not students:
        raise UsageError(
            f"nothing to grade in {path}: it holds no folder, zip or file of a student"
        )
    students.sort(key=lambda student: (caseless(student.name), student.id, student.parts))
    return _with_folders(students, [*taken, _top_of(path, out)]), sorted(map(printable, skipped))


def _is_no_submission(hand_ins: HandIns, top: str) -> bool:
    if hand_ins.is_folder(top):
        return is_junk_folder(top)
    return is_junk_file(top) or bool(_INSTRUCTORS_FILE.fullmatch(top))


def _plain_students(hand_ins: HandIns, tops: list[str]) -> list[Student]:
    """`ada.zip` is ada's, and keeps its ending only beside another ada."""
    stems = {top: top if hand_ins.is_folder(top) else _ENDING.sub("", top) for top in tops}
    counts = Counter(map(caseless, stems.values()))
    return [
        Student(printable(stem if counts[caseless(stem)] == 1 else top), (Part(top, ""),))
        for top, stem in stems.items()
    ]


def _with_folders(students: list[Student], reserved: list[str]) -> list[Student]:
    """Names that some file system would refuse or confuse end in a mark of their own."""
    wanted = [f"{s.name}_{s.id}" if s.id else s.name for s in students]
    counts = Counter(map(caseless, wanted + reserved))
    named = []
    for student, name in zip(students, wanted, strict=True):
        folder = safe_name(name, name if student.platform else student.parts[0].top)
        is_fit = folder.rpartition("-")[0] == name and counts[caseless(name)] == 1
        named.append(student._replace(folder=name if is_fit else folder))
    return named


def safe_name(name: str, identity: str = "") -> str:
    """Make a name that every file system takes, ending in a digest of `identity` or the name."""
    safe = _UNSAFE.sub("_", name.encode()[:_FOLDER_BYTES].decode(errors="ignore"))
    return f"{safe}-{short_digest(identity or name)[:8]}"


def caseless(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _top_of(inner: Path, outer: Path) -> str:
    """Return the name at the top of `outer` that leads to `inner`, if `inner` is in there."""
    return (
        real(inner).relative_to(real(outer)).parts[0] if real(outer) in real(inner).parents else ""
    )


def _has_module(path: Path, modules: Sequence[str], own: set[Path]) -> bool:
    """The instructor's solution may well have the module's name."""
    if real(path) in own:
        return False
    files = (real(file) for file in path.rglob("*") if language_of(file.name))
    if any(is_named(file.name, m) and file not in own for file in files for m in modules):
        return True
    if any(language_of(file.name) and _top_of(file, path) for file in own):
        return False
    try:
        return bool(open_submission(path).assignments(list(built_in().values())))
    except UsageError:
        return False

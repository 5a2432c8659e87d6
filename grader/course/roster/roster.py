"""Who is in the class, and a folder for each one's reports."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.course.roster.downloads import METADATA, download_students, gradescope_students
from grader.course.roster.hand_ins import HandIns, open_hand_ins
from grader.course.roster.student import Part, Student
from grader.errors import UsageError
from grader.kinds.registry import built_in
from grader.languages.registry import language_of
from grader.submission import open_submission
from grader.submission.code_file import is_named
from grader.submission.entry import is_junk_file, is_junk_folder
from grader.text import printable, short_digest

_UNWORTHY_OF_MENTION = re.compile(r"__MACOSX|\.DS_Store|\._.*|\.git.*")
_INSTRUCTORS_FILE = re.compile(r"(README|LICENSE).*|.*\.(csv|tsv|xlsx?|ods|md|ya?ml)", re.I)
_ENDING = re.compile(r"(?<=.)\.(zip|7z|t[gbx]z2?|tar(\.(gz|bz2|xz))?|py(\.txt)?|ipynb|c)$", re.I)
_UNSAFE = re.compile(r'[<>:"/\\|?*]|^[. ]|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.I)
_FOLDER_BYTES = 120


@dataclass(frozen=True)
class Roster:
    """`skipped` names what lay beside the submissions and was not taken for one."""

    students: list[Student]
    skipped: list[str]


def read_roster(
    path: Path,
    out: Path,
    modules: Sequence[str],
    own_files: Iterable[Path] = (),
    taken: Sequence[str] = (),
) -> Roster:
    """`own_files` are the instructor's, such as the assignment. Alone, they make no student.

    `modules` are the file names that students were asked for. No folder gets a name in `taken`.
    """
    hand_ins = open_hand_ins(path, modules)
    outputs = _top_for_output(path, out, modules)
    own_paths = {Path(os.path.realpath(file)) for file in own_files}
    holders = {_top_of(file, path) for file in own_paths}
    own = {top for top in holders if top and not _has_module(path / top, modules, own_paths)}
    tops = [
        top for top in hand_ins.tops if top != outputs and not _UNWORTHY_OF_MENTION.fullmatch(top)
    ]
    if METADATA in tops:
        students = gradescope_students(hand_ins.read(METADATA), tops)
        rest = sorted({*tops} - {METADATA, *(student.parts[0].top for student in students)})
    else:
        students, rest = download_students(tops, modules)
    skipped = {top for top in rest if top in own or _is_no_submission(hand_ins, top)}
    students += _plain_students(hand_ins, [top for top in rest if top not in skipped])
    if not students:
        raise UsageError(
            f"nothing to grade in {path}: it holds no folder, zip or file of a student"
        )
    students.sort(key=lambda student: (caseless(student.name), student.id, student.parts))
    reserved = [*taken, _top_of(path, out)]
    return Roster(_with_folders(students, reserved), sorted(map(printable, skipped)))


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
        named.append(replace(student, folder=name if is_fit else folder))
    return named


def safe_name(name: str, identity: str = "") -> str:
    """Make a name that every file system takes, ending in a digest of `identity` or the name."""
    safe = _UNSAFE.sub("_", name.encode()[:_FOLDER_BYTES].decode(errors="ignore"))
    return f"{safe}-{short_digest(identity or name)[:8]}"


def caseless(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _top_of(inner: Path, outer: Path) -> str:
    """The name at the top of `outer` that leads to `inner`, if `inner` is in there."""
    inner, outer = (Path(os.path.realpath(path)) for path in (inner, outer))
    return inner.relative_to(outer).parts[0] if outer in inner.parents else ""


def _top_for_output(path: Path, out: Path, modules: Sequence[str]) -> str:
    if os.path.realpath(path) == os.path.realpath(out):
        raise UsageError(f"--out {out} is the class itself. Name a new folder, such as results.")
    top = _top_of(out, path)
    if top and _has_module(path / top, modules, set()):
        raise UsageError(
            f"--out {out} is inside the submission {printable(top)}. Name a new folder."
        )
    return top


def _has_module(path: Path, modules: Sequence[str], own: set[Path]) -> bool:
    """The instructor's solution may well have the module's name."""
    if Path(os.path.realpath(path)) in own:
        return False
    files = (Path(os.path.realpath(file)) for file in path.rglob("*") if language_of(file.name))
    if any(is_named(file.name, m) and file not in own for file in files for m in modules):
        return True
    if any(language_of(file.name) and _top_of(file, path) for file in own):
        return False
    try:
        return bool(open_submission(path).assignments(list(built_in().values())))
    except UsageError:
        return False

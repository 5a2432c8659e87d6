"""Telling students apart in a download from Moodle, Canvas or Gradescope."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple

import msgspec
import yaml

from grader.documents.document import PARSER
from grader.errors import UsageError
from grader.submission import limits
from grader.submission.code_file import is_named, stem_of
from grader.submission.entry import Entry, Refused
from grader.text import decode, printable

Platform = Literal["", "Canvas", "Moodle", "Gradescope"]
METADATA = "submission_metadata.yml"

_MOODLE = re.compile(
    r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_(?P<plugin>[a-z]+)_?(?P<file>.*)", re.S
)
_FILE = r"(?:(?P<upload>\d{1,30})_(?P<file>.+)|(?P<page>(?:text|link)\.html))"
_CANVAS = re.compile(
    rf"(?:(?P<name>[^.]*?)_)??(?P<late>LATE_|late_)?(?P<id>\d+|anon_[A-Za-z0-9]{{5}})_{_FILE}", re.S
)
_UUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
_UPLOADED_AGAIN = re.compile(rf"(?<=.)-(?:{_UUID}|\d+)(?=(?:\.\w+)*$)")
# C has no module to name, and this is what its main file is usually called.
_USUAL_NAME = "graph.py"
# Ruby ends a document after some blocks of text, and then goes on.
_DOCUMENT_MARK = re.compile(r"^(---|\.\.\.)[ \r]*$", re.M)


class Part(NamedTuple):
    """A file or folder at the top of the class, and its path inside the submission.

    `upload` is Canvas's id for the file.
    """

    top: str
    inside: str
    upload: str = ""


class Student(NamedTuple):
    """Or a group that handed in as one. `id` is the platform's, and `folder` is theirs in OUT."""

    name: str
    parts: tuple[Part, ...]
    platform: Platform = ""
    id: str = ""
    late: bool = False
    warnings: tuple[str, ...] = ()
    folder: str = ""
    other_names: tuple[str, ...] = ()
    handed_in: str = ""

    @property
    def takes_feedback(self) -> bool:
        return self.platform in ("Canvas", "Moodle")

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.id else self.name


def download_students(tops: list[str], modules: Sequence[str]) -> tuple[list[Student], list[str]]:
    """Return the students whom Moodle or Canvas named, and the names that belong to none."""
    parts = defaultdict(list)
    for found in filter(None, map(_MOODLE.fullmatch, tops)):
        inside = found["file"] or ("" if found["plugin"] == "file" else found["plugin"])
        parts[printable(found["name"]), found["id"] or ""].append(Part(found[0], inside))
    if parts:
        named = [Student(name, tuple(own), "Moodle", id) for (name, id), own in parts.items()]
        return named, [top for top in tops if not _MOODLE.fullmatch(top)]
    students = _settled(list(filter(None, map(_first_reading, tops))))
    if 2 * sum(map(len, students)) < len(tops) or _only_looks_like_canvas(students, modules):
        return [], tops
    return list(map(_canvas_student, students)), [top for top in tops if not _CANVAS.fullmatch(top)]


class _Upload(NamedTuple):
    """One reading of `top` as Canvas's `<name>[_LATE]_<user id>_<upload id>_<file>`.

    Text typed into Canvas has no `upload` id.
    """

    top: str
    name: str
    late: bool
    id: str
    upload: str
    file: str

    @property
    def first_name(self) -> str:
        """Canvas calls a second `graph.py` `graph-1.py`, and from the ninth `graph-<uuid>.py`."""
        return _UPLOADED_AGAIN.sub("", self.file)


def _first_reading(top: str) -> _Upload | None:
    """The first number is the user's id."""
    if not (found := _CANVAS.fullmatch(top)):
        return None
    name, file = found["name"] or "", found["file"] or found["page"]
    return _Upload(top, name, bool(found["late"]), found["id"], found["upload"] or "", file)


def _second_reading(first: _Upload) -> _Upload | None:
    """The first number ends a name such as `team_1`. Canvas leaves no other number in a name."""
    found = re.fullmatch(_FILE, first.file, re.S)
    if not found or first.late or not first.id.isdecimal() or not first.upload:
        return None
    name = f"{first.name}_{first.id}" if first.name else first.id
    file = found["file"] or found["page"]
    return _Upload(first.top, name, False, first.upload, found["upload"] or "", file)


def _settled(uploads: list[_Upload]) -> list[list[_Upload]]:
    """Return each student's uploads, in the likelier reading.

    `team_1_102_9003_a.py` and `ada_101_9001_2024_a.py` have one shape. The class tells which.
    """
    sure = [_sizes(u) for u in uploads if u.id.isdecimal() and u.upload and not _second_reading(u)]
    usual = [statistics.median(sizes) for sizes in zip(*sure, strict=True)]
    settled = []
    for own in _by_student(uploads):
        seconds = list(filter(None, map(_second_reading, own)))
        # A group's files all have a second reading, and agree in it on who handed in.
        possible = len(seconds) == len(own) and len({u.id for u in seconds}) == 1
        is_group = possible and (len(own) > 1 or _is_likelier(seconds[0], own[0], usual))
        settled += seconds if is_group else own
    return _by_student(settled)


def _is_likelier(second: _Upload, first: _Upload, usual: list[float]) -> bool:
    """The ids of one class are of like size. With none to compare, groups have small numbers."""
    if not first.name:
        return True
    if not usual:
        return len(first.id) <= 2 and int(first.id) < int(second.id)

    def oddness(reading: _Upload) -> float:
        return sum(abs(size - other) for size, other in zip(_sizes(reading), usual, strict=False))

    return oddness(second) < oddness(first)


def _sizes(reading: _Upload) -> list[float]:
    return [math.log1p(float(number)) for number in (reading.id, reading.upload) if number]


def _only_looks_like_canvas(students: list[list[_Upload]], modules: Sequence[str]) -> bool:
    """Other names fit the pattern too, and would make one student of a whole class."""
    # `cs_101_2024_ada` and `cs_101_2024_bob`: in Canvas, no two uploads share an id.
    ids = [(upload.id, upload.upload) for own in students for upload in own]
    if 3 * len(set(ids)) < 2 * len(ids):
        return True
    # `hw_3_1001_ada`, `hw_3_1002_bob` and so on: few students, each with a crowd of files.
    crowd = max(len(students), 2)
    return all(len(own) > crowd and not _has_one_module(own, modules) for own in students)


def _has_one_module(uploads: list[_Upload], modules: Sequence[str]) -> bool:
    names = [f"{stem_of(upload.first_name)}.py" for upload in uploads]
    count = sum(any(is_named(name, m) for m in (*modules, _USUAL_NAME)) for name in names)
    # It may come with its header, or with an earlier upload.
    return count in (1, 2)


def _by_student(uploads: list[_Upload]) -> list[list[_Upload]]:
    groups = defaultdict(list)
    for upload in uploads:
        groups[upload.name, upload.id].append(upload)
    return list(groups.values())


def _canvas_student(uploads: list[_Upload]) -> Student:
    """Imports and includes need each file's first name back."""
    latest: dict[str, _Upload] = {}
    warnings = []
    for upload in sorted(uploads, key=lambda upload: -int(upload.upload or 0)):
        name = upload.first_name
        if latest.setdefault(name, upload) is not upload:
            warnings.append(f"left out {upload.file}, an earlier upload of {name}")
        elif name != upload.file:
            warnings.append(f"took {upload.file} as a new upload of {name}")
    return Student(
        printable(uploads[0].name or "student"),
        tuple(Part(upload.top, name, upload.upload) for name, upload in sorted(latest.items())),
        "Canvas",
        uploads[0].id,
        any(upload.late for upload in latest.values()),
        tuple(map(printable, warnings)),
    )


class _Submitter(msgspec.Struct, rename=":{}".format):
    name: str = ""
    sid: str = ""
    email: str = ""


class _Submission(msgspec.Struct, rename=":{}".format):
    submitters: list[_Submitter] = []
    created_at: str = ""


def gradescope_students(metadata: Entry, tops: list[str]) -> tuple[list[Student], list[str]]:
    """Make a student of each submitter, so that a group's members each have their own report."""
    try:
        text = _DOCUMENT_MARK.sub("", decode(metadata.load(limits.ARCHIVE_BYTES))[0])
        submissions = msgspec.convert(yaml.load(text, PARSER) or {}, dict[str, _Submission])
    except (Refused, yaml.YAMLError, msgspec.ValidationError) as error:
        problem = printable(" ".join(str(error).split()))
        raise UsageError(f"{METADATA} cannot be read ({problem}). Export it again.") from None
    students = [
        Student(
            printable(person.name or person.email or top),
            (Part(top, ""),),
            "Gradescope",
            printable(person.sid or person.email or top),
            other_names=(person.email, top),
            handed_in=submission.created_at,
        )
        for top, submission in submissions.items()
        if top in tops
        for person in submission.submitters
    ]
    return students, sorted({*tops} - {METADATA, *(student.parts[0].top for student in students)})

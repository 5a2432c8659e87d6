"""The names in a Canvas download: `<name>[_LATE]_<user id>_<upload id>_<file>`."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from grader.course.roster.student import Part, Student
from grader.submission.code_file import is_named, stem_of
from grader.text import printable

_FILE = r"(?:(?P<upload>\d{1,30})_(?P<file>.+)|(?P<page>(?:text|link)\.html))"
_NAME = re.compile(
    rf"(?:(?P<name>[^.]*?)_)??(?P<late>LATE_|late_)?(?P<id>\d+|anon_[A-Za-z0-9]{{5}})_{_FILE}", re.S
)
_UUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
_UPLOADED_AGAIN = re.compile(rf"(?<=.)-(?:{_UUID}|\d+)(?=(?:\.\w+)*$)")
# C has no module to name, and this is what its main file is usually called.
_USUAL_NAME = "graph.py"


class _Upload(NamedTuple):
    """One reading of the name `top`. Text typed into Canvas has no `upload` id."""

    top: str
    name: str
    late: bool
    id: str
    upload: str
    file: str


def canvas_students(tops: list[str], modules: Sequence[str]) -> tuple[list[Student], list[str]]:
    """Nobody, if `tops` is no Canvas download. The second list is the names left over."""
    uploads = _settled(list(filter(None, map(_first_reading, tops))))
    if 2 * len(uploads) < len(tops) or _only_looks_like_canvas(uploads, modules):
        return [], tops
    rest = [top for top in tops if not _NAME.fullmatch(top)]
    return [_student(own) for own in _by_student(uploads)], rest


def _first_reading(top: str) -> _Upload | None:
    """The first number is the user's id."""
    if not (found := _NAME.fullmatch(top)):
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


def _settled(uploads: list[_Upload]) -> list[_Upload]:
    """`team_1_102_9003_a.py` and `ada_101_9001_2024_a.py` have one shape. The class tells which."""
    certain = [u for u in uploads if u.id.isdecimal() and u.upload and not _second_reading(u)]
    usual = None
    if certain:
        usual_id = statistics.median(_size(u.id) for u in certain)
        usual = usual_id, statistics.median(_size(u.upload) for u in certain)
    settled = []
    for own in _by_student(uploads):
        seconds = list(filter(None, map(_second_reading, own)))
        # A group's files all have a second reading, and agree in it on who handed in.
        possible = len(seconds) == len(own) and len({u.id for u in seconds}) == 1
        if possible and (len(own) > 1 or _is_likelier(seconds[0], own[0], usual)):
            settled += seconds
        else:
            settled += own
    return settled


def _is_likelier(second: _Upload, first: _Upload, usual: tuple[float, float] | None) -> bool:
    """The ids of one class are of like size. With none to compare, groups have small numbers."""
    if not first.name:
        return True
    if usual is None:
        return len(first.id) <= 2 and int(first.id) < int(second.id)

    def oddness(reading: _Upload) -> float:
        of_upload = abs(_size(reading.upload) - usual[1]) if reading.upload else 0
        return abs(_size(reading.id) - usual[0]) + of_upload

    return oddness(second) < oddness(first)


def _size(number: str) -> float:
    return math.log1p(float(number))


def _only_looks_like_canvas(uploads: list[_Upload], modules: Sequence[str]) -> bool:
    """Other names fit the pattern too, and would make one student of a whole class."""
    # `cs_101_2024_ada` and `cs_101_2024_bob`: in Canvas, no two uploads share an id.
    if 3 * len({(upload.id, upload.upload) for upload in uploads}) < 2 * len(uploads):
        return True
    # `hw_3_1001_ada`, `hw_3_1002_bob` and so on: few students, each with a crowd of files.
    students = _by_student(uploads)
    crowd = max(len(students), 2)
    return all(len(own) > crowd and not _has_one_module(own, modules) for own in students)


def _has_one_module(uploads: list[_Upload], modules: Sequence[str]) -> bool:
    names = [f"{stem_of(_first_name(upload.file))}.py" for upload in uploads]
    count = sum(any(is_named(name, m) for m in (*modules, _USUAL_NAME)) for name in names)
    # It may come with its header, or with an earlier upload.
    return count in (1, 2)


def _by_student(uploads: list[_Upload]) -> list[list[_Upload]]:
    groups = defaultdict(list)
    for upload in uploads:
        groups[upload.name, upload.id].append(upload)
    return list(groups.values())


def _first_name(file: str) -> str:
    """Canvas calls a second `graph.py` `graph-1.py`, and from the ninth `graph-<uuid>.py`."""
    return _UPLOADED_AGAIN.sub("", file)


def _student(uploads: list[_Upload]) -> Student:
    """Imports and includes need each file's first name back."""
    latest: dict[str, _Upload] = {}
    warnings = []
    for upload in sorted(uploads, key=lambda upload: -int(upload.upload or 0)):
        name = _first_name(upload.file)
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

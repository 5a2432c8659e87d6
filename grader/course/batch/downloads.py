"""Telling students apart by the file names of a Canvas or Moodle download."""

from __future__ import annotations

import re
from collections import defaultdict

from grader.course.batch.student import Part, Student
from grader.representation.table import REPRESENTATIONS
from grader.submission.code_file import is_named, stem_of
from grader.text import printable

_MOODLE = re.compile(
    r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_(?P<plugin>[a-z]+)_?(?P<file>.*)", re.S
)
_CANVAS = re.compile(
    r"(?:(?P<name>[^.]*?)_)??(?P<late>LATE_|late_)?(?P<id>\d+|anon_[A-Za-z0-9]{5})_"
    r"(?:(?P<upload>\d+)_(?P<file>.+)|(?P<page>(?:text|link)\.html))",
    re.S,
)
_UPLOADED_AGAIN = re.compile(r"(?<=.)-\d+(?=(?:\.\w+)+$)")


def download_students(tops: list[str]) -> tuple[list[Student], list[str]]:
    """The students that a platform named, and the names in `tops` that belong to none of them."""
    moodle = list(filter(None, map(_MOODLE.fullmatch, tops)))
    if moodle:
        rest = [top for top in tops if not _MOODLE.fullmatch(top)]
        return [_moodle_student(files) for files in _by_student(moodle)], rest
    canvas = list(filter(None, map(_CANVAS.fullmatch, tops)))
    if 2 * len(canvas) < len(tops) or _only_looks_like_canvas(canvas):
        return [], tops
    rest = [top for top in tops if not _CANVAS.fullmatch(top)]
    return [_canvas_student(files) for files in _by_student(canvas)], rest


def _only_looks_like_canvas(files: list[re.Match[str]]) -> bool:
    """Other names fit the pattern too, and would make one student of a whole class."""
    # `cs_101_2024_ada` and `cs_101_2024_bob`: in Canvas, no two uploads share an id.
    if 3 * len({(found["id"], found["upload"]) for found in files}) < 2 * len(files):
        return True
    # `hw_3_1001_ada`, `hw_3_1002_bob` and so on: few students, each with a crowd of files.
    students = _by_student(files)
    return all(len(own) > max(len(students), 2) and not _has_one_module(own) for own in students)


def _has_one_module(files: list[re.Match[str]]) -> bool:
    names = [f"{stem_of(found['file'] or '')}.py" for found in files]
    modules = sum(
        is_named(name, module) for name in names for module in (*REPRESENTATIONS, "graph")
    )
    # It may come with its header, or with an earlier upload.
    return modules in (1, 2)


def _by_student(files: list[re.Match[str]]) -> list[list[re.Match[str]]]:
    groups = defaultdict(list)
    for found in files:
        groups[found["name"], found["id"]].append(found)
    return list(groups.values())


def _moodle_student(files: list[re.Match[str]]) -> Student:
    parts = tuple(
        Part(found[0], found["file"] or ("" if found["plugin"] == "file" else found["plugin"]))
        for found in files
    )
    return Student(printable(files[0]["name"]), parts, "Moodle", files[0]["id"] or "")


def _canvas_student(files: list[re.Match[str]]) -> Student:
    """Canvas calls a second `graph.py` `graph-1.py`. Imports need the first name back."""
    latest: dict[str, re.Match[str]] = {}
    warnings = []
    for found in sorted(files, key=lambda found: -int(found["upload"] or 0)):
        uploaded = found["file"] or found["page"]
        name = _UPLOADED_AGAIN.sub("", uploaded)
        if latest.setdefault(name, found) is not found:
            warnings.append(f"left out {uploaded}, an earlier upload of {name}")
        elif name != uploaded:
            warnings.append(f"took {uploaded} as a new upload of {name}")
    return Student(
        printable(files[0]["name"] or "student"),
        tuple(Part(found[0], name) for name, found in sorted(latest.items())),
        "Canvas",
        files[0]["id"],
        any(found["late"] for found in latest.values()),
        tuple(map(printable, warnings)),
    )

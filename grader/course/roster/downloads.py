"""Telling students apart by the file names of a Canvas or Moodle download."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

from grader.course.roster.canvas import canvas_students
from grader.course.roster.student import Part, Student
from grader.text import printable

_MOODLE = re.compile(
    r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_(?P<plugin>[a-z]+)_?(?P<file>.*)", re.S
)


def download_students(tops: list[str], modules: Sequence[str]) -> tuple[list[Student], list[str]]:
    """The students that a platform named, and the names in `tops` that belong to none of them."""
    by_student = defaultdict(list)
    for found in filter(None, map(_MOODLE.fullmatch, tops)):
        by_student[found["name"], found["id"]].append(found)
    if not by_student:
        return canvas_students(tops, modules)
    rest = [top for top in tops if not _MOODLE.fullmatch(top)]
    return [_moodle_student(files) for files in by_student.values()], rest


def _moodle_student(files: list[re.Match[str]]) -> Student:
    parts = tuple(
        Part(found[0], found["file"] or ("" if found["plugin"] == "file" else found["plugin"]))
        for found in files
    )
    return Student(printable(files[0]["name"]), parts, "Moodle", files[0]["id"] or "")

"""Telling students apart in a download from Canvas, Moodle or Gradescope."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

import msgspec
import yaml

from grader.course.roster.canvas import canvas_students
from grader.course.roster.student import Part, Student
from grader.documents.document import PARSER
from grader.errors import UsageError
from grader.text import decode, printable

METADATA = "submission_metadata.yml"

# Ruby ends a document after some blocks of text, and then goes on.
_DOCUMENT_MARK = re.compile(r"^(---|\.\.\.)[ \r]*$", re.M)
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


class _Submitter(msgspec.Struct, rename=":{}".format):
    name: str = ""
    sid: str = ""
    email: str = ""


class _Submission(msgspec.Struct, rename=":{}".format):
    submitters: list[_Submitter] = []
    created_at: str = ""


def gradescope_students(metadata: bytes, tops: Collection[str]) -> list[Student]:
    """Make a student of each submitter, so that a group's members each have their own report."""
    try:
        document = yaml.load(_DOCUMENT_MARK.sub("", decode(metadata)[0]), PARSER)
        submissions = msgspec.convert(document or {}, dict[str, _Submission])
    except (yaml.YAMLError, msgspec.ValidationError) as error:
        problem = printable(" ".join(str(error).split()))
        raise UsageError(f"{METADATA} cannot be read ({problem}). Export it again.") from None
    return [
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

"""The zip that takes each report back to its student, through Canvas or Moodle."""

import io
import json
import re
import tarfile
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from grader.course.batch.class_grades import ClassGrades
from grader.course.batch.layout import FEEDBACK
from grader.course.gradebook.filling import FilledCopy, scaled
from grader.course.roster.student import Student
from grader.course.term.enrolment import Recipient
from grader.languages.registry import LANGUAGES
from grader.report import html
from grader.report.plain import result_text
from grader.result import Result
from grader.submission.entry import is_notebook

_PAGE = "feedback.html"
_OPENING = "Feedback on your submission. This file is not your work: do not save it over that."
_FOR_A_GROUP = (
    "This report may reach a whole group, so it has only the changes that all members share. "
    "Your own grade is in the gradebook."
)
_UNSAFE = re.compile(r'[_<>:"/\\|?*]')
_COMMENTS = {
    ending: language.comment
    for language in LANGUAGES.values()
    for ending in language.endings
    if not is_notebook(ending)
}
_TARS = {".tar.gz": "gz", ".tgz": "gz", ".tar.bz2": "bz2", ".tar.xz": "xz", ".tar": ""}
_ENDINGS = (".zip", *_COMMENTS, ".ipynb", *_TARS, ".7z", ".txt")


class Delivery(NamedTuple):
    """A file of the zip, and all who may get it. It reports on the first one's work."""

    name: str
    readers: list[Recipient]


class Feedback:
    """One delivery for each report that the platform can take."""

    def __init__(self, grades: ClassGrades) -> None:
        self._grades = grades
        self.deliveries: list[Delivery] = []
        left_out, differing = [], []
        for owners in grades.rules.enrolment.owners():
            work = owners[0].work
            if not work or not work.takes_feedback:
                continue
            found = list(self._addressed(work, owners)) if grades.results.of(work).has_grade else []
            self.deliveries += found
            if not found:
                left_out.append(work.label)
            for _, readers in found:
                shown = grades.shared_by(readers).grade.changes
                for own in (grades.of[p] for p in owners if p in readers and p in grades.of):
                    if own.grade.changes != shown:
                        differing.append(f"{own.grade.recipient.label}: {grades.page_of(own)}")
        self.notices = {
            f"Not in {FEEDBACK}": left_out,
            f"Changes left out of {FEEDBACK}, which a group may get. Send these": differing,
        }

    def write(self, file: IO[bytes], out: Path, show_hidden: bool, copy: FilledCopy | None) -> None:
        """The instructor's results hold more under `--show-hidden`, and are then never used."""
        with zipfile.ZipFile(file, "w") as archive:
            for name, readers in self.deliveries:
                standing = self._grades.shared_by(readers)
                result, remarks = standing.result(out, public=show_hidden), []
                is_final = not standing.grade.unmarked
                if is_final and copy and copy.maximum not in (0, result.max_score):
                    points = scaled(result.score, result.max_score, copy.maximum)
                    most = scaled(1, 1, copy.maximum)
                    remarks.append(f"On the gradebook's scale, that is {points} of {most}.")
                if len(readers) > 1:
                    remarks.append(_FOR_A_GROUP)
                member = zipfile.ZipInfo(name)
                member.external_attr = 0o100644 << 16
                archive.writestr(member, as_attachment(name, result, remarks), zipfile.ZIP_DEFLATED)

    def _addressed(self, work: Student, owners: list[Recipient]) -> Iterator[Delivery]:
        group = owners[0].group or owners[0]
        if work.platform == "Canvas":
            if name := _canvas_name(work):
                yield Delivery(name, self._grades.rules.enrolment.canvas_readers(owners))
        elif group.has_own_submission and group.work is work:
            if work.id:
                yield Delivery(_moodle_name(work.name, work.id), [*owners, *group.members])
        else:
            # Moodle knows of no group here, so each owner is reached by their own id.
            for owner in owners:
                if number := owner.id if owner.group else work.id:
                    yield Delivery(_moodle_name(owner.name, number), [owner])


def _canvas_name(student: Student) -> str:
    """Canvas takes the first two numbers between underscores for the user and the upload."""
    uploads = {part.inside: part.upload for part in student.parts if part.upload}
    if not uploads:
        return ""
    file, ending = _best_upload(uploads)
    name = re.sub(r"[\W_]", "", student.name).lower()[:60]
    if not name or name.isdecimal() or name == "anon":
        name = f"student{name}"
    opening = student.id if student.id.startswith("anon_") else f"{name}_{student.id}"
    return f"{opening}_{uploads[file]}_feedback{ending}"


def _moodle_name(name: str, number: str) -> str:
    """Moodle wants the id second among five pieces. Before 4.1 it needs the last underscore."""
    safe = _UNSAFE.sub(" ", name[:60]).strip(" .~") or "student"
    return f"{safe}_{number}_assignsubmission_file_/feedback.html"


def _best_upload(files: Iterable[str]) -> tuple[str, str]:
    """Choose the upload that is to carry the report, and its ending. A page reads best."""
    names = sorted(files)
    fitting = ((name, end) for end in _ENDINGS for name in names if name.lower().endswith(end))
    return next(fitting, (names[0], ".txt"))


def as_attachment(name: str, result: Result, remarks: Sequence[str] = ()) -> bytes:
    """Write the report as a file of the type that the name has.

    Canvas shows it under the name of the student's own upload, whatever it was called in the zip.
    A page would arrive as `graph.py`, and open in an editor.
    """
    ending = _best_upload([name])[1]
    if name.endswith(_PAGE):
        return html.render(result, remarks).encode()
    if ending in (".zip", ".7z", *_TARS):
        return _archive(ending, html.render(result, remarks).encode())
    text = f"{_OPENING}\n\n{result_text(result, remarks)}\n"
    if ending == ".txt":
        return text.encode()
    lines = (f"{_COMMENTS.get(ending, '#')} {line}".rstrip() for line in text.splitlines())
    # In C, a backslash at the end of a comment would carry it into the next line.
    code = "".join(re.sub(r"\\$", r"\\.", line) + "\n" for line in lines)
    if ending != ".ipynb":
        return code.encode()
    cell: dict[str, object] = {"cell_type": "code", "source": code, "execution_count": None}
    cells = [cell | {"outputs": [], "metadata": {}}]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}).encode()


def _archive(ending: str, page: bytes) -> bytes:
    file = io.BytesIO()
    if ending == ".zip":
        with zipfile.ZipFile(file, "w") as zipped:
            zipped.writestr(zipfile.ZipInfo(_PAGE), page, zipfile.ZIP_DEFLATED)
    elif ending == ".7z":
        import py7zr  # It is there, since the upload was read.

        with py7zr.SevenZipFile(file, "w") as seven:
            seven.writestr(page, _PAGE)
    else:
        member = tarfile.TarInfo(_PAGE)
        member.size = len(page)
        with tarfile.open(fileobj=file, mode=f"w:{_TARS[ending]}") as tar:  # type: ignore[call-overload]
            tar.addfile(member, io.BytesIO(page))
    return file.getvalue()

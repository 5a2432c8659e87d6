"""The zip that takes each report back to its student, through Canvas or Moodle."""

import io
import json
import re
import tarfile
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO

from grader.course.batch.folder import FEEDBACK, adjusted_result
from grader.course.gradebook.gradebook import FilledCopy, scaled
from grader.course.roster.downloads import Student
from grader.course.term.directory import Recipient
from grader.course.term.grade import ClassGrades
from grader.languages.registry import LANGUAGES
from grader.report import html
from grader.report.plain import result_text
from grader.result import Result
from grader.submission.entry import is_notebook
from grader.text import plain, words_of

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
_TARS = {
    ".tar.gz": "gz", ".tgz": "gz", ".tar.bz2": "bz2", ".tbz2": "bz2", ".tbz": "bz2",
    ".tar.xz": "xz", ".txz": "xz", ".tar": "",
}  # fmt: skip
_ENDINGS = (".zip", *_COMMENTS, ".ipynb", *_TARS, ".7z", ".txt")


class Feedback:
    """`readers` has each file of the zip with all who may get it. It reports on the first's work.

    `pages` has the path in OUT of each person's own report.
    """

    def __init__(self, grades: ClassGrades, pages: dict[Recipient, str]) -> None:
        self._grades, owners_of = grades, grades.rules.enrolment.owners
        self._by_upload: dict[str, list[Recipient]] = defaultdict(list)
        for work, owners in owners_of.items():
            for part in work.parts:
                self._by_upload[part.upload] += [p for p in owners if part.upload and not p.members]
        self.readers: dict[str, list[Recipient]] = {}
        left_out, differing = [], []
        for work, owners in owners_of.items():
            if not work.takes_feedback:
                continue
            found = dict(self._addressed(work, owners)) if grades.outcomes[work].result else {}
            self.readers |= found
            if not found:
                left_out.append(work.label)
            for readers in found.values():
                shown = grades.shared_by(readers).changes
                for person in owners:
                    if person in readers and person in pages and grades.of[person].changes != shown:
                        differing.append(f"{person.label}: {pages[person]}")
        self.notices = {
            f"Not in {FEEDBACK}": left_out,
            f"Changes left out of {FEEDBACK}, which a group may get. Send these": differing,
        }

    def write(self, file: IO[bytes], out: Path, show_hidden: bool, copy: FilledCopy | None) -> None:
        """Write the zip. The instructor's results hold more under `--show-hidden`, and stay out."""
        with zipfile.ZipFile(file, "w") as archive:
            for name, readers in self.readers.items():
                grade = self._grades.shared_by(readers)
                result, remarks = adjusted_result(out, grade, public=show_hidden), []
                if not grade.unmarked and copy and copy.maximum not in (0, result.max_score):
                    points = scaled(result.score, result.max_score, copy.maximum)
                    most = scaled(1, 1, copy.maximum)
                    remarks.append(f"On the gradebook's scale, that is {points} of {most}.")
                if len(readers) > 1:
                    remarks.append(_FOR_A_GROUP)
                member = zipfile.ZipInfo(name)
                member.external_attr = 0o100644 << 16
                archive.writestr(member, as_attachment(name, result, remarks), zipfile.ZIP_DEFLATED)

    def _addressed(
        self, work: Student, owners: list[Recipient]
    ) -> Iterator[tuple[str, list[Recipient]]]:
        group = owners[0].group or owners[0]
        if work.platform == "Canvas":
            if name := _canvas_name(work):
                yield name, self._canvas_readers(work, owners)
        elif group.has_own_submission and group.work is work:
            if work.id:
                yield _moodle_name(work.name, work.id), [*owners, *group.members]
        else:
            # Moodle knows of no group here, so each owner is reached by their own id.
            for owner in owners:
                if number := owner.id if owner.group else work.id:
                    yield _moodle_name(owner.name, number), [owner]

    def _canvas_readers(self, work: Student, owners: list[Recipient]) -> list[Recipient]:
        """Add to a submission's owners all to whom Canvas may post its feedback.

        That is their whole group, also where members are graded apart. Canvas may know of groups
        that we were not told of: their members share an upload, or it is in the group's name.
        """
        first = owners[0]
        readers = [*owners, *(first.group or first).members]
        readers += [person for part in work.parts for person in self._by_upload[part.upload]]
        if first.row and not first.group and not _is_made_of(work.name, first.row.keys):
            readers.append(Recipient("the others", "", work))
        return list(dict.fromkeys(readers))


def _is_made_of(name: str, own_names: Iterable[str]) -> bool:
    """Canvas joins a student's names in those of their files. An anonymous download has none."""
    rest = plain(name)
    for word in sorted(sorted(words_of(" ".join(own_names))), key=len, reverse=True):
        rest = rest.replace(word, "")
    return rest in ("", "student")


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

"""The zip that takes each report back to its student, through Canvas or Moodle."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

from grader.course.batch.class_grades import ClassGrades, Standing
from grader.course.batch.layout import PUBLIC_RESULT, REPORT, RESULT
from grader.course.batch.outputs.attachments import as_attachment, best_ending
from grader.course.roster.student import Student
from grader.report import html
from grader.result import Change, Result

_UNSAFE = re.compile(r'[_<>:"/\\|?*]')


class Delivery(NamedTuple):
    """`name` is the one in the zip, and `folder` the student's in OUT."""

    name: str
    folder: str
    changes: list[Change]


def deliveries(grades: ClassGrades) -> tuple[list[Delivery], list[str]]:
    """One for each report that the platform can take, and who gets none."""
    people = {standing.grade.recipient: standing for standing in grades.people}
    found, left_out = [], []
    for owner in grades.owners:
        work = owner.grade.recipient.work
        if not work or not work.platform:
            continue
        members = [people[m] for m in owner.grade.recipient.members if m.work is work]
        own = list(_addressed(work, owner, members)) if owner.folder else []
        found += own
        if not own:
            left_out.append(work.label)
    return found, left_out


def write_zip(file: IO[bytes], found: list[Delivery], out: Path, show_hidden: bool) -> None:
    """The instructor's reports hold more under `--show-hidden`, and are then never used."""
    with zipfile.ZipFile(file, "w") as archive:
        for name, folder, changes in found:
            path = out / folder / (PUBLIC_RESULT if show_hidden else RESULT)
            stored = Result.from_json(path.read_bytes())
            result = stored.with_changes(changes)
            if "/" not in name:
                content = as_attachment(name, result)
            elif result == stored and not show_hidden:
                content = (out / folder / REPORT).read_bytes()
            else:
                content = html.render(result).encode()
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)


def _addressed(work: Student, owner: Standing, members: list[Standing]) -> Iterator[Delivery]:
    """What goes to a whole group has only the changes that were made for all of it."""
    if work.platform == "Canvas":
        if name := _canvas_name(work):
            yield Delivery(name, work.folder, owner.grade.changes)
    elif not members or owner.grade.recipient.has_own_submission:
        if work.id:
            yield Delivery(_moodle_name(work.name, work.id), work.folder, owner.grade.changes)
    else:
        # Moodle knows nothing of this group, so each member is reached by their own id.
        for grade, _ in members:
            if (member := grade.recipient).id:
                yield Delivery(_moodle_name(member.name, member.id), work.folder, grade.changes)


def _canvas_name(student: Student) -> str:
    """Canvas takes the first two numbers between underscores for the user and the upload."""
    uploads = {part.inside: part.upload for part in student.parts if part.upload}
    if not uploads:
        return ""
    file, ending = best_ending(uploads)
    name = re.sub(r"[\W_]", "", student.name).lower()[:60]
    if not name or name.isdecimal() or name == "anon":
        name = f"student{name}"
    opening = student.id if student.id.startswith("anon_") else f"{name}_{student.id}"
    return f"{opening}_{uploads[file]}_feedback{ending}"


def _moodle_name(name: str, number: str) -> str:
    """Moodle wants the id second among five pieces. Before 4.1 it needs the last underscore."""
    safe = _UNSAFE.sub(" ", name[:60]).strip(" .~") or "student"
    return f"{safe}_{number}_assignsubmission_file_/feedback.html"

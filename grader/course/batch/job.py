"""Grading one student of a class, unless an earlier run has done so."""

from __future__ import annotations

import hashlib
import traceback
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from pathlib import Path

import msgspec

from grader.api import grade_submission
from grader.assignment.spec import Assignment
from grader.course.batch.outcome import Outcome
from grader.course.batch.reports import clear_reports, kept_result, write_reports
from grader.course.roster.hand_ins import HandIns, open_hand_ins
from grader.course.roster.student import Student
from grader.errors import GraderError, UsageError
from grader.judge.options import Options
from grader.result import Result
from grader.submission import Submission
from grader.system.fingerprint import grader_digest
from grader.text import listing, printable


@dataclass(frozen=True)
class Job:
    """With `detect`, each student gets those of `assignments` that they have a module for."""

    path: Path
    out: Path
    assignments: tuple[Assignment, ...]
    detect: bool
    options: Options

    @property
    def modules(self) -> list[str]:
        return [assignment.module for assignment in self.assignments]

    def grade(self, student: Student) -> Outcome:
        try:
            return self._grade(student)
        except (GraderError, UsageError, OSError) as error:
            return self.fault(student, str(error))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            return self.fault(student, f"{error!r} at {Path(place.filename).name}:{place.lineno}")

    def fault(self, student: Student, reason: str) -> Outcome:
        with suppress(OSError):
            clear_reports(self.out / student.folder)
        return Outcome("grader fault", printable(" ".join(reason.split("\n"))))

    def _grade(self, student: Student) -> Outcome:
        folder = self.out / student.folder
        submission = self._hand_ins.submission(student)
        try:
            assignments = self._assignments_of(submission)
        except UsageError as reason:
            clear_reports(folder)
            opening = f"nothing to grade in {submission.name}: "
            return Outcome("nothing to grade", str(reason).removeprefix(opening))
        inputs = self._inputs(submission, assignments)
        if result := kept_result(folder, inputs):
            return Outcome.of("unchanged", result)
        clear_reports(folder)
        result = Result.of(
            submission.name,
            [
                graded
                for assignment in assignments
                for graded in grade_submission(
                    submission, assignment, options_for(assignment, self.options)
                ).assignments
            ],
        )
        write_reports(folder, inputs, result)
        return Outcome.of("graded", result)

    def _assignments_of(self, submission: Submission) -> list[Assignment]:
        if not self.detect:
            return list(self.assignments)
        names = submission.assignments()
        if found := [a for a in self.assignments if a.name in names]:
            return found
        raise UsageError(f"--only names no item of {listing(names)}")

    def _inputs(self, submission: Submission, assignments: list[Assignment]) -> str:
        digests = [submission.digest(), *(a.digest() for a in assignments), grader_digest()]
        return hashlib.sha256(msgspec.json.encode([digests, astuple(self.options)])).hexdigest()

    @cached_property
    def _hand_ins(self) -> HandIns:
        return open_hand_ins(self.path, self.modules)


def options_for(assignment: Assignment, options: Options) -> Options:
    """`--only` may also name items of the other assignments."""
    return replace(options, only=tuple(item for item in options.only if item in assignment.rubric))

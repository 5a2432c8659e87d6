"""Grading one student of a class, unless an earlier run has done so."""

import errno
import hashlib
import os
import traceback
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from pathlib import Path

import msgspec

from grader.api import grade_submission
from grader.assignment import load
from grader.contract.assignment import Assignment
from grader.contract.options import Options
from grader.course.batch.copies import likeness
from grader.course.batch.folder import (
    Inputs,
    clear_reports,
    kept_result,
    read_history,
    record,
    write_reports,
)
from grader.course.batch.layout import PUBLIC_RESULT
from grader.course.batch.outcome import Outcome
from grader.course.roster.hand_ins import HandIns, open_hand_ins
from grader.course.roster.student import Student
from grader.errors import GraderError, Unloadable, UsageError
from grader.kinds.registry import built_in
from grader.result import Result
from grader.submission import Submission
from grader.system.files import write_whole
from grader.system.fingerprint import grader_digest
from grader.text import listing, printable

DISK_FULL = {code: os.strerror(code) for code in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)}


class Assignments:
    """A contract holds functions, which cannot be pickled. So each worker loads them again.

    `loaded` has each under the name or path that it was loaded from.
    """

    def __init__(self, loaded: dict[str, Assignment]) -> None:
        self._loaded = dict(loaded)
        self._digests = {source: assignment.digest() for source, assignment in loaded.items()}

    def __getstate__(self) -> dict[str, object]:
        return {"_loaded": {}, "_digests": self._digests}

    def __iter__(self) -> Iterator[Assignment]:
        for source, digest in self._digests.items():
            if source not in self._loaded:
                assignment = load(source)
                if assignment.digest() != digest:
                    raise GraderError(f"{source} changed while the batch ran")
                self._loaded[source] = assignment
            yield self._loaded[source]

    @property
    def first(self) -> Assignment:
        return next(iter(self))


@dataclass(frozen=True)
class Job:
    """With `detect`, each student gets those of `assignments` that they have a module for.

    With `feedback`, the results go back to the students.
    """

    path: Path
    out: Path
    assignments: Assignments
    detect: bool
    options: Options
    feedback: bool = False

    @property
    def modules(self) -> list[str]:
        return [module for assignment in self.assignments for module in assignment.modules]

    def grade(self, student: Student) -> Outcome:
        try:
            return self._grade(student)
        except OSError as error:
            return self.fault(student, DISK_FULL.get(error.errno or 0, str(error)))
        except (GraderError, UsageError) as error:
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
        digest = _digest([submission.digest(), inputs, self._needs_public_result])
        result, history = kept_result(folder, digest), read_history(folder)
        if result and history and (folder / PUBLIC_RESULT).exists() == self._needs_public_result:
            return Outcome.of("unchanged", result, history[-1].copied)
        clear_reports(folder)
        result = _graded(submission, assignments, self.options)
        if self._needs_public_result:
            # Grading again is the one sure way to show a student nothing that is hidden.
            public = _graded(submission, assignments, replace(self.options, show_hidden=False))
            write_whole(folder / PUBLIC_RESULT, public.to_json())
        likenesses = (likeness(_solution(a), _code(submission, a)) for a in assignments)
        copied = next(filter(None, likenesses), "")
        record(folder, result, inputs, bool(self.options.only), copied)
        write_reports(folder, digest, result)
        return Outcome.of("graded", result, copied)

    @property
    def _needs_public_result(self) -> bool:
        return self.feedback and self.options.show_hidden

    def _assignments_of(self, submission: Submission) -> list[Assignment]:
        if not self.detect:
            return list(self.assignments)
        names = submission.assignments(list(built_in().values()))
        if found := [a for a in self.assignments if a.name in names]:
            return found
        raise UsageError(f"--only names no item of {listing(names)}")

    def _inputs(self, submission: Submission, assignments: list[Assignment]) -> Inputs:
        # A file that is renamed, or only handed in again, is the same work.
        code = sorted({text for a in assignments for text in _code(submission, a)})
        return Inputs(
            work=_digest(code or submission.digest()),
            assignment=_digest([assignment.digest() for assignment in assignments]),
            grader=grader_digest(),
            options=_digest(astuple(self.options)),
        )

    @cached_property
    def _hand_ins(self) -> HandIns:
        return open_hand_ins(self.path, self.modules)


def _graded(submission: Submission, assignments: list[Assignment], options: Options) -> Result:
    results = (grade_submission(submission, a, options_for(a, options)) for a in assignments)
    return Result.of(submission.name, [part for result in results for part in result.assignments])


def _code(submission: Submission, assignment: Assignment) -> list[str]:
    try:
        return list(submission.source(assignment, list(built_in().values())).own_files.values())
    except Unloadable:
        return []


def _solution(assignment: Assignment) -> str:
    source = assignment.contract.solution_source
    return "\n".join(source.files[path] for path in source.modules)


def _digest(content: object) -> str:
    return hashlib.sha256(msgspec.json.encode(content)).hexdigest()


def options_for(assignment: Assignment, options: Options) -> Options:
    """`--only` may also name items of the other assignments."""
    return replace(options, only=tuple(item for item in options.only if item in assignment.rubric))

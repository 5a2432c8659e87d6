"""Grading one student of a class, unless an earlier run has done so."""

import errno
import hashlib
import os
import time
import traceback
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

import msgspec

from grader.api import grade_assignments
from grader.assignment import load
from grader.contract.assignment import Assignment
from grader.contract.options import Options
from grader.course.batch import folder
from grader.course.batch.copies import likeness
from grader.course.roster.downloads import Student
from grader.course.roster.roster import HandIns
from grader.course.term.grade import Outcome
from grader.errors import GraderError, Unloadable, UsageError
from grader.kinds.registry import built_in
from grader.report.outline import place
from grader.result import Result
from grader.submission import Submission
from grader.system.files import write_whole
from grader.system.fingerprint import grader_digest
from grader.text import listing, printable

DISK_FULL = {code: os.strerror(code) for code in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)}


@dataclass(frozen=True)
class Job:
    """`digests` has each assignment's, under the name or path that it is loaded from.

    With `detect`, each student gets those that they have a module for. With `twice`, students are
    sent a result of their own, since the instructor's shows what is hidden.
    """

    path: Path
    out: Path
    digests: dict[str, str]
    detect: bool
    options: Options
    twice: bool = False

    def grade(self, student: Student) -> Outcome:
        try:
            return self._grade(student)
        except OSError as error:
            return self.fault(student, DISK_FULL.get(error.errno or 0, str(error)))
        except (GraderError, UsageError) as error:
            return self.fault(student, str(error))
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            return self.fault(student, f"{error!r} at {Path(frame.filename).name}:{frame.lineno}")

    def fault(self, student: Student, reason: str) -> Outcome:
        with suppress(OSError):
            folder.clear_reports(self.out / student.folder)
        return Outcome("grader fault", printable(" ".join(reason.split("\n"))))

    def _grade(self, student: Student) -> Outcome:
        home, submission = self.out / student.folder, self._hand_ins.submission(student)
        try:
            assignments = self._assignments_of(submission)
        except UsageError as reason:
            folder.clear_reports(home)
            opening = f"nothing to grade in {submission.name}: "
            return Outcome("nothing to grade", str(reason).removeprefix(opening))
        code = [_code(submission, assignment) for assignment in assignments]
        inputs = folder.Inputs(
            # A file that is renamed, or only handed in again, is the same work.
            work=_digest(sorted({text for own in code for text in own}) or submission.digest()),
            assignment=_digest([assignment.digest() for assignment in assignments]),
            grader=grader_digest(),
            options=_digest(astuple(self.options)),
        )
        digest = _digest([submission.digest(), inputs, self.twice])
        result, history = folder.kept_result(home, digest), folder.read_history(home)
        if result and history and (home / folder.PUBLIC_RESULT).exists() == self.twice:
            return _outcome("unchanged", result, history[-1].copied)
        folder.clear_reports(home)
        result = grade_assignments(submission, assignments, self.options)
        if self.twice:
            # Grading again is the one sure way to show a student nothing that is hidden.
            options = replace(self.options, show_hidden=False)
            public = grade_assignments(submission, assignments, options)
            write_whole(home / folder.PUBLIC_RESULT, public.to_json())
        copied = next(filter(None, map(likeness, map(_solution, assignments), code)), "")
        folder.record(home, result, time.time(), inputs, bool(self.options.only), copied)
        folder.write_reports(home, result, digest)
        return _outcome("graded", result, copied)

    def _assignments_of(self, submission: Submission) -> list[Assignment]:
        if not self.detect:
            return self._assignments
        names = submission.assignments(list(built_in().values()))
        if found := [a for a in self._assignments if a.name in names]:
            return found
        raise UsageError(f"--only names no item of {listing(names)}")

    @cached_property
    def _assignments(self) -> list[Assignment]:
        """Load them again in each worker, since a contract cannot be pickled."""
        loaded = {source: load(source) for source in self.digests}
        for source, digest in self.digests.items():
            if loaded[source].digest() != digest:
                raise GraderError(f"{source} changed while the batch ran")
        return list(loaded.values())

    @cached_property
    def _hand_ins(self) -> HandIns:
        return HandIns(self.path, [module for a in self._assignments for module in a.modules])


def _outcome(state: Literal["graded", "unchanged"], result: Result, copied: str) -> Outcome:
    """Leave out of the result what the class's files do not show, so that a large class fits."""
    errors = filter(None, (graded.error for graded in result.assignments))
    note = "; ".join(f"{e.message} ({place(e)})" if e.line else e.message for e in errors)
    for failure in (failure for graded in result.assignments for failure in graded.failures):
        failure.frames, failure.script = [], ""
    return Outcome(state, note, result, copied)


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

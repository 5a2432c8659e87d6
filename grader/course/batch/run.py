"""A batch from start to end."""

from __future__ import annotations

import os
import tempfile
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from grader.assignment import builtin_names, load
from grader.assignment.spec import Assignment
from grader.course.batch.class_files import notices_on, write_class_files
from grader.course.batch.job import Job, options_for
from grader.course.batch.layout import CLASS_FILES, CLASS_PAGE, GRADEBOOK, GRADES
from grader.course.batch.outcome import Outcome
from grader.course.batch.progress import progress, say, show_notices
from grader.course.batch.results import ClassResults
from grader.course.gradebook.filling import Gradebook
from grader.course.roster.roster import Roster, read_roster
from grader.course.roster.student import Student
from grader.course.workers.pool import grade_all
from grader.errors import Unloadable, UsageError, suggest
from grader.judge.grading import judge, prepare
from grader.judge.options import Options
from grader.sandbox.rights import insist_on_packages
from grader.submission.source import Source
from grader.text import plural


@dataclass(frozen=True)
class Batch:
    """`shard` is (K, N). A shard writes no class files, since it has not seen the class."""

    path: Path
    out: Path
    assignment: str | None
    options: Options
    jobs: int
    shard: tuple[int, int] | None = None
    gradebook: Path | None = None
    column: str | None = None

    def run(self) -> int:
        """The number of students that the grader failed on."""
        job = self._job()
        gradebook = self._gradebook(job)
        own = [*job.assignments[0].files, *([self.gradebook] if self.gradebook else [])]
        roster = read_roster(self.path, self.out, job.modules, own, CLASS_FILES)
        self._check_machine(job.assignments[0])
        self._make_out()
        if not job.detect:
            prepare(job.assignments[0], options_for(job.assignments[0], self.options))
        first, step = self.shard or (1, 1)
        results = self._grade(job, roster.students[first - 1 :: step])
        states = Counter(outcome.state for _, outcome in results)
        counts = ", ".join(f"{count:,} {state}" for state, count in sorted(states.items()))
        say(f"{plural(states.total(), 'student')}: {counts or 'this shard is empty'}")
        if self.shard:
            show_notices(notices_on(results, roster, self.out), rest_in="")
            say(f"Shard {first}/{step} is done. A run without --shard builds the class files.")
        else:
            self._report(results, roster, gradebook)
        if states.keys() == {"nothing to grade"} and not self.shard:
            raise UsageError(f"nothing to grade in {self.path}: no student has a module")
        return states["grader fault"]

    def _job(self) -> Job:
        names = builtin_names() if self.assignment is None else [self.assignment]
        assignments, only = [load(name) for name in names], self.options.only
        known = dict.fromkeys(item for a in assignments for item in a.rubric)
        for item in only:
            if item not in known:
                raise UsageError(f"--only {item}: no such rubric item. {suggest(item, known)}")
        wanted = tuple(a for a in assignments if not only or a.rubric.keys() & only)
        return Job(self.path, self.out, wanted, self.assignment is None, self.options)

    def _gradebook(self, job: Job) -> Gradebook | None:
        if not self.gradebook:
            return None
        if os.path.realpath(self.gradebook) in (
            os.path.realpath(self.out / f) for f in CLASS_FILES
        ):
            raise UsageError(f"--gradebook {self.gradebook} would be overwritten. Move it first.")
        name = None if job.detect else job.assignments[0].name
        return Gradebook(self.gradebook, self.column, name)

    def _check_machine(self, assignment: Assignment) -> None:
        """A machine that lacks what was demanded is a wrong call, not a fault per student."""
        insist_on_packages(assignment.imports)
        if self.options.require or assignment.require:
            with suppress(Unloadable):
                judge(Source("python", "probe.py", {"probe.py": "("}), assignment, self.options)

    def _make_out(self) -> None:
        try:
            self.out.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.out).close()
        except OSError as error:
            reason = "it is a file" if self.out.is_file() else error.strerror
            raise UsageError(f"--out {self.out} cannot be written: {reason}") from None

    def _grade(self, job: Job, students: list[Student]) -> ClassResults:
        results = ClassResults(students)
        with progress(len(students)) as advance:

            def record(student: Student, outcome: Outcome) -> None:
                results.add(student, outcome)
                advance()

            grade_all(job, students, self.jobs, record)
        return results

    def _report(self, results: ClassResults, roster: Roster, gradebook: Gradebook | None) -> None:
        notices, copy = notices_on(results, roster, self.out), None
        try:
            if gradebook and results.graded():
                copy = gradebook.fill(results)
                notices |= copy.left_out
        finally:
            # A gradebook that cannot be filled in costs neither of the other files.
            if not copy and (self.out / GRADEBOOK).exists():
                notices["Left from an earlier run, and perhaps out of date"] = [GRADEBOOK]
            write_class_files(self.path, self.out, results, notices, copy)
            show_notices(notices, rest_in=CLASS_PAGE)
            say(f"Wrote {self.out / GRADES} and {self.out / CLASS_PAGE}")
        if copy:
            grades = f"{plural(copy.filled, 'grade')} in {copy.column!r}, {copy.scale}"
            say(f"Wrote {self.out / GRADEBOOK}: {grades}")

"""A batch from start to end."""

import errno
import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from grader.assignment import builtin_names, load
from grader.contract.assignment import Assignment
from grader.contract.options import Options
from grader.contract.source import Source
from grader.course.batch.class_files import ClassFiles, on_submissions
from grader.course.batch.class_grades import ClassGrades
from grader.course.batch.job import DISK_FULL, Assignments, Job, options_for
from grader.course.batch.layout import CLASS_FILES, LOCK, TAKEN
from grader.course.batch.ledger import NO_FILE, Ledger
from grader.course.batch.outcome import ClassResults, Outcome
from grader.course.batch.progress import progress, say, show_notices
from grader.course.gradebook.filling import Gradebook
from grader.course.pool import grade_all
from grader.course.roster.roster import read_roster
from grader.course.roster.student import Student
from grader.course.term.grade import Rules, TermFiles
from grader.errors import GraderError, Unloadable, UsageError
from grader.judge.grading import judge, prepare
from grader.sandbox.rights import insist_on_packages
from grader.system.files import locked
from grader.text import plural

# Out of processes, memory or open files, which is no fault of the folder that was named.
_MACHINE_EXHAUSTED = (errno.EAGAIN, errno.ENOMEM, errno.EMFILE, errno.ENFILE)


@dataclass(frozen=True)
class Batch:
    """`shard` is (K, N). A shard writes no class files, since it has not seen the class."""

    path: Path
    out: Path
    assignment: str | None
    options: Options
    jobs: int
    shard: tuple[int, int] | None = None
    files: TermFiles = field(default_factory=TermFiles)
    column: str | None = None

    def run(self) -> int:
        """Check the call, grade the class, and return the number that the grader failed on."""
        job, ledger = self._job(), Ledger.read(self.out)
        files = self._files(ledger)
        column = self.column or (None if self.files.gradebook else ledger.column)
        name = None if job.detect else job.assignments.first.name
        gradebook = Gradebook(files.gradebook, column, name) if files.gradebook else None
        own = [*job.assignments.first.files, *(path for _, path in files.by_option())]
        roster = read_roster(self.path, self.out, job.modules, own, TAKEN)
        export = gradebook.export if gradebook else None
        rules = Rules(files, roster.students, export, list(job.assignments), not self.options.only)
        job = replace(job, feedback=any(student.takes_feedback for student in roster.students))
        self._check_machine(job.assignments.first)
        with self._holding_out():
            ledger = Ledger.read(self.out)  # Another batch may have ended since.
            if not self.shard:
                ledger.remember(files, column, self.out)
                ledger.write(self.out)
            results = self._grade(job, roster.students)
            states = Counter(outcome.state for _, outcome in results)
            counts = ", ".join(f"{count:,} {state}" for state, count in sorted(states.items()))
            say(f"{plural(states.total(), 'student')}: {counts or 'this shard is empty'}")
            notices = on_submissions(results, roster, self.out)
            if self.shard:
                show_notices(notices, rest_in="")
                part = "/".join(map(str, self.shard))
                say(f"Shard {part} is done. A run without --shard builds the class files.")
                return states["grader fault"]
            full_marks = 0 if job.detect else job.assignments.first.full_marks
            grades = ClassGrades(results, rules, full_marks)
            title = Path(os.path.abspath(self.path)).name
            class_files = ClassFiles(title, self.out, grades, ledger, self.options.show_hidden)
            class_files.write(notices, gradebook)
        if states.keys() == {"nothing to grade"}:
            raise UsageError(f"nothing to grade in {self.path}: no student has a module")
        return states["grader fault"]

    def _job(self) -> Job:
        names = builtin_names() if self.assignment is None else [self.assignment]
        loaded = {name: load(name) for name in names}
        options = self.options.spelt_as(dict.fromkeys(i for a in loaded.values() for i in a.rubric))
        only = options.only
        wanted = {name: a for name, a in loaded.items() if not only or a.rubric.keys() & only}
        return Job(self.path, self.out, Assignments(wanted), self.assignment is None, options)

    def _files(self, ledger: Ledger) -> TermFiles:
        files = ledger.recall(self.files, self.out)
        if self.column and not files.gradebook:
            raise UsageError("--column names a column of the gradebook. Give --gradebook too.")
        outputs = {os.path.realpath(self.out / name) for name in CLASS_FILES}
        for name, path in files.by_option():
            if os.path.realpath(path) in outputs:
                raise UsageError(f"--{name} {path} would be overwritten. Move it first.")
            if (name, path) not in self.files.by_option():
                say(f"Using --{name} {path}, as in the last run. --{name} {NO_FILE} stops that.")
        return files

    def _check_machine(self, assignment: Assignment) -> None:
        """A machine that lacks what was demanded is a wrong call, not a fault per student."""
        insist_on_packages(assignment.imports)
        if self.options.require or assignment.require:
            with suppress(Unloadable):
                language, module = assignment.contract.languages[0], assignment.module
                judge(Source(language, module, {module: "("}), assignment, self.options)

    @contextmanager
    def _holding_out(self) -> Iterator[None]:
        """Keep other batches out of the folder, and tell in one line of a failure to write."""
        try:
            self.out.mkdir(parents=True, exist_ok=True)
            # Shards may share the folder, so each locks only its own part.
            with locked(self.out / LOCK, self.shard[0] if self.shard else 0) as is_ours:
                if not is_ours:
                    raise UsageError(f"another batch is writing to {self.out}. Wait for its end.")
                yield
        except OSError as error:
            if error.errno in _MACHINE_EXHAUSTED:
                raise GraderError(f"the batch could not go on: {error.strerror}.") from None
            reason = "it is a file" if self.out.is_file() else error.strerror or str(error)
            file = error.filename2 or error.filename
            where = f" ({file})" if file and Path(file) != self.out else ""
            raise UsageError(f"--out {self.out} cannot be written: {reason}{where}") from None

    def _grade(self, job: Job, students: list[Student]) -> ClassResults:
        if not job.detect:
            prepare(job.assignments.first, options_for(job.assignments.first, job.options))
        first, step = self.shard or (1, 1)
        students = students[first - 1 :: step]
        results = ClassResults(students)
        with progress(len(students)) as advance:

            def record(student: Student, outcome: Outcome) -> None:
                if outcome.state == "grader fault" and outcome.note in DISK_FULL.values():
                    raise OSError(outcome.note)  # Going on would only clear more reports.
                results.add(student, outcome)
                advance()

            grade_all(job, students, self.jobs, record)
        return results

"""A batch from start to end."""

import errno
import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from grader.api import narrowed
from grader.assignment import builtin_names, load
from grader.contract.assignment import Assignment
from grader.contract.options import Options
from grader.contract.source import Source
from grader.course.batch.class_files import on_submissions, show_notices, write_class_files
from grader.course.batch.folder import CLASS_FILES, LOCK, TAKEN
from grader.course.batch.job import DISK_FULL, Job
from grader.course.batch.ledger import NO_FILE, Ledger
from grader.course.gradebook.formats import read_gradebook
from grader.course.pool import grade_all, progress
from grader.course.roster.downloads import Student
from grader.course.roster.roster import HandIns, read_roster
from grader.course.term.grade import ClassGrades, Outcome, Rules, TermFiles
from grader.errors import GraderError, Unloadable, UsageError
from grader.judge.grading import judge, prepare
from grader.report.terminal import say
from grader.sandbox.rights import insist_on_packages
from grader.system.files import locked, real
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
    shard: tuple[int, int] | None
    files: TermFiles
    column: str | None

    def run(self) -> int:
        """Check the call, grade the class, and return the number that the grader failed on."""
        names = builtin_names() if self.assignment is None else [self.assignment]
        assignments, options = narrowed([load(name) for name in names], self.options)
        first, detect = assignments[0], self.assignment is None
        ledger = Ledger.read(self.out)
        files = self._files(ledger)
        column = self.column or (None if "gradebook" in dict(self.files) else ledger.column)
        gradebook = None
        if export := dict(files).get("gradebook"):
            gradebook = read_gradebook(export, column)
            if column or not detect or gradebook.platform == "Moodle":
                gradebook.column("" if detect else first.name)  # It may refuse, so before grading.
        hand_ins = HandIns(self.path, [name for a in assignments for name in a.modules])
        own_files = [*first.files, *(path for _, path in files)]
        students, skipped = read_roster(hand_ins, self.out, own_files, TAKEN)
        rules = Rules(files, students, gradebook, assignments, not options.only)
        twice = options.show_hidden and any(student.takes_feedback for student in students)
        digests = {self.assignment or a.name: a.digest() for a in assignments}
        self._check_machine(first)
        with self._holding_out():
            ledger = Ledger.read(self.out)  # Another batch may have ended since.
            if not self.shard:
                ledger.remember(files, column, self.out)
                ledger.write(self.out)
            if not detect:
                prepare(first, options)
            job = Job(self.path, self.out, digests, detect, options, twice)
            outcomes = self._grade(job, students)
            states = Counter(outcome.state for outcome in outcomes.values())
            counts = ", ".join(f"{count:,} {state}" for state, count in sorted(states.items()))
            say(f"{plural(states.total(), 'student')}: {counts or 'this shard is empty'}")
            notices = on_submissions(outcomes, students, skipped, self.out)
            if self.shard:
                show_notices(notices)
                part = "/".join(map(str, self.shard))
                say(f"Shard {part} is done. A run without --shard builds the class files.")
                return states["grader fault"]
            grades = ClassGrades(outcomes, rules, 0 if detect else first.full_marks)
            title = Path(os.path.abspath(self.path)).name
            write_class_files(title, grades, notices, self.out, ledger, options.show_hidden)
        if states.keys() == {"nothing to grade"}:
            raise UsageError(f"nothing to grade in {self.path}: no student has a module")
        return states["grader fault"]

    def _files(self, ledger: Ledger) -> TermFiles:
        files = ledger.recall(self.files, self.out)
        if self.column and "gradebook" not in dict(files):
            raise UsageError("--column names a column of the gradebook. Give --gradebook too.")
        outputs = {real(self.out / name) for name in CLASS_FILES}
        for name, path in files:
            if real(path) in outputs:
                raise UsageError(f"--{name} {path} would be overwritten. Move it first.")
            if (name, path) not in self.files:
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

    def _grade(self, job: Job, students: list[Student]) -> dict[Student, Outcome]:
        first, step = self.shard or (1, 1)
        students, outcomes = students[first - 1 :: step], {}
        with progress(len(students)) as advance:

            def record(student: Student, outcome: Outcome | GraderError) -> None:
                if isinstance(outcome, GraderError):
                    outcome = job.fault(student, str(outcome))
                if outcome.state == "grader fault" and outcome.note in DISK_FULL.values():
                    raise OSError(outcome.note)  # Going on would only clear more reports.
                outcomes[student] = outcome
                advance()

            grade_all(job.grade, students, self.jobs, record)
        return {student: outcomes[student] for student in students}

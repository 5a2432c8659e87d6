"""An audit from start to end."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from grader.contract.assignment import Assignment
from grader.course.audit.equivalents import Entry, read_equivalents
from grader.course.audit.grading import MutantJob, Verdict, graded
from grader.course.audit.mutants import Key, Mutant, Stretch, make_mutants, make_stretches
from grader.course.audit.scope import OUTSIDE
from grader.course.pool import grade_all, progress
from grader.course.starter import starter_texts
from grader.errors import GraderError, UsageError
from grader.result import AssignmentResult

_GROUP = 25  # Mutants that share one child.


@dataclass
class Audit:
    """`verdicts` is empty if the reference loses points, since then any mutant would.

    `texts` has each module of the solution, by `Mutant.file`.
    """

    assignment: Assignment
    texts: dict[str, str]
    entries: dict[Key, Entry]
    reference: AssignmentResult
    starter: AssignmentResult
    mutants: list[Mutant]
    verdicts: dict[Key, Verdict] = field(default_factory=dict)
    unreached: list[Stretch] = field(default_factory=list)

    def having(self, state: str) -> list[Mutant]:
        tried = (mutant for mutant in self.mutants if mutant.key in self.verdicts)
        return [mutant for mutant in tried if self.verdicts[mutant.key].state == state]

    @property
    def reference_passes(self) -> bool:
        return self.reference.score == self.reference.max_score

    @property
    def unexplained(self) -> list[Mutant]:
        return [mutant for mutant in self.having("survived") if mutant.key not in self.entries]

    def is_hole(self, stretch: Stretch) -> bool:
        """Unreached lines are one hole, unless they or all their mutants are recorded."""
        is_recorded = stretch.trap.key in self.entries
        return not is_recorded and any(map(stretch.holds, self.having("unreached")))

    @property
    def holes(self) -> int:
        in_code = len(self.unexplained) + sum(map(self.is_hole, self.unreached))
        return in_code + (not self.reference_passes) + (self.starter.score > 0)

    def stale(self) -> dict[str, str]:
        """What is wrong with each entry beside the audited file that is of no use, by its place."""
        problems = dict.fromkeys(self.entries, "the reference has no such mutant")
        for mutant in (*self.mutants, *(stretch.trap for stretch in self.unreached)):
            problems.pop(mutant.key, None)
        for mutant in self.having("killed"):
            problems[mutant.key] = "this mutant loses points"
        own = {key: entry for key, entry in self.entries.items() if entry.own}
        return {entry.place: problems[key] for key, entry in own.items() if key in problems}


def audit(assignment: Assignment, jobs: int) -> Audit:
    entries, text = read_equivalents(assignment), assignment.contract.solution
    if not text:
        raise UsageError(
            f"{assignment.name} holds recorded answers and no solution, so there is nothing to "
            "audit. Name the instructor's assignment file."
        )
    solution, stubs = assignment.contract.solution_source, starter_texts(assignment)
    texts = {"": text} | {file: solution.files[file] for file in solution.modules[1:]}
    unwritten = {
        file: stubs[module] for file, module in zip(texts, assignment.modules, strict=True)
    }
    # Grading these two also puts the plan into the cache, where the workers find it.
    reference, starter = graded(texts, assignment), graded(unwritten, assignment)
    mutants = [m for file in texts for m in make_mutants(texts[file], assignment, file)]
    found = Audit(assignment, texts, entries, reference, starter, mutants)
    if found.reference_passes:
        job = MutantJob.of(assignment)
        _find_unreached(found, job, jobs)
        waiting = [m for m in found.mutants if not (m.left_out or m.key in found.verdicts)]
        with progress(len(waiting)) as advance:
            found.verdicts |= _try_all(job, waiting, jobs, advance)
    return found


def _find_unreached(found: Audit, job: MutantJob, jobs: int) -> None:
    """A mutant in such lines is sure to survive, so it gets its verdict without a run."""
    texts = found.texts.items()
    stretches = [s for file, text in texts for s in make_stretches(text, found.assignment, file)]
    verdicts = _try_all(job, [stretch.trap for stretch in stretches], jobs, lambda: None)
    idle: list[Stretch] = []
    for stretch in stretches:
        verdict = verdicts[stretch.trap.key]
        if verdict.state == "fault":
            raise GraderError(f"auditing line {stretch.lines[0]} failed.\n{verdict.detail}")
        is_inside = any(outer.holds(stretch.trap) for outer in (*idle, *found.unreached))
        if verdict.state == "survived" and not is_inside:
            (idle if stretch.may_be_idle else found.unreached).append(stretch)
    for index, mutant in enumerate(found.mutants):
        if any(stretch.holds(mutant) for stretch in idle):
            found.mutants[index] = replace(mutant, left_out=OUTSIDE)
        elif not mutant.left_out and any(stretch.holds(mutant) for stretch in found.unreached):
            is_recorded = mutant.key in found.entries
            found.verdicts[mutant.key] = Verdict("survived" if is_recorded else "unreached")


def _try_all(
    job: MutantJob, mutants: list[Mutant], jobs: int, advance: Callable[[], object]
) -> dict[Key, Verdict]:
    verdicts = {}

    def record(group: Sequence[Mutant], outcomes: list[Verdict] | GraderError) -> None:
        if isinstance(outcomes, GraderError):
            outcomes = job.fault(group, str(outcomes))
        for mutant, verdict in zip(group, outcomes, strict=True):
            verdicts[mutant.key] = verdict
            advance()

    groups = [mutants[start : start + _GROUP] for start in range(0, len(mutants), _GROUP)]
    grade_all(job.grade, groups, jobs, record)
    return verdicts

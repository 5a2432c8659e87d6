"""An audit from start to end."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from grader.contract.assignment import Assignment
from grader.course.audit.equivalents import Entry, read_equivalents
from grader.course.audit.mutants import Key, Mutant, make_mutants, reference_text
from grader.course.audit.trial import Trial, Verdict, every_deviation_costs, graded
from grader.course.batch.progress import progress
from grader.course.starter import starter_files
from grader.course.workers.pool import grade_all
from grader.result import AssignmentResult


@dataclass
class Audit:
    """`verdicts` is empty if the reference loses points, since then any mutant would."""

    assignment: Assignment
    text: str
    entries: dict[Key, Entry]
    reference: AssignmentResult
    starter: AssignmentResult
    mutants: list[Mutant]
    verdicts: dict[Key, Verdict] = field(default_factory=dict)

    def having(self, state: str) -> list[Mutant]:
        tried = (mutant for mutant in self.mutants if mutant.key in self.verdicts)
        return [mutant for mutant in tried if self.verdicts[mutant.key].state == state]

    @property
    def reference_passes(self) -> bool:
        return self.reference.score == self.reference.max_score

    @property
    def unexplained(self) -> list[Mutant]:
        return [mutant for mutant in self.having("survived") if mutant.key not in self.entries]

    @property
    def holes(self) -> int:
        return len(self.unexplained) + (not self.reference_passes) + (self.starter.score > 0)

    def stale(self) -> dict[str, str]:
        """What is wrong with each entry beside the audited file that is of no use, by its place."""
        problems = dict.fromkeys(self.entries, "the reference has no such mutant")
        for mutant in self.mutants:
            problems.pop(mutant.key, None)
        for mutant in self.having("killed"):
            problems[mutant.key] = "this mutant loses points"
        own = {key: entry for key, entry in self.entries.items() if entry.own}
        return {entry.place: problems[key] for key, entry in own.items() if key in problems}


def audit(assignment: Assignment, jobs: int) -> Audit:
    entries, text = read_equivalents(assignment), reference_text(assignment)
    stubs = starter_files(assignment)[f"{Path(assignment.module).stem}.py"]
    # Grading these two also puts the plan into the cache, where the workers find it.
    reference, starter = graded(text, assignment), graded(stubs, assignment)
    found = Audit(assignment, text, entries, reference, starter, make_mutants(text, assignment))
    if found.reference_passes:
        trial = Trial(assignment, every_deviation_costs(text, assignment))
        found.verdicts = _try_all(trial, [m for m in found.mutants if not m.left_out], jobs)
    return found


def _try_all(trial: Trial, mutants: list[Mutant], jobs: int) -> dict[Key, Verdict]:
    verdicts = {}
    with progress(len(mutants)) as advance:

        def record(mutant: Mutant, verdict: Verdict) -> None:
            verdicts[mutant.key] = verdict
            advance()

        grade_all(trial, mutants, jobs, record)
    return verdicts

"""An audit from start to end."""

from collections.abc import Sequence
from functools import partial

from grader.contract.assignment import Assignment
from grader.course.audit.equivalents import read_equivalents
from grader.course.audit.grading import Verdict, graded, judge_mutants
from grader.course.audit.mutants import Key, Mutant, Stretch, make_mutants, make_stretches
from grader.course.audit.scope import OUTSIDE
from grader.course.pool import grade_all, progress
from grader.course.starter import starter_texts
from grader.errors import GraderError, UsageError
from grader.languages.registry import LANGUAGES

_GROUP = 25  # Mutants that share one child.


class Audit:
    """Making it runs it. `texts` has each module of the solution, by `Mutant.file`.

    `verdicts` is empty if the reference loses points, since then any mutant would.
    """

    def __init__(self, assignment: Assignment, jobs: int) -> None:
        self.assignment, self._jobs, contract = assignment, jobs, assignment.contract
        if not (language := LANGUAGES[contract.languages[0]]).has_mutants:
            raise UsageError(f"`grade audit` makes no mutants of {language.title} code.")
        if not contract.solution:
            raise UsageError(
                f"{assignment.name} holds recorded answers and no solution, so there is nothing "
                "to audit. Name the instructor's assignment file."
            )
        self.entries = read_equivalents(assignment)
        solution, stubs = contract.solution_source, starter_texts(assignment)
        texts = {"": contract.solution} | {
            file: solution.files[file] for file in solution.modules[1:]
        }
        unwritten = {
            file: stubs[name] for file, name in zip(texts, assignment.modules, strict=True)
        }
        # Grading these two also puts the plan into the cache, where the workers find it.
        self.reference, self.starter = graded(texts, assignment), graded(unwritten, assignment)
        self.reference_passes = self.reference.score == self.reference.max_score
        self.texts = texts
        self.mutants = [m for file in texts for m in make_mutants(texts[file], assignment, file)]
        self.verdicts: dict[Key, Verdict] = {}
        self.unreached: list[Stretch] = []
        if self.reference_passes:
            self._find_unreached()
            self._try([m for m in self.mutants if not (m.left_out or m.key in self.verdicts)])

    def having(self, state: str) -> list[Mutant]:
        tried = (mutant for mutant in self.mutants if mutant.key in self.verdicts)
        return [mutant for mutant in tried if self.verdicts[mutant.key].state == state]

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

    def _find_unreached(self) -> None:
        """A mutant in such lines is sure to survive, so it gets its verdict without a run."""
        texts = self.texts.items()
        stretches = [s for file, text in texts for s in make_stretches(text, self.assignment, file)]
        self._try([stretch.trap for stretch in stretches])
        idle: list[Stretch] = []
        for stretch in stretches:
            verdict = self.verdicts[stretch.trap.key]
            if verdict.state == "fault":
                raise GraderError(f"auditing line {stretch.lines[0]} failed.\n{verdict.detail}")
            is_inside = any(outer.holds(stretch.trap) for outer in (*idle, *self.unreached))
            if verdict.state == "survived" and not is_inside:
                (idle if stretch.may_be_idle else self.unreached).append(stretch)
        for index, mutant in enumerate(self.mutants):
            if any(stretch.holds(mutant) for stretch in idle):
                self.mutants[index] = mutant._replace(left_out=OUTSIDE)
            elif not mutant.left_out and any(stretch.holds(mutant) for stretch in self.unreached):
                is_recorded = mutant.key in self.entries
                self.verdicts[mutant.key] = Verdict("survived" if is_recorded else "unreached")

    def _try(self, mutants: list[Mutant]) -> None:
        def record(group: Sequence[Mutant], verdicts: list[Verdict] | GraderError) -> None:
            if isinstance(verdicts, GraderError):
                verdicts = [Verdict("fault", str(verdicts))] * len(group)
            for mutant, verdict in zip(group, verdicts, strict=True):
                self.verdicts[mutant.key] = verdict
                advance()

        groups = [mutants[start : start + _GROUP] for start in range(0, len(mutants), _GROUP)]
        with progress(len(mutants)) as advance:
            grade_all(partial(judge_mutants, self.assignment.files[0]), groups, self._jobs, record)

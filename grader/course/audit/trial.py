"""Finding out whether one mutant keeps full marks, with no more work than that takes."""

from __future__ import annotations

import ast
import traceback
from dataclasses import dataclass
from typing import Literal, NamedTuple

from grader.assignment.spec import Assignment
from grader.child_settings import child_settings
from grader.course.audit.mutants import Mutant
from grader.course.audit.outline import definitions, reach
from grader.errors import Unloadable
from grader.judge.answer import deviations
from grader.judge.bench import Bench
from grader.judge.grading import judge, prepare, unloadable
from grader.judge.options import Options
from grader.language import dialect_for
from grader.plan.scope import used_operations
from grader.representation.table import REPRESENTATIONS
from grader.result import AssignmentResult
from grader.sandbox.runner import Runner
from grader.submission.source import Source

_FIRST_BATCH, _LARGEST_BATCH = 16, 256


class Verdict(NamedTuple):
    """A "fault" is the grader's own, and `detail` says what it was."""

    state: Literal["killed", "survived", "fault"]
    detail: str = ""


@dataclass(frozen=True)
class Trial:
    """The job of a worker. With `quick`, a wrong answer is enough to kill a mutant."""

    assignment: Assignment
    quick: bool

    def grade(self, mutant: Mutant) -> Verdict:
        try:
            if self.quick and deviates(mutant.text, self.assignment):
                return Verdict("killed")
            result = graded(mutant.text, self.assignment)
        except Exception:
            return self.fault(mutant, traceback.format_exc())
        return Verdict("killed" if result.score < result.max_score else "survived")

    def fault(self, mutant: Mutant, problem: str) -> Verdict:
        return Verdict("fault", problem)


def graded(text: str, assignment: Assignment) -> AssignmentResult:
    """What a student gets for handing in this module."""
    try:
        return judge(_source(text, assignment), assignment, Options())
    except Unloadable as reason:
        return unloadable(reason, assignment, Options())


def every_deviation_costs(reference: str, assignment: Assignment) -> bool:
    """Whether each item that the judge could charge a wrong answer to is in the rubric.

    That is an operation which the plan calls or which one of those calls, `representation` for
    fields that cannot be read, or `sequences` for a fault that does not repeat.
    """
    called = reach(definitions(ast.parse(reference)), used_operations(assignment), checks=True)
    items = called.intersection(REPRESENTATIONS[assignment.representation].items)
    return assignment.rubric.keys() >= {*items, "representation", "sequences"}


def deviates(text: str, assignment: Assignment) -> bool:
    """Whether any small graph or random sequence gets a wrong answer. Stops at the first."""
    source, plan = _source(text, assignment), prepare(assignment, Options())
    settings = child_settings(assignment, source)
    settings |= dialect_for(source.language).settings(source, assignment, ())
    with Runner(settings, assignment) as runner:
        runner.allow(plan.steps)
        try:
            runner.load()
        except Unloadable:
            return True
        bench, cases, size = Bench(runner, assignment), plan.small + plan.random, _FIRST_BATCH
        while cases:
            batch, cases, size = cases[:size], cases[size:], min(2 * size, _LARGEST_BATCH)
            for case, answer in zip(batch, bench.answers(batch, ""), strict=False):
                if answer != case.answer and deviations(case, answer, runner.files):
                    return True
    return False


def _source(text: str, assignment: Assignment) -> Source:
    return Source("python", assignment.module, {assignment.module: text})

"""Finding out whether one mutant keeps full marks, with no more work than that takes."""

from __future__ import annotations

import ast
import traceback
from dataclasses import dataclass
from typing import Literal, NamedTuple

from grader.contract.assignment import Assignment
from grader.course.audit.mutants import Mutant
from grader.course.audit.outline import definitions, reach
from grader.errors import Unloadable
from grader.judge.grading import deviates, judge, unloadable
from grader.judge.options import Options
from grader.result import AssignmentResult
from grader.submission.source import Source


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
            if self.quick and deviates(_source(mutant.text, self.assignment), self.assignment):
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
    called = reach(definitions(ast.parse(reference)), assignment.used, checks=True)
    items = called.intersection(assignment.contract.items)
    return assignment.rubric.keys() >= {*items, "representation", "sequences"}


def _source(text: str, assignment: Assignment) -> Source:
    return Source("python", assignment.module, {assignment.module: text})

"""The little that the class files need of a student's result, so that a large class fits."""

from __future__ import annotations

from typing import Literal

import msgspec

from grader.course.batch.counterexample import counterexample_key
from grader.report.outline import Loss, place
from grader.result import AssignmentResult, Failure, Item, Result

State = Literal["graded", "unchanged", "nothing to grade", "grader fault"]
Verdict = Literal["passed", "failed", "missing", "knock-on"]


class Mark(msgspec.Struct, frozen=True, gc=False):
    """One rubric item. Equal `counterexample`s are the same calls, whatever their spelling.

    A "knock-on" lost its points to a fault that another item shows.
    """

    assignment: str
    item: str
    verdict: Verdict
    score: int
    max_score: int
    counterexample: str = ""


class Outcome(msgspec.Struct, frozen=True):
    """`note` says why there is no grade, or why a module scored 0 without being run."""

    state: State
    note: str = ""
    marks: tuple[Mark, ...] = ()
    warnings: int = 0

    @classmethod
    def of(cls, state: State, result: Result) -> Outcome:
        graded = result.assignments
        return cls(
            state,
            "; ".join(_placed(a.error) for a in graded if a.error),
            tuple(mark for a in graded for mark in _marks(a)),
            sum(len(a.warnings) for a in graded),
        )

    @property
    def has_grade(self) -> bool:
        return self.state in ("graded", "unchanged")

    @property
    def score(self) -> int:
        return sum(mark.score for mark in self.marks)

    @property
    def max_score(self) -> int:
        return sum(mark.max_score for mark in self.marks)

    @property
    def assignments(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(mark.assignment for mark in self.marks))


def _placed(error: Failure) -> str:
    return f"{error.message} ({place(error)})" if error.line else error.message


def _marks(graded: AssignmentResult) -> list[Mark]:
    return [
        Mark(graded.name, i.name, _verdict(i), i.score, i.max_score, counterexample_key(graded, i))
        for i in graded.items
    ]


def _verdict(item: Item) -> Verdict:
    if item.status == "passed" or item.status == "missing":
        return item.status
    return "knock-on" if item.status == "blocked" or Loss([item]).is_echo else "failed"

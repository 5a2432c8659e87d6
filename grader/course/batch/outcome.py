"""The little that the class files need of a student's result, so that a large class fits."""

from __future__ import annotations

from typing import Literal

import msgspec

from grader.course.batch.counterexample import counterexample_key, wording_key
from grader.course.term.grade import Points, Scores
from grader.report.outline import Loss, place
from grader.result import AssignmentResult, Change, Failure, Item, Result

State = Literal["graded", "unchanged", "nothing to grade", "grader fault"]
Verdict = Literal["passed", "failed", "missing", "knock-on"]


class Mark(msgspec.Struct, frozen=True, gc=False):
    """One rubric item. Equal `counterexample`s are the same calls, whatever their spelling.

    A "knock-on" lost its points to a fault that another item shows. Equal `wording`s are the same
    message. `source` is the text of the line at `place`.
    """

    assignment: str
    item: str
    verdict: Verdict
    score: int
    max_score: int
    counterexample: str = ""
    wording: str = ""
    place: str = ""
    source: str = ""


class Outcome(msgspec.Struct, frozen=True):
    """`note` says why there is no grade, or why a module scored 0 without being run.

    `changes` are those that the stored reports show. `copied` says how it resembles the solution.
    """

    state: State
    note: str = ""
    marks: tuple[Mark, ...] = ()
    warnings: int = 0
    changes: list[Change] = []
    copied: str = ""

    @classmethod
    def of(cls, state: State, result: Result, copied: str) -> Outcome:
        graded = result.assignments
        return cls(
            state,
            "; ".join(_placed(a.error) for a in graded if a.error),
            tuple(_mark(a, item) for a in graded for item in a.items),
            sum(len(a.warnings) for a in graded),
            result.adjusted.changes if result.adjusted else [],
            copied,
        )

    @property
    def has_grade(self) -> bool:
        return self.state in ("graded", "unchanged")

    @property
    def scores(self) -> Scores:
        return {(m.assignment, m.item): Points(m.score, m.max_score) for m in self.marks}

    @property
    def max_score(self) -> int:
        return sum(mark.max_score for mark in self.marks)

    @property
    def assignments(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(mark.assignment for mark in self.marks))


def _placed(error: Failure) -> str:
    return f"{error.message} ({place(error)})" if error.line else error.message


def _mark(graded: AssignmentResult, item: Item) -> Mark:
    mark = Mark(graded.name, item.name, _verdict(item), item.score, item.max_score)
    if not item.failure or graded.error:
        return mark
    return msgspec.structs.replace(
        mark,
        counterexample=counterexample_key(graded, item),
        wording=wording_key(item.failure),
        place=place(item.failure),
        source=item.failure.source,
    )


def _verdict(item: Item) -> Verdict:
    if item.status == "passed" or item.status == "missing":
        return item.status
    return "knock-on" if item.status == "blocked" or Loss([item]).is_echo else "failed"

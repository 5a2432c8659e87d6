"""The outcomes of a class."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import msgspec

from grader.course.batch.outcome import Mark, Outcome
from grader.course.roster.student import Student


class ClassResults:
    """Iterates in the order of `students`, whatever the order in which they were graded."""

    def __init__(self, students: Sequence[Student]) -> None:
        self._students = students
        self._outcomes: dict[str, Outcome] = {}
        self._marks: dict[Mark, Mark] = {}

    def add(self, student: Student, outcome: Outcome) -> None:
        # Most marks recur across the class; sharing them leaves a few hundred bytes a student.
        marks = tuple(self._marks.setdefault(mark, mark) for mark in outcome.marks)
        self._outcomes[student.folder] = msgspec.structs.replace(outcome, marks=marks)

    def __iter__(self) -> Iterator[tuple[Student, Outcome]]:
        return ((student, self._outcomes[student.folder]) for student in self._students)

    def of(self, student: Student) -> Outcome:
        return self._outcomes[student.folder]

    def graded(self) -> list[tuple[Student, Outcome]]:
        return [(student, outcome) for student, outcome in self if outcome.has_grade]

    def item_titles(self) -> dict[tuple[str, str], str]:
        """The title of each (assignment, item). It names the assignment if there are several."""
        items = dict.fromkeys((m.assignment, m.item) for _, o in self for m in o.marks)
        several = len({assignment for assignment, _ in items}) > 1
        ordered = sorted(items, key=lambda key: key[0])
        return {key: ".".join(key) if several else key[1] for key in ordered}

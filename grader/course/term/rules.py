"""The instructor's files for one assignment, read together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from grader.contract.assignment import Assignment
from grader.course.gradebook.export import Export
from grader.course.roster.student import Student
from grader.course.term.adjustments import Adjustment, read_adjustments
from grader.course.term.enrolment import Enrolment, Recipient
from grader.course.term.grade import Grade, Scores, grade_of
from grader.course.term.groups import read_groups
from grader.course.term.late_file import read_late_policy


class TermFiles(NamedTuple):
    """Each is named like its option."""

    gradebook: Path | None = None
    groups: Path | None = None
    late: Path | None = None
    adjustments: Path | None = None


class Rules:
    """Says what is wrong with a file when it is made, before any code runs."""

    def __init__(
        self,
        files: TermFiles,
        students: Sequence[Student],
        export: Export | None,
        assignments: Sequence[Assignment],
    ) -> None:
        self.files = files
        groups = read_groups(files.groups) if files.groups else {}
        self.enrolment = Enrolment(students, export, groups)
        self.policy = read_late_policy(files.late, self.enrolment, export) if files.late else None
        self.adjustments: dict[Recipient, list[Adjustment]] = defaultdict(list)
        if files.adjustments:
            for adjustment in read_adjustments(files.adjustments, self.enrolment, assignments):
                for recipient in adjustment.recipients:
                    self.adjustments[recipient].append(adjustment)

    def grade(self, recipient: Recipient, scores: Scores, full_marks: int, whole: bool) -> Grade:
        """Unless the `whole` rubric was graded there is no total, to adjust or to charge."""
        adjustments = [a for a in self.adjustments.get(recipient, ()) if whole or a.item]
        return grade_of(recipient, scores, full_marks, adjustments, self.policy if whole else None)

"""Grading from Python. docs/commands.md names what is public."""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from grader.assignment import load
from grader.contract.assignment import Assignment
from grader.contract.options import Options, protections
from grader.errors import GraderError, Unloadable, UsageError
from grader.judge.grading import judge, unloadable
from grader.kinds.registry import built_in
from grader.languages.python.script_loading import hide_disallowed
from grader.result import AssignmentResult, Item, Result
from grader.submission import Submission, open_submission

__all__ = ["GraderError", "Result", "UsageError", "grade"]

_load = cache(load)


def grade(
    path: str | os.PathLike[str],
    assignment: str | os.PathLike[str] | None = None,
    *,
    seed: int | None = None,
    only: Iterable[str] = (),
    thorough: bool = False,
    show_hidden: bool = False,
    require: Iterable[str] = (),
) -> Result:
    """Grade a folder, file, notebook or archive. The arguments are those of the `grade` command."""
    options = Options(seed, tuple(only), thorough, show_hidden, protections(require))
    chosen = None if assignment is None else load(assignment)
    return grade_submission(open_submission(Path(path)), chosen, options, two_children=True)


def grade_submission(
    submission: Submission,
    assignment: Assignment | None,
    options: Options,
    two_children: bool = False,
) -> Result:
    """Without an assignment, every built-in one that the submission has a module for."""
    kinds = list(built_in().values())
    assignments = [assignment] if assignment else [*map(_load, submission.assignments(kinds))]
    assignments, options = narrowed(assignments, options)
    return grade_assignments(submission, assignments, options, two_children)


def narrowed(assignments: list[Assignment], options: Options) -> tuple[list[Assignment], Options]:
    """Keep the assignments that have an item to grade, and spell `--only` as they do."""
    options = options.spelt_as(dict.fromkeys(item for a in assignments for item in a.rubric))
    return [a for a in assignments if not options.only or a.rubric.keys() & options.only], options


def grade_assignments(
    submission: Submission,
    assignments: list[Assignment],
    options: Options,
    two_children: bool = False,
) -> Result:
    results = [_grade_one(submission, a, options, two_children) for a in assignments]
    return Result.of(submission.name, results)


def _grade_one(
    submission: Submission, assignment: Assignment, options: Options, two_children: bool
) -> AssignmentResult:
    notebook = None
    try:
        source = submission.source(assignment, list(built_in().values()))
        notebook = submission.notebook(source.notebook)
        result = judge(source, assignment, options, two_children)
    except Unloadable as reason:
        result = unloadable(reason, assignment, options)
    for failure in result.failures:
        hide_disallowed(failure)
    for name, entry in () if options.only else assignment.by_hand.items():
        result.items.append(Item(name, "pending", 0, entry.points, note=entry.hint, by_hand=True))
    if notebook:
        notebook.show_cells_in(result)
    return result

"""The rubric as pytest tests. The starter's test file calls `rubric_tests`."""

import os
from collections.abc import Callable
from pathlib import Path

import pytest

from grader.api import grade
from grader.assignment import load
from grader.errors import NO_GRADE, GraderError, UsageError
from grader.report.plain import failure_text
from grader.result import AssignmentResult

__all__ = ["rubric_tests"]


def rubric_tests(
    path: str | os.PathLike[str], assignment: str | os.PathLike[str]
) -> Callable[[pytest.FixtureRequest, str], None]:
    """A test with one case per rubric item. Give it a name that starts with `test_`.

    Editors collect tests at every save, so nothing is graded until the first case runs.
    """
    graded = pytest.StashKey[AssignmentResult]()

    @pytest.mark.parametrize("item", _item_names(assignment))
    def test_rubric(request: pytest.FixtureRequest, item: str) -> None:
        stash = request.session.stash
        if graded not in stash:
            stash[graded] = _grade(Path(path), assignment)
        found = next(i for i in stash[graded].items if i.name == item)
        if found.status != "passed":
            pytest.fail(failure_text(found), pytrace=False)

    return test_rubric


def _item_names(assignment: str | os.PathLike[str]) -> list[str]:
    try:
        return list(load(assignment).rubric)
    except UsageError as error:
        raise pytest.fail.Exception(str(error), pytrace=False) from None


def _grade(path: Path, assignment: str | os.PathLike[str]) -> AssignmentResult:
    """With no grade the run stops: a row of red tests would pass for the student's zero."""
    try:
        return grade(path, assignment).assignments[0]
    except UsageError as error:
        pytest.exit(str(error), returncode=2)
    except GraderError as error:
        pytest.exit(f"{error}\n{NO_GRADE}", returncode=3)

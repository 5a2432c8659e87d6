"""The `cost` item."""

from __future__ import annotations

from grader.judge.examination import Examination
from grader.language.dialect import Dialect
from grader.result import Failure


def cost_failures(
    examination: Examination, dialect: Dialect, operations: list[str]
) -> dict[str, Failure]:
    return {}

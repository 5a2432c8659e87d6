"""Which operations an assignment tests, and in how many situations."""

from __future__ import annotations

from collections.abc import Container, Iterable

from grader.adt.table import Adt, operation_of
from grader.assignment.spec import Assignment
from grader.plan.case import Case
from grader.representation.table import ACROSS, REPRESENTATIONS

ENOUGH = 2


def graded_operations(assignment: Assignment) -> list[str]:
    """Those of the rubric. Items across operations, with none beside them, range over all."""
    representation = REPRESENTATIONS[assignment.representation]
    operations = [item for item in representation.items if item not in ACROSS]
    graded = [op for op in operations if op in assignment.rubric]
    return graded or (operations if assignment.rubric.keys() & ACROSS else [])


def used_operations(assignment: Assignment) -> set[str]:
    adt = REPRESENTATIONS[assignment.representation].adt
    return {*graded_operations(assignment), *map(operation_of, adt.plain)}


def situations_in(
    adt: Adt, cases: Iterable[tuple[Case, Container[int]]]
) -> dict[str, set[str | bytes]]:
    """Up to ENOUGH situations for each operation, leaving out the given steps of each case.

    An update's situation is its tag. A query's is its answer, so a constant cannot pass for it.
    """
    found: dict[str, set[str | bytes]] = {op: set() for op in adt.operations}
    seen = set()
    for case, left_out in cases:
        if case.step_tags in seen and case.step_count <= 2:
            continue
        results = case.answer.split(b"\t")[1::2]
        for step, tag in enumerate(case.step_tags.split()):
            op = adt.operations[operation_of(tag)]
            if step not in left_out and len(found[op.name]) < ENOUGH:
                found[op.name].add(results[step] if op.role == "query" else tag)
        if not left_out and all(
            adt.operations[operation_of(t)].effect for t in case.step_tags.split()
        ):
            seen.add(case.step_tags)
    return found

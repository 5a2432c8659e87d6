"""Which operations an assignment tests, and in how many situations."""

from __future__ import annotations

from collections.abc import Container, Iterable

from grader.adt.table import Adt, operation_of
from grader.assignment.spec import Assignment
from grader.plan.case import Case
from grader.representation.table import ACROSS, REPRESENTATIONS

_ANSWERS = 2


def graded_operations(assignment: Assignment) -> list[str]:
    """Those of the rubric. Items across operations, with none beside them, range over all."""
    representation = REPRESENTATIONS[assignment.representation]
    operations = [item for item in representation.items if item not in ACROSS]
    graded = [op for op in operations if op in assignment.rubric]
    return graded or (operations if assignment.rubric.keys() & ACROSS else [])


def used_operations(assignment: Assignment) -> set[str]:
    adt = REPRESENTATIONS[assignment.representation].adt
    graded = graded_operations(assignment)
    return {*graded, *adt.builders(graded)}


def situations_in(
    adt: Adt, cases: Iterable[tuple[Case, Container[int]]]
) -> dict[str, set[str | bytes]]:
    """The situations of each operation, leaving out the given steps of each case.

    An update's situation is its tag. A query's is its answer, of which two show that it is no
    constant.
    """
    found: dict[str, set[str | bytes]] = {op: set() for op in adt.operations}
    wanting = {op.name for op in adt.operations.values() if op.role == "query"}
    seen = set()
    for case, left_out in cases:
        tags = case.step_tags.split()
        if case.step_tags in seen and wanting.isdisjoint(map(operation_of, tags)):
            continue
        results = case.answer.split(b"\t")[1::2]
        for step, tag in enumerate(tags):
            op = adt.operations[operation_of(tag)]
            if step not in left_out and (op.role != "query" or op.name in wanting):
                found[op.name].add(results[step] if op.role == "query" else tag)
                if len(found[op.name]) == _ANSWERS:
                    wanting.discard(op.name)
        if not left_out:
            seen.add(case.step_tags)
    return found


def enough(situations: int) -> int:
    """How many of an operation's situations must be left to judge it: half, and two at least."""
    return max(min(situations, 2), (situations + 1) // 2)

"""What one call changes that anyone could notice, unlike a cache or a mark in the solution."""

from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.kinds.declared.worker.planning.choices import Choices
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution
from grader.sandbox.child.unchanged import Snapshot, reachable

_QUESTIONS_OF_EACH = 16
_FAR_LABEL = 1000  # So that a new object has the same label after either sequence.


class Effect(NamedTuple):
    """`seen_by` has the operations whose answers it changes."""

    changes: bool = False
    in_fields: bool = False
    seen_by: frozenset[str] = frozenset()


def effect_of(solution: Solution, choices: Choices, calls: list[Call], call: Call) -> Effect:
    run = Run(solution, calls)
    before, snapshot = run.view(), _snapshot(run)
    outcome = run.attempt(call)
    run.answer(outcome)  # The survey collects the fields of the records in answers.
    untouched = snapshot and snapshot.holds()
    after, later = run.view(), list(run.calls)
    if not outcome.call or outcome.raised or (untouched and after == before):
        return Effect()
    seen_by = told_apart(solution, choices, calls, later)
    return Effect(before != after or bool(seen_by), before.fields != after.fields, seen_by)


def told_apart(
    solution: Solution, choices: Choices, first: list[Call], second: list[Call]
) -> frozenset[str]:
    """The operations that answer differently after the two sequences."""
    run, operations = Run(solution, second), solution.declaration.operations
    questions = [
        call
        for op in solution.declaration.methods
        if operations[op].returns != "ignored" and not operations[op].own_check
        for call in choices.calls(op, run, 0, _QUESTIONS_OF_EACH)
    ]
    ours, theirs = (_answers(solution, calls, questions) for calls in (first, second))
    return frozenset(
        questions[at].op for at in ours.keys() & theirs.keys() if ours[at] != theirs[at]
    )


def _answers(solution: Solution, calls: list[Call], questions: list[Call]) -> dict[int, Any]:
    """Of those questions that are legal, each on the graph as the calls leave it."""
    answers = {}
    run = Run(solution, calls)
    snapshot = _snapshot(run)
    for at, question in enumerate(questions):
        run.next_label = _FAR_LABEL + at
        outcome = run.attempt(question)
        if outcome.call or outcome.raised:
            answers[at] = outcome.raised or run.answer(outcome)
        if outcome.raised or not (snapshot and snapshot.holds()):
            run = Run(solution, calls)
            snapshot = _snapshot(run)
    return answers


def _snapshot(run: Run) -> Snapshot | None:
    objects = reachable(run.graphs.values())
    return Snapshot(objects) if objects else None

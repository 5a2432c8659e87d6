"""Which operations a student is asked for, and what the starter says about each."""

from __future__ import annotations

from dataclasses import dataclass

from grader.adt.table import Kind, Operation
from grader.assignment.spec import Assignment
from grader.course.starter.assignment_file import without_hidden
from grader.plan.scope import used_operations
from grader.representation.table import REPRESENTATIONS, Bound

_TYPES: dict[Kind, str] = {
    "id": "int",
    "element": "object",
    "vertex": "Vertex",
    "edge": "Edge",
    "position": "Vertex | Edge",
}
_COSTS: dict[Bound, str] = {
    "constant": "O(1)",
    "smaller degree": "O(smaller degree of the two ends)",
    "degree": "O(degree of v)",
    "number of vertices": "O(number of vertices)",
}


@dataclass(frozen=True)
class Stub:
    """`points` is 0 for an operation that only serves to test others. `cost` is set if graded.

    `raises` holds the exceptions that traces ask of a call that breaks the precondition.
    """

    op: Operation
    points: int
    cost: str
    raises: tuple[str, ...]

    @property
    def typed_params(self) -> list[str]:
        return [f"{name}: {_TYPES[kind]}" for name, kind in self.op.params.items()]


def stubs(assignment: Assignment) -> list[Stub]:
    """The operations that the generated tests or the traces call, in table order."""
    representation = REPRESENTATIONS[assignment.representation]
    adt, rubric = representation.adt, assignment.rubric
    calls = [call for trace in assignment.traces for call in trace.calls]
    needed = {*used_operations(assignment), *(call.op for call in calls)}
    costs = representation.costs if "cost" in rubric else {}
    return [
        Stub(
            op,
            rubric[name].points if name in rubric else 0,
            _COSTS[costs[name]] if name in costs else "",
            tuple(sorted({call.raises for call in calls if call.op == name and call.raises})),
        )
        for name, op in adt.operations.items()
        if name in needed and name in representation.items
    ]


def untold_demands(assignment: Assignment) -> list[str]:
    """What only hidden traces ask for. The starter keeps their secret, so students cannot know."""
    told = {stub.op.name: stub.raises for stub in stubs(without_hidden(assignment))}
    demands = []
    for stub in stubs(assignment):
        name = stub.op.name
        if name not in told:
            demands.append(f"write {name}")
        untold = [error for error in stub.raises if error not in told.get(name, ())]
        demands += [f"raise {error} from {name}" for error in untold]
    return demands

"""Saying what one call does, for `grade init`, which does not yet know how to declare it."""

from typing import Any

from grader.contract.calls import Call
from grader.contract.names import stored_names
from grader.kinds.declared.worker.messages import Observed
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution
from grader.sandbox.child.unchanged import Snapshot, reachable


def observe(solution: Solution, calls: list[Call]) -> Observed:
    """Make the calls on a new graph, and report on the last, or on the first that fails."""
    run = Run(solution)
    for call in calls:
        if is_last := call is calls[-1] and bool(run.graphs):
            objects = reachable(run.graphs.values())
            snapshot, stored = (Snapshot(objects), None) if objects else (None, _stored(run))
        outcome = run.attempt(call, trusted=True)
        if not outcome.call:
            return Observed(error=outcome.why.removeprefix("the solution raises "))
    if not is_last:
        return Observed()
    changed = not snapshot.holds() if snapshot else stored != _stored(run)
    return Observed(_encoded(run, outcome.value), "", changed)


def _stored(run: Run) -> Any:
    """Return the fields, for a graph that holds something that a snapshot cannot see into."""
    graph = run.graphs[0]
    return _encoded(run, [getattr(graph, name) for name in stored_names(graph)])


def _encoded(run: Run, value: Any) -> Any:
    return run.solution.reader.encoding.encode(value, sort=True, faithful=True)

"""The short questions that the grader asks a worker, with `Worker.ask`."""

import json
from typing import Any, NamedTuple

import msgspec

from grader.contract.calls import Call
from grader.contract.names import stored_names
from grader.contract.values import MADE, pack
from grader.kinds.declared.worker.functions import Scene
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution
from grader.kinds.traces import Rehearsed
from grader.sandbox.child.values import dumps


class Observed(NamedTuple):
    """What a call did: its encoded answer or else its exception, and whether the graph changed."""

    answer: Any = None
    error: str = ""
    changed: bool = False


def observe(solution: Solution, programs: list[list[Call]]) -> list[Observed]:
    """Report on the last call of each program, or on the first that fails, for `grade init`."""
    return [_observed(Run(solution), calls) for calls in programs]


def _observed(run: Run, calls: list[Call]) -> Observed:
    def stored() -> Any:
        return run.encode([getattr(g, n) for g in run.graphs.values() for n in stored_names(g)])

    for call in calls:
        if call.op not in run.solution.subject.calls:
            return Observed(error="an error, as its call does not fit the code")
        if call is calls[-1]:
            snapshot = run.snapshot()
            before = None if snapshot else stored()
        outcome = run.attempt(call, trusted=True)
        if not outcome.call:
            return Observed(error=outcome.why.removeprefix("the solution raises "))
    changed = not snapshot.holds() if snapshot else before != stored()
    return Observed(run.encode(outcome.value), "", changed) if calls[1:] else Observed()


def rehearse(solution: Solution, calls: list[Call]) -> list[Rehearsed]:
    run, steps = Run(solution), []
    for call in calls:
        outcome = run.attempt(call, trusted=True)
        state = run.reader.state(run.graphs[0]) if run.graphs else None
        as_sent = json.loads(dumps([run.answer(outcome), state]))
        steps.append(Rehearsed(outcome.call, outcome.why, outcome.raised, *as_sent))
    return steps


def graph(solution: Solution, updates: list[Call], on: int) -> bytes:
    return msgspec.json.encode(Run(solution, updates).graph(on))


def objection(solution: Solution, calls: list[Call], answer: bytes, model: bytes) -> str:
    """Ask the course's own check about the last call. The others are updates."""

    def scene() -> Scene:
        return Run(solution, calls[:-1]).graphs[calls[-1].on], solution.reader.held.__getitem__

    return solution.functions.objection(calls, scene, answer, model)


def legal(solution: Solution, calls: list[Call]) -> list[Call]:
    run = Run(solution)
    run.next_label = 1 + max((call.out for call in calls), default=0)
    for call in calls:
        run.attempt(call)
    return run.calls


def plain(solution: Solution, calls: list[Call]) -> list[Call]:
    """Return inserts that make the same graphs, if a guess finds such, and else the updates."""
    updates = [call for call in solution.declaration.history(calls) if not call.raises]
    run = Run(solution, updates)
    wanted = [run.view(on) for on in run.graphs]
    run = Run(solution, legal(solution, [call for on in run.graphs for call in _inserts(run, on)]))
    return run.calls if [run.view(on) for on in run.graphs] == wanted else updates


def _inserts(run: Run, on: int) -> list[Call]:
    declaration, op, vertices = run.declaration, run.survey.vertex_builder, run.vertices(on)
    constructor, *calls = (call for call in run.calls if call.on == on)
    adding = [call for call in calls if call.op == op]
    if declaration.vertices_are == "objects":
        adding = [call for call in adding if pack({MADE: call.out}) in vertices]
    elif declaration.vertices_are == "indices":
        adding = adding[: max(0, len(vertices) - declaration.size_of(constructor))]
    elif op:  # A vertex that an edge brought along gets a call like the others.
        adding = [declaration.insert(op, on, vertex) for vertex in vertices]
    edges: dict[Any, Call] = {}
    for call in calls:
        ends = declaration.vertices_of(call)[:2]
        name = frozenset(ends) if run.is_undirected(on) else tuple(ends)
        if call.op not in run.survey.edge_builders:
            edges.pop(name, None)  # Most likely a removal.
        elif set(vertices) >= set(ends) and (call.out <= 0 or {MADE: call.out} in run.edges(on)):
            edges[call.out if call.out > 0 else name] = call
    return [constructor, *adding, *edges.values()]

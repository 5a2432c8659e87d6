"""Plain set-up: the ordinary inserts that make a graph, whatever calls made it first."""

from collections.abc import Iterator
from typing import Any

from grader.contract.calls import Call
from grader.contract.values import MADE, members_of, pack
from grader.kinds.declared.calls import arguments, history, vertices_of, weight_of, with_vertices
from grader.kinds.declared.declaration import WEIGHT_KINDS
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution


def is_plain(solution: Solution, calls: list[Call]) -> list[bool]:
    run, found = Run(solution), []
    for call in calls:
        role = solution.declaration.role(call.op)
        ordinary = role == "create" or (role == "build" and _is_ordinary(run, call))
        count = len(run.vertices(call.on)) if call.on in run.graphs else 0
        made = run.attempt(call, trusted=True).call is not None
        if ordinary and made and call.op == solution.declaration.survey.vertex_builder:
            ordinary = len(run.vertices(call.on)) > count
        found.append(ordinary and made)
    return found


def plain(solution: Solution, calls: list[Call]) -> list[Call]:
    """Where inserts alone do not give the same graphs, the updates stay as they are."""
    updates = [call for call in history(solution.declaration, calls) if not call.raises]
    try:
        run = Run(solution, updates)
    except Fault:
        return calls
    wanted = [run.view(on) for on in run.graphs]
    inserts = [call for on in run.graphs for call in _inserts(run, on)]
    run = Run(solution)
    run.next_label = 1 + max((call.out for call in calls), default=0)
    for call in inserts:
        run.attempt(call)
    return run.calls if [run.view(on) for on in run.graphs] == wanted else updates


def _is_ordinary(run: Run, call: Call) -> bool:
    declaration, survey = run.declaration, run.declaration.survey
    if call.raises or call.on not in run.graphs:
        return False
    if call.op == survey.vertex_builder:
        return True
    first, second = vertices_of(declaration, call)[:2]
    weight, arcs = weight_of(declaration, call), run.arcs[call.on]
    weighted = any(kind in WEIGHT_KINDS for kind in declaration.kinds(call.op))
    makes_ends = declaration.vertices_are == "labels" and not survey.vertex_builder
    undirected = declaration.is_undirected(next(c for c in run.calls if c.on == call.on))
    return (
        first != second
        and (makes_ends or {first, second} <= set(run.vertices(call.on)))
        and (not weighted or (isinstance(weight, (int, float)) and weight > 0))
        and (first, second) not in arcs
        and not (undirected and (second, first) in arcs)
    )


def _inserts(run: Run, on: int) -> Iterator[Call]:
    declaration, survey = run.declaration, run.declaration.survey
    mine = [call for call in run.calls if call.on == on]
    yield mine[0]
    vertices = run.vertices(on)
    made = [call for call in mine if call.op == survey.vertex_builder]
    if declaration.vertices_are == "objects":
        yield from (call for call in made if pack({MADE: call.out}) in vertices)
    elif declaration.vertices_are == "indices":
        yield from made[: max(0, len(vertices) - _starts_with(run, mine[0]))]
    elif survey.vertex_builder:
        yield from (_vertex_insert(run, made, vertex, on) for vertex in vertices)
    yield from _edge_inserts(run, mine, on)


def _starts_with(run: Run, constructor: Call) -> int:
    return sum(x for kind, x in arguments(run.declaration, constructor) if kind == "size")


def _vertex_insert(run: Run, made: list[Call], vertex: Any, on: int) -> Call:
    """A vertex that an edge brought along gets a call like the others."""
    declaration, op = run.declaration, run.declaration.survey.vertex_builder
    own = next((call for call in made if vertex in vertices_of(declaration, call)), None)
    blank = Call(op, (1,) * len(declaration.operations[op].takes), on=on)
    return own or with_vertices(declaration, made[0] if made else blank, lambda _: vertex)


def _edge_inserts(run: Run, calls: list[Call], on: int) -> Iterator[Call]:
    declaration, builders = run.declaration, run.declaration.survey.edge_builders
    inserts = [call for call in calls if call.op in builders]
    edges = run.edges(on) if declaration.edges_listed_by else None
    if edges is not None and all(isinstance(edge, dict) and MADE in edge for edge in edges):
        yield from (call for call in inserts if {MADE: call.out} in edges)
        return
    undirected = declaration.is_undirected(calls[0])
    latest: dict[Any, Call] = {}
    for call in calls[1:]:
        ends = vertices_of(declaration, call)[:2]
        place = frozenset(ends) if undirected else tuple(ends)
        if call.op in builders:
            latest[place] = call
        elif edges is None:
            latest.pop(place, None)  # Most likely a removal. The caller compares the outcome.
    if edges is None or not inserts:
        vertices = set(run.vertices(on))
        yield from (c for c in latest.values() if vertices.issuperset(vertices_of(declaration, c)))
        return
    for edge in filter(None, map(members_of, edges)):
        ends = [pack(end) for end in edge[:2]]
        like = latest.get(frozenset(ends) if undirected else tuple(ends))
        if like is None:
            in_turn = iter(ends * 2)
            like = with_vertices(declaration, inserts[0], lambda v: next(in_turn, v))  # noqa: B023
        yield _with_weight(run, like, edge[2]) if len(edge) > 2 else like


def _with_weight(run: Run, call: Call, weight: Any) -> Call:
    kinds = run.declaration.kinds(call.op)
    at = next((index for index, kind in enumerate(kinds) if kind in WEIGHT_KINDS), len(kinds) + 1)
    if at > len(call.args) or not isinstance(weight, (int, float)):
        return call
    return call._replace(args=(*call.args[:at], weight, *call.args[at + 1 :]))

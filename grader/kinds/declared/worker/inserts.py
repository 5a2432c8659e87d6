"""Finding the operations that add a vertex and an edge, and whether edges have a direction."""

import inspect
from itertools import product
from typing import Any

from grader.contract.calls import Call
from grader.contract.values import flags_in
from grader.kinds.declared import forms
from grader.kinds.declared.declaration import (
    EDGE,
    KINDS,
    PAIR_KINDS,
    PATH_KINDS,
    VERTEX_KINDS,
    WEIGHTED_EDGE,
    Made,
)
from grader.kinds.declared.worker.effects import effect_of, told_apart
from grader.kinds.declared.worker.graphs import EDGES, VERTICES
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.planning.building import Builder
from grader.kinds.declared.worker.planning.choices import Choices
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.signatures import asks_for_numbers
from grader.kinds.declared.worker.solution import Solution, is_own
from grader.plan.shapes import Shape
from grader.sandbox.child.unchanged import Snapshot, reachable

_NEEDS_A_GRAPH = ("vertex", "edge", *PAIR_KINDS, *PATH_KINDS)


def find_inserts(solution: Solution, builder: Builder, choices: Choices) -> None:
    """Fills in the survey."""
    declaration, survey = solution.declaration, solution.declaration.survey
    if declaration.graph_form:
        _choose_own_inserts(solution, builder, choices)
        return
    _ask_direction(solution, builder)
    for survey.labels_like in _kinds_of_label(solution):
        survey.edge_builders = []
        survey.vertex_builder = _vertex_builder(solution, builder)
        for op in declaration.methods:
            survey.edge_builders += [op] if _adds_edge(solution, builder, choices, op) else []
        grown = builder.build(Shape(2, [(0, 1)]), builder.variants[0])
        if (
            grown
            and len(grown.vertices()) >= 2
            and (survey.edge_builders or not _has_ends(solution))
        ):
            break
    else:
        _check_something_grows(solution, builder, choices)
    if declaration.directed is None and survey.edge_builders:
        _infer_direction(solution, builder, choices)
    solution.read_as_surveyed()


def _choose_own_inserts(solution: Solution, builder: Builder, choices: Choices) -> None:
    """Choose the labels, and weights or none, with which most of the solution's calls return."""
    declaration, survey = solution.declaration, solution.declaration.survey
    survey.vertex_builder = forms.VERTEX if forms.VERTEX in declaration.operations else ""
    inserts = {False: [EDGE], True: [WEIGHTED_EDGE]}
    choices_of_insert = (
        inserts.values() if declaration.weighted is None else [inserts[declaration.weighted]]
    )

    def answered(choice: tuple[str, list[str]]) -> int:
        survey.labels_like, survey.edge_builders = choice
        built = builder.build(Shape(3, [(0, 1), (1, 2)]), ())
        assert built
        functions = [op for op in declaration.methods if op not in forms.INSERTS]
        calls = [call for op in functions for call in choices.calls(op, built, 0, 2)]
        outcomes = (Run(solution, built.calls).attempt(call) for call in calls)
        return len({outcome.call.op for outcome in outcomes if outcome.call and not outcome.raised})

    best = max(product(_kinds_of_label(solution), choices_of_insert), key=answered)
    survey.labels_like, survey.edge_builders = best
    solution.read_as_surveyed()


def _kinds_of_label(solution: Solution) -> list[str]:
    """In the order in which to try them. The first comes again last, to stay if none works."""
    declaration = solution.declaration
    if declaration.vertices_are != "labels":
        return ["numbers"]
    usual = ["numbers", "text"] if asks_for_numbers(solution) else ["text", "numbers"]
    if declaration.labels_like:
        return [declaration.labels_like]
    firsts = (op.takes[0] for op in list(declaration.operations.values())[1:] if op.takes)
    own = [kind for kind in dict.fromkeys(firsts) if kind not in KINDS]
    named = any("new_vertex" in declaration.kinds(op) for op in declaration.methods)
    return [*usual, *own, usual[0]] if named else [*own, *usual, usual[0]]


def _has_ends(solution: Solution) -> bool:
    operations = solution.declaration.operations
    return any(op.returns == "ignored" and _ends(solution, name) for name, op in operations.items())


def _ends(solution: Solution, op: str) -> bool:
    kinds = solution.declaration.kinds(op)[: len(solution.declaration.operations[op].takes)]
    return sum((kind in VERTEX_KINDS) + 2 * (kind in PAIR_KINDS) for kind in kinds) == 2


def _vertex_builder(solution: Solution, builder: Builder) -> str:
    declaration, survey = solution.declaration, solution.declaration.survey
    for op in declaration.methods:
        kinds = declaration.kinds(op)[: len(declaration.operations[op].takes) or 1]
        named = sum(kind in VERTEX_KINDS for kind in kinds)
        fitting = {"labels": named == 1, "indices": named <= 1, "objects": named == 0}
        if not fitting[declaration.vertices_are] or any(k in _NEEDS_A_GRAPH for k in kinds):
            continue
        survey.vertex_builder = op
        if _adds_vertex(solution, builder, op):
            return op
    return ""


def _adds_vertex(solution: Solution, builder: Builder, op: str) -> bool:
    declaration, run = solution.declaration, builder.empty()
    listed, are = declaration.vertices_listed_by, declaration.vertices_are
    before = run.member(0, listed, VERTICES) if listed else []
    count, objects = len(run.vertices()), reachable(run.graphs.values())
    snapshot = Snapshot(objects) if objects else None
    outcome = run.attempt(builder.vertex_insert(run, builder.names(1, run)[0]))
    if not outcome.call or outcome.raised or (not listed and snapshot and snapshot.holds()):
        return False
    if are != "objects":
        return len(run.vertices()) == count + 1
    run.vertices()  # It raises if they are no objects after all.
    after = run.member(0, listed, VERTICES) if listed else []
    return _note_made(solution, op, "vertex", [outcome.value, *after], before)


def _adds_edge(solution: Solution, builder: Builder, choices: Choices, op: str) -> bool:
    declaration = solution.declaration
    run = builder.build(Shape(2, []), builder.variants[0]) if _ends(solution, op) else None
    if run is None:
        return False
    calls, ends = list(run.calls), builder.ends(run, 2)
    if len(ends) < 2:
        return False
    call, before = builder.edge_insert(op, run, ends[0], ends[1]), run.view()
    if not effect_of(solution, choices, calls, call).changes and not _touches(
        solution, calls, call
    ):
        return False
    run = Run(solution, calls)
    outcome, after = run.attempt(call), run.view()
    listed = declaration.edges_listed_by
    if len(after.vertices) < len(before.vertices) or (listed and after.edges == before.edges):
        return False
    takes_edges = any("edge" in declaration.kinds(name) for name in declaration.methods)
    if takes_edges or declaration.vertices_are == "objects":
        edges = run.member(0, listed, EDGES) if listed else []
        _note_made(solution, op, "edge", [outcome.value, *edges], [])
    return True


def _touches(solution: Solution, calls: list[Call], call: Call) -> bool:
    """With no listing and no vertex yet, no query can be asked that would show the first edge."""
    run = Run(solution, calls)
    if solution.declaration.vertices_listed_by or run.vertices():
        return False
    objects = reachable(run.graphs.values())
    snapshot = Snapshot(objects) if objects else None
    outcome = run.attempt(call)
    silent = solution.declaration.operations[call.op].returns == "ignored" or outcome.value is None
    return bool(outcome.call) and silent and not (snapshot and snapshot.holds())


def _note_made(
    solution: Solution, op: str, kind: Made, after: list[Any], before: list[Any]
) -> bool:
    """`after` starts with what the call returned."""
    survey, known = solution.declaration.survey, {*map(id, before), *solution.reader.labels}
    is_graph = solution.subject.binding.graph_class or ()
    new = [o for o in after if is_own(o) and id(o) not in known and not isinstance(o, is_graph)]
    if new:
        survey.makes[op], survey.made_classes[kind] = kind, type(new[0]).__name__
        survey.unreturned += [] if new[0] is after[0] else [op]
        solution.read_as_surveyed()
    return bool(new)


def _check_something_grows(solution: Solution, builder: Builder, choices: Choices) -> None:
    """A class with no plain inserts may still get its vertices some other way."""
    declaration, refusals = solution.declaration, []
    run = builder.build(Shape(2, []), builder.variants[0]) or builder.empty()
    for op in declaration.methods * 2:
        for call in choices.calls(op, run, 0, 2):
            outcome = run.attempt(call)
            refusals += [f" {op}: {outcome.why}."] if outcome.raised else []
    if not run.vertices():
        kind = {"labels": "'takes: [new_vertex]'", "indices": "no vertex argument"}
        raise Fault(
            f"No operation adds a vertex to the solution's graph.{''.join(refusals[:1])} "
            f"Declare one with {kind.get(declaration.vertices_are, 'an element')}, check 'are' "
            "and 'listed_by', or give the constructor 'takes: [size]'.",
            "key vertices",
        )


def _ask_direction(solution: Solution, builder: Builder) -> None:
    name = solution.declaration.directed
    if not isinstance(name, str):
        return
    for variant in builder.variants:
        run = Run(solution, [builder.constructor(variant, 2)])
        query = getattr(run.graphs[0], name, None)
        if inspect.ismethod(query) and inspect.signature(query).parameters:
            return  # It asks about one edge, so some edges have a direction.
        if not run.member(0, name, "edges.directed"):
            solution.declaration.survey.undirected.append(flags_in(run.calls[0].args))
    solution.read_as_surveyed()


def _infer_direction(solution: Solution, builder: Builder, choices: Choices) -> None:
    for variant in builder.variants:
        run = builder.build(Shape(2, [(0, 1)]), variant)
        if not run or not run.arcs[0]:
            continue
        forth, (first, second), seen = list(run.calls), run.arcs[0][0], run.view()
        swapped = builder.reversed(forth[-1], first, second)
        run = Run(solution, forth[:-1])
        alike = run.attempt(swapped).call and run.view() == seen
        told = told_apart(solution, choices, forth, list(run.calls)) if alike else ()
        # These answers may name the ends of an undirected edge in the order of its insert.
        checks = {solution.declaration.operations[op].check for op in told}
        if alike and checks <= {"groups", "spanning_tree"}:
            solution.declaration.survey.undirected.append(flags_in(forth[0].args))

"""Finding out, by running the solution, what each declared operation does to a graph."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from grader.contract.calls import Call
from grader.contract.names import Problem, stored_names
from grader.errors import suggest
from grader.kinds.declared import checks
from grader.kinds.declared.calls import arguments
from grader.kinds.declared.declaration import SIGN, VERTEX_KINDS, Survey
from grader.kinds.declared.odd import oddities
from grader.kinds.declared.worker.edges import find_edges, graph_of
from grader.kinds.declared.worker.effects import effect_of
from grader.kinds.declared.worker.inserts import find_inserts
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.planning.building import Builder
from grader.kinds.declared.worker.planning.choices import Choices
from grader.kinds.declared.worker.run import Outcome, Run
from grader.kinds.declared.worker.signatures import read_signatures
from grader.kinds.declared.worker.solution import Solution
from grader.plan.shapes import Shape
from grader.sandbox.child.values import is_collection

_SHAPES = (
    Shape(0, []),
    Shape(2, []),
    Shape(3, [(0, 1), (1, 2)]),
    Shape(4, [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3)]),
)
# From the middle of these, a search that marks on push leaves a neighbour for later.
_SPOKES = [(0, spoke) for spoke in range(1, 7)]
_HUBS = tuple(
    Shape(7, [*_SPOKES, *((a, (a + step - 1) % 6 + 1) for a in range(1, 7))]) for step in (2, 3)
)
_CALLS_OF_EACH = 8
_NEARLY_AS_OFTEN = 0.8
_CONTAINERS = (dict, list, set, tuple)


def survey(solution: Solution) -> Survey:
    declaration, found = solution.declaration, solution.declaration.survey
    read_signatures(solution)
    found.seen_by = {op: [] for op in declaration.methods}  # Until known, each may be an update.
    choices = Choices(declaration, _own_values(solution))
    builder = Builder(solution, choices)
    _check_fields(builder.empty())
    find_inserts(solution, builder, choices)
    runs = (builder.build(s, v) for v in builder.variants for s in _SHAPES)
    graphs = [list(run.calls) for run in runs if run]
    _check_apart(solution, graphs[-1])
    _find_rows(solution, choices, graphs)
    _find_copies(solution, choices, graphs)
    # An update may apply only to the edges of another insert, such as directed ones.
    others = (
        builder.build(_SHAPES[2], builder.variants[0], insert=op) for op in found.edge_builders[1:]
    )
    _find_updates(solution, choices, [*graphs, *(list(run.calls) for run in others if run)])
    _check_removal(solution)
    _find_ignored_edges(solution, builder, choices)
    if declaration.needs_edges or declaration.graph_form:
        find_edges(solution, graphs)
    _find_signs(solution, choices, graphs)
    _find_marks_on_push(solution, builder, choices)
    found.record_fields = sorted(solution.reader.encoding.seen_fields)
    return found


def _own_values(solution: Solution) -> dict[str, list[Any]]:
    """Load Hypothesis only for a course that has strategies of its own."""
    if not solution.declaration.strategies:
        return {}
    from grader.kinds.declared.worker.planning.strategies import own_values

    return own_values(solution, seed=0)


def _check_fields(run: Run) -> None:
    try:
        run.state()
    except Problem as problem:
        name = problem.state["field"]
        fix = suggest(name, stored_names(run.graphs[0]))
        raise Fault(f"The solution's {problem}. {fix}", f"fields.{name}") from None


def _check_apart(solution: Solution, calls: list[Call]) -> None:
    empty = Run(solution, calls[:1]).view()
    both = [*calls, calls[0]._replace(on=1)]
    if Run(solution, both).view(1) != empty:
        raise Fault(
            "After these calls the solution's new graph holds what the old one does. "
            "Give each graph its own containers in __init__.",
            "key class",
            both,
        )


def _find_rows(solution: Solution, choices: Choices, graphs: list[list[Call]]) -> None:
    """In a list with a row for each vertex, `any_order` can only mean the inside of the rows."""
    declaration, found = solution.declaration, solution.declaration.survey
    ops = [op for op in declaration.methods if declaration.operations[op].returns == "any_order"]
    fields = [name for name, how in declaration.fields.items() if how == "any_order"]
    answered = set()
    for calls in graphs:
        run = Run(solution, calls)
        count, stored = len(run.vertices()), solution.reader.stored(run.graphs[0])
        fields = [name for name in fields if _has_rows(stored[name], count)]
        for name, value in stored.items():
            found.layers[name] = max(found.layers.get(name, []), _layers(value), key=len)
        for call in [call for op in ops for call in choices.calls(op, run, 0, 2)]:
            outcome = Run(solution, calls).attempt(call)
            if outcome.call and not outcome.raised and call.op in ops:
                answered |= {call.op} if count > 2 else set()
                ops = [op for op in ops if op != call.op or _has_rows(outcome.value, count)]
    found.rows, found.field_rows = [op for op in ops if op in answered], fields
    solution.read_as_surveyed()


def _has_rows(value: Any, count: int) -> bool:
    if not isinstance(value, list) or len(value) != count:
        return False
    return all(is_collection(row) and not isinstance(row, tuple) for row in value)


def _layers(value: Any) -> list[str]:
    kind = next((kind for kind in _CONTAINERS if isinstance(value, kind)), None)
    if kind is None:
        return []
    inner = value.values() if isinstance(value, dict) else value
    return [kind.__name__, *max(map(_layers, inner), key=len, default=[])]


def _find_updates(solution: Solution, choices: Choices, graphs: list[list[Call]]) -> None:
    declaration, found = solution.declaration, solution.declaration.survey
    seen: dict[str, Counter[str]] = {}
    hidden_from_fields = set()
    for calls in graphs:
        for op in declaration.methods:
            for call in choices.calls(op, Run(solution, calls), 0, _CALLS_OF_EACH):
                effect = effect_of(solution, choices, calls, call)
                if effect.changes:
                    seen.setdefault(op, Counter()).update(effect.seen_by)
                    hidden_from_fields |= set() if effect.in_fields else {op}
    updates = [op for op in declaration.methods if op in seen or declaration.role(op) == "build"]
    found.seen_by = {}
    for op in updates:
        counts = {query: n for query, n in seen.get(op, Counter()).items() if query not in updates}
        # An algorithm is often broken, so it shows an update only if no plainer query does.
        counts = {q: n for q, n in counts.items() if not declaration.operations[q].check} or counts
        least = _NEARLY_AS_OFTEN * max(counts.values(), default=0)
        found.seen_by[op] = [q for q in declaration.methods if q in counts and counts[q] >= least]
    found.in_fields = [op for op in updates if op in seen and op not in hidden_from_fields]


def _find_ignored_edges(solution: Solution, builder: Builder, choices: Choices) -> None:
    """A graph holds no loop, or no low weight, if the solution's insert quietly drops it."""
    declaration, run = solution.declaration, builder.build(Shape(2, []), builder.variants[0])
    if not run or not declaration.survey.edge_builders or len(ends := builder.ends(run, 2)) < 2:
        return
    op, calls = declaration.survey.edge_builders[0], list(run.calls)
    loop, edge = (builder.edge_insert(op, run, ends[0], end) for end in ends[:2])
    odd = [loop]
    for weight in (0, -1) if "any_weight" in declaration.kinds(op) else ():
        given = [weight if kind == "any_weight" else x for kind, x in arguments(declaration, edge)]
        odd.append(edge._replace(args=tuple(given)))
    for call in odd:
        if not effect_of(solution, choices, calls, call).changes:
            declaration.survey.ignored_edges += oddities(declaration, call)


def _outcomes(
    solution: Solution, choices: Choices, graphs: list[list[Call]], op: str
) -> Iterator[tuple[Run, Call, Outcome]]:
    """Yield some calls that return, each with the graphs just after it."""
    for calls in graphs:
        for call in choices.calls(op, Run(solution, calls), 0, _CALLS_OF_EACH):
            run = Run(solution, calls)
            outcome = run.attempt(call)
            if outcome.call and not outcome.raised:
                yield run, outcome.call, outcome


def _find_copies(solution: Solution, choices: Choices, graphs: list[list[Call]]) -> None:
    """A function that is called for its answer may use up the graph, if the solution's does."""
    declaration = solution.declaration
    for op in declaration.methods if declaration.graph_form else ():
        returns = declaration.operations[op].returns
        for run, _, outcome in _outcomes(solution, choices, graphs, op):
            graph, value = run.graphs[0], outcome.value
            is_answer = returns != "ignored" and type(value) not in (type(None), bool)
            before = Run(solution, run.calls[:-1]).graphs[0]
            changes = getattr(graph, "adj", graph) != getattr(before, "adj", before)
            if changes and is_answer and value is not graph:
                declaration.survey.copies.append(op)
                break
    solution.read_as_surveyed()


def _find_signs(solution: Solution, choices: Choices, graphs: list[list[Call]]) -> None:
    """Signs count where the solution prints any. A course's own check gets the words alone."""
    declaration = solution.declaration
    for op, declared in declaration.operations.items():
        if declared.returns == "printed" and not declared.own_check:
            declaration.survey.signs.append(op)
            solution.read_as_surveyed()
            outputs = (outcome.value for *_, outcome in _outcomes(solution, choices, graphs, op))
            if not any(re.fullmatch(SIGN, word) for words in outputs for word in words):
                declaration.survey.signs.remove(op)
    solution.read_as_surveyed()


def _find_marks_on_push(solution: Solution, builder: Builder, choices: Choices) -> None:
    """Many courses teach a search with a stack that is not quite depth first."""
    declaration = solution.declaration
    ops = [op for op, declared in declaration.operations.items() if declared.check == "depth_first"]
    runs = (builder.build(shape, builder.variants[0]) for shape in _HUBS) if ops else ()
    hubs = [list(run.calls) for run in runs if run]
    for op in ops:
        for run, call, outcome in _outcomes(solution, choices, hubs, op):
            answer = run.answer(outcome)
            if checks.objection(declaration, call, graph_of(run, 0), answer, answer):
                declaration.survey.marks_on_push.append(op)
                break


def _check_removal(solution: Solution) -> None:
    declaration = solution.declaration
    for op in declaration.survey.seen_by if not declaration.vertices_listed_by else ():
        kinds = declaration.kinds(op)
        if declaration.role(op) == "update" and len(kinds) == 1 and kinds[0] in VERTEX_KINDS:
            raise Fault(
                f"{op} may remove a vertex, so the grader must be told which are left. "
                "Add 'listed_by:' here, with a method or field of the solution that lists them.",
                "key vertices",
            )

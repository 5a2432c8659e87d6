"""The tests of a built-in kind that are not random: every legal call on every small graph."""

from collections.abc import Callable, Container, Iterator

from grader.contract.calls import Call
from grader.plan.adt import Adt
from grader.plan.machine import Script
from grader.plan.model import Model
from grader.plan.shapes import every_graph, up_to_isomorphism


def distinct(label: int) -> int:
    return label * 10


def models(
    adt: Adt, order: int, alike: bool = True, element: Callable[[int], object] = distinct
) -> list[Model]:
    """Return the graphs on `order` vertices, those with the fewest edges first."""
    if order < adt.fewest_vertices:
        return []
    vertices = range(1, order + 1)
    graphs = every_graph(vertices, True, adt.has_undirected_edges, adt.has_loops)
    found = graphs if alike else up_to_isomorphism(vertices, graphs)
    return [adt.model(order, arcs, element) for arcs in found]


def scripts(adt: Adt, model: Model, used: Container[str]) -> Iterator[Script]:
    """Yield every legal call. Those that keep the graph's shape share one copy of it."""
    set_up = adt.set_up(model)
    label = len(set_up)
    operations = [op for op in adt.operations.values() if op.name in used and op.role != "create"]
    calls = [call for op in operations for call in adt.legal_calls(op, model, label)]
    if len(set_up) == 1:
        yield [], set_up
    if queries := [call for call in calls if adt.operations[call.op].role == "query"]:
        yield set_up, queries
    keeping = adt.keeping_shape(calls, model, label)
    for index, call in enumerate(calls):
        if index not in keeping and adt.operations[call.op].role != "query":
            yield set_up, [call, *(c for c in adt.follow_up(call, label) if c.op in used)]
    if keeping:
        yield set_up, list(keeping.values())


def stale_answer_scripts(adt: Adt, graphs: list[Model], used: Container[str]) -> Iterator[Script]:
    """Yield every query before and after each situation of each update, for stale answers."""
    operations = [op for op in adt.operations.values() if op.name in used and op.role != "create"]
    updates = [op for op in operations if op.role != "query"]
    seen = set()

    def queries(model: Model) -> list[Call]:
        asked = (op for op in operations if op.role == "query")
        return [call for op in asked for call in adt.legal_calls(op, model, 0)]

    for model in graphs:
        set_up = adt.set_up(model)
        for call in (c for op in updates for c in adt.legal_calls(op, model, len(set_up))):
            after = model.copy()
            situation = adt.apply(after, call)
            if situation not in seen:
                seen.add(situation)
                yield set_up, [*queries(model), call, *queries(after)]


def failing_scripts(adt: Adt, model: Model, used: Container[str]) -> Iterator[Script]:
    """Yield each insert with each of its allocations failing in turn, and then tried again."""
    for set_up, (call, *_) in scripts(adt, model, used):
        if adt.operations[call.op].role == "build":
            for allocation in range(1, adt.records_added(model, call) + 1):
                yield set_up, [call._replace(fail=allocation), call]

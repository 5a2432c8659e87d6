"""Every operation, with every legal argument, on every small graph."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from itertools import chain, combinations, count, permutations, product

from grader.adt.table import Adt
from grader.contract.calls import Arc, Call, Element, Model
from grader.kinds.multilist.operations import DIGRAPH
from grader.kinds.simple_graph.operations import FALSY

Script = tuple[list[Call], list[Call]]
_ON_ELEMENTS = ("replace_element", "swap_elements")
_TURNS = ("make_undirected", "reverse_direction", "set_direction_from", "set_direction_to")


def distinct(label: int) -> Element:
    return label * 10


def shapes(adt: Adt, order: int) -> Iterator[tuple[Arc, ...]]:
    vertices = range(1, order + 1)
    ways: list[list[tuple[Arc, ...]]]
    if adt is DIGRAPH:
        ways = [[(), (Arc(a, b, True),)] for a, b in product(vertices, repeat=2)] or [[]]
    else:
        ways = []
        for a, b in combinations(vertices, 2):
            forth, back = Arc(a, b, True), Arc(b, a, True)
            # An undirected edge is inserted from its older end, or from its newer one.
            plain = Arc(a, b, False) if (a + b) % 2 else Arc(b, a, False)
            ways.append([(), (plain,), (forth,), (back,), (forth, back)])
    for choice in product(*ways):
        yield sum(choice, ())


def unlike_shapes(adt: Adt, order: int) -> Iterator[tuple[Arc, ...]]:
    """One of each isomorphism class."""
    seen: set[frozenset[object]] = set()
    namings = list(permutations(range(1, order + 1)))

    def image(arcs: tuple[Arc, ...], name: tuple[int, ...]) -> frozenset[object]:
        pairs = [(name[a - 1], name[b - 1], directed) for a, b, directed in arcs]
        return frozenset((a, b) if directed else frozenset((a, b)) for a, b, directed in pairs)

    for arcs in shapes(adt, order):
        if image(arcs, namings[0]) not in seen:
            seen.update(image(arcs, name) for name in namings)
            yield arcs


def models(
    adt: Adt, order: int, alike: bool = True, element: Callable[[int], Element] = distinct
) -> list[Model]:
    """The graphs on `order` vertices, those with the fewest edges first."""
    found = []
    for arcs in sorted((shapes if alike else unlike_shapes)(adt, order), key=len):
        model = Model({v: None if adt is DIGRAPH else element(v) for v in range(1, order + 1)})
        for label, arc in enumerate(arcs, order + 1):
            model.add(arc, *(() if adt is DIGRAPH else (label, element(label))))
        found.append(model)
    return found


def scripts(adt: Adt, model: Model, used: Container[str]) -> Iterator[Script]:
    """Calls that keep the graph's shape share one copy of it. Each of the others gets its own."""
    set_up = adt.set_up(model)
    label = len(set_up)
    operations = [op for op in adt.operations.values() if op.name in used and op.role != "create"]
    calls = [call for op in operations for call in adt.legal_calls(op, model, label)]
    if len(set_up) == 1:
        yield [], set_up
    if queries := [call for call in calls if adt.operations[call.op].role == "query"]:
        yield set_up, queries
    keeping = []
    for call in calls:
        if call.op in _ON_ELEMENTS or (call.op == "insert_edge" and _is_again(call, model)):
            keeping.append(call)
        elif adt.operations[call.op].role != "query":
            yield set_up, [call, *(c for c in _follow_up(call, label) if c.op in used)]
    if keeping:
        yield set_up, list(_with_new_elements(keeping, label))


def _is_again(call: Call, model: Model) -> bool:
    return Arc(call.args[0], call.args[1], True) in model.edges


def _with_new_elements(calls: list[Call], label: int) -> Iterator[Call]:
    elements = chain(FALSY[label % 3 :], FALSY[: label % 3], count(label * 10))
    for call in calls:
        replaces = call.op == "replace_element"
        yield call._replace(args=(call.args[0], next(elements))) if replaces else call


def _follow_up(call: Call, label: int) -> list[Call]:
    """The call that trips over what this one may have left behind, out of the fields' sight."""
    if call.op in _TURNS:
        return [Call("remove_edge", call.args[:1])]
    if call.op == "remove_vertex":
        return [Call("insert_vertex", (label * 10,), label)]
    again = ("search_node", "insert_node") if call.op == "delete_node" else ()
    return [Call(op, call.args) for op in again]


def recalling_scripts(adt: Adt, graphs: list[Model], used: Container[str]) -> Iterator[Script]:
    """Every query before and after each situation of each update: a kept answer goes stale."""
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
            tag = adt.apply(after, call)
            if tag not in seen:
                seen.add(tag)
                yield set_up, [*queries(model), call, *queries(after)]


def failing_scripts(adt: Adt, model: Model, used: Container[str]) -> Iterator[Script]:
    """Each insert, with each of its allocations failing in turn, and then tried again."""
    for set_up, (call, *_) in scripts(adt, model, used):
        if adt.operations[call.op].role == "build":
            after = model.copy()
            adt.apply(after, call)
            records = len(after.vertices) + len(after.edges) - len(set_up)
            for allocation in range(1, records + 1):
                yield set_up, [call._replace(fail=allocation), call]

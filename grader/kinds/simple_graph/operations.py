"""The ADT of the adjacency list and matrix: a simple graph with directed and undirected edges."""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable
from itertools import product

from grader.adt.table import Adt, Kind, Operation, table
from grader.contract.calls import Arc, Call, Element, Model

FALSY: tuple[Element, ...] = (0, "", None)


def _insert_vertex(model: Model, call: Call) -> str:
    model.vertices[call.out] = call.args[0]
    return ""


def _insert_edge(model: Model, call: Call) -> str:
    first, second, element = call.args
    model.add(Arc(first, second, call.op == "insert_directed_edge"), call.out, element)
    return "back" if Arc(second, first, True) in model.edges else ""


def _remove_edge(model: Model, call: Call) -> str:
    arc = model.arcs[call.args[0]]
    model.remove(arc)
    return ("directed" if arc.directed else "undirected") + ("" if model.edges else "+last")


def _redirected(op: str, arc: Arc, v: int | None = None) -> Arc:
    if op == "make_undirected":
        return arc._replace(directed=False)
    kept = arc.first if op == "set_direction_from" else arc.second
    return arc if v == kept else Arc(arc.second, arc.first, True)


def _redirect(model: Model, call: Call) -> str:
    arc = model.arcs[call.args[0]]
    new = _redirected(call.op, arc, *call.args[1:])
    if new == arc:
        return "unchanged"
    model.add(new, *model.remove(arc))
    return "changed"


def _direction_change(name: str, params: dict[str, Kind], post: str, pre: str = "") -> Operation:
    def requires(model: Model, e: int, *v: int) -> bool:
        arc = model.arcs[e]
        if (pre and not arc.directed) or (v and v[0] not in arc[:2]):
            return False
        return _redirected(name, arc, *v) == arc or len(model.between(*arc[:2])) == 1

    alone = "no second edge joins the ends of e, unless the call changes nothing"
    pre_text = f"{pre}; {alone}" if pre else alone
    return Operation(name, params, "nothing", "None", post, "update", _redirect, pre_text, requires)


def _exchange(model: Model, p: int, element: Element) -> Element:
    if p in model.vertices:
        old, model.vertices[p] = model.vertices[p], element
    else:
        old = model.edges[model.arcs[p]][1]
        model.edges[model.arcs[p]] = (p, element)
    return old


def _replace(model: Model, call: Call) -> str:
    _exchange(model, *call.args)
    return ""


def _swap(model: Model, call: Call) -> str:
    p, q = call.args
    if p == q:
        return "itself"
    _exchange(model, p, _exchange(model, q, _exchange(model, p, None)))
    return ""


def _is_directed(model: Model, e: int) -> bool:
    return model.arcs[e].directed


_V: dict[str, Kind] = {"v": "vertex"}
_E: dict[str, Kind] = {"e": "edge"}
_PAIR: dict[str, Kind] = {"first": "vertex", "second": "vertex"}
_ELEMENT: dict[str, Kind] = {"element": "element"}
_EDGES, _VERTICES = "Iterable[Edge]", "Iterable[Vertex]"
_DIRECTED_END = "e is directed and v is one of its ends"
# What cannot be tested without each kind of edge.
_BOTH_KINDS = {"make_undirected", "is_directed", "directed_edges", "undirected_edges"}
_NEEDING = {
    "insert_edge": _BOTH_KINDS,
    "insert_directed_edge": _BOTH_KINDS | {
        "reverse_direction", "set_direction_from", "set_direction_to", "origin", "destination",
        "in_degree", "out_degree", "in_incident_edges", "out_incident_edges",
        "in_adjacent_vertices", "out_adjacent_vertices",
    },
}  # fmt: skip


class SimpleGraph(Adt):
    name = "simple graph"
    constructor = "Graph"
    plain = frozenset(
        {
            "Graph:",
            "insert_vertex:",
            "insert_edge:",
            "insert_directed_edge:",
            "insert_directed_edge:back",
        }
    )
    observers = (
        "vertices", "edges", "num_vertices", "num_edges", "elements", "degree", "in_degree",
        "out_degree", "incident_edges", "in_incident_edges", "out_incident_edges", "end_vertices",
        "is_directed",
    )  # fmt: skip
    operations = table(
        Operation("Graph", {}, "graph", "Graph", "Start an empty graph.", "create", makes="graph"),
        Operation(
            "insert_vertex", _ELEMENT, "position", "Vertex",
            "Add a vertex that holds element, and return it.",
            "build", _insert_vertex, makes="vertex",
        ),
        Operation(
            "insert_edge", _PAIR | _ELEMENT, "position", "Edge",
            "Add an undirected edge that holds element, and return it.",
            "build", _insert_edge, "first and second differ, and no edge joins them",
            lambda m, a, b, _: a != b and not m.between(a, b), "edge",
        ),
        Operation(
            "insert_directed_edge", _PAIR | _ELEMENT, "position", "Edge",
            "Add an edge from first to second that holds element, and return it.",
            "build", _insert_edge,
            "first and second differ, and no edge joins them but one from second to first",
            lambda m, a, b, _: a != b and m.between(a, b) in ([], [Arc(b, a, True)]), "edge",
        ),
        Operation(
            "remove_vertex", _V, "nothing", "None", "Remove v and every edge incident on it.",
            "update", lambda m, call: m.remove_vertex(call.args[0]),
        ),
        Operation("remove_edge", _E, "nothing", "None", "Remove e.", "update", _remove_edge),
        _direction_change(
            "make_undirected", _E,
            "Make e, the same object, undirected. If it already is, change nothing.",
        ),
        _direction_change(
            "reverse_direction", _E, "Turn e, the same object, the other way.", "e is directed"
        ),
        _direction_change(
            "set_direction_from", _E | _V, "Make e point away from v.", _DIRECTED_END
        ),
        _direction_change("set_direction_to", _E | _V, "Make e point at v.", _DIRECTED_END),
        Operation(
            "replace_element", {"p": "position", "element": "element"}, "element", "object",
            "Store element at the vertex or edge p, and return the old one.", "update", _replace,
        ),
        Operation(
            "swap_elements", {"p": "position", "q": "position"}, "nothing", "None",
            "Exchange the elements of p and q, each a vertex or an edge.", "update", _swap,
        ),
        Operation("num_vertices", {}, "count", "int", "Return the number of vertices."),
        Operation("num_edges", {}, "count", "int", "Return the number of edges."),
        Operation("size", {}, "count", "int", "Return the number of vertices plus edges."),
        Operation("is_empty", {}, "truth", "bool", "Return whether the graph has no vertices."),
        Operation("vertices", {}, "positions", _VERTICES, "Return every vertex."),
        Operation("edges", {}, "positions", _EDGES, "Return every edge, once."),
        Operation("directed_edges", {}, "positions", _EDGES, "Return the directed edges."),
        Operation("undirected_edges", {}, "positions", _EDGES, "Return the undirected edges."),
        Operation(
            "elements", {}, "elements", "Iterable[object]",
            "Return the element of every vertex and edge.",
        ),
        Operation(
            "positions", {}, "positions", "Iterable[Vertex | Edge]", "Return every vertex and edge."
        ),
        Operation(
            "a_vertex", {}, "any vertex", "Vertex", "Return any vertex.",
            pre="the graph is not empty", requires=lambda m: bool(m.vertices),
        ),
        Operation("degree", _V, "count", "int", "Return the number of edges incident on v."),
        Operation("in_degree", _V, "count", "int", "Return the number of directed edges into v."),
        Operation(
            "out_degree", _V, "count", "int", "Return the number of directed edges out of v."
        ),
        Operation("incident_edges", _V, "positions", _EDGES, "Return every edge incident on v."),
        Operation(
            "in_incident_edges", _V, "positions", _EDGES, "Return the directed edges into v."
        ),
        Operation(
            "out_incident_edges", _V, "positions", _EDGES, "Return the directed edges out of v."
        ),
        Operation(
            "adjacent_vertices", _V, "positions", _VERTICES,
            "Return the other end of each edge incident on v, once per edge.",
        ),
        Operation(
            "in_adjacent_vertices", _V, "positions", _VERTICES,
            "Return the origin of each directed edge into v.",
        ),
        Operation(
            "out_adjacent_vertices", _V, "positions", _VERTICES,
            "Return the destination of each directed edge out of v.",
        ),
        Operation(
            "are_adjacent", _PAIR, "truth", "bool",
            "Return whether an edge joins first and second, whatever its direction.",
        ),
        Operation(
            "end_vertices", _E, "ends", "tuple[Vertex, Vertex]",
            "Return both ends of e, the origin first if e is directed.",
        ),
        Operation(
            "opposite", _V | _E, "position", "Vertex", "Return the end of e that is not v.",
            pre="v is an end of e", requires=lambda m, v, e: v in m.arcs[e][:2],
        ),
        Operation(
            "origin", _E, "position", "Vertex", "Return the vertex that e leaves.",
            pre="e is directed", requires=_is_directed,
        ),
        Operation(
            "destination", _E, "position", "Vertex", "Return the vertex that e points at.",
            pre="e is directed", requires=_is_directed,
        ),
        Operation("is_directed", _E, "truth", "bool", "Return whether e is directed."),
    )  # fmt: skip

    def builders(self, graded: Collection[str]) -> list[str]:
        """A course may teach one kind of edge alone."""
        wanted = {op for op, users in _NEEDING.items() if op in graded or users & set(graded)}
        spare = _NEEDING.keys() - wanted if _NEEDING.keys() & graded else ()
        return [op for op in super().builders(graded) if op not in spare]

    def set_up(self, model: Model, on: int = 0, avoid: Container[str] = ()) -> list[Call]:
        calls = [Call("Graph", out=on, on=on)]
        calls += [Call("insert_vertex", (x,), v, on) for v, x in model.vertices.items()]
        for (first, second, directed), (e, element) in model.edges.items():
            detour = not directed and "insert_edge:" in avoid
            op = "insert_directed_edge" if directed or detour else "insert_edge"
            calls.append(Call(op, (first, second, element), e, on))
            if detour:
                calls.append(Call("make_undirected", (e,), on=on))
        return calls

    def choices(self, op: Operation, model: Model, label: int) -> Iterable[Call]:
        used = [*model.vertices.values(), *(x for _, x in model.edges.values())]
        elements: list[Element] = [*(x for x in FALSY if x not in used), label * 10]
        pools: dict[Kind, Iterable[Element]] = {
            "vertex": model.vertices,
            "edge": model.arcs,
            "position": [*model.vertices, *model.arcs],
            "element": [elements[-1 - len(used) % len(elements)]],
        }
        for args in product(*(pools[kind] for kind in op.params.values())):
            yield Call(op.name, args, label if op.makes else -1)


SIMPLE_GRAPH = SimpleGraph()

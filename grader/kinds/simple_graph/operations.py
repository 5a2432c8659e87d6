"""The operations of a simple graph with directed and undirected edges."""

from grader.contract.calls import Call, Element
from grader.plan.adt import Rule, table
from grader.plan.model import Arc, Model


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


def _direction_change(name: str, params: dict[str, str], post: str, pre: str = "") -> Rule:
    def requires(model: Model, e: int, *v: int) -> bool:
        arc = model.arcs[e]
        if (pre and not arc.directed) or (v and v[0] not in arc[:2]):
            return False
        return _redirected(name, arc, *v) == arc or len(model.between(*arc[:2])) == 1

    alone = "if e is to change, no second edge joins its ends"
    pre_text = f"{pre}; {alone}" if pre else alone
    return Rule(
        name, params, "nothing", "None", post, "update", _redirect, "", requires, pre=pre_text
    )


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


_V: dict[str, str] = {"v": "vertex"}
_E: dict[str, str] = {"e": "edge"}
_PAIR: dict[str, str] = {"first": "vertex", "second": "vertex"}
_ELEMENT: dict[str, str] = {"element": "element"}
_EDGES, _VERTICES = "Iterable[Edge]", "Iterable[Vertex]"
_DIRECTED_END = "e is directed and v is one of its ends"

OPERATIONS = table(
    Rule("Graph", {}, "graph", "Graph", "Start an empty graph.", "create", makes="graph"),
    Rule(
        "insert_vertex", _ELEMENT, "position", "Vertex",
        "Add a vertex that holds element, and return it.",
        "build", _insert_vertex, "V", makes="vertex",
    ),
    Rule(
        "insert_edge", _PAIR | _ELEMENT, "position", "Edge",
        "Add an undirected edge that holds element, and return it.",
        "build", _insert_edge, "E", lambda m, a, b, _: a != b and not m.between(a, b),
        pre="first and second differ, and no edge joins them", makes="edge",
    ),
    Rule(
        "insert_directed_edge", _PAIR | _ELEMENT, "position", "Edge",
        "Add an edge from first to second that holds element, and return it.",
        "build", _insert_edge, "E",
        lambda m, a, b, _: a != b and m.between(a, b) in ([], [Arc(b, a, True)]),
        pre="first and second differ, and no edge joins them but one from second to first",
        makes="edge",
    ),
    Rule(
        "remove_vertex", _V, "nothing", "None", "Remove v and every edge incident on it.",
        "update", lambda m, call: m.drop(call.args[0]), "v",
    ),
    Rule("remove_edge", _E, "nothing", "None", "Remove e.", "update", _remove_edge, "e"),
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
    Rule(
        "replace_element", {"p": "position", "element": "element"}, "element", "object",
        "Store element at the vertex or edge p, and return the old one.", "update", _replace,
    ),
    Rule(
        "swap_elements", {"p": "position", "q": "position"}, "nothing", "None",
        "Exchange the elements of p and q, each a vertex or an edge.", "update", _swap,
    ),
    Rule("num_vertices", {}, "count", "int", "Return the number of vertices."),
    Rule("num_edges", {}, "count", "int", "Return the number of edges."),
    Rule("size", {}, "count", "int", "Return the number of vertices plus edges."),
    Rule("is_empty", {}, "truth", "bool", "Return whether the graph has no vertices."),
    Rule("vertices", {}, "positions", _VERTICES, "Return every vertex."),
    Rule("edges", {}, "positions", _EDGES, "Return every edge, once."),
    Rule("directed_edges", {}, "positions", _EDGES, "Return the directed edges."),
    Rule("undirected_edges", {}, "positions", _EDGES, "Return the undirected edges."),
    Rule(
        "elements", {}, "elements", "Iterable[object]",
        "Return the element of every vertex and edge.",
    ),
    Rule(
        "positions", {}, "positions", "Iterable[Vertex | Edge]", "Return every vertex and edge."
    ),
    Rule(
        "a_vertex", {}, "any vertex", "Vertex", "Return any vertex.",
        pre="the graph is not empty", requires=lambda m: bool(m.vertices),
    ),
    Rule("degree", _V, "count", "int", "Return the number of edges incident on v."),
    Rule("in_degree", _V, "count", "int", "Return the number of directed edges into v."),
    Rule(
        "out_degree", _V, "count", "int", "Return the number of directed edges out of v."
    ),
    Rule("incident_edges", _V, "positions", _EDGES, "Return every edge incident on v."),
    Rule(
        "in_incident_edges", _V, "positions", _EDGES, "Return the directed edges into v."
    ),
    Rule(
        "out_incident_edges", _V, "positions", _EDGES, "Return the directed edges out of v."
    ),
    Rule(
        "adjacent_vertices", _V, "positions", _VERTICES,
        "Return the other end of each edge incident on v, once per edge.",
    ),
    Rule(
        "in_adjacent_vertices", _V, "positions", _VERTICES,
        "Return the origin of each directed edge into v.",
    ),
    Rule(
        "out_adjacent_vertices", _V, "positions", _VERTICES,
        "Return the destination of each directed edge out of v.",
    ),
    Rule(
        "are_adjacent", _PAIR, "truth", "bool",
        "Return whether an edge joins first and second, whatever its direction.",
    ),
    Rule(
        "end_vertices", _E, "ends", "tuple[Vertex, Vertex]",
        "Return both ends of e, the origin first if e is directed.",
    ),
    Rule(
        "opposite", _V | _E, "position", "Vertex", "Return the end of e that is not v.",
        pre="v is an end of e", requires=lambda m, v, e: v in m.arcs[e][:2],
    ),
    Rule(
        "origin", _E, "position", "Vertex", "Return the vertex that e leaves.",
        pre="e is directed", requires=_is_directed,
    ),
    Rule(
        "destination", _E, "position", "Vertex", "Return the vertex that e points at.",
        pre="e is directed", requires=_is_directed,
    ),
    Rule("is_directed", _E, "truth", "bool", "Return whether e is directed."),
)  # fmt: skip

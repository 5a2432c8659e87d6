"""A state as named facts. Differences, pictures and a script's assertions are all made of them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

DEGREES = ("degree", "in_degree", "out_degree")
INCIDENCE = ("incoming", "outgoing", "undirected")
IN_ITS_SLOT = "its slot"


class Key(NamedTuple):
    """`record` is Graph, Node, Vertex, Edge or cell. A cell is named by its two vertices."""

    record: str
    name: str
    field: str


Facts = dict[Key, tuple[str, ...]]
Namer = Callable[[Any], str]


def literal(value: Any) -> str:
    """A value that a child sent. It marks what it could not send with "?"."""
    if isinstance(value, dict) and "?" in value:
        return str(value["?"])
    return repr(value)


def _number(value: Any) -> tuple[str]:
    whole = isinstance(value, (bool, float)) and float(value).is_integer()
    return (literal(int(value) if whole else value),)


def _multilist(state: Any, name: Namer) -> Facts:
    facts: Facts = {Key("Graph", "", "first"): tuple(literal(row[0]) for row in state)}
    for x, n_pred, live, stray in state:
        trail = (*map(literal, live), *(f"{literal(y)} (deleted)" for y in stray))
        facts.setdefault(Key("Node", literal(x), "n_pred"), _number(n_pred))
        facts.setdefault(Key("Node", literal(x), "trail"), trail)
    return facts


def _records(vertices: Any, edges: Any, name: Namer) -> Facts:
    facts: Facts = {}
    for label, element, *rest in vertices:
        vertex = name(label)
        facts[Key("Vertex", vertex, "element")] = (literal(element),)
        for field, count in zip(DEGREES, rest[:3], strict=True):
            facts[Key("Vertex", vertex, field)] = _number(count)
        if len(rest) == 4:
            index = f"{literal(rest[3][0])}, in slot {rest[3][1]}" if rest[3] else IN_ITS_SLOT
            facts[Key("Vertex", vertex, "index")] = (index,)
        else:
            for field, held in zip(INCIDENCE, rest[3:], strict=True):
                facts[Key("Vertex", vertex, field)] = tuple(map(name, held))
    for label, element, directed, first, second in edges:
        arrow = "→" if directed else "—"
        facts[Key("Edge", name(label), "element")] = (literal(element),)
        facts[Key("Edge", name(label), "ends")] = (f"{name(first)} {arrow} {name(second)}",)
    return facts


def _adjacency_list(state: Any, name: Namer) -> Facts:
    vertices, edges = state
    return {
        Key("Graph", "", "_vertices"): tuple(name(row[0]) for row in vertices),
        Key("Graph", "", "_edges"): tuple(name(row[0]) for row in edges),
        **_records(vertices, edges, name),
    }


def _adjacency_matrix(state: Any, name: Namer) -> Facts:
    vertices, edges, num_vertices, num_edges, cells = state
    return {
        Key("Graph", "", "_num_vertices"): _number(num_vertices),
        Key("Graph", "", "_num_edges"): _number(num_edges),
        Key("Graph", "", "_vertex"): tuple(name(row[0]) for row in vertices),
        **_records(vertices, edges, name),
        **{Key("cell", name(row), name(column)): (name(edge),) for row, column, edge in cells},
    }


_FACTS = {
    "multilist": _multilist,
    "adjacency_list": _adjacency_list,
    "adjacency_matrix": _adjacency_matrix,
}


def facts_of(representation: str, state: Any, names: dict[int, str]) -> Facts | None:
    """None if a child sent something that is no state."""
    try:
        return _FACTS[representation](state, names.__getitem__)
    except (TypeError, ValueError, LookupError):
        return None


# What is wrong first: a misplaced record explains a wrong count, and not the other way round.
# But the count of vertices says how much of a matrix's array is read.
_ORDER = (
    "first", "_vertices", "_num_vertices", "_vertex", "trail", "index", "ends", "_edges", "cell",
    *INCIDENCE, "n_pred", *DEGREES, "_num_edges", "element",
)  # fmt: skip


def topic(key: Key) -> str:
    return "cell" if key.record == "cell" else key.field


def differences(expected: Facts, actual: Facts) -> list[Key]:
    """The most telling first. A record that one side lacks shows in its collection."""
    cells = [key for key in {**expected, **actual} if key.record == "cell"]
    shared = [key for key in expected if key in actual and key.record != "cell"]
    keys = [key for key in shared + cells if expected.get(key) != actual.get(key)]
    return sorted(keys, key=lambda key: _ORDER.index(topic(key)))

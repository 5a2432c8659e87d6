"""Facts as a Picture for the HTML report, with what the other side lacks marked."""

from grader.kinds.builtin.facts import IN_ITS_SLOT, Facts, Key
from grader.result import Cell, Link, Picture, Record
from grader.text import printable

_LABELS = {"n_pred": "nPred", "_num_vertices": "num_vertices", "_num_edges": "num_edges"}
_MOST_VALUES = 300


def picture(graph: str, facts: Facts, other: Facts | None, slots: list[str]) -> Picture:
    """A matrix may number its vertices freely, so both sides are drawn in the student's `slots`."""
    theirs = facts if other is None else other
    live = facts.get(Key("Graph", "", "_vertex"), ())
    order = list(dict.fromkeys([*(name for name in slots if name in live), *live]))
    present = {key[:2] for key in theirs}

    def cell(key: Key, label: str = "") -> Cell:
        values = facts.get(key, ())
        comparable = key in theirs or key.record == "cell"
        differs = comparable and values != theirs.get(key, ())
        if values == (IN_ITS_SLOT,):
            values = (str(order.index(key.name)),)
        return Cell(_LABELS.get(label, label), [*map(_short, values[:_MOST_VALUES])], differs)

    records: dict[tuple[str, str], Record] = {}
    for key in facts:
        if key.record in ("Node", "Vertex", "Edge"):
            new = Record(_short(key.name), [], key[:2] not in present)
            records.setdefault(key[:2], new).cells.append(cell(key, key.field))
    vertices = [record for (kind, _), record in records.items() if kind != "Edge"]
    edges = [record for (kind, _), record in records.items() if kind == "Edge"]
    counts = [cell(key, key.field) for key in facts if key.field.startswith("_num")]
    if order:
        vertices.sort(key=lambda vertex: order.index(vertex.name))
    matrix = [[cell(Key("cell", row, column)) for column in order] for row in order]
    return Picture(graph, counts, vertices, edges, _links(facts, theirs), matrix)


def _short(text: str) -> str:
    return printable(text, 40)


def _links(facts: Facts, theirs: Facts) -> list[Link]:
    links = []
    for key, values in facts.items():
        unmatched = list(theirs.get(key, ()))
        for value in values[:_MOST_VALUES] if key.field in ("trail", "ends") else ():
            differs = value not in unmatched
            if not differs:
                unmatched.remove(value)
            if key.record == "Node":
                links.append(Link(_short(key.name), _short(value), True, "", differs))
            elif key.record == "Edge":
                first, arrow, second = value.split()
                links.append(Link(first, second, arrow == "→", key.name, differs))
    return links

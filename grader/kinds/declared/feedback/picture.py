"""The graph of a failing call, drawn with its weights and both answers.

Fields that look like neighbours or a matrix are drawn as they are, on both sides. Otherwise the
inserts say what the graph is. Neither needs the solution.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from grader.contract.calls import Call, graph_name
from grader.contract.observation import Observation
from grader.contract.values import MADE, members_of, pairs_of, unpack
from grader.kinds.declared.calls import unbuilt
from grader.kinds.declared.declaration import Declaration
from grader.result import Cell, Frame, Link, Picture, Record
from grader.text import clean

_MOST_DRAWN = 150

Spell = Callable[[Any], str]
Arc = tuple[str, str, str]  # Its ends and its weight, as text.


class Sketch(NamedTuple):
    vertices: list[str]
    arcs: list[Arc]


def frames(
    declaration: Declaration, seen: Observation, spell: Spell, answers: list[str]
) -> list[Frame]:
    """`answers` are the right one and the student's, if those are what differs."""
    calls, on, step = seen.calls, seen.calls[-1].on, len(seen.calls) - 1
    ours, theirs = _stored(declaration, seen, spell)
    if ours is None:
        # Only inserts can be drawn, so the picture is of the step before anything else.
        others = [at for at, c in enumerate(calls) if c.on or declaration.role(c.op) == "update"]
        if others or seen.deviation.kind == "state":
            step, answers = (others or [step])[0] - 1, []
        ours = theirs = _inserted(declaration, unbuilt(calls[: step + 1]), spell)
    if step < 0 or len(ours.vertices) + len(ours.arcs) > _MOST_DRAWN:
        return []
    graph, undirected = graph_name(on), declaration.is_undirected(calls, on)
    cells = [[Cell("answer", [clean(text, 200)], True)] for text in answers] or [[], []]
    right = _picture(graph, ours, theirs or ours, undirected, cells[0])
    if seen.deviation.accident and step == len(calls) - 1:
        return [Frame(step, [right], [])]
    if theirs is None:
        return [Frame(step, [right], [Picture(graph, problem="The fields hold no graph.")])]
    return [Frame(step, [right], [_picture(graph, theirs, ours, undirected, cells[1])])]


def _inserted(declaration: Declaration, calls: Sequence[Call], spell: Spell) -> Sketch:
    vertices = [_name(unpack(vertex), spell) for vertex in declaration.vertices_made(calls)]
    arcs = []
    for call in calls:
        if call.op in declaration.survey.edge_builders and not call.raises:
            first, second, weight = map(unpack, declaration.edge_of(call))
            parts = ({MADE: call.out} if call.out > 0 else None, weight)
            label = ":".join(spell(part) for part in parts if part is not None)
            arcs.append((_name(first, spell), _name(second, spell), label))
    return Sketch(vertices, arcs)


def _stored(
    declaration: Declaration, seen: Observation, spell: Spell
) -> tuple[Sketch | None, Sketch | None]:
    """Draw both sides of the first field in which the solution keeps a row for each vertex."""
    graphs = [call.on for call in seen.calls if call.op == declaration.graph_class]

    def fields(state: Any) -> dict[str, Any]:
        by_graph = dict(zip(graphs, state if isinstance(state, list) else [], strict=False))
        values = members_of(by_graph.get(seen.calls[-1].on)) or []
        return dict(zip(declaration.fields, values, strict=False))

    right = seen.expected.states[-1]
    actual = fields(seen.deviation.actual if seen.deviation.kind == "state" else right)
    by_index = declaration.vertices_are == "indices"
    for name, value in fields(right).items():
        square = type(value) is list and all(len(members_of(x) or ()) == len(value) for x in value)
        is_matrix = square and declaration.fields[name] == "exact"
        ours, theirs = (_sketch(x, by_index, is_matrix, spell) for x in (value, actual.get(name)))
        has_rows = len(declaration.survey.layers[name]) > 1
        if ours and has_rows and all(second in ours.vertices for _, second, _ in ours.arcs):
            return ours, theirs
    return None, None


def _sketch(value: Any, by_index: bool, is_matrix: bool, spell: Spell) -> Sketch | None:
    rows = list(enumerate(value)) if by_index and isinstance(value, list) else pairs_of(value)
    if rows is None or any(members_of(row) is None for _, row in rows):
        return None
    sketch = Sketch([_name(vertex, spell) for vertex, _ in rows[:_MOST_DRAWN]], [])
    for vertex, (_, row) in zip(sketch.vertices, rows, strict=False):
        entries = (pairs_of(row) or members_of(row) or [])[:_MOST_DRAWN]
        if is_matrix:
            entries = [[at, x] for at, x in enumerate(entries) if x and not isinstance(x, dict)]
        for entry in entries if len(sketch.arcs) < _MOST_DRAWN else ():
            end, *rest = entry if isinstance(entry, list) and entry else [entry]
            weight = _name(rest[0], spell) if rest and rest[0] is not True else ""
            sketch.arcs.append((vertex, _name(end, spell), weight))
    return sketch


def _picture(
    graph: str, ours: Sketch, other: Sketch, undirected: bool, cells: list[Cell]
) -> Picture:
    """An undirected edge that is stored at one end alone, and should not be, is an arrow."""
    vertices = [Record(name, [], name not in other.vertices) for name in ours.vertices]
    links, left, unmatched = [], list(ours.arcs), Counter(other.arcs)
    while left:
        first, second, weight = arc = left.pop(0)
        back = (second, first, weight)
        halves = [arc, left.pop(left.index(back))] if undirected and back in left else [arc]
        differs = not all(unmatched[half] for half in halves)
        unmatched -= Counter(halves)
        lone = len(halves) == 1 and first != second and (differs or back in unmatched)
        links.append(Link(first, second, not undirected or lone, weight, differs))
    return Picture(graph, cells, vertices, links=links)


def _name(value: Any, spell: Spell) -> str:
    return clean(value if isinstance(value, str) and value else spell(value), 40)

"""The graph of a failing call, drawn with its weights and both answers.

Fields that look like neighbours or a matrix are drawn as they are, on both sides. Otherwise the
inserts say what the graph is. Neither needs the solution.
"""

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
    calls, deviation, on = seen.calls, seen.deviation, seen.calls[-1].on
    step = len(calls) - 1
    graphs = [call.on for call in calls if declaration.role(call.op) == "create"]
    states = (seen.expected.states[-1], deviation.actual if deviation.kind == "state" else None)
    fields = [_fields(declaration, state, graphs.index(on)) for state in states]
    ours, theirs = _stored(declaration, fields, spell)
    if ours is None:
        mine = [call for call in unbuilt(calls) if call.on == on]
        ours = theirs = _inserted(declaration, mine, spell)
        removals = [at for at, call in enumerate(calls) if not _is_drawable(declaration, call)]
        if removals or deviation.kind == "state":
            step, answers, fields = (removals or [step])[0] - 1, [], [[], []]
            ours = theirs = _inserted(declaration, unbuilt(calls[: step + 1]), spell)
    theirs = ours if deviation.kind != "state" else theirs
    if step < 0 or len(ours.vertices) + len(ours.arcs) > _MOST_DRAWN:
        return []
    undirected = declaration.is_undirected(calls, on)
    cells = [[Cell("answer", [clean(text, 200)], True)] for text in answers] or [[], []]
    right = _picture(graph_name(on), ours, theirs or ours, undirected, cells[0])
    if deviation.accident and step == len(calls) - 1:
        return [Frame(step, [right], [])]
    if theirs is None:
        return [Frame(step, [right], [Picture(right.graph, problem="The fields hold no graph.")])]
    return [Frame(step, [right], [_picture(right.graph, theirs, ours, undirected, cells[1])])]


def _is_drawable(declaration: Declaration, call: Call) -> bool:
    return declaration.role(call.op) != "update" and not call.on


def _fields(declaration: Declaration, state: Any, index: int) -> list[Any]:
    fields = state[index] if isinstance(state, list) and index < len(state) else None
    return fields if isinstance(fields, list) and len(fields) == len(declaration.fields) else []


def _inserted(declaration: Declaration, calls: Sequence[Call], spell: Spell) -> Sketch:
    vertices = [_name(unpack(vertex), spell) for vertex in declaration.vertices_made(calls)]
    arcs = []
    for call in calls:
        if call.op in declaration.survey.edge_builders and not call.raises:
            first, second = (_name(unpack(v), spell) for v in declaration.vertices_of(call)[:2])
            weight = declaration.weight_of(call)
            parts = [
                spell({MADE: call.out}) if call.out > 0 else "",
                "" if weight is None else str(weight),
            ]
            arcs.append((first, second, ":".join(filter(None, parts))))
    return Sketch(vertices, arcs)


def _stored(
    declaration: Declaration, fields: list[list[Any]], spell: Spell
) -> tuple[Sketch | None, Sketch | None]:
    """From the first field in which the solution keeps a row for each vertex."""
    for at, (name, value) in enumerate(zip(declaration.fields, fields[0], strict=False)):
        rows = _rows(declaration, value)
        if rows is None or len(declaration.survey.layers[name]) < 2:
            continue
        square = isinstance(value, list) and all(len(row) == len(rows) for _, row in rows)
        is_matrix = square and declaration.fields[name] == "exact"
        ours = _sketch(rows, is_matrix, spell)
        if all(second in ours.vertices for _, second, _ in ours.arcs):
            theirs = _rows(declaration, fields[1][at]) if fields[1] else None
            return ours, None if theirs is None else _sketch(theirs, is_matrix, spell)
    return None, None


def _rows(declaration: Declaration, value: Any) -> list[tuple[Any, list[Any]]] | None:
    by_index = isinstance(value, list) and declaration.vertices_are == "indices"
    pairs = list(enumerate(value)) if by_index else pairs_of(value)
    rows = [(vertex, pairs_of(row) or members_of(row)) for vertex, row in pairs or ()]
    if pairs is None or any(row is None for _, row in rows):
        return None
    return [(vertex, row or []) for vertex, row in rows]


def _sketch(rows: list[tuple[Any, list[Any]]], is_matrix: bool, spell: Spell) -> Sketch:
    arcs: list[Arc] = []
    for vertex, row in rows[:_MOST_DRAWN]:
        if is_matrix:
            row = [[at, x] for at, x in enumerate(row) if x and not isinstance(x, dict)]
        for entry in row[:_MOST_DRAWN]:
            end, *rest = entry if isinstance(entry, list) and entry else [entry]
            weight = _name(rest[0], spell) if rest and rest[0] is not True else ""
            arcs.append((_name(vertex, spell), _name(end, spell), weight))
    return Sketch(
        [_name(vertex, spell) for vertex, _ in rows[:_MOST_DRAWN]], arcs[: 2 * _MOST_DRAWN]
    )


def _picture(
    graph: str, ours: Sketch, other: Sketch, undirected: bool, cells: list[Cell]
) -> Picture:
    """An undirected edge that is stored at one end alone, and should not be, is an arrow."""
    vertices = [Record(name, [], name not in other.vertices) for name in ours.vertices]
    links, left, unmatched = [], list(ours.arcs), list(other.arcs)
    while left:
        halves = [left.pop(0)]
        first, second, weight = halves[0]
        if undirected and (second, first, weight) in left:
            halves.append(left.pop(left.index((second, first, weight))))
        differs = any(half not in unmatched for half in halves)
        for half in halves:
            if half in unmatched:
                unmatched.remove(half)
        lone = (
            len(halves) == 1
            and first != second
            and (differs or (second, first, weight) in unmatched)
        )
        links.append(Link(first, second, not undirected or lone, weight, differs))
    return Picture(graph, cells, vertices, links=links)


def _name(value: Any, spell: Spell) -> str:
    return clean(value if isinstance(value, str) and value else spell(value), 40)

"""Getting the edges of the solution's graph, which the named checks need."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from grader.contract.calls import Call
from grader.contract.names import stored_names
from grader.contract.values import MADE, MAP, pack, unpack
from grader.kinds.declared.calls import arguments, vertices_of, weight_of
from grader.kinds.declared.child.encoding import Encoding
from grader.kinds.declared.declaration import VERTEX_KINDS, Declaration
from grader.kinds.declared.edges import Edge, Graph, NoEdges
from grader.kinds.declared.worker.graphs import EDGES, Graphs
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.solution import Solution


def find_edges(solution: Solution, samples: list[list[Call]]) -> None:
    """Note in the survey the first field or query that shows just the inserted edges."""
    declaration, survey = solution.declaration, solution.declaration.survey
    for survey.edges_from in _sources(Graphs(solution, samples[-1])):
        if all(_shows_the_inserts(Graphs(solution, calls)) for calls in samples):
            return
    survey.edges_from = None
    changes = [op for op in declaration.methods if declaration.role(op) == "update"]
    if changes or not survey.edge_builders:
        raise Fault(
            "A named check needs the graph's edges, and no field or query of the solution shows "
            "them. Add 'listed_by:' under 'edges', with an expression that lists them, such as "
            '"[(u, v, w) for u in g.nodes for v, w in g.out(u)]".',
            next(op for op, declared in declaration.operations.items() if declared.needs_edges),
        )


def graph_of(run: Graphs, on: int) -> Graph:
    """Return the graph as it is. With no source of edges, they are those that were inserted."""
    declaration, source = run.declaration, run.declaration.survey.edges_from
    graph = Graph(run.vertices(on))
    for call in (call for call in run.calls if call.on == on and call.out > 0):
        vertex = pack({MADE: call.out})
        if declaration.survey.makes[call.op] == "edge":
            graph.made.append((call.out, _inserted(declaration, call)))
        elif vertex in graph.vertices:
            graph.elements += [(vertex, element) for _, element in arguments(declaration, call)[:1]]
    try:
        edges = graph.read(_value(run, on, source[0]), source[1]) if source else _inserts(run, on)
    except NoEdges:
        problem = "After these calls, the solution's edges cannot be read."
        fix = "Add 'listed_by:' under 'edges', with an expression that lists them."
        raise Fault(f"{problem} {fix}", "key operations", run.calls) from None
    graph.arcs = _as_arcs(run, on, edges)
    return graph


def _sources(run: Graphs) -> Iterator[tuple[str, str]]:
    """Yield each name with each shape, what the assignment names first."""
    declaration = run.declaration
    queries = [op for op in declaration.methods if declaration.role(op) == "query"]
    listings = [op for op in queries if not declaration.operations[op].takes]
    fields = ["g"] if declaration.graph_form else list(declaration.fields)
    for name in filter(None, [declaration.edges_listed_by, *fields]):
        yield from ((name, shape) for shape in ("edges", "matrix", "rows"))
    yield from ((op, "rows") for op in queries if _takes_a_vertex(declaration, op))
    for name in [*listings, *stored_names(run.graphs[0]), "g"]:
        yield from ((name, shape) for shape in ("edges", "matrix", "rows"))


def _takes_a_vertex(declaration: Declaration, name: str) -> bool:
    takes = declaration.operations[name].takes if name in declaration.operations else ()
    return len(takes) == 1 and takes[0] in VERTEX_KINDS


def _shows_the_inserts(run: Graphs) -> bool:
    inserted = _as_arcs(run, 0, _inserts(run, 0))
    try:
        found = graph_of(run, 0).arcs
    except Fault:
        return False
    parts = 2 if any(weight is None for _, _, weight in inserted) else 3
    return Counter(arc[:parts] for arc in found) == Counter(arc[:parts] for arc in inserted)


def _value(run: Graphs, on: int, name: str) -> Any:
    """Return a source as plain data. A query about one vertex gives a row for each."""
    reader = run.solution.reader
    encode = Encoding(reader.held, reader.labels, None).encode
    if name == "g" and run.declaration.graph_form:
        return run.state(on)[0]
    if not _takes_a_vertex(run.declaration, name):
        return encode(run.member(on, name, EDGES, as_list=False), sort=True, faithful=True)
    rows = []
    for vertex in run.vertices(on):
        row = run.peek(Call(name, (vertex,), on=on))
        rows.append([unpack(vertex), encode(row, sort=True, faithful=True)])
    return {MAP: rows}


def _inserts(run: Graphs, on: int) -> list[Edge]:
    builders = run.declaration.survey.edge_builders
    calls = (c for c in run.calls if c.on == on and c.op in builders and not c.raises)
    return [_inserted(run.declaration, call) for call in calls]


def _inserted(declaration: Declaration, call: Call) -> Edge:
    first, second = vertices_of(declaration, call)[:2]
    return first, second, weight_of(declaration, call)


def _as_arcs(run: Graphs, on: int, edges: list[Edge]) -> list[Edge]:
    undirected = run.is_undirected(on)
    return list(dict.fromkeys([*edges, *((b, a, w) for a, b, w in edges if undirected)]))

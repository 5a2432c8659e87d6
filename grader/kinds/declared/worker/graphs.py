"""The solution's graphs after some calls, and what can be read from them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from grader.contract.call_text import GRAPH
from grader.contract.calls import Call
from grader.contract.names import matches
from grader.contract.values import MADE, MAP, RECORD, STRANGE, pack, unpack
from grader.errors import suggest
from grader.kinds.declared.child.encoding import Encoding, arranged, in_order
from grader.kinds.declared.edges import Edge, Graph, NoEdges
from grader.kinds.declared.faults import Fault, varies
from grader.kinds.declared.worker.solution import Solution
from grader.languages.python.loading import error_text
from grader.sandbox import wire
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.unchanged import Snapshot, reachable
from grader.sandbox.child.values import describe, is_collection, members

VERTICES, EDGES = "vertices.listed_by", "edges.listed_by"


class View(NamedTuple):
    """What the declaration lets one see of a graph without calling an operation."""

    vertices: list[Any]
    edges: Any
    fields: list[Any]


class Graphs:
    """Only the newest may be used: all share the reader's labels. `calls` must be legal.

    `arcs` has the ends of each inserted edge, also of those that are gone again.
    """

    def __init__(self, solution: Solution, calls: Sequence[Call] = ()) -> None:
        self.solution, self.reader = solution, solution.reader
        self.declaration, self.survey = solution.declaration, solution.declaration.survey
        self._restart(calls)

    def vertices(self, on: int = 0) -> list[Any]:
        """Return them as arguments. Without a listing they are those that the calls made."""
        if on not in self._vertices and self.declaration.vertices_listed_by:
            self._vertices[on] = self._listed_vertices(on)
        elif on not in self._vertices:
            self._vertices[on] = self.declaration.vertices_made(self._returned(on))
        return self._vertices[on]

    def edges(self, on: int = 0) -> list[Any]:
        """Return them as plain data. Without a listing they are the objects that the calls made."""
        if name := self.declaration.edges_listed_by:
            return list(self.encode(self.listed(on, name, EDGES)))
        return [{MADE: call.out} for call in self._making("edge", on)]

    def view(self, on: int = 0) -> View:
        edges = None
        if name := self.declaration.edges_listed_by:
            listed = self.member(on, name, EDGES)
            listed = listed if isinstance(listed, Mapping) else self._members(listed, name, EDGES)
            edges = arranged(self.encode(listed), "edges", self.is_undirected(on))
        return View(in_order(self.vertices(on)), edges, self.reader.state(self.graphs[on]))

    def graph(self, on: int = 0) -> Graph:
        """Return it for a named check. With no source of edges, they are the inserted ones."""
        graph, source = Graph(self.vertices(on)), self.survey.edges_from
        graph.made = [(c.out, self.declaration.edge_of(c)) for c in self._making("edge", on)]
        made = [(pack({MADE: call.out}), call.args) for call in self._making("vertex", on)]
        graph.elements = [(v, args[0]) for v, args in made if args and v in graph.vertices]
        try:
            edges = graph.read(self._source(on, source[0]), source[1]) if source else None
        except NoEdges:
            problem = "After these calls, the solution's edges cannot be read."
            fix = "Does one lead to a removed vertex? If not, give 'edges' another 'listed_by:'."
            raise Fault(f"{problem} {fix}", "key operations", self.calls) from None
        graph.arcs = self.inserted(on) if edges is None else self._both_ways(on, edges)
        return graph

    def inserted(self, on: int = 0) -> list[Edge]:
        inserts = (call for call in self._returned(on) if call.op in self.survey.edge_builders)
        return self._both_ways(on, [self.declaration.edge_of(call) for call in inserts])

    def is_undirected(self, on: int = 0) -> bool:
        return self.declaration.is_undirected(self.calls, on)

    def snapshot(self) -> Snapshot | None:
        """Return None if the graphs hold something that a snapshot cannot see into."""
        objects = reachable(self.graphs.values())
        return Snapshot(objects) if objects else None

    def encode(self, value: Any) -> Any:
        return self.reader.encoding.encode(value, sort=True, faithful=True)

    def member(self, on: int, name: str, place: str) -> Any:
        """Return the graph's field of that name, or what its method or that expression gives."""
        read = self._getter(self.graphs[on], name, place)
        fix = "Name a field, or a method that takes no argument and always answers."
        with self.solution.guard.returning(self.calls, name, fix, place):
            value = read(self.graphs[on])
            return members(value) if isinstance(value, Iterator) else value

    def listed(self, on: int, name: str, place: str) -> list[Any]:
        return self._members(self.member(on, name, place), name, place) if name else []

    def _restart(self, calls: Sequence[Call]) -> None:
        self.reader.forget()
        self.solution.subject.begin("")
        self.calls, guard = list(calls), self.solution.guard
        self.graphs: dict[int, Any] = {}
        self.arcs: dict[int, list[tuple[Any, Any]]] = {}
        self._vertices: dict[int, list[Any]] = {}
        with guard.running(self.calls):
            for index, call in enumerate(self.calls):
                guard.progress[wire.CALL] = index
                try:
                    self._run(call)
                except Exception as error:
                    raise_if_ours(error)
                    if not call.raises:
                        problem = f"{error_text(error)} came once, and once not"
                        raise varies(problem, self.calls[: index + 1]) from None

    def _run(self, call: Call) -> Any:
        function, role = self.solution.subject.calls[call.op], self.declaration.role(call.op)
        if role != "query":
            self._vertices.clear()
        if role == "create":
            self.graphs[call.on], self.arcs[call.on] = function(*call.args), []
            return None
        value = function(self.graphs[call.on], *call.args)
        if call.out > 0:
            self.reader.adopt(self.graphs[call.on], value, call.out, self.survey.makes[call.op])
        if call.op in self.survey.edge_builders:
            self.arcs[call.on].append(self.declaration.edge_of(call)[:2])
        return value

    def _returned(self, on: int) -> list[Call]:
        return [call for call in self.calls if call.on == on and not call.raises]

    def _making(self, kind: str, on: int) -> list[Call]:
        return [c for c in self._returned(on) if c.out > 0 and self.survey.makes[c.op] == kind]

    def _both_ways(self, on: int, edges: list[Edge]) -> list[Edge]:
        back = [(b, a, weight) for a, b, weight in edges] if self.is_undirected(on) else []
        return list(dict.fromkeys([*edges, *back]))

    def _source(self, on: int, name: str) -> Any:
        """Return what holds the edges as plain data. A query about a vertex gives its row."""
        encode = Encoding(self.reader.held, self.reader.labels, None).encode
        if name == GRAPH and self.declaration.graph_form:
            return self.reader.state(self.graphs[on])[0]
        if self.declaration.takes_vertices(name, 2):
            return {MAP: [[unpack(u), self._weights_from(on, name, u)] for u in self.vertices(on)]}
        if not self.declaration.takes_vertices(name, 1):
            return encode(self.member(on, name, EDGES), sort=True, faithful=True)
        rows = []
        for query in (Call(name, (vertex,), on=on) for vertex in self.vertices(on)):
            with self.solution.guard.returning([*self.calls, query], name, "Mend it."):
                row = self._run(query)
            rows.append([unpack(query.args[0]), encode(row, sort=True, faithful=True)])
        return {MAP: rows}

    def _weights_from(self, on: int, name: str, start: Any) -> Any:
        """Return the row that a query about two vertices gives: a weight, or none, or an error."""
        row = []
        for end in self.vertices(on):
            try:
                with self.solution.guard.running(self.calls, name):
                    row.append([unpack(end), self._run(Call(name, (start, end), on=on))])
            except Exception as error:
                raise_if_ours(error)
        return {MAP: [[v, x] for v, x in row if type(x) in (int, float) and 0 <= x < math.inf]}

    def _getter(self, graph: Any, name: str, place: str) -> Callable[[Any], Any]:
        declared = self.declaration.operations.get(name)
        if declared and declared.call:
            return self.solution.subject.binding.calls[name]
        if name == GRAPH and not hasattr(graph, name):
            return lambda graph: graph
        if not name.isidentifier():
            return self.solution.listing(name, place)
        if name == "len" and not hasattr(graph, name):
            return len
        if not hasattr(graph, name):
            if not (found := matches([name], dir(graph))):
                known = [other for other in dir(graph) if not other.endswith("__")]
                raise Fault(f"The solution's graph has no {name!r}. {suggest(name, known)}", place)
            name = found[0]
        return lambda graph: value() if callable(value := getattr(graph, name)) else value

    def _members(self, listed: Any, name: str, place: str) -> list[Any]:
        """A count stands for indices, and a dict of objects by their elements for its values."""
        are = self.declaration.vertices_are
        if isinstance(listed, int) and place == VERTICES and are == "indices":
            return list(range(listed))
        if not is_collection(listed):
            fix = "Name a method or field that lists them."
            problem = f"{name} gives {describe(listed)}, and no collection."
            raise Fault(f"{problem} {fix}", place, self.calls)
        return members(listed, lambda identity: are != "objects" or identity in self.reader.labels)

    def _listed_vertices(self, on: int) -> list[Any]:
        name, are = self.declaration.vertices_listed_by, self.declaration.vertices_are
        found = self.listed(on, name, VERTICES)
        if are == "indices":
            indices = range(len(found))
            if odd := [v for v in found if isinstance(v, (str, int)) and v not in indices]:
                raise self._unfit(f"{name} lists {odd[0]!r}, and indices count from 0", "labels")
            return list(indices)
        vertices = self.reader.encoding.encode(found, faithful=True)
        for vertex, raw in zip(vertices, found, strict=True):
            is_object = isinstance(vertex, dict) and bool(vertex.keys() & {MADE, RECORD, STRANGE})
            if is_object != (are == "objects"):
                problem = f"{name} lists {describe(raw)}, but the vertices are {are}"
                raise self._unfit(problem, "objects" if is_object else "labels")
        return [pack(v) for v in vertices if are == "labels" or MADE in v]

    def _unfit(self, problem: str, other: str) -> Fault:
        fix = (
            f"Write 'are: {other}', or something else under 'listed_by', "
            'such as "[v.name for v in g.vertices]".'
        )
        return Fault(f"After these calls, {problem}. {fix}", VERTICES, self.calls)

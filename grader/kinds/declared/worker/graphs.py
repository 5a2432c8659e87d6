"""The solution's graphs after some calls, and what can be read from them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from grader.contract.call_text import GRAPH
from grader.contract.calls import Call
from grader.contract.names import matches
from grader.contract.values import MADE, RECORD, STRANGE, pack
from grader.errors import suggest
from grader.kinds.declared.calls import constructor_of, vertices_made, vertices_of
from grader.kinds.declared.child.encoding import arranged, in_order
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.solution import Solution
from grader.languages.python.loading import error_text
from grader.sandbox import wire
from grader.sandbox.child.values import describe, is_collection, members

VERTICES, EDGES = "vertices.listed_by", "edges.listed_by"


class View(NamedTuple):
    """What the declaration lets one see of a graph without calling an operation."""

    vertices: list[Any]
    edges: list[Any]
    fields: list[Any]


class Graphs:
    """Only the newest may be used: all share the reader's labels. `calls` must be legal.

    `arcs` has the ends of each inserted edge, also of those that are gone again.
    """

    def __init__(self, solution: Solution, calls: Sequence[Call] = ()) -> None:
        self.solution, self.declaration = solution, solution.declaration
        self._restart(calls)

    def vertices(self, on: int = 0) -> list[Any]:
        """Return them as arguments. Without a listing they are those that the calls made."""
        if on not in self._vertices and self.declaration.vertices_listed_by:
            self._vertices[on] = self._listed_vertices(on)
        elif on not in self._vertices:
            mine = [call for call in self.calls if call.on == on and not call.raises]
            self._vertices[on] = vertices_made(self.declaration, mine)
        return self._vertices[on]

    def edges(self, on: int = 0) -> list[Any]:
        """Return them as plain data. Without a listing they are the objects that the calls made."""
        name, makes = self.declaration.edges_listed_by, self.declaration.survey.makes
        if not name:
            mine = (call for call in self.calls if call.on == on and call.out > 0)
            return [{MADE: call.out} for call in mine if makes[call.op] == "edge"]
        found = self._listed(on, name, EDGES, "edges")
        if found and all(isinstance(vertex, (str, int)) for vertex in found):
            found = _in_rows(self.member(on, name, EDGES, as_list=False))
        edges: list[Any] = self.solution.reader.encoding.encode(found, sort=True, faithful=True)
        return edges

    def state(self, on: int = 0) -> Any:
        return self.solution.reader.state(self.graphs[on])

    def view(self, on: int = 0) -> View:
        edges = self.edges(on) if self.declaration.edges_listed_by else []
        edges = arranged(edges, "edges", self.is_undirected(on))
        return View(in_order(self.vertices(on)), edges, self.state(on))

    def is_undirected(self, on: int = 0) -> bool:
        return self.declaration.is_undirected(constructor_of(self.calls, on))

    def member(self, on: int, name: str, place: str, as_list: bool = True) -> Any:
        """Return the graph's field of that name, or what its method or that expression gives."""
        read = self._reader(self.graphs[on], name, place)
        self.solution.guard.enter(self.calls, name)
        try:
            value = read(self.graphs[on])
            return members(value, self._is_key) if as_list and is_collection(value) else value
        except Exception as error:
            raise Fault(
                f"After these calls, {name} raised {error_text(error)}. "
                "Name a field, or a method that takes no argument and always answers.",
                place,
                self.calls,
            ) from None
        finally:
            self.solution.guard.leave()

    def peek(self, query: Call) -> Any:
        """Return a query's value without adding it to the calls."""
        self.solution.guard.enter([*self.calls, query])
        try:
            return self._run(query)
        except Exception as error:
            problem = f"The solution's {query.op} raised {error_text(error)}. Mend it."
            raise Fault(problem, query.op, [*self.calls, query]) from None
        finally:
            self.solution.guard.leave()

    def _restart(self, calls: Sequence[Call]) -> None:
        solution = self.solution
        solution.reader.forget()
        solution.subject.begin("")
        self.calls = list(calls)
        self.graphs: dict[int, Any] = {}
        self.arcs: dict[int, list[tuple[Any, Any]]] = {}
        self._vertices: dict[int, list[Any]] = {}
        solution.guard.enter(self.calls)
        try:
            for index, call in enumerate(self.calls):
                solution.guard.progress[wire.CALL] = index
                self._repeat(call, index)
        finally:
            solution.guard.leave()

    def _repeat(self, call: Call, index: int) -> None:
        try:
            self._run(call)
        except Exception as error:
            if not call.raises:
                raise Fault(
                    f"The solution varies from run to run: the last of these calls raised "
                    f"{error_text(error)} once, and once not. Keep all state inside the graph.",
                    call.op,
                    self.calls[: index + 1],
                ) from None
        else:
            self._note(call)

    def _run(self, call: Call) -> Any:
        function = self.solution.subject.calls[call.op]
        if call.op == self.declaration.graph_class:
            self.graphs[call.on] = function(*call.args)
            return None
        value = function(self.graphs[call.on], *call.args)
        if call.out > 0:
            made = self.declaration.survey.makes[call.op]
            self.solution.reader.adopt(self.graphs[call.on], value, call.out, made)
        return value

    def _note(self, call: Call) -> None:
        role = self.declaration.role(call.op)
        if role != "query":
            self._vertices.clear()
        if role == "create":
            self.arcs[call.on] = []
        elif call.op in self.declaration.survey.edge_builders:
            first, second = vertices_of(self.declaration, call)[:2]
            self.arcs[call.on].append((first, second))

    def _reader(self, graph: Any, name: str, place: str) -> Callable[[Any], Any]:
        declared = self.declaration.operations.get(name)
        if declared and declared.call:
            return self.solution.subject.binding.calls[name]
        if not name.isidentifier() or (name == GRAPH and not hasattr(graph, name)):
            return self.solution.listing(name, place)
        if name == "len" and not hasattr(graph, name):
            return len
        if not hasattr(graph, name):
            if not (found := matches([name], dir(graph))):
                known = [other for other in dir(graph) if not other.endswith("__")]
                raise Fault(f"The solution's graph has no {name!r}. {suggest(name, known)}", place)
            name = found[0]
        return lambda graph: value() if callable(value := getattr(graph, name)) else value

    def _is_key(self, identity: int) -> bool:
        """A dict of vertex objects by their elements stands for its values."""
        return self.declaration.vertices_are != "objects" or identity in self.solution.reader.labels

    def _listed(self, on: int, name: str, place: str, what: str) -> list[Any]:
        found = self.member(on, name, place)
        if what == "indices" and isinstance(found, int):
            return list(range(found))
        if not isinstance(found, list):
            fix = "Name a method or field that lists them."
            problem = f"{name} gives {describe(found)}, and no collection of {what}."
            raise Fault(f"{problem} {fix}", place, self.calls)
        return found

    def _listed_vertices(self, on: int) -> list[Any]:
        name, are = self.declaration.vertices_listed_by, self.declaration.vertices_are
        found = self._listed(on, name, VERTICES, are)
        if are == "indices":
            indices = range(len(found))
            if odd := [v for v in found if isinstance(v, (str, int)) and v not in indices]:
                raise self._unfit(f"{name} lists {odd[0]!r}, and indices count from 0", "labels")
            return list(indices)
        is_plain = all(type(v) is int or (type(v) is str and v.isalnum()) for v in found)
        if is_plain and are == "labels":
            return found
        vertices = self.solution.reader.encoding.encode(found, faithful=True)
        for vertex, raw in zip(vertices, found, strict=True):
            tags = set(vertex) if isinstance(vertex, dict) else set()
            if bool(tags & {MADE, RECORD, STRANGE}) != (are == "objects"):
                other = "labels" if are == "objects" else "objects"
                raise self._unfit(
                    f"{name} lists {describe(raw)}, but the vertices are {are}", other
                )
        return [pack(v) for v in vertices if are == "labels" or MADE in v]

    def _unfit(self, problem: str, other: str) -> Fault:
        fix = (
            f"Write 'are: {other}', or something else under 'listed_by', "
            'such as "[v.name for v in g.vertices]".'
        )
        return Fault(f"After these calls, {problem}. {fix}", VERTICES, self.calls)


def _in_rows(rows: Any) -> list[Any]:
    """Return the edges of a dict from each vertex to its neighbours. Anything else is a list."""
    if not isinstance(rows, Mapping) or not all(map(is_collection, rows.values())):
        return members(rows)
    return [
        (vertex, other, row[other]) if isinstance(row, Mapping) else (vertex, other)
        for vertex, row in rows.items()
        for other in row
    ]

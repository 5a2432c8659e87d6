"""A stand-in runs the reference's operation on copies of the student's records.

It then writes what differs. A copy reads a field only when it is asked for, so nothing else is
ever written. That matters when the student's code calls a stand-in in the middle of an update.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from grader.languages.python.checkpoint import Checkpoint
from grader.languages.python.stand_ins.base import StandIn
from grader.languages.python.stand_ins.records import FAILED
from grader.sandbox.child.errors import raise_if_ours

_DEGREES = ("degree", "in_degree", "out_degree")
_ENDS = ("vertex1", "vertex2")
_SINGLE_VALUES = ("element", "directed", "index", "_num_vertices", "_num_edges", *_DEGREES)
_MOST_SAVED = 100  # Vertices. A checkpoint costs too much on larger graphs.


class Copy:
    """Has a record's fields under the contract's names. `record` is None until one is made."""

    __slots__ = ("__dict__", "_stand_in", "copies", "record")

    def __init__(self, stand_in: GraphStandIn, copies: dict[int, Copy], record: Any) -> None:
        self._stand_in, self.copies, self.record = stand_in, copies, record

    def __getattr__(self, field: str) -> Any:
        if field in _SINGLE_VALUES:
            value = self._stand_in.get(self.record, field)
        elif field in _ENDS:
            value = self.copy_of(self._stand_in.get(self.record, field))
        else:
            value = self._stand_in.read_collection(self, field)
        setattr(self, field, value)
        return value

    def copy_of(self, record: Any) -> Any:
        """Return the one copy that the record has during this call."""
        if id(record) not in self.copies:
            self.copies[id(record)] = Copy(self._stand_in, self.copies, record)
        return self.copies[id(record)]


class GraphStandIn(StandIn):
    """A subclass reads and writes the collections. `graph`, `v` and `e` are copies."""

    @abstractmethod
    def read_collection(self, owner: Copy, field: str) -> Any:
        """Return a copy of the field that the reference's code can use."""

    @abstractmethod
    def read_all(self, graph: Copy) -> tuple[list[Copy], list[Copy]]:
        """Read every collection, and return the vertices and the edges."""

    @abstractmethod
    def write_collections(self, graph: Copy) -> bool:
        """Make the student's collections equal their copies, and say whether any had to change."""

    @abstractmethod
    def empty(self, graph: Any) -> None:
        """Make good whatever the student's constructor left."""

    def start_vertex(self, v: Copy) -> None:
        """Give a new vertex, and its record, whatever collections it needs."""

    def finish(self, graph: Copy) -> None:
        """Keep up what the contract leaves to the student, once an update is written."""

    @cached_property
    def has_unknown_fields(self) -> bool:
        """Say whether the student stores anything that a stand-in cannot keep up by itself."""
        return bool(self.own_fields)

    @cached_property
    def _graph_class(self) -> type[Copy]:
        def new(element: Any, **fields: Any) -> Copy:
            made = Copy(self, {}, None)
            vars(made).update(fields, element=element)
            return made

        self.reference.update(Edge=new, Vertex=partial(new, **dict.fromkeys(_DEGREES, 0)))
        methods = {name: value for name, value in self.reference.items() if callable(value)}
        return type("Graph", (Copy,), methods)

    def create(self) -> Any:
        graph = self.construct("Graph", {})
        self.empty(graph)
        return graph

    def perform(self, students_graph: Any, *args: Any) -> Any:
        graph = self._graph_class(self, {}, students_graph)
        handles, returns = self.signature["handles"], self.signature["returns"]
        positions = [graph.copy_of(record) for record in args[:handles]]
        is_update = self.signature["role"] != "query"
        asks_student = is_update and self.has_unknown_fields and "element" not in self.op
        size = self._read_everything(graph) if asks_student else 0
        doomed = graph.incident_edges(*positions) if self.op == "remove_vertex" else []
        if self.op.startswith("set_direction") and not (e := positions[0]).directed:
            # The student's insert_directed_edge may be an insert_edge followed by this.
            graph._detach(e)
            e.directed = True
            graph._attach(e)
        result = getattr(graph, self.op)(*positions, *args[handles:])
        new = result if self.signature["makes"] else None
        if asks_student:
            detours = self._detours(students_graph, args, [*doomed, *positions], size)
            self._update(graph, new, args, detours if self.depth == 1 else [], size)
        elif is_update:
            self._write(graph, new, FAILED)
        if is_update:
            self.finish(graph)
        if returns in ("positions", "ends"):
            return type(result)(copy.record for copy in result)
        if returns in ("position", "any vertex"):
            return result.record
        return bool(result) if returns == "truth" else args[0] if returns == "nothing" else result

    def _read_everything(self, graph: Copy) -> int:
        """Read each field, so that a try cannot spoil one unseen. Return the number of vertices."""
        vertices, edges = self.read_all(graph)
        for kind, copies in (("Graph", [graph]), ("Vertex", vertices), ("Edge", edges)):
            for field in self.subject.settings["records"][kind]:
                for copy in copies:
                    getattr(copy, field)
        return len(vertices)

    def _detours(
        self, graph: Any, args: tuple[Any, ...], copies: list[Copy], size: int
    ) -> list[Callable[[], Any]]:
        """List ways to make the update with the student's other operations, the best first."""

        def call(op: str, *args: Any) -> Any:
            return self.students(op)(graph, *args)

        def turned(insert: str, turn: str, *ends: Any) -> Any:
            edge = call(insert, *args)
            call(turn, edge, *ends)
            return edge

        def edge_by_edge() -> None:
            for e in copies[:-1]:
                call("remove_edge", e.record)

        def inserted_anew() -> None:
            e = copies[0]
            call("remove_edge", e.record)
            insert = "insert_directed_edge" if e.directed else "insert_edge"
            twin = call(insert, e.vertex1.record, e.vertex2.record, e.element)
            Checkpoint([graph, twin], size).replace(twin, e.record)

        match self.op:
            case "insert_vertex" | "remove_edge":
                return []
            case "insert_edge":
                other = "insert_directed_edge"
                return [partial(turned, other, "make_undirected"), partial(call, other, *args)]
            case "insert_directed_edge":
                other, turn = "insert_edge", "set_direction_from"
                return [partial(turned, other, turn, args[0]), partial(call, other, *args)]
            case "remove_vertex":
                return [edge_by_edge]
        return [inserted_anew]

    def _update(
        self, graph: Copy, new: Any, args: tuple[Any, ...], detours: list[Any], size: int
    ) -> None:
        """Make the update so that what the student stores beside the contract's fields follows.

        Only the student's code knows such fields. So the detours get the first try, and then the
        broken version, or without one the last detour. What is still wrong after that is written.
        """
        roots = [graph.record, *args]
        saved = Checkpoint(roots, size) if detours or size < _MOST_SAVED else None

        def corrects(made: Any) -> bool | None:
            """Write what is still wrong, and say whether anything was. None if that failed."""
            try:
                return self._write(graph, new, made)
            except Exception as error:
                raise_if_ours(error)
                return None  # The try wrecked the collections that the fields are written into.

        for detour in detours:
            made = self.attempt(detour, size=size)
            if made is not FAILED and corrects(made) is False:
                return
            assert saved
            saved.restore()
        last = partial(self.original, *roots) if self.original and self.depth <= 2 else None
        last = last or (detours[-1] if detours else None)
        if last and corrects(self.attempt(last, size=size)) is not None:
            return
        if saved:
            saved.restore()
        self._write(graph, new, FAILED)

    def _write(self, graph: Copy, new: Copy | None, made: Any) -> bool:
        """Say whether anything differed. `made` becomes the `new` copy's record, if it can."""
        if new:
            kind = self.signature["makes"].title()
            if not isinstance(made, self.class_of(kind)) or id(made) in graph.copies:
                fields = _fields(new)
                order = ("vertex1", "vertex2", "element", "directed", "index")
                made = self.construct(kind, {f: fields[f] for f in order if f in fields})
            new.record = made
            graph.copies[id(new)] = new
            if kind == "Vertex":
                self.start_vertex(new)
        # Collections go first, since a student's degree may be a property that counts them.
        changes = [self.write_collections(graph)]
        for copy in (graph, *graph.copies.values()):
            changes += [self.put(copy.record, *field) for field in _fields(copy).items()]
        return any(changes)


def _fields(copy: Copy) -> dict[str, Any]:
    """Return those that were read or set, less the collections, as the student stores them."""
    fields = vars(copy)
    ends = {field: fields[field].record for field in _ENDS if field in fields}
    return ends | {field: fields[field] for field in _SINGLE_VALUES if field in fields}

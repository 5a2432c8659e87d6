"""The constructor and the updates, each as a transaction on the graph's fields."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from grader.kinds.simple_graph.stand_ins.queries import Queries
from grader.kinds.simple_graph.stand_ins.transaction import Transaction
from grader.languages.python.checkpoint import Checkpoint
from grader.languages.python.stand_ins.base import FAILED

# It fills the transaction and gives the result. It is told what the student's code returned.
Edit = Callable[[Transaction, Any], Any]
# The same update, made with the student's other operations.
Detour = Callable[[], Any]

VERTEX_FIELDS = ("element", "degree", "in_degree", "out_degree")
EDGE_FIELDS = ("element", "directed", "vertex1", "vertex2")
# A checkpoint costs too much on larger graphs.
_MOST_SAVED = 100


class Updates(Queries):
    @cached_property
    def has_unknown_fields(self) -> bool:
        """Whether the student stores anything that a stand-in cannot keep up by itself."""
        return bool(self.own_fields)

    @abstractmethod
    def empty(self, graph: Any) -> None:
        """Make good whatever the student's constructor left."""

    @abstractmethod
    def read_all(self, changes: Transaction) -> int:
        """Put every field into the transaction. Returns the number of vertices."""

    @abstractmethod
    def add_vertex(self, changes: Transaction, made: Any, element: Any) -> Any:
        """Returns the vertex: `made`, unless that is None."""

    @abstractmethod
    def drop_vertex(self, changes: Transaction, v: Any) -> None:
        """It has no edges left."""

    @abstractmethod
    def hold_edge(self, changes: Transaction, e: Any, held: bool) -> None:
        """Put the edge where its ends and direction say, or take it out. Degrees stay."""

    def create(self) -> Any:
        graph = self.construct("Graph", {})
        self.empty(graph)
        return graph

    def insert_vertex(self, graph: Any, element: Any) -> Any:
        def edit(changes: Transaction, made: Any) -> Any:
            v = self.add_vertex(changes, self._if_new(changes, made, "Vertex"), element)
            changes.assign(v, "element", element)
            for field in ("degree", "in_degree", "out_degree"):
                changes.assign(v, field, 0)
            return v

        return self._update(graph, [element], edit)

    def insert_edge(self, graph: Any, first: Any, second: Any, element: Any) -> Any:
        def directed() -> Any:
            return self.students("insert_directed_edge")(graph, first, second, element)

        def then_undirected() -> Any:
            e = directed()
            self.students("make_undirected")(graph, e)
            return e

        return self._insert(graph, [first, second, element], False, [then_undirected, directed])

    def insert_directed_edge(self, graph: Any, first: Any, second: Any, element: Any) -> Any:
        def undirected() -> Any:
            return self.students("insert_edge")(graph, first, second, element)

        def then_directed() -> Any:
            e = undirected()
            self.students("set_direction_from")(graph, e, first)
            return e

        return self._insert(graph, [first, second, element], True, [then_directed, undirected])

    def remove_vertex(self, graph: Any, v: Any) -> Any:
        doomed = self.edges_at(graph, v)

        def edit(changes: Transaction, made: Any) -> Any:
            for e in doomed:
                self._attach(changes, e, -1)
            self.drop_vertex(changes, v)
            return v

        def edge_by_edge() -> None:
            for e in doomed:
                self.students("remove_edge")(graph, e)

        return self._update(graph, [v], edit, [edge_by_edge])

    def remove_edge(self, graph: Any, e: Any) -> Any:
        def edit(changes: Transaction, made: Any) -> Any:
            self._attach(changes, e, -1)
            return e

        return self._update(graph, [e], edit)

    def make_undirected(self, graph: Any, e: Any) -> Any:
        return self._redirect(graph, [e], self.get(e, "vertex1"), False)

    def reverse_direction(self, graph: Any, e: Any) -> Any:
        return self._redirect(graph, [e], self.get(e, "vertex2"), True)

    def set_direction_from(self, graph: Any, e: Any, v: Any) -> Any:
        return self._redirect(graph, [e, v], v, True)

    def set_direction_to(self, graph: Any, e: Any, v: Any) -> Any:
        return self._redirect(graph, [e, v], self.far_end(e, v), True)

    def replace_element(self, graph: Any, p: Any, element: Any) -> Any:
        old = self.get(p, "element")
        self.put(p, "element", element)
        return old

    def swap_elements(self, graph: Any, p: Any, q: Any) -> None:
        of_p, of_q = self.get(p, "element"), self.get(q, "element")
        self.put(p, "element", of_q)
        self.put(q, "element", of_p)

    def _if_new(self, changes: Transaction, made: Any, kind: str) -> Any:
        """What the student's code returned, if it is a record that the graph did not have."""
        return made if isinstance(made, self.class_of(kind)) and not changes.knows(made) else None

    def _insert(self, graph: Any, args: list[Any], directed: bool, detours: list[Detour]) -> Any:
        first, second, element = args
        fields = {"vertex1": first, "vertex2": second, "element": element, "directed": directed}

        def edit(changes: Transaction, made: Any) -> Any:
            e = self._if_new(changes, made, "Edge")
            if e is None:
                e = self.construct("Edge", fields)
            for field, value in fields.items():
                changes.assign(e, field, value)
            self._attach(changes, e, +1)
            return e

        return self._update(graph, args, edit, detours)

    def _redirect(self, graph: Any, args: list[Any], first: Any, directed: bool) -> Any:
        e = args[0]
        second, element = self.far_end(e, first), self.get(e, "element")
        if first is self.get(e, "vertex1") and bool(self.get(e, "directed")) == directed:
            return e

        def edit(changes: Transaction, made: Any) -> Any:
            self._attach(changes, e, -1)
            for field, value in (("vertex1", first), ("vertex2", second), ("directed", directed)):
                changes.assign(e, field, value)
            self._attach(changes, e, +1)
            return e

        def inserted_anew() -> None:
            self.students("remove_edge")(graph, e)
            insert = self.students("insert_directed_edge" if directed else "insert_edge")
            twin = insert(graph, first, second, element)
            Checkpoint([graph, twin], len(self.all_vertices(graph))).replace(twin, e)

        return self._update(graph, args, edit, [inserted_anew])

    def _attach(self, changes: Transaction, e: Any, step: int) -> None:
        """With a step of -1, detach."""
        first, second = changes.value(e, "vertex1"), changes.value(e, "vertex2")
        changes.count(first, "degree", step)
        changes.count(second, "degree", step)
        if changes.value(e, "directed"):
            changes.count(first, "out_degree", step)
            changes.count(second, "in_degree", step)
        self.hold_edge(changes, e, step > 0)

    def _update(
        self, graph: Any, args: Sequence[Any], edit: Edit, detours: Sequence[Detour] = ()
    ) -> Any:
        """Make the update so that what the student stores beside the contract's fields follows.

        Only the student's code knows such fields. So the detours get the first try, and then the
        broken version, or without one the last detour. What is still wrong after that is written.
        """
        changes = Transaction(self, graph)
        if not (self.has_unknown_fields and (detours or self.original)):
            return _committed(changes, edit, FAILED)
        size = self.read_all(changes)
        # Inside its own try, a stand-in must not start the same round again.
        detours = detours if self.depth == 1 else ()
        saved = Checkpoint([graph, *args], size) if detours or size < _MOST_SAVED else None
        for detour in detours:
            made = self.attempt(detour, size=size)
            if made is not FAILED and (result := self._if_done(changes, edit, made)) is not FAILED:
                return result
            if saved:
                saved.restore()
        if not self.original or self.depth > 2:
            made = self.attempt(detours[-1], size=size) if detours else FAILED
            return _committed(changes, edit, made)
        made = self.attempt(self.original, graph, *args, size=size)
        if not saved:
            return _committed(changes, edit, made)
        try:
            return _committed(changes.copy(), edit, made)
        except Exception as error:
            self.subject.raise_if_ours(error)
        saved.restore()  # It wrecked the collections that the fields are written into.
        return _committed(changes, edit, FAILED)

    def _if_done(self, changes: Transaction, edit: Edit, made: Any) -> Any:
        """Return the update's result if the graph is as it should be already, or else FAILED."""
        goal = changes.copy()
        try:
            result = edit(goal, made)
            return result if goal.holds() else FAILED
        except Exception as error:
            self.subject.raise_if_ours(error)
            return FAILED


def _committed(changes: Transaction, edit: Edit, made: Any) -> Any:
    result = edit(changes, made)
    changes.commit()
    return result

"""What reading an adjacency list and a matrix have in common. Rows are sorted by label.

An edge's row is label, element, directed, and its ends: in order if directed, else sorted.
"""

from abc import abstractmethod
from collections import deque
from collections.abc import Callable, MutableSequence
from typing import Any

from grader.contract.names import Fields, Getters, Problem
from grader.languages.python.meter.meter import Meter
from grader.languages.python.subject import PythonSubject
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.subject import Encoder, Reader
from grader.sandbox.child.values import PLAIN, describe, dumps, is_collection, members, plain
from grader.sandbox.wire import Settings

BUILT_IN = frozenset({set, list, tuple, frozenset, deque, type({}.keys()), type({}.values())})
REFILLED = "the collection that an earlier query returned, refilled"
_BRACKETS: dict[type, str] = {tuple: "()", set: "{}", frozenset: "{}"}


class SimpleGraphSubject(PythonSubject):
    @classmethod
    def meter(cls, settings: Settings, progress: MutableSequence[int]) -> Callable[[str, Any], str]:
        return Meter(cls, settings, progress).answer


class AdjacencyReader(Reader):
    def __init__(self, fields: Fields) -> None:
        super().__init__()
        self._graph = Getters(fields, "Graph")
        self._vertex = Getters(fields, "Vertex")
        self._edge = Getters(fields, "Edge")
        self._by_kind: dict[str, dict[int, int]] = {"vertex": {}, "edge": {}}

    @abstractmethod
    def _records(self, graph: Any) -> list[Any]:
        """Everything that the graph holds as a vertex or an edge."""

    def forget(self) -> None:
        super().forget()
        self._by_kind = {"vertex": {}, "edge": {}}

    def adopt(self, graph: Any, made: Any, label: int, kind: str) -> None:
        # An insert that forgets to return its record must not cost the other operations.
        if type(made) in PLAIN or id(made) in self.labels:
            try:
                new = [p for p in self._records(graph) if id(p) not in self.labels]
                made = next((p for p in new if type(p) not in PLAIN), made)
            except Exception as error:
                raise_if_ours(error)  # Otherwise the state will show it.
        self.held[label], identity = made, id(made)
        if made is not None and identity not in self.labels:
            self.labels[identity] = self._by_kind[kind][identity] = label

    def _labelled(self, collection: Any, where: str, kind: str = "edge") -> list[int]:
        labels, found = self._by_kind[kind], []
        if type(collection) not in BUILT_IN:
            if not is_collection(collection):
                raise Problem(f"{where} is {describe(collection)}, not a collection")
            collection = members(collection, labels.__contains__)
        try:
            # For so few members, a plain loop is three times as fast as `sorted` over a `map`.
            for member in collection:
                found.append(labels[id(member)])
        except KeyError:
            if any(id(member) not in self.labels for member in collection):
                raise self._stranger(collection, where) from None
            other = "a vertex" if kind == "edge" else "an edge"
            raise Problem(f"{where} holds {other}") from None
        found.sort()
        return found

    def _stranger(self, collection: Any, where: str) -> Problem:
        stranger = next(p for p in collection if id(p) not in self.labels)
        return Problem(f"{where} holds {describe(stranger)} that no insert returned")

    def _edge_rows(self, edges: list[int]) -> list[Any]:
        labels, held, getters, rows = self.labels, self.held, self._edge, []
        for label in edges:
            e = held[label]
            get = getters.get(type(e))
            element, directed, first, second = get(e) if get else getters.read(e)
            try:
                a, b = labels[id(first)], labels[id(second)]
            except KeyError:
                raise self._stranger((first, second), "an end of an edge") from None
            if directed:
                rows.append((label, element, True, a, b))
            elif a < b:
                rows.append((label, element, False, a, b))
            else:
                rows.append((label, element, False, b, a))
        return rows

    def encoders(self) -> dict[str, Encoder]:
        return {
            "position": self._position,
            "positions": self._positions,
            "ends": self._ends,
            "any vertex": self._any_vertex,
            "elements": self._elements,
            "element": lambda graph, value, args: _element(value),
        }

    def _position(self, graph: Any, value: Any, args: list[Any]) -> Any:
        return self.labels.get(id(value)) or {"?": describe(value)}

    def _any_vertex(self, graph: Any, value: Any, args: list[Any]) -> Any:
        label = self._position(graph, value, args)
        # The vertices' own fields are left alone: a property would seem to be this call's work.
        if isinstance(label, int) and (
            self.blind
            or (id(value) in self._by_kind["vertex"] and id(value) in map(id, self._records(graph)))
        ):
            return {"?": "a vertex of the graph"}
        return label

    def _ends(self, graph: Any, value: Any, args: list[Any]) -> Any:
        if self.blind or not self._edge.read(self.held[args[0]])[1]:
            return self._positions(graph, value, args)
        if isinstance(value, (set, frozenset)):
            return {"?": "a set, which has no order"}
        return self._in_order(value)

    def _in_order(self, value: Any) -> Any:
        if not is_collection(value):
            return {"?": describe(value)}
        found = [self._position(None, p, []) for p in members(value, self.labels.__contains__)]
        return self._noted(value, found)

    def _noted(self, value: Any, found: list[Any]) -> list[Any]:
        """Keep the members in the student's own order for the report, with their brackets."""
        if self.watched:
            self.notes["returned"] = [_BRACKETS.get(type(value), "[]"), list(found)]
        return found

    def _positions(self, graph: Any, value: Any, args: list[Any]) -> Any:
        if type(value) in BUILT_IN:
            labels: list[Any] = list(map(self.labels.get, map(id, value)))
            if None not in labels:
                self._noted(value, labels).sort()
                return self._unless_refilled(value, labels)
        found = self._in_order(value)
        if isinstance(found, dict):
            return found
        return sorted(found, key=lambda p: p if isinstance(p, int) else 0)

    def _elements(self, graph: Any, value: Any, args: list[Any]) -> Any:
        if not is_collection(value):
            return {"?": describe(value)}
        found = sorted(self._noted(value, [*map(_element, members(value))]), key=dumps)
        return self._unless_refilled(value, found) if type(value) in BUILT_IN else found

    def _unless_refilled(self, value: Any, found: list[Any]) -> Any:
        """Whoever kept the earlier answer would see it change, though the graph did not."""
        _, earlier = self.results.setdefault(id(value), (value, found))
        return found if earlier == found else {"?": REFILLED}


def _element(value: Any) -> Any:
    return list(map(plain, value[:9])) if type(value) in (tuple, list) else plain(value)

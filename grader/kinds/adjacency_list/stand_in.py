"""The incidence sets, as the stand-ins read and change them."""

import re
from collections import deque
from functools import cached_property, partial
from typing import Any

from grader.contract.names import key
from grader.kinds.simple_graph.stand_ins.transaction import Transaction, members
from grader.kinds.simple_graph.stand_ins.updates import EDGE_FIELDS, VERTEX_FIELDS, Updates

_INCIDENCE = ("incoming", "outgoing", "undirected")
_USES = ((r"\.(add|discard)\(", set), (r"\.append\(", list), (r"\[.*\] *=[^=]", dict))


class ListStandIn(Updates):
    @cached_property
    def has_unknown_fields(self) -> bool:
        """Pointers that are a plain list of the sets are known."""
        is_elaborate = re.search(r"(?i)pointers.*(\{|[(\[] *\(|len\(|dict)", self.code)
        return bool(self.own_fields - {"pointers"} or is_elaborate)

    @cached_property
    def _pointers(self) -> list[str]:
        return [name for name in self.attribute_names if key(name) == "pointers"]

    def all_vertices(self, graph: Any) -> list[Any]:
        return members(self.get(graph, "_vertices"))

    def all_edges(self, graph: Any) -> list[Any]:
        return members(self.get(graph, "_edges"))

    def edges_at(self, graph: Any, v: Any) -> list[Any]:
        return [e for field in _INCIDENCE for e in members(self.get(v, field))]

    def empty(self, graph: Any) -> None:
        self._give_collections(graph, ("_vertices", "_edges"))

    def read_all(self, changes: Transaction) -> int:
        live = changes.held(changes.graph, "_vertices")
        for v in live.values():
            changes.read(v, VERTEX_FIELDS)
            for field in _INCIDENCE:
                changes.held(v, field)
        for e in changes.held(changes.graph, "_edges").values():
            changes.read(e, EDGE_FIELDS)
        return len(live)

    def add_vertex(self, changes: Transaction, made: Any, element: Any) -> Any:
        v = self.construct("Vertex", {"element": element}) if made is None else made
        self._give_collections(v, _INCIDENCE)
        for field in _INCIDENCE:
            changes.start(v, field, [])
        changes.held(changes.graph, "_vertices")[id(v)] = v
        return v

    def drop_vertex(self, changes: Transaction, v: Any) -> None:
        changes.held(changes.graph, "_vertices").pop(id(v), None)

    def hold_edge(self, changes: Transaction, e: Any, held: bool) -> None:
        fields = ("outgoing", "incoming") if changes.value(e, "directed") else ("undirected",) * 2
        homes = list(
            zip((changes.value(e, "vertex1"), changes.value(e, "vertex2")), fields, strict=True)
        )
        for owner, field in (*homes, (changes.graph, "_edges")):
            if held:
                changes.held(owner, field)[id(e)] = e
            else:
                changes.held(owner, field).pop(id(e), None)
        if held and self.own_fields:
            changes.after.append(partial(self._aim_pointers, e, homes))

    def _aim_pointers(self, e: Any, homes: list[tuple[Any, str]]) -> None:
        """The notes give an edge pointers to the two sets that hold it."""
        sets = [self.get(end, field) for end, field in homes]
        fields: dict[str, Any] = {**dict.fromkeys(self._pointers), **self.own_values(e)}
        for name, value in fields.items():
            kind: Any = type(value)
            listed = kind in (list, tuple)
            if value is None or (listed and not value):
                if name in self._pointers:
                    setattr(e, name, kind(sets) if listed else sets)
            elif listed and any(value[0] is self.get(v, f) for v, _ in homes for f in _INCIDENCE):
                setattr(e, name, kind(sets))

    def _give_collections(self, record: Any, fields: tuple[str, ...]) -> None:
        """New ones: those of a broken constructor may be missing, or shared between records."""
        for field in fields:
            name, value = self.name_of(record, field), self.get(record, field)
            if isinstance(getattr(type(record), name, None), property):
                continue
            if type(value) in (set, list, dict, deque):
                setattr(record, name, type(value)())
            elif not hasattr(type(value), "__iter__") or isinstance(value, (tuple, type)):
                setattr(record, name, self._collection_for(name))

    def _collection_for(self, name: str) -> Any:
        """Going by what the student's code does with the field, or else with any."""
        for start in (re.escape(name.rpartition("__")[2]), ""):
            for use, kind in _USES:
                if re.search(start + use, self.code):
                    return kind()
        return set()

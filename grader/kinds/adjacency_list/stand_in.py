"""The incidence sets, as a stand-in reads and writes them."""

import re
from collections import deque
from collections.abc import Mapping
from functools import cached_property
from itertools import islice
from typing import Any

from grader.contract.names import key, matches
from grader.kinds.simple_graph.stand_in import Copy, GraphStandIn
from grader.sandbox.wire import MOST_MEMBERS

_INCIDENCE = ("incoming", "outgoing", "undirected")
_USES = ((r"\.(add|discard)\(", set), (r"\.append\(", list), (r"\[.*\] *=[^=]", dict))
_ADDING = (
    "add", "append", "insert_last", "add_last", "push_back", "push", "insert", "insert_first",
)  # fmt: skip
_REMOVING = ("discard", "remove", "delete")


class _OrderedSet(dict[Copy, None]):
    """Keeps the student's order, which unlike a set's does not depend on addresses."""

    def add(self, member: Copy) -> None:
        self[member] = None

    def remove(self, member: Copy) -> None:
        self.pop(member, None)


class ListStandIn(GraphStandIn):
    @cached_property
    def has_unknown_fields(self) -> bool:
        """Pointers that are a plain list of the sets are known."""
        is_elaborate = re.search(r"(?i)pointers.*(\{|[(\[] *\(|len\(|dict)", self.code)
        return bool(self.own_fields - {"pointers"} or is_elaborate)

    def read_collection(self, owner: Copy, field: str) -> Any:
        if field == "pointers":
            return [getattr(end, its_set) for end, its_set in _homes(owner)]
        return _OrderedSet.fromkeys(map(owner.copy_of, _members(self.get(owner.record, field))))

    def read_all(self, graph: Copy) -> tuple[list[Copy], list[Copy]]:
        return list(graph._vertices), list(graph._edges)

    def write_collections(self, graph: Copy) -> bool:
        changes = [
            _make_equal(self.get(owner.record, field), [member.record for member in wanted])
            for owner in (graph, *graph.copies.values())
            for field, wanted in vars(owner).items()
            if isinstance(wanted, _OrderedSet)
        ]
        return any(changes)

    def empty(self, graph: Any) -> None:
        self._give_collections(graph, ("_vertices", "_edges"))

    def start_vertex(self, v: Copy) -> None:
        self._give_collections(v.record, _INCIDENCE)
        vars(v).update({field: _OrderedSet() for field in _INCIDENCE})

    def finish(self, graph: Copy) -> None:
        """The notes give an edge pointers to the two sets that hold it."""
        for e in graph.copies.values() if self.own_fields else ():
            if "pointers" in vars(e) and e in graph._edges:
                self._aim_pointers(e.record, [(end.record, field) for end, field in _homes(e)])

    def _aim_pointers(self, edge: Any, homes: list[tuple[Any, str]]) -> None:
        sets = [self.get(end, field) for end, field in homes]
        all_sets = {id(self.get(end, field)) for end, _ in homes for field in _INCIDENCE}
        named = [name for name in self.attribute_names if key(name) == "pointers"]
        for name, value in (dict.fromkeys(named) | self.own_values(edge)).items():
            is_sequence = type(value) in (list, tuple)
            is_blank = name in named and (value is None or (is_sequence and not value))
            if is_blank or (is_sequence and value and id(value[0]) in all_sets):
                setattr(edge, name, tuple(sets) if type(value) is tuple else sets)

    def _give_collections(self, record: Any, fields: tuple[str, ...]) -> None:
        """Give new ones: those of a broken constructor may be missing, or shared."""
        for field in fields:
            name, value = self.name_of(record, field), self.get(record, field)
            if isinstance(getattr(type(record), name, None), property):
                continue
            if type(value) in (set, list, dict, deque):
                setattr(record, name, type(value)())
            elif not hasattr(type(value), "__iter__") or isinstance(value, (tuple, type)):
                # Go by what the student's code does with the field, or else with any.
                starts = (re.escape(name.rpartition("__")[2]), "")
                kinds = (k for s in starts for use, k in _USES if re.search(s + use, self.code))
                setattr(record, name, next(kinds, set)())


def _homes(e: Copy) -> list[tuple[Copy, str]]:
    """Return each end with its set that holds the edge."""
    first, second = ("outgoing", "incoming") if e.directed else ("undirected", "undirected")
    return [(e.vertex1, first), (e.vertex2, second)]


def _members(collection: Any) -> list[Any]:
    """A dict stands for its keys, unless it leads from them to records of another class."""
    found = list(islice(collection, MOST_MEMBERS))
    if found and isinstance(collection, Mapping):
        values = list(collection.values())
        of_keys, of_values = type(found[0]), type(values[0])
        if of_values is not of_keys and of_values.__module__ != "builtins":
            return values
    return found


def _make_equal(collection: Any, wanted: list[Any]) -> bool:
    """Say whether it had to change. It goes by identity, since dataclasses may compare equal."""
    missing = {id(record): record for record in wanted}
    extra = [record for record in _members(collection) if missing.pop(id(record), None) is None]
    for record in extra:
        if isinstance(collection, (list, deque)):
            del collection[list(map(id, collection)).index(id(record))]
        elif isinstance(collection, dict):
            del collection[next(k for k, v in collection.items() if k is record or v is record)]
        else:
            _method(collection, _REMOVING)(record)
    for record in missing.values():
        if isinstance(collection, dict):
            collection[record] = record
        else:
            _method(collection, _ADDING)(record)
    return bool(extra or missing)


def _method(collection: Any, names: tuple[str, ...]) -> Any:
    found = [name for name in names if hasattr(collection, name)]
    return getattr(collection, (found or matches(names, dir(collection)) or names)[0])

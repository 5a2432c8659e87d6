"""A stand-in runs the reference's operation on views of the student's records, in any language."""

import re
from abc import ABC, abstractmethod
from typing import Any

from grader.sandbox.wire import MOST_MEMBERS

# The names that students give to fields of their own.
TAIL = r"(?i)last|tail|end|rear"
COUNT = r"(?i)count|size|len|num|nodes|^_*n$"
_BACK = r"(?i)prev|back|before"
_ARCS = r"(?i)edge|arc|succ|trail"

_NUMBERS = ("id", "n_pred")


class MultilistStandIn(ABC):
    """Fields go by the contract's names. `reference` has the functions of an excerpt."""

    op: str
    reference: dict[str, Any]

    @abstractmethod
    def get(self, record: Any, field: str) -> Any: ...

    @abstractmethod
    def put(self, record: Any, field: str, value: Any) -> object: ...

    @abstractmethod
    def own_values(self, record: Any) -> dict[str, Any]:
        """Return the record's fields that are the student's own, with their values."""

    @abstractmethod
    def put_own(self, record: Any, name: str, value: Any) -> None: ...

    @abstractmethod
    def allocate(self, graph: Any, kind: str, fields: dict[str, Any]) -> Any:
        """Return a new Node or SuccNode, or None if the allocation was made to fail."""

    @abstractmethod
    def free(self, graph: Any, allocator: str, record: Any) -> None: ...

    def new_leader(self, graph: Any, x: int) -> Any:
        return self.allocate(graph, "Node", {"id": x, "n_pred": 0, "trail": None, "next": None})

    def perform(self, graph: Any, *ids: int) -> Any:
        is_query = self.op.startswith("search")
        old = {} if is_query else self.leaders(graph)
        if self.op == "insert_node" and ids[0] in old:
            return old[ids[0]]  # A student's caller may count on that.
        views = _Views(self)
        self.reference.update(
            new_graph_node=lambda x: views.of(self.new_leader(graph, x)),
            new_succ_node=lambda p: views.of(
                self.allocate(graph, "SuccNode", {"succ": p.record, "next": None})
            ),
            dealloc_graph_node=lambda p: self.free(graph, "dealloc_graph_node", p.record),
            dealloc_succ_node=lambda t: self.free(graph, "dealloc_succ_node", t.record),
        )
        result = self.reference[self.op](views.of(graph), *ids)
        if not is_query:
            new = self.leaders(graph)
            self._keep_up(graph, old, new)
            if self.op == "insert_edge" and ids[0] in new:
                self._sort_trail(new[ids[0]])
        return result and result.record

    def start(self, graph: Any, x: int, leader: Any) -> None:
        """Make it the only leader of a new graph."""
        self.put(graph, "first", leader)
        self._keep_up(graph, {}, {x: leader})

    def _keep_up(self, graph: Any, old: dict[int, Any], new: dict[int, Any]) -> None:
        """Keep up a tail, a count, an index or back links of the student's own.

        What such a field is for shows in how it relates to the `old` leaders.
        """
        old_last, new_last = (next(reversed(leaders.values()), None) for leaders in (old, new))
        for name, value in self.own_values(graph).items():
            if value is old_last and (old or re.search(TAIL, name)):
                self.put_own(graph, name, new_last)
            elif re.search(_ARCS, name):
                continue
            elif type(value) is int and value == len(old) and re.search(COUNT, name):
                self.put_own(graph, name, len(new))
            elif type(value) in (dict, set) and set(value) == old.keys():
                value.clear()
                value.update(new)
        for before, leader in zip([None, *new.values()], new.values(), strict=False):
            for name in self.own_values(leader):
                if re.search(_BACK, name):
                    self.put_own(leader, name, before)

    def _chain(self, owner: Any, field: str) -> list[Any]:
        """Return the records of the list that starts in that field."""
        found: list[Any] = []
        record = self.get(owner, field)
        while record is not None:
            if len(found) == MOST_MEMBERS:
                raise RecursionError("the list never ends")
            found.append(record)
            record = self.get(record, "next")
        return found

    def leaders(self, graph: Any) -> dict[int, Any]:
        """Return the leaders by their ids."""
        return {self.get(leader, "id"): leader for leader in self._chain(graph, "first")}

    def _sort_trail(self, leader: Any) -> None:
        """The student's search may rely on that order."""
        trail = self._chain(leader, "trail")
        trail.sort(key=lambda trailer: self.get(self.get(trailer, "succ"), "id"))
        owner, field = leader, "trail"
        for trailer in (*trail, None):
            self.put(owner, field, trailer)
            owner, field = trailer, "next"


class _Views:
    """Has one view of each record during a call, and ends a walk round a cycle."""

    def __init__(self, stand_in: MultilistStandIn) -> None:
        self.stand_in, self.reads_left = stand_in, 10 * MOST_MEMBERS
        self._views: dict[int, _View] = {}

    def of(self, record: Any) -> Any:
        if record is not None and id(record) not in self._views:
            self._views[id(record)] = _View(self, record)
        return self._views.get(id(record))


class _View:
    """Reads and writes a record by the contract's names."""

    def __init__(self, views: _Views, record: Any) -> None:
        vars(self).update(views=views, record=record)

    def __getattr__(self, field: str) -> Any:
        self.views.reads_left -= 1
        if not self.views.reads_left:
            raise RecursionError("the list never ends")
        value = self.views.stand_in.get(self.record, field)
        return value if field in _NUMBERS else self.views.of(value)

    def __setattr__(self, field: str, value: Any) -> None:
        self.views.stand_in.put(self.record, field, value.record if type(value) is _View else value)

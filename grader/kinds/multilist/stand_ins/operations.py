"""All operations but the constructor. None calls another, so that each can be sent alone."""

import re
from abc import abstractmethod
from typing import Any

from grader.sandbox.wire import MOST_MEMBERS

# The names that students give to fields of their own.
TAIL = r"(?i)last|tail|end|rear"
COUNT = r"(?i)count|size|len|num|nodes|^_*n$"
_BACK = r"(?i)prev|back|before"
_ARCS = r"(?i)edge|arc|succ|trail"


class Operations:
    """Fields go by the contract's names. An allocation that is made to fail gives None."""

    @abstractmethod
    def get(self, record: Any, field: str) -> Any: ...

    @abstractmethod
    def put(self, record: Any, field: str, value: Any) -> None: ...

    @abstractmethod
    def own_values(self, record: Any) -> dict[str, Any]:
        """The record's fields that are the student's own, with their values."""

    @abstractmethod
    def put_own(self, record: Any, name: str, value: Any) -> None: ...

    @abstractmethod
    def new_leader(self, graph: Any, x: int) -> Any: ...

    @abstractmethod
    def new_trailer(self, graph: Any, leader: Any) -> Any: ...

    @abstractmethod
    def free(self, graph: Any, allocator: str, record: Any) -> None: ...

    def search_node(self, graph: Any, x: int) -> Any:
        return next((p for p in self.chain(graph, "first") if self.get(p, "id") == x), None)

    def search_edge(self, graph: Any, prec: int, succ: int) -> Any:
        sources = (p for p in self.chain(graph, "first") if self.get(p, "id") == prec)
        trailers = (t for p in sources for t in self.chain(p, "trail"))
        return next((t for t in trailers if self.get(self.get(t, "succ"), "id") == succ), None)

    def insert_node(self, graph: Any, x: int) -> Any:
        """A student's caller may count on a node that is there being returned as it is."""
        return self._leader(graph, x)

    def insert_edge(self, graph: Any, prec: int, succ: int) -> None:
        source = self._leader(graph, prec)
        target = None if source is None else self._leader(graph, succ)
        if target is None:
            return
        trail = self.chain(source, "trail")
        ids = [self.get(self.get(t, "succ"), "id") for t in trail]
        trailer = None if succ in ids else self.new_trailer(graph, target)
        if trailer is not None:
            # In order, in case the student's search relies on that.
            trail.insert(sum(x < succ for x in ids), trailer)
            self.relink(source, "trail", trail)
            self.put(target, "n_pred", self.get(target, "n_pred") + 1)

    def delete_node(self, graph: Any, x: int) -> None:
        leaders = self.chain(graph, "first")
        doomed = next(p for p in leaders if self.get(p, "id") == x)
        for leader in leaders:
            kept: list[Any] = []
            gone: list[Any] = []
            for trailer in self.chain(leader, "trail"):
                touches = leader is doomed or self.get(trailer, "succ") is doomed
                (gone if touches else kept).append(trailer)
            self.relink(leader, "trail", kept)
            for trailer in gone:
                target = self.get(trailer, "succ")
                self.put(target, "n_pred", self.get(target, "n_pred") - 1)
                self.free(graph, "dealloc_succ_node", trailer)
        self.set_leaders(graph, leaders, [p for p in leaders if p is not doomed])
        self.free(graph, "dealloc_graph_node", doomed)

    def _leader(self, graph: Any, x: int) -> Any:
        """The leader of x, added last if need be. None if that allocation fails."""
        leaders = self.chain(graph, "first")
        leader = next((p for p in leaders if self.get(p, "id") == x), None)
        if leader is None and (leader := self.new_leader(graph, x)) is not None:
            self.set_leaders(graph, leaders, [*leaders, leader])
        return leader

    def chain(self, owner: Any, field: str) -> list[Any]:
        """The records of the list that starts in that field."""
        found: list[Any] = []
        record = self.get(owner, field)
        while record is not None:
            if len(found) == MOST_MEMBERS:
                raise RecursionError("the list never ends")
            found.append(record)
            record = self.get(record, "next")
        return found

    def relink(self, owner: Any, field: str, records: list[Any]) -> None:
        for record in (*records, None):
            self.put(owner, field, record)
            owner, field = record, "next"

    def set_leaders(self, graph: Any, old: list[Any], new: list[Any]) -> None:
        """Link the new leaders, and keep up a tail, a count or an index of the student's own.

        What such a field is for shows in how it relates to the `old` list.
        """
        self.relink(graph, "first", new)
        for name, value in self.own_values(graph).items():
            if value is old[-1] if old else value is None and re.search(TAIL, name):
                self.put_own(graph, name, new[-1] if new else None)
            elif re.search(_ARCS, name):
                continue
            elif type(value) is int and value == len(old) and re.search(COUNT, name):
                self.put_own(graph, name, len(new))
            elif type(value) is dict and list(value) == [self.get(p, "id") for p in old]:
                value.clear()
                value.update((self.get(p, "id"), p) for p in new)
            elif type(value) is set and value == {self.get(p, "id") for p in old}:
                value.clear()
                value.update(self.get(p, "id") for p in new)
        for before, leader in zip([None, *new], new, strict=False):
            for name in self.own_values(leader):
                if re.search(_BACK, name):
                    self.put_own(leader, name, before)

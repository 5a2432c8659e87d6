"""A student's multilist in Python, whose records are made and freed by the student's code."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

from grader.contract.names import key, matches
from grader.kinds.multilist.stand_in import COUNT, TAIL, MultilistStandIn
from grader.languages.python.checkpoint import swap
from grader.languages.python.stand_ins.base import StandIn
from grader.languages.python.stand_ins.records import FAILED


class PythonStandIn(StandIn, MultilistStandIn):
    @cached_property
    def _allocators(self) -> dict[str, list[tuple[Any, str]]]:
        """List for each the modules and then the classes that have it, with its spelling."""
        owners, wanted = (*self.subject.modules, *self.classes), self.subject.binding.wanted
        return {
            name: [(o, spelling) for o in owners for spelling in matches(wanted(name), vars(o))]
            for name in self.subject.settings["allocators"]
        }

    def put_own(self, record: Any, name: str, value: Any) -> None:
        setattr(record, name, value)

    def free(self, graph: Any, allocator: str, record: Any) -> None:
        if function := self._allocator(graph, allocator):
            self.attempt(function, record)

    def _with_leader(self, leader: Any, call: Callable[..., Any], *args: Any) -> Any:
        """Attempt a call whose every allocation gives this leader, so that it can leak none."""
        lent = staticmethod(lambda *args, **named: leader)
        undo = swap([(owner, name, lent) for owner, name in self._allocators["new_graph_node"]])
        try:
            return self.attempt(call, *args)
        finally:
            undo()

    def _allocator(self, graph: Any, name: str) -> Any:
        """Looked up at each call, since the ledger puts its own in place for some cases."""
        for owner, spelling in self._allocators[name][:1]:
            is_method = isinstance(owner, type) and isinstance(graph, owner)
            return getattr(graph if is_method else owner, spelling)
        return None

    def allocate(self, graph: Any, kind: str, fields: dict[str, Any]) -> Any:
        """A broken allocator's record is made good."""
        allocator = "new_graph_node" if kind == "Node" else "new_succ_node"
        function, argument = self._allocator(graph, allocator), next(iter(fields.values()))
        made = self.attempt(function, argument) if function else FAILED
        if made is None:
            # Only the ledger's wrapping fails an allocation that the student's code can make.
            bound = [function.__self__] if hasattr(function, "__self__") else []
            unwrapped = self.attempt(getattr(function, "__wrapped__", function), *bound, argument)
            if unwrapped is not None and unwrapped is not FAILED:
                return None
        if made is None or made is FAILED:
            made = self.construct(kind, fields)
        for field, value in fields.items():
            self.put(made, field, value)
        return made

    def create(self, x: int) -> Any:
        """The student's own version goes first, since it alone knows the student's own fields."""
        cls = self.class_of("Graph")
        instance = cls.__new__(cls)
        leader = self.new_leader(instance, x)
        graph = FAILED
        if self.original is not None and self.original is not cls:
            graph = self._with_leader(leader, self.original, x)
        if not isinstance(graph, cls):
            takes = {"id": x} if self.original is cls else {"first": None}
            graph = self._with_leader(leader, self.construct, "Graph", takes, instance)
        self._start_own_fields(graph)
        if self.get(graph, "first") is not leader and self.own_fields:
            self.put(graph, "first", None)
            self._with_leader(leader, lambda: self.students("insert_node")(graph, x))
        for field, value in (("id", x), ("n_pred", 0), ("trail", None), ("next", None)):
            self.put(leader, field, value)
        self.start(graph, x, leader)
        return graph

    def _start_own_fields(self, graph: Any) -> None:
        """Those that the student's code asks for, and that a broken constructor left out."""
        for name in self.attribute_names:
            if key(name) in self.own_fields and not hasattr(graph, name):
                with suppress(AttributeError):
                    if re.search(TAIL, name):
                        setattr(graph, name, None)
                    elif re.search(COUNT, name):
                        setattr(graph, name, 0)

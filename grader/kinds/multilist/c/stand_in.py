"""A student's multilist in C. The stand-ins stay Python, which the runtime calls back.

So no right version is ever in a library that the student's code is linked with.
"""

import ctypes
from functools import cache
from typing import Any, NamedTuple

from grader.kinds.multilist.stand_in import MultilistStandIn

_BLOCKS = {"Graph": 0, "Node": 1, "SuccNode": 2}  # The runtime's numbers for them.
_NUMBERS = {1: ctypes.c_int8, 2: ctypes.c_int16, 4: ctypes.c_int32, 8: ctypes.c_int64}
_LINKS = {"first": "Node", "trail": "SuccNode", "succ": "Node"}


class Record(NamedTuple):
    kind: str
    address: int


_record = cache(Record)  # Records are told apart by identity.


class CStandIn(MultilistStandIn):
    def __init__(
        self, op: str, reference: dict[str, Any], runtime: ctypes.CDLL, layout: dict[str, Any]
    ) -> None:
        # The lists can be walked without a count of predecessors.
        if layout["problem"] and not layout["lacks_only_count"]:
            raise LookupError(layout["problem"])
        self.op, self.reference = op, reference
        self._runtime, self._layout = runtime, layout
        self._by_id: dict[int, Record] = {}
        runtime.gg_allocate.restype = ctypes.c_void_p

    def call(self, variable: int, *ids: int) -> int:
        """Make the call on the graph that a variable holds. Return the result's address, or 0."""
        address, size = variable, self._layout["sizes"]["Graph"]
        for _ in range(self._layout["depth"]):
            link = ctypes.c_void_p.from_address(address)
            if self.op == "create_graph":
                link.value = self._runtime.gg_allocate(size, _BLOCKS["Graph"])
            address = self._followed("Graph", link.value or 0).address
        graph = Record("Graph", address)
        if self.op != "create_graph":
            self._by_id = self.leaders(graph)
            return _number(self.perform(graph, *ids))
        ctypes.memset(address, 0, size)
        self.start(graph, ids[0], self.new_leader(graph, ids[0]))
        return 0

    def get(self, record: Any, field: str) -> Any:
        if type(record) is int:
            return record  # The id in a trailer whose leader is gone.
        value = self._cell(record, field).value
        if field == "succ" and self._layout["holds_id"]:
            return self._by_id.get(value, value)
        if field in ("id", "n_pred"):
            return value
        return self._followed(_LINKS.get(field, record.kind), value) if value else None

    def put(self, record: Any, field: str, value: Any) -> None:
        if field == "succ" and self._layout["holds_id"]:
            self._by_id[self.get(value, "id")] = value
            value = self.get(value, "id")
        self._cell(record, field).value = _number(value)

    def own_values(self, record: Any) -> dict[str, Any]:
        """A pointer is taken for a leader."""
        found: dict[str, Any] = {}
        for field, (offset, size, is_pointer) in self._layout["others"].items():
            kind, _, name = field.partition(".")
            if kind == record.kind:
                value = _NUMBERS[size].from_address(record.address + offset).value
                found[name] = (_record("Node", value) if value else None) if is_pointer else value
        return found

    def put_own(self, record: Any, name: str, value: Any) -> None:
        offset, size, _ = self._layout["others"][f"{record.kind}.{name}"]
        _NUMBERS[size].from_address(record.address + offset).value = _number(value)

    def allocate(self, graph: Any, kind: str, fields: dict[str, Any]) -> Any:
        address = self._runtime.gg_allocate(self._layout["sizes"][kind], _BLOCKS[kind])
        if not address:
            return None
        for field, value in fields.items():
            self.put(Record(kind, address), field, value)
        return _record(kind, address)

    def free(self, graph: Any, allocator: str, record: Any) -> None:
        self._runtime.gg_release(ctypes.c_void_p(record.address))

    def _cell(self, record: Record, field: str) -> Any:
        if not (place := self._layout["fields"].get(f"{record.kind}.{field}")):
            return ctypes.c_int64()  # The count of predecessors is lacking.
        _, offset, size = place
        return _NUMBERS[size].from_address(record.address + offset)

    def _followed(self, kind: str, address: int) -> Record:
        size = ctypes.c_size_t(self._layout["sizes"][kind])
        if not self._runtime.gg_is_readable(ctypes.c_void_p(address), size):
            raise ValueError("the pointer leads to no record")
        return _record(kind, address)


def _number(value: Any) -> int:
    return value.address if isinstance(value, Record) else int(value or 0)

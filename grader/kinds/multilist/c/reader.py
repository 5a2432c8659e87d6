"""Reading a C multilist. The runtime walks the records, and this puts its problems into words."""

import ctypes
import json
import struct
from typing import Any

from grader.contract.names import MissingField, Problem
from grader.languages.c.declarations import NO_RETURN
from grader.sandbox.child.subject import Encoder, Reader

# What a call gives if it has no result, or leaves its out-parameter alone.
NO_RESULT = -1
_JUNK = 0x8000
_FIELDS = (
    "Graph.first", "Node.id", "Node.n_pred", "Node.trail", "Node.next",
    "SuccNode.succ", "SuccNode.next",
)  # fmt: skip
_POINTERS = {"nil": "is NULL", "unset": "was never set", "wild": "points at no record"}


class NativeReader(Reader):
    """A graph is the address of the variable that holds it."""

    def __init__(self, runtime: ctypes.CDLL, layout: dict[str, Any]) -> None:
        super().__init__()
        self._layout, self._runtime = layout, runtime
        self._last: tuple[bytes, Any] = (b"", None)
        runtime.gg_state.argtypes = [ctypes.c_void_p]
        runtime.gg_identify.argtypes = [ctypes.c_void_p, ctypes.c_ssize_t]
        for function in (runtime.gg_state, runtime.gg_identify, runtime.gg_faults):
            function.restype = ctypes.c_char_p
        if not layout["problem"]:
            numbers = [n for name in _FIELDS for n in layout["fields"][name][1:]]
            numbers += [layout["sizes"][record] for record in ("Graph", "Node", "SuccNode")]
            numbers += [layout["depth"], layout["holds_id"]]
            runtime.gg_lay_out(struct.pack(f"{len(numbers)}q", *numbers))

    def state(self, graph: Any) -> Any:
        self._need_layout()
        text = self._runtime.gg_state(graph)
        if text != self._last[0]:
            self._last = (text, self._parsed(text))
        return self._last[1]

    def faults(self) -> Any:
        readable = not (self.blind or self._layout["problem"])
        return self._parsed(self._runtime.gg_faults(readable))

    def encoders(self) -> dict[str, Encoder]:
        return {"leader": self._record, "trailer": self._record}

    def junk(self) -> str:
        function = ctypes.c_char_p.in_dll(self._runtime, "gg_unreturning").value or b"a function"
        return f"junk ({function.decode(errors='replace')} {NO_RETURN})"

    def _record(self, graph: Any, value: Any, args: list[Any]) -> Any:
        if isinstance(value, str):
            return {"?": value}
        if value in (NO_RESULT, _JUNK):
            return {"?": self.junk() if value == _JUNK else "nothing"}
        if not value or self.blind:
            return [] if value else None
        self._need_layout()
        found = self._parsed(self._runtime.gg_identify(graph, value))
        return found or {"?": "a pointer to no record of the graph"}

    def _need_layout(self) -> None:
        if self._layout["problem"]:
            raise MissingField(self._layout["problem"])

    def _parsed(self, answer: bytes) -> Any:
        text = answer.decode()
        if text[0] == "!":
            kind, field, x = text[1:].split(" ")
            problem = Problem(
                self._problem(kind, field, x), "unset" if kind == "unset" else "problem"
            )
            # A helper's fault shows at another node for each caller, and its junk in any field.
            problem.state["symptom"] = self.junk() if kind == "junk" else f"{kind} {field}"
            raise problem
        return json.loads(text)

    def _problem(self, kind: str, field: str, x: str) -> str:
        node = f"node {x}" if x else "a node"
        if kind == "cycle" and field == "Node.next":
            return "the list of leaders never ends: its next fields form a cycle"
        if kind == "cycle":
            return f"the trail of {node} never ends: it forms a cycle"
        what = f"holds {self.junk()}" if kind == "junk" else _POINTERS[kind]
        if field == "Graph":
            return f"the pointer to the graph {what}"
        owners = {"Graph": "the graph", "Node": node, "SuccNode": f"a trailer of {node}"}
        owner, name = owners[field.partition(".")[0]], self._layout["fields"][field][0]
        return f"the field {name} of {owner} {what}"

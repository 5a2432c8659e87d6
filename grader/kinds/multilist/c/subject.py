"""Loading the two libraries, and calling the student's functions through the runtime."""

import binascii
import ctypes
import os
from bisect import bisect_right
from collections.abc import Callable, MutableSequence
from typing import Any

from grader.kinds.builtin.excerpt import definitions_in
from grader.kinds.multilist.c.reader import NativeReader
from grader.kinds.multilist.c.stand_in import CStandIn
from grader.languages.c.declarations import declaration
from grader.sandbox import wire
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.subject import NotLoaded, Subject

_STOPPED = -(2**63)  # The result of a call that went astray.
_MOST_INNER_CALLS = 100
_MOST_TRACED = 1024
_MOST_ARENA_MB = 1024
_ADDRESS, _NUMBER = ctypes.c_void_p, ctypes.c_int64


class _Accident(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_char_p), ("detail", ctypes.c_char_p), ("place", ctypes.c_size_t))


class Stopped(Exception):
    """The runtime ended a call, and knows why."""


class NativeSubject(Subject):
    reader: NativeReader
    has_exceptions = False

    def __init__(self, settings: wire.Settings, progress: MutableSequence[int]) -> None:
        self._progress = progress
        self._stand_in_errors: list[Exception] = []
        build = settings["extra"]
        self._interface, self._lines = build["interface"], build["lines"]
        self._operations, self._allocators = settings["operations"], settings["allocators"]
        self._runtime = runtime = _load(build["runtime"], os.RTLD_GLOBAL)
        runtime.gg_call.argtypes = [ctypes.c_int, _ADDRESS, _ADDRESS, _NUMBER, _NUMBER]
        runtime.gg_call.restype = _NUMBER
        runtime.gg_new_graph.argtypes = runtime.gg_start.argtypes = [ctypes.c_size_t]
        runtime.gg_new_graph.restype = _ADDRESS
        if not runtime.gg_start(min(settings["memory_mb"] // 2, _MOST_ARENA_MB) << 20):
            raise MemoryError
        try:
            self._library = _load(build["library"], os.RTLD_LOCAL)
        except OSError as error:
            cause = str(error).partition(": ")[2]
            raise NotLoaded(f"the compiled code cannot be loaded: {cause}", "", 0, "") from None
        if not runtime.gg_adopt(self._library.gg_anchor):
            raise MemoryError
        self._countdown = _NUMBER.in_dll(runtime, "gg_countdown")
        self._layout = self._interface["layout"]
        self.reader = NativeReader(runtime, self._layout)
        self.calls = {
            name: self._caller(name, ctypes.cast(self._library[f"gg_call_{name}"], _ADDRESS).value)
            for name in self._operations
            if not self._interface["operations"][name]["flaw"]
        }

    def _caller(self, name: str, adapter: int | None) -> Callable[..., Any]:
        """Without an adapter, the runtime calls the operation's stand-in."""
        index = list(self._operations).index(name)
        run, new_graph = self._runtime.gg_call, self._runtime.gg_new_graph
        size = self._layout["variable_size"]
        function = self._interface["operations"][name]
        other = ""
        if adapter and function["returns"] != "void" and not function["record_type"]:
            other = f"a value of type {function['returns']}"

        def call(graph: int, first: int, second: int = 0) -> Any:
            result = run(index, adapter, graph, first, second)
            if result == _STOPPED:
                while self._stand_in_errors:
                    raise_if_ours(self._stand_in_errors.pop())
                raise Stopped
            return other or result

        def create(x: int) -> Any:
            graph = new_graph(size)
            call(graph, x)
            return graph

        return create if self._operations[name]["makes"] == "graph" else call

    def outline(self) -> dict[str, Any]:
        interface, layout = self._interface, self._layout
        # malloc and free are what is counted, so a submission needs no functions around them.
        allocators = {
            name: "malloc" if name.startswith("new") else "free" for name in self._allocators
        }
        return {
            "operations": {name: _bound(f) for name, f in interface["operations"].items()},
            "names": interface["names"],
            "warnings": interface["warnings"],
            "fields": {field: found[0] for field, found in layout["fields"].items()},
            "allocators": allocators | {n: f["name"] for n, f in interface["allocators"].items()},
        }

    def begin(self, mode: str) -> None:
        self._runtime.gg_begin(wire.LEDGER in mode)

    def stand_in(self, op: str, text: str) -> Callable[[], None]:
        stand_in = CStandIn(op, definitions_in(text), self._runtime, self._layout)
        signature, own = self._operations[op], self.calls.get(op)

        def call(variable: int, *ids: int) -> int:
            try:
                result = stand_in.call(variable, *ids[: len(signature["params"])])
            except Exception as error:
                self._stand_in_errors.append(error)  # No exception can pass through C.
                return _STOPPED
            return result if signature["returns"] in ("leader", "trailer") else 1

        callback = ctypes.PYFUNCTYPE(_NUMBER, _ADDRESS, _NUMBER, _NUMBER)(call)
        table = (_ADDRESS * len(self._operations)).in_dll(self._runtime, "gg_stand_ins")
        index = list(self._operations).index(op)
        table[index], self.calls[op] = ctypes.cast(callback, _ADDRESS).value, self._caller(op, None)

        def uninstall(_alive: Any = callback) -> None:
            table[index] = None
            del self.calls[op]
            if own:
                self.calls[op] = own

        return uninstall

    def failing(self, allocation: int, call: Callable[[], Any]) -> Any:
        self._countdown.value = allocation
        try:
            return call()
        finally:
            self._countdown.value = 0

    def memory_faults(self, graphs: list[Any]) -> list[list[Any]]:
        if not graphs:
            return []
        return [[kind, record, *self._place(at)] for kind, record, at in self.reader.faults()]

    def watching(self, op: str, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        watching = ctypes.c_int.in_dll(self._runtime, "gg_watching")
        watching.value = 1
        try:
            return call()
        finally:
            watching.value = 0
            seen["lines"] = self._lines_run()
            count = ctypes.c_int.in_dll(self._runtime, "gg_callee_count").value
            callees = (ctypes.c_int * _MOST_INNER_CALLS).in_dll(self._runtime, "gg_callees")
            names = list(self._operations)
            seen["callees"] = [names[which] for which in callees[:count]]
            seen["own_fields"] = self._layout["has_other_fields"]

    def accident(self, error: BaseException) -> dict[str, Any]:
        if not isinstance(error, Stopped):
            return {"kind": "crash", "text": "it wrote over memory that is not its own"}
        accident = _Accident.in_dll(self._runtime, "gg_accident")
        file, line = self._place(accident.place)
        kind, text = accident.kind.decode(), accident.detail[:300].decode(errors="replace")
        if kind == "junk":
            kind, text = "crash", f"it follows {self.reader.junk()}"
        return {"kind": kind, "text": text, "file": file, "line": line}

    def _lines_run(self) -> list[tuple[str, int, str]]:
        """The first line of each basic block, with its operation, the latest last."""
        rows = (_NUMBER * 3 * _MOST_TRACED).in_dll(self._runtime, "gg_trace")
        ran = sorted((row for row in rows if row[0]), key=lambda row: row[2], reverse=True)
        names = list(self._operations)
        lines = [(*self._place(place), names[which]) for place, which, _ in ran]
        return [line for line in lines if line[0]]

    def _place(self, offset: int) -> tuple[str, int]:
        index = bisect_right(self._lines, offset, key=lambda row: row[0])
        _, file, line = self._lines[index - 1] if index else (0, "", 0)
        return file, line


def _bound(function: dict[str, Any]) -> dict[str, Any]:
    params = [declaration(kind, name) for kind, name in function["params"]]
    return {part: function[part] for part in ("name", "flaw", "file", "line")} | {"params": params}


def _load(encoded: str, mode: int) -> ctypes.CDLL:
    """From the settings each time: what an earlier child left in the folder is never loaded."""
    path = os.path.abspath(f"{os.urandom(8).hex()}.so")
    with open(path, "xb") as file:
        file.write(binascii.a2b_base64(encoded))
    try:
        return ctypes.PyDLL(path, mode | os.RTLD_NOW)
    finally:
        os.unlink(path)

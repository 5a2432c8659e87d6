"""A Python module as the subject of the replay."""

from __future__ import annotations

import sys
from collections.abc import Callable, MutableSequence
from types import ModuleType
from typing import Any

from grader.contract.names import Fields
from grader.kinds.multilist.ledger import Ledger
from grader.kinds.multilist.reader import MultilistReader
from grader.kinds.simple_graph.reader import ListReader, MatrixReader
from grader.languages.python.binding import Binding
from grader.languages.python.isolation import has_registry, number_hashes, remember
from grader.languages.python.loading import Loader, error_text
from grader.languages.python.watch import TooManyLines, Watch
from grader.sandbox import wire
from grader.sandbox.child.subject import Reader, Subject
from grader.sandbox.child.values import Endless

_READERS: dict[str, Callable[[Fields], Reader]] = {
    "multilist": MultilistReader,
    "adjacency_list": ListReader,
    "adjacency_matrix": MatrixReader,
}


class PythonSubject(Subject):
    """The reference is given as `module`. A student's is loaded from the settings."""

    def __init__(
        self,
        settings: dict[str, Any],
        progress: MutableSequence[int],
        module: ModuleType | None = None,
        loader: type[Loader] = Loader,
    ) -> None:
        self._progress, self._last_inner = progress, 0
        self._loader = loader(settings, progress)
        self._before_each: list[Callable[[], Any]] = []
        self._undo: list[Callable[[], Any]] = []
        modules = [module] if module else self._loader.modules
        if module is None:
            module = self._loader.load()
            self._before_each.append(number_hashes())
            self._undo = remember(modules)
            if any("random" in text for text in self._loader.files.values()):
                self._before_each.append(_seed_random)
        self._always_restore = has_registry(self._undo)
        self.binding = Binding(module, settings, self._loader.stubs)
        self._fields = Fields(settings["records"], settings["aliases"])
        self._ledger = Ledger(settings["allocators"], self.binding, modules)
        self.calls = self.binding.calls
        self.reader = _READERS[settings["representation"]](self._fields)

    def outline(self) -> dict[str, Any]:
        return {
            "operations": self.binding.report,
            "names": self.binding.names(),
            "graph_class": self.binding.class_name,
            "fields": self._fields.spelling,
            "allocators": self._ledger.found,
            "skipped": self._loader.skipped[:100],
        }

    def begin(self, mode: str) -> None:
        self._last_inner = int("".join(filter(str.isdigit, mode)) or 0) if wire.WATCH in mode else 0
        if wire.RESTORE in mode or self._always_restore:
            for undo in self._undo:
                undo()
        for step in self._before_each:
            step()
        self._ledger.begin(wire.LEDGER in mode or wire.SCARCE in mode)

    def failing(self, allocation: int, call: Callable[[], Any]) -> Any:
        self._ledger.countdown = allocation
        try:
            return call()
        finally:
            self._ledger.countdown = 0

    def memory_faults(self, graphs: list[Any]) -> list[list[str]]:
        assert isinstance(self.reader, MultilistReader)
        return self._ledger.faults(self.reader, graphs)

    def watching(self, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        files, labels = list(self._loader.files), self.reader.labels
        watch = Watch(files, self.binding, labels, self._progress, self._last_inner)
        try:
            return watch(call, seen)
        finally:
            seen["own_fields"] = bool(watch.names & self._fields.others)

    def accident(self, error: BaseException) -> dict[str, Any]:
        kinds: dict[type, str] = {
            TooManyLines: "hang",
            Endless: "endless",
            SystemExit: "exit",
            RecursionError: "recursion",
            NotImplementedError: "unwritten",
        }
        file, line = self._loader.place(error)
        kind = kinds.get(type(error), "raised")
        return {"kind": kind, "text": error_text(error), "file": file, "line": line}


def _seed_random() -> None:
    if "random" in sys.modules:
        sys.modules["random"].seed(0)

"""A Python module as the subject of the replay. Each kind adds its reader."""

import sys
from abc import abstractmethod
from collections.abc import Callable, MutableSequence
from functools import cached_property
from types import ModuleType
from typing import Any

from grader.contract.names import Fields
from grader.languages.python.accidents import described
from grader.languages.python.binding import Binding
from grader.languages.python.isolation import (
    has_registry,
    number_hashes,
    remember,
    snapshot_of,
    students_classes,
)
from grader.languages.python.loading import Loader
from grader.languages.python.patching import Patcher
from grader.languages.python.watch import LineLimit, Watch
from grader.sandbox import wire
from grader.sandbox.child.subject import Reader, Subject

_MOST_BEATS = 2000


class PythonSubject(Subject):
    """An oracle's module is given. A student's is loaded from the settings."""

    def __init__(
        self,
        settings: wire.Settings,
        progress: MutableSequence[int],
        module: ModuleType | None = None,
        loader: type[Loader] = Loader,
    ) -> None:
        self.settings, self._progress = settings, progress
        self._loader = loader(settings, progress)
        self._before_each: list[Callable[[], Any]] = []
        self._undo: list[Callable[[], Any]] = []
        self.modules = [module] if module else self._loader.modules
        self.homes = self._loader.homes
        self.classes: list[type] = []
        if module is None:
            module = self._loader.load()
            self.classes = students_classes()
            self._before_each.append(number_hashes(self.classes))
            self._undo = remember(self.modules)
            if any("random" in text for text in self._loader.files.values()):
                self._before_each.append(_seed_random)
        self._always_restore = has_registry(self._undo)
        self._beats, self._beating = 0, (0, 0)
        self._patcher: Patcher | None = None
        self._is_plain = True
        self.binding = Binding(module, settings, self._loader.stubs)
        self.fields = Fields(settings["records"], settings["aliases"])
        self.calls = self.binding.calls
        self.reader = self.make_reader()
        self._as_loaded = snapshot_of(self.modules) if self._undo else None

    @abstractmethod
    def make_reader(self) -> Reader: ...

    def outline(self) -> dict[str, Any]:
        used = {use.name for uses in self.binding.uses.values() for use in uses if not use.owner}
        return {
            "operations": self.binding.report,
            "homes": {name: self.homes[name] for name in sorted(used) if name in self.homes},
            "names": self.binding.names(),
            "graph_class": self.binding.class_name,
            "fields": self.fields.spelling,
            "skipped": self._loader.skipped[:100],
        }

    def begin(self, mode: str) -> None:
        if wire.RESTORE in mode or self._always_restore:
            for undo in self._undo:
                undo()
        for step in self._before_each:
            step()

    def is_as_loaded(self) -> bool:
        return bool(self._as_loaded and self._as_loaded.holds())

    def remedy(self, patches: list[Any], stand_ins: list[tuple[str, str]]) -> None:
        """What is restored before each case must hold the remedies."""
        self.begin(wire.RESTORE)
        same_stand_ins = self._stand_ins.keys() == set(dict(stand_ins).items())
        super().remedy(patches, stand_ins)
        was_plain = self._is_plain
        self._is_plain = not (self._patcher and self._patcher.sets_variables)
        # This takes longer than trying an edit, and most edits change only a function's code.
        if not (same_stand_ins and was_plain and self._is_plain):
            self._undo = remember(self.modules)
            self._as_loaded = snapshot_of(self.modules)

    @cached_property
    def _file_numbers(self) -> dict[str, int | None]:
        """A given file has none: its lines count towards a hang, and are never named."""
        numbers = {file: number for number, file in enumerate(self._loader.files)}
        return {**numbers, **dict.fromkeys(self.settings["given"])}

    def patch(self, patch: Any) -> Callable[[], None]:
        self._patcher = self._patcher or Patcher(self.modules, self._loader.files)
        return self._patcher.apply(patch)

    def beat(self) -> None:
        """A stand-in's time is not its caller's. An endless loop runs out of beats."""
        call = (self._progress[wire.SERIAL], self._progress[wire.CALL])
        self._beats, self._beating = (self._beats + 1 if call == self._beating else 1), call
        self._progress[wire.BEAT] = min(self._beats, _MOST_BEATS)

    def limit_lines(self, most: int) -> None:
        super().limit_lines(most)
        sys.settrace(LineLimit(self._file_numbers, self._progress, most).enter if most else None)

    def watching(self, op: str, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        watch = Watch(op, self._file_numbers, self.binding, self._progress, self.most_lines)
        try:
            return watch(call, seen)
        finally:
            seen["own_fields"] = bool(watch.names & self.fields.others)

    def accident(self, error: BaseException) -> dict[str, Any]:
        file, line = self._loader.place(error)
        return {**described(error), "file": file, "line": line}


def _seed_random() -> None:
    if "random" in sys.modules:
        sys.modules["random"].seed(0)

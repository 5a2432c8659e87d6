"""A Python module as the subject of the replay. Each kind adds its reader."""

import sys
from abc import abstractmethod
from collections.abc import Callable, MutableSequence
from types import ModuleType
from typing import Any

from grader.contract.names import Fields
from grader.languages.python.accidents import described
from grader.languages.python.binding import Binding
from grader.languages.python.isolation import ModuleState, number_hashes, students_classes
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
        self.modules, self.homes = [module] if module else self._loader.modules, self._loader.homes
        self.binding = Binding(module or self._loader.load(), settings, self._loader.stubs)
        self.classes = [] if module else students_classes()
        self._restart_hashes = number_hashes(self.classes)
        self._has_random = any("random" in text for text in settings["files"].values())
        self._beats, self._beating = 0, (0, 0)
        self._patcher = Patcher(self.modules, settings["files"])
        # A given file has no number: its lines count towards a hang, and are never named.
        numbers = {file: number for number, file in enumerate(settings["files"])}
        self._file_numbers = {**numbers, **dict.fromkeys(settings["given"])}
        self.fields = Fields(settings["records"], settings["aliases"])
        self.calls = self.binding.calls
        self.reader = self.make_reader()
        self._state = ModuleState([] if module else self.modules)
        self._always_restores = self._state.has_registry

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
        if wire.RESTORE in mode or self._always_restores:
            self._state.restore()
        self._restart_hashes()
        if self._has_random and "random" in sys.modules:
            sys.modules["random"].seed(0)

    def is_as_loaded(self) -> bool:
        return self._state.holds()

    def remedy(self, patches: list[Any], stand_ins: list[tuple[str, str]]) -> None:
        """Put them in force, and into the state that is restored before each case."""
        self.begin(wire.RESTORE)
        same_stand_ins = self._stand_ins.keys() == set(dict(stand_ins).items())
        had_variables = self._patcher.sets_variables
        super().remedy(patches, stand_ins)
        # This takes longer than trying an edit, and most edits change only a function's code.
        if had_variables or self._patcher.sets_variables or not same_stand_ins:
            self._state = ModuleState(self.modules)

    def patch(self, patch: Any) -> Callable[[], None]:
        return self._patcher.apply(patch)

    def beat(self) -> None:
        """Keep a stand-in's time from counting as its caller's. An endless loop runs out."""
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

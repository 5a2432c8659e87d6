"""The children that load one submission, one after another."""

from collections.abc import Sequence
from typing import Any

import msgspec

from grader.contract.outline import Outline
from grader.errors import GraderError, Unloadable
from grader.sandbox.clock import TimeBudget
from grader.sandbox.process import Death, Process
from grader.sandbox.rights import insist
from grader.sandbox.rooms import Room
from grader.sandbox.wire import Settings

_START_SECONDS = 60.0
_MOST_SKIPS = 6
_WHILE_LOADING = {
    "hang": "never finishes",
    "memory": "uses too much memory",
    "thread": "leaves a thread running",
    "input": "keeps asking for input",
    "exit": "ends the program",
}


class Children:
    """`settings` gain the top-level statements that had to be left out."""

    outline: Outline

    def __init__(
        self, room: Room, settings: Settings, seconds: float, require: Sequence[str]
    ) -> None:
        self.settings: dict[str, Any] = dict(settings)
        self.protections: list[str] = []
        self._room, self._require = room, require
        self._statement_seconds = max(2.0, 2 * seconds)
        self._next: Process | None = None

    def start(self) -> Process:
        """The next one begins to load."""
        self._next = self._next or self._room.child(self.settings)
        return self._next

    def take(self) -> Process:
        """Waits for one that has loaded. The caller closes it."""
        while True:
            process = self.start()
            self._await_confinement(process)
            replies, death = process.receive(1, TimeBudget(self._statement_seconds, _START_SECONDS))
            if not death:
                break
            self.close()
            self._skip(death)
        self.outline = self._read_outline(replies[0])
        process.greeting += replies
        self._next = None
        return process

    def close(self) -> None:
        process, self._next = self._next, None
        if process:
            process.close()

    def _await_confinement(self, process: Process) -> None:
        """This first reply is written before any student code runs, so it can be believed."""
        replies, death = process.receive(1, TimeBudget(_START_SECONDS, _START_SECONDS))
        if death:
            raise GraderError(f"the child process did not start.\n{process.complaint()}".strip())
        process.greeting += replies
        self.protections = sorted(msgspec.json.decode(replies[0], type=list[str]))
        process.limited = {"limits", "processes"} <= set(self.protections)
        insist(self._require, self.protections)

    def _skip(self, death: Death) -> None:
        files = list(self.settings["files"])
        path = files[min(death.at.file, len(files) - 1)]
        reason = _WHILE_LOADING.get(death.kind, "crashes")
        skipped = self.settings["skip"]
        if not death.at.line or len(skipped) >= _MOST_SKIPS:
            raise Unloadable(f"loading the file {reason}", path, death.at.line)
        self.settings["skip"] = [*skipped, [path, death.at.line, reason]]

    def _read_outline(self, reply: bytes) -> Outline:
        try:
            outline = msgspec.json.decode(reply, type=Outline)
        except (ValueError, RecursionError):
            outline = Outline()
        if outline.unloadable:
            raise Unloadable(*outline.unloadable)
        if outline.operations.keys() != self.settings["operations"].keys():
            raise Unloadable("loading the submission garbled its connection to the grader")
        return outline

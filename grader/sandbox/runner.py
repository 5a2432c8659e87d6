"""A loaded submission that answers requests, and is started again whenever it dies."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from typing import Any, NamedTuple

import msgspec

from grader.contract.assignment import Assignment
from grader.contract.observation import Accident
from grader.contract.outline import Outline
from grader.errors import GraderError, Unloadable
from grader.sandbox.messages import YES, Remedies, Request, as_loaded, meter_line
from grader.sandbox.patience import Limit, Patience
from grader.sandbox.process import Death, Process
from grader.sandbox.rights import insist
from grader.sandbox.rooms import Room, Rooms, Terms
from grader.sandbox.scout import Measuring, Scout, Work
from grader.sandbox.wire import Settings

_START_SECONDS = 60.0
_MOST_SKIPS = 6
_MOST_FLUKES = 2
# Of calls that were made only to look into a fault. A hang takes some waiting, and counts twice.
_MOST_WEAR = 24
# As multiples of the limit for one call: for all calls together, and after those ran out once.
_ALLOWANCE, _SECOND_ALLOWANCE = 60, 5
_WHILE_LOADING = {
    "hang": "never finishes",
    "memory": "uses too much memory",
    "thread": "leaves a thread running",
    "input": "keeps asking for input",
    "exit": "ends the program",
}


class Runner(ExitStack):
    """A context manager. The child starts on entry, and `load` waits for it.

    It may have a scout only if it is given `rooms`.
    """

    outline: Outline

    def __init__(
        self,
        settings: Settings,
        assignment: Assignment,
        require: Iterable[str] = (),
        rooms: Rooms | None = None,
    ) -> None:
        super().__init__()
        self.protections: list[str] = []
        self.files: list[str] = list(settings["files"])
        self._terms = Terms.of(settings["subject"], assignment)
        self._settings: dict[str, Any] = dict(settings)
        self._assignment = assignment
        self._require = [*assignment.require, *require]
        self._seconds = assignment.limits.seconds
        self._allowance = [0.0]
        self.patience = Patience(self._seconds)
        self.deaths = self._wear = self._flukes = 0
        self._process: Process | None = None
        self._next: Process | None = None  # Loading ahead, once the code has killed a child.
        self._loaded = False
        self._rooms = rooms
        self._scout: Scout | None = None
        self._scouts_room: Room | None = None

    def __enter__(self) -> Runner:
        with ExitStack() as undo:
            undo.push(self)
            take = self._rooms.take if self._rooms else Room
            self._room = self.enter_context(take(self._terms))
            self.callback(self._stop_next)
            self.callback(self._stop)
            self._process = self._room.child(self._settings)
            if self._rooms and self._rooms.scouts:
                self._scouts_room = self.enter_context(take(self._terms))
                self.callback(self.dismiss_scout)
                self._start_scout()
            undo.pop_all()
        return self

    def allow(self, steps: int) -> None:
        """Set the time that all calls together may take, by the size of the plan."""
        self._allowance[0] = self._seconds * _ALLOWANCE * max(1, steps / 25_000)

    def load(self) -> Process:
        """Leaves out a top-level statement that hangs or kills the child, and tries again."""
        while not (self._process and self._loaded):
            process = self._process = self._process or self._another()
            self._await_confinement(process)
            seconds = max(2.0, 2 * self._seconds)
            replies, death = process.receive(1, Limit.flat(seconds), [_START_SECONDS])
            if death:
                self._skip(death)
                continue
            self.outline = self._read_outline(replies[0])
            process.greeting += replies
            self._loaded = True
            if self.deaths:
                self._next = self._room.child(self._settings)
        return self._process

    def run(
        self,
        requests: list[Request],
        hurry: bool = False,
        meanwhile: Callable[[], None] | None = None,
    ) -> list[bytes | Death]:
        """The answers in order. There are fewer than requests only if the last is a Death.

        `hurry` is for looking into a hang that is already established. `meanwhile` is work to do
        while the child does its own.
        """
        process = self.load()
        before = process.sent
        process.send(requests)
        if meanwhile:
            time.sleep(0)  # The thread that writes to the child goes first.
            meanwhile()
        limit = self.patience.limit(hurry)
        replies, death = process.receive(len(requests), limit, self._allowance)
        if not death:
            return list(replies)
        self._stop()
        self.deaths += 1
        if hurry:
            self._wear += 2 if death.kind == "hang" else 1
        if death.kind == "hang":
            self.patience.note_hang(hurry)
        if death.kind == "slow":
            self._allowance[0] = self._seconds * _SECOND_ALLOWANCE
        # Answers that were still in the child's buffer died with it.
        fatal = min(death.at.serial - before - 1, len(requests) - 1)
        lost = self.run(requests[len(replies) : fatal], hurry) if fatal > len(replies) else []
        return [*replies, *lost] + ([] if lost and isinstance(lost[-1], Death) else [death])

    @property
    def lacks_scout(self) -> bool:
        """Whether there is room for one, and none is in it."""
        return bool(self._scouts_room and not self._scout)

    def send_scout(self, measuring: Measuring, work: Work) -> None:
        """After one was dismissed this starts another."""
        if self.lacks_scout:
            self._start_scout()
        if self._scout:
            self._scout.set_out(self.load(), measuring, work)

    def scouted(self, requests: list[Request]) -> list[bytes]:
        """The scout's replies, if it has all and this child's own could be no different."""
        replies = self._scout.replies(requests) if self._scout and self._scout.is_out else []
        return replies if replies and self.run([as_loaded(requests[-1])]) == [YES] else []

    @property
    def cleared_by_scout(self) -> list[str]:
        return self._scout.cleared if self._scout else []

    def dismiss_scout(self) -> None:
        scout, self._scout = self._scout, None
        if scout:
            scout.close()

    def forgive_hang(self) -> bool:
        """Whether one more that does not come again can be put down to the machine."""
        self._flukes += 1
        return self._flukes <= _MOST_FLUKES

    @property
    def is_worn(self) -> bool:
        """Whether so many children have died that no deadly call is worth making twice."""
        return self._wear > _MOST_WEAR

    def accident(self, death: Death) -> Accident:
        known = death.at.line and death.at.file < len(self.files)
        file, line = (self.files[death.at.file], death.at.line) if known else ("", 0)
        return Accident(death.kind, death.text, file, line, deadly=True)

    def _another(self) -> Process:
        process, self._next = self._next, None
        return process or self._room.child(self._settings)

    def _stop_next(self) -> None:
        if self._next:
            self._next.close()

    def _start_scout(self) -> None:
        if self._scouts_room:
            self._scout = Scout(self._scouts_room.child(self._settings), self._seconds)

    def _stop(self) -> None:
        """What ended this child may be running wild in the scout too."""
        self.dismiss_scout()
        if self._process:
            self._process.close()
        self._process, self._loaded = None, False

    def _await_confinement(self, process: Process) -> None:
        """This first reply is written before any student code runs, so it can be believed."""
        replies, death = process.receive(1, Limit.flat(_START_SECONDS), [_START_SECONDS])
        if death:
            raise GraderError(f"the child process did not start.\n{process.complaint()}".strip())
        process.greeting += replies
        self.protections = sorted(msgspec.json.decode(replies[0], type=list[str]))
        process.limited = {"limits", "processes"} <= set(self.protections)
        insist(self._require, self.protections)

    def _skip(self, death: Death) -> None:
        self._stop()
        path = self.files[min(death.at.file, len(self.files) - 1)]
        reason = _WHILE_LOADING.get(death.kind, "crashes")
        skipped = self._settings["skip"]
        if not death.at.line or len(skipped) >= _MOST_SKIPS:
            raise Unloadable(f"loading the file {reason}", path, death.at.line)
        self._settings["skip"] = [*skipped, [path, death.at.line, reason]]

    def _read_outline(self, reply: bytes) -> Outline:
        try:
            outline = msgspec.json.decode(reply, type=Outline)
        except (ValueError, RecursionError):
            outline = Outline()
        if outline.unloadable:
            raise Unloadable(*outline.unloadable)
        if outline.operations.keys() != self._settings["operations"].keys():
            raise Unloadable("loading the submission garbled its connection to the grader")
        return outline


class Meter(NamedTuple):
    """The child's meter, which counts the work of calls."""

    runner: Runner | Scout
    remedies: Remedies

    def ask(self, order: object) -> bytes | Death:
        return self.runner.run([Request(meter_line(order), self.remedies.lines())])[0]

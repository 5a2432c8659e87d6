"""A loaded submission that answers requests, and is started again whenever it dies."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from typing import NamedTuple

from grader.contract.assignment import Assignment
from grader.contract.observation import Accident
from grader.contract.outline import Outline
from grader.sandbox.children import Children
from grader.sandbox.messages import NO_REMEDIES, YES, Remedies, Request, as_loaded, meter_line
from grader.sandbox.patience import Patience
from grader.sandbox.process import Death, Process
from grader.sandbox.rooms import Room, Rooms, Terms
from grader.sandbox.scout import Measuring, Scout, Work
from grader.sandbox.vigil import Vigil
from grader.sandbox.wire import Settings

_MOST_FLUKES = 2
# Of calls that were made only to look into a fault. A hang takes some waiting, and counts twice.
_MOST_WEAR = 24
# As multiples of the limit for one call: for all calls together, and after those ran out once.
_ALLOWANCE, _SECOND_ALLOWANCE = 60, 5


class Runner(ExitStack):
    """A context manager. The child starts on entry, and `load` waits for it.

    It may use a second core, for a scout or a vigil, only if it is given `rooms`.
    """

    def __init__(
        self,
        settings: Settings,
        assignment: Assignment,
        require: Iterable[str] = (),
        rooms: Rooms | None = None,
    ) -> None:
        super().__init__()
        self.files: list[str] = list(settings["files"])
        self._terms = Terms.of(settings["subject"], assignment)
        self._settings = settings
        self._require = [*assignment.require, *require]
        self._seconds = assignment.limits.seconds
        self._allowance = [0.0]
        self.patience = Patience(self._seconds)
        self.deaths = self._wear = self._flukes = 0
        self._process: Process | None = None
        self._settled = NO_REMEDIES.lines()
        self._rooms = rooms
        self._scout: Scout | None = None
        self._scouts_room: Room | None = None
        self._vigil: Vigil | None = None

    def __enter__(self) -> Runner:
        with ExitStack() as undo:
            undo.push(self)
            take = self._rooms.take if self._rooms else Room
            room = self.enter_context(take(self._terms))
            self._children = Children(room, self._settings, self._seconds, self._require)
            self.callback(self._children.close)
            self.callback(self._stop)
            self._children.start()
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
        if not self._process:
            self._process = self._children.take()
            if self.deaths:
                # This one is likely to die too.
                self._children.start().prepare(self._settled)
        return self._process

    @property
    def outline(self) -> Outline:
        return self._children.outline

    @property
    def protections(self) -> list[str]:
        return self._children.protections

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
        replies, death = self._receive(process, len(requests), hurry)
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
        if fatal >= 0 and not hurry:
            # The child got past putting them in force, and they are no trial edit.
            self._settled = requests[fatal].remedies
        lost = self.run(requests[len(replies) : fatal], hurry) if fatal > len(replies) else []
        return [*replies, *lost] + ([] if lost and isinstance(lost[-1], Death) else [death])

    def confirm(self) -> None:
        """Raises NoHang if the answers so far rest on a hang that was none."""
        if self._vigil:
            self._vigil.check(wait=True)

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

    def _receive(
        self, process: Process, count: int, hurry: bool
    ) -> tuple[list[bytes], Death | None]:
        if self._vigil:
            self._vigil.check()
        if hurry or self.patience.hangs or not self._scouts_room:
            return process.receive(count, self.patience.limit(hurry), self._allowance)
        limit = self.patience.first_look
        replies, death = process.receive(count, limit, self._allowance)
        left = self._seconds - limit.of_call(death.at.call) if death else 0
        if death and death.kind == "hang" and left:
            self.callback(process.close)
            self._vigil = Vigil(process, death.at, count - len(replies), left)
            self._process = None
        return replies, death

    def _start_scout(self) -> None:
        if self._scouts_room:
            self._scout = Scout(self._scouts_room.child(self._children.settings), self._seconds)

    def _stop(self) -> None:
        """What ended this child may be running wild in the scout too."""
        self.dismiss_scout()
        if self._process:
            self._process.close()
        self._process = None


class Meter(NamedTuple):
    """The child's meter, which counts the work of calls."""

    runner: Runner | Scout
    remedies: Remedies

    def ask(self, order: object) -> bytes | Death:
        return self.runner.run([Request(meter_line(order), self.remedies.lines())])[0]

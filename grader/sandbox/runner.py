"""A loaded submission that answers requests, and is started again whenever it dies."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from typing import NamedTuple

import msgspec

from grader.contract.observation import Accident
from grader.contract.outline import Outline
from grader.contract.specification import Specification
from grader.errors import GraderError, Unloadable
from grader.sandbox import wire
from grader.sandbox.clock import TimeBudget
from grader.sandbox.messages import Remedies, Request, typed
from grader.sandbox.process import Death, Process
from grader.sandbox.rights import insist
from grader.sandbox.sandbox import Sandbox, open_sandbox

# As multiples of the limit for one call:
TIME_FOR_ALL_CALLS = 60  # For one run of a plan of the usual size.
TIME_AFTER_RUNNING_OUT = 5  # For the rest of that run, which a slow operation is left out of.
USUAL_STEPS = 25_000
SECONDS_TO_START = 60.0
MAX_SKIPPED = 6  # Top-level statements that take the child with them.
_WHILE_LOADING = {
    "hang": "does not finish in time",
    "memory": "uses too much memory",
    "thread": "leaves a thread running",
    "input": "keeps asking for input",
    "exit": "ends the program",
}

Run = Callable[[list[Request]], list[bytes | Death]]


class Runner(ExitStack):
    """A context manager. The child starts on entry, and `load` waits for it.

    `settings` gain the top-level statements that had to be left out.
    """

    outline: Outline
    protections: list[str]

    def __init__(
        self, settings: wire.Settings, assignment: Specification, require: Iterable[str] = ()
    ) -> None:
        super().__init__()
        self.settings, self.deaths = settings.copy(), 0
        self.budget = TimeBudget(assignment.limits.seconds, 0.0)
        self._secret, self._require = assignment.files, [*assignment.require, *require]
        self._process: Process | None = None

    def __enter__(self) -> Runner:
        with ExitStack() as undo:
            undo.push(self)
            self._sandbox = self.new_sandbox()
            self.callback(self._stop)
            self._process = Process(self._sandbox, self.settings)
            undo.pop_all()
        return self

    def new_sandbox(self) -> Sandbox:
        """Return one for a child of this submission. It lasts as long as the runner."""
        readable = [*self.settings["site"], *(self.settings["extra"] or {}).get("readable", ())]
        return self.enter_context(open_sandbox(readable, self._secret))

    def allow(self, steps: int) -> None:
        """Renew the time that all calls together may take, by the size of the plan."""
        self.budget.left = self.budget.per_call * TIME_FOR_ALL_CALLS * max(1, steps / USUAL_STEPS)

    def load(self) -> Process:
        """Return a child that has loaded the submission, or raise Unloadable."""
        while not (self._process and self._process.greeting):
            process = self._process = self._process or Process(self._sandbox, self.settings)
            protections = self._await_confinement(process)
            per_statement = max(2.0, 2 * self.budget.per_call)
            replies, death = process.receive(1, TimeBudget(per_statement, SECONDS_TO_START))
            if death:
                self._stop()
                self._skip_statement(death)
            else:
                self._read_outline(replies[0])
                process.greeting = [protections, replies[0]]
        return self._process

    def run(self, requests: list[Request]) -> list[bytes | Death]:
        """Return the answers in order. There are fewer only if the last is a Death."""
        process = self.load()
        before = process.sent
        process.send(requests)
        replies, death = process.receive(len(requests), self.budget)
        answers: list[bytes | Death] = list(replies)
        if not death:
            return answers
        # Memory and files are limited for one test, so what earlier ones used up must not count.
        is_inherited = death.kind in ("memory", "files") and death.at.serial > 1
        self._stop(afresh=is_inherited)
        self.deaths += not is_inherited
        if death.kind == "slow":
            self.budget.left = self.budget.per_call * TIME_AFTER_RUNNING_OUT
        # Answers that were still in the child's buffer died with it.
        fatal = min(death.at.serial - before - 1, len(requests) - 1)
        if lost := requests[len(answers) : max(fatal, 0)]:
            answers += self.run(lost)
            if isinstance(answers[-1], Death):
                return answers
        if not is_inherited:
            return [*answers, death]
        self._stop(afresh=True)
        return answers + self.run(requests[len(answers) :])

    def accident(self, death: Death) -> Accident:
        files = list(self.settings["files"])
        is_known = death.at.line and death.at.file < len(files)
        file, line = (files[death.at.file], death.at.line) if is_known else ("", 0)
        return Accident(death.kind, death.text, file, line, deadly=True)

    def _await_confinement(self, process: Process) -> bytes:
        """Return the first reply. No student's code has run yet, so it can be believed."""
        replies, death = process.receive(1, TimeBudget(SECONDS_TO_START, SECONDS_TO_START))
        if death:
            raise GraderError(f"the child process did not start.\n{process.complaint()}".strip())
        self.protections = sorted(msgspec.json.decode(replies[0], type=list[str]))
        process.limited = {"limits", "processes"} <= set(self.protections)
        insist(self._require, self.protections)
        return replies[0]

    def _skip_statement(self, death: Death) -> None:
        files, skipped = list(self.settings["files"]), self.settings["skip"]
        path = files[min(death.at.file, len(files) - 1)]
        reason = _WHILE_LOADING.get(death.kind, "crashes")
        if not death.at.line or len(skipped) >= MAX_SKIPPED:
            raise Unloadable(f"loading the file {reason}", path, death.at.line)
        self.settings["skip"] = [*skipped, [path, death.at.line, reason]]

    def _read_outline(self, reply: bytes) -> None:
        outline = typed(reply, Outline, Outline())
        if outline.unloadable:
            raise Unloadable(*outline.unloadable)
        if outline.operations.keys() != self.settings["operations"].keys():
            raise Unloadable("loading the submission garbled its connection to the grader")
        self.outline = outline

    def _stop(self, afresh: bool = False) -> None:
        process, self._process = self._process, None
        if process:
            process.close()
        if afresh:
            self._sandbox.empty()


class ChildMeter(NamedTuple):
    """The child's meter, which counts the work of calls."""

    run: Run
    remedies: Remedies

    def ask(self, order: object) -> bytes | Accident:
        line = wire.METER.encode() + msgspec.json.encode(order)
        (answer,) = self.run([Request(line, self.remedies.line())])
        if isinstance(answer, Death):
            return Accident(answer.kind, answer.text, deadly=True)
        return answer

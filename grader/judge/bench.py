"""Where cases are run on a submission, and its answers compared with the right ones."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from grader.contract.assignment import Assignment
from grader.contract.calls import Call
from grader.contract.case import Case, Mode, Plan
from grader.contract.contract import Contract, Oracle
from grader.contract.dialect import Dialect
from grader.contract.observation import Deviation, Ruling, Seen
from grader.sandbox import messages
from grader.sandbox.messages import Remedies, Request, Watched
from grader.sandbox.process import Death
from grader.sandbox.runner import Meter, Runner
from grader.sandbox.scout import Scout

# By the square of a program's calls. That is enough for a cubic algorithm on 30 vertices.
_LINES_PER_SQUARE, _ROOMIEST = 100, 300_000
_FIRST_FEW = 4


class Trial(NamedTuple):
    """`deviations` has every wrong result, up to and with the first of another kind."""

    case: Case
    deviations: list[Deviation]
    reply: bytes = b""
    watched: Watched | None = None

    @property
    def was_stopped(self) -> bool:
        """By its count of lines, which a long call can reach as well as an endless one."""
        accident = self.deviations[0].accident if self.deviations else None
        return bool(accident and accident.kind == "hang" and not accident.deadly)


class Tests:
    """A plan, and what is worked out from it only if something goes wrong."""

    def __init__(self, assignment: Assignment, plan: Plan, blind: bool) -> None:
        self.assignment, self.plan, self.blind = assignment, plan, blind
        self._having: dict[str, list[Case]] = {}
        self._core_of: dict[tuple[str, int], list[Case]] = {}

    @cached_property
    def oracle(self) -> Oracle | None:
        return self.assignment.contract.oracle(self.assignment, self.blind)

    def core_of(self, op: str, most: int = 0) -> list[Case]:
        """The core cases that have it as a step. With `most`, that many, evenly spread."""
        if (op, most) not in self._core_of:
            self._core_of[op, most] = self._chosen(op, most)
        return list(self._core_of[op, most])

    def _chosen(self, op: str, most: int) -> list[Case]:
        if op not in self._having:
            self._having[op] = [case for case in self.plan.core if case.has_step(op)]
        cases = self._having[op]
        if most and len(cases) > most:
            cases = [cases[index * (len(cases) - 1) // max(most - 1, 1)] for index in range(most)]
        return [self._narrowed(case, op) for case in cases]

    def _narrowed(self, case: Case, op: str) -> Case:
        operations, steps = self.assignment.contract.operations, case.step_calls
        if any(operations[call.op].role != "query" for call in steps):
            return case
        return messages.keeping(case, [i for i, call in enumerate(steps) if call.op == op])


@dataclass(frozen=True)
class Bench:
    """With `most_lines`, a call is stopped by its count of lines, before the clock would.

    `hurry` is for a hang that is already established, or that only a trial edit can have caused.
    """

    runner: Runner
    dialect: Dialect
    tests: Tests
    mode: Mode = Mode.PLAIN
    remedies: Remedies = messages.NO_REMEDIES
    most_lines: int = 0
    hurry: bool = False

    @property
    def assignment(self) -> Assignment:
        return self.tests.assignment

    @property
    def contract(self) -> Contract:
        return self.tests.assignment.contract

    @property
    def oracle(self) -> Oracle | None:
        """The one that may have a say in the grade."""
        return None if self.contract.recordable else self.tests.oracle

    @property
    def unbounded(self) -> Bench:
        """For other cases than the one that the limit of lines was made for."""
        return replace(self, most_lines=0)

    def roomy_for(self, case: Case) -> Bench:
        """For a call that the limit of lines stopped, and that may only be long."""
        calls = case.first_step + case.step_count
        lines = min(max(10 * self.most_lines, _LINES_PER_SQUARE * calls**2), _ROOMIEST)
        return replace(self, most_lines=max(lines, self.most_lines))

    def adding(self, mode: Mode) -> Bench:
        return replace(self, mode=self.mode | mode)

    def trials(self, cases: Sequence[Case]) -> list[Trial]:
        """There are fewer only if the last killed the child."""
        if not cases:
            return []
        requests = self._requests(cases)
        trials = self._judged(cases, self.runner.scouted(requests))
        if not trials or any(trial.deviations for trial in trials):
            # Every fault is met by the first child, just as it would be without a scout.
            trials = self._judged(cases, self.runner.run(requests, self.hurry))
        return trials

    def in_turn(self, cases: Sequence[Case]) -> Iterator[Trial]:
        """As `trials`, for a caller that may stop early. Wrong code can be slow on later cases."""
        start, size = 0, _FIRST_FEW
        while batch := cases[start : start + size]:
            trials = self.trials(batch)
            yield from trials
            if len(trials) < len(batch):
                return
            start, size = start + size, 2 * size

    def tries(
        self, case: Case, remedies: Sequence[Remedies], meanwhile: Callable[[], None] | None
    ) -> list[Trial]:
        """Trials of one case, each with its own remedies."""
        line = self._requests([case])[0].line
        requests = [Request(line, each.lines()) for each in remedies]
        replies = self.runner.run(requests, self.hurry, meanwhile)
        return self._judged([case] * len(requests), replies)

    def send_scout(
        self, suites: Sequence[tuple[Mode, Sequence[Case]]], measuring: bool = True
    ) -> None:
        """Have a second child, if there is one, measure costs and answer these from the end."""
        work = (
            (request, len(case.answer))
            for mode, cases in reversed(suites)
            for request, case in zip(
                self.adding(mode)._requests(cases[::-1]), cases[::-1], strict=True
            )
        )
        self.runner.send_scout(self._clear_costs if measuring else lambda _: [], work)

    def _clear_costs(self, scout: Scout) -> list[str]:
        items = [a for name, a in self.contract.across.items() if name in self.assignment.rubric]
        costed = {op for across in items if across.measured for op in across.only}
        operations = [op for op in self.assignment.graded if op in costed]
        meter = Meter(scout, self.remedies)
        return [] if self.contract.measure(meter, self.dialect, operations, ()) else operations

    def trial(self, case: Case) -> Trial:
        return self.trials([case])[0]

    def watch(self, calls: Sequence[Call]) -> list[Seen]:
        """What each call does inside, up to the first that does not come back."""
        trial = self.adding(Mode.WATCH | Mode.BLIND).trial(messages.unanswered(calls))
        return trial.watched.seen[: len(calls)] if trial.watched else []

    def _requests(self, cases: Sequence[Case]) -> list[Request]:
        mode = self.mode | Mode.BLIND if self.tests.blind else self.mode
        lines = self.remedies.lines()
        return [Request(messages.request_line(c, mode, self.most_lines), lines) for c in cases]

    def _judged(self, cases: Sequence[Case], replies: Sequence[bytes | Death]) -> list[Trial]:
        watched = Mode.WATCH in self.mode
        return [
            Trial(case, [], case.answer)
            if reply == case.answer and not watched
            else self._compared(case, reply, watched)
            for case, reply in zip(cases, replies, strict=False)
        ]

    def _compared(self, case: Case, reply: bytes | Death, is_watched: bool) -> Trial:
        if isinstance(reply, Death):
            at = min(reply.at.call, case.first_step + case.step_count - 1)
            return Trial(case, [Deviation(at, "accident", accident=self.runner.accident(reply))])
        reply, watched = messages.split_watched(reply) if is_watched else (reply, None)
        found = []
        for deviation, before in messages.differences(case, reply) if case.answer else ():
            ruling = Ruling.WRONG
            if deviation.kind in ("state", "result", "set-up") and not deviation.accident:
                ruling, deviation = self.contract.ruling(case, deviation, before)
            if ruling is Ruling.WRONG:
                found.append(deviation)
            if ruling is Ruling.DIVERGED or (found and found[-1].kind != "result"):
                break
        return Trial(case, found, reply, watched)

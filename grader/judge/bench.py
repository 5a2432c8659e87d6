"""Where calls are tried on a submission and on the reference, and the two are compared."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from grader.assignment.spec import Assignment
from grader.contract.calls import Call
from grader.judge.answer import Deviation, Watched, deviations, typed
from grader.plan.case import Case
from grader.representation.table import REPRESENTATIONS
from grader.sandbox import wire
from grader.sandbox.process import Death
from grader.sandbox.runner import Runner

if TYPE_CHECKING:
    from grader.plan.oracle import Oracle


class Trial(NamedTuple):
    case: Case
    answer: bytes
    deviations: list[Deviation]
    watched: Watched


class Bench:
    """`blind` leaves the fields unread. `restore` keeps one case from leaking into the next."""

    def __init__(self, runner: Runner, assignment: Assignment, blind: bool = False) -> None:
        self.runner, self.assignment, self.blind = runner, assignment, blind
        self.representation = REPRESENTATIONS[assignment.representation]
        self.adt = self.representation.adt
        self.restore = False

    @cached_property
    def oracle(self) -> Oracle:
        from grader.plan.oracle import Oracle

        return Oracle(self.assignment, self.blind)

    def answers(self, cases: list[Case], mode: str, hurry: bool = False) -> list[bytes | Death]:
        mode += wire.BLIND * self.blind + wire.RESTORE * self.restore
        return self.runner.run([case.request(mode) for case in cases], hurry)

    def trial(
        self, calls: Sequence[Call], mode: str = "", checked: int = 0, hurry: bool = False
    ) -> Trial:
        """Try legal calls. If `checked` is given, all but that many at the end are set-up."""
        split = max(len(calls) - checked, 0) if checked else 0
        split = min([split, *(index for index, call in enumerate(calls) if call.fail)])
        case = self.oracle.case(calls[:split], calls[split:])
        (answer,) = self.answers([case], mode, hurry)
        watched = Watched()
        if wire.WATCH in mode and isinstance(answer, bytes):
            answer, _, notes = answer.rpartition(b"\t")
            watched = typed(notes, Watched, watched)
        found = deviations(case, answer, self.runner.files)
        return Trial(case, answer if isinstance(answer, bytes) else b"", found, watched)

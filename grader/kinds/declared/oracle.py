"""The solution's answers for calls outside the plan, and simpler calls to try in their place."""

from collections.abc import Iterator, Sequence

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.contract import Oracle
from grader.kinds.declared import simplifying
from grader.kinds.declared.calls import unbuilt
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.worker.client import Worker
from grader.kinds.declared.worker.messages import Fault
from grader.sandbox.messages import unanswered


class SolutionOracle(Oracle):
    """Calls on which the solution itself goes wrong are no candidates: no grade needs them."""

    def __init__(self, declaration: Declaration, worker: Worker, blind: bool) -> None:
        self._declaration, self._worker, self._blind = declaration, worker, blind

    def legal(self, calls: Sequence[Call]) -> list[Call]:
        try:
            return self._worker.ask("legal", list[Call], unbuilt(calls))
        except Fault:
            return []

    def case(self, set_up: Sequence[Call], steps: Sequence[Call]) -> Case:
        try:
            return self._worker.ask("case", Case, set_up, steps, self._blind)
        except Fault:
            return unanswered([*set_up, *steps])

    def plain(self, calls: Sequence[Call]) -> list[Call]:
        try:
            return self._worker.ask("plain", list[Call], calls)
        except Fault:
            return list(calls)

    def is_plain(self, calls: Sequence[Call]) -> list[bool]:
        try:
            return self._worker.ask("is_plain", list[bool], calls)
        except Fault:
            return [True for _ in calls]

    def simpler(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        return simplifying.simpler(self._declaration, list(calls))

    def renamed(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        return simplifying.renamed(self._declaration, list(calls))

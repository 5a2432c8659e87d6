"""The questions that a worker answers. Each imports what it alone needs, to start fast."""

import json
import re
from collections.abc import Callable
from functools import cached_property
from typing import Any

import msgspec

from grader.contract.calls import Call
from grader.contract.case import Case, Plan
from grader.contract.values import revive, unpack
from grader.kinds.declared.calls import history
from grader.kinds.declared.declaration import Survey
from grader.kinds.declared.worker.edges import graph_of
from grader.kinds.declared.worker.functions import NOT_PASSED, Functions
from grader.kinds.declared.worker.guard import Guard
from grader.kinds.declared.worker.messages import Observed, PlanRequest, Start
from grader.kinds.declared.worker.recorded_graph import GRAPH_LABEL, GraphRecorder, RecordedGraph
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution
from grader.kinds.traces import Rehearsed
from grader.sandbox.child.values import dumps

_RETURNS = re.compile(r"\breturn\b *[^\s#]|\blambda\b")


class Service:
    def __init__(self, start: Start, guard: Guard) -> None:
        self._start, self._guard, self._declaration = start, guard, start.declaration
        self._own_code = "\n".join(start.code.own.values())

    @cached_property
    def _solution(self) -> Solution:
        return Solution(self._start, self._guard)

    @cached_property
    def _functions_alone(self) -> Functions:
        return Functions(self._declaration, self._start.code, self._guard, {})

    def survey(self) -> Survey:
        from grader.kinds.declared.worker.survey import survey

        return survey(self._solution)

    def plan(self, request: PlanRequest) -> Plan:
        from grader.kinds.declared.worker.planning.planner import Planner

        return Planner(self._solution, request).plan()

    def confirm(self, cases: list[Case], blind: bool) -> dict[str, bytes]:
        """Raise unless it gives these answers again, and both pass its own checks.

        Returns the graph of each named check, by `graph_key`.
        """
        from grader.kinds.declared.worker.confirming import confirm

        return confirm(self._solution, cases, blind, self.objection)

    def graph(self, calls: list[Call], on: int) -> bytes:
        return msgspec.json.encode(graph_of(Run(self._solution, calls), on))

    def observe(self, programs: list[list[Call]]) -> list[Observed]:
        from grader.kinds.declared.worker.observing import observe

        solution = self._solution  # It loads even if there is no program.
        return [observe(solution, calls) for calls in programs]

    def rehearse(self, calls: list[Call]) -> list[Rehearsed]:
        run, steps = Run(self._solution), []
        for call in calls:
            outcome = run.attempt(call, trusted=True)
            state = run.state() if run.graphs else None
            as_sent = json.loads(dumps([run.answer(outcome), state]))
            steps.append(Rehearsed(outcome.call, outcome.why, outcome.raised, *as_sent))
        return steps

    def legal(self, calls: list[Call]) -> list[Call]:
        run = Run(self._solution)
        run.next_label = 1 + max((call.out for call in calls), default=0)
        for call in calls:
            run.attempt(call)
        return run.calls

    def case(self, set_up: list[Call], steps: list[Call], blind: bool) -> Case:
        return self._solution.run(set_up, steps, blind)[0]

    def plain(self, calls: list[Call]) -> list[Call]:
        from grader.kinds.declared.worker.plain_set_up import plain

        return plain(self._solution, calls)

    def is_plain(self, calls: list[Call]) -> list[bool]:
        from grader.kinds.declared.worker.plain_set_up import is_plain

        return is_plain(self._solution, calls)

    def objection(self, calls: list[Call], answer: bytes, model: bytes, table: bytes = b"") -> str:
        """Return what the course's own check has against the last call's answer, which is JSON.

        A check that returns None for it, and something true for the solution's `model`, fails it.
        With a `table`, that stands for the solution.
        """
        verdict = self._verdict(calls, answer, table)
        if verdict is None and answer != model and _RETURNS.search(self._own_code):
            passes_by_returning = self._verdict(calls, model, table) == ""
            return NOT_PASSED if passes_by_returning else ""
        return verdict or ""

    def tables(
        self, checks: dict[str, str], moments: list[tuple[list[Call], list[Call]]]
    ) -> list[bytes]:
        """Each moment is the calls that made a graph, and the checked calls on it."""
        recorder = GraphRecorder(self._solution, checks)
        return [recorder.table(calls, asked) for calls, asked in moments]

    def _verdict(self, calls: list[Call], answer: bytes, table: bytes) -> str | None:
        made: Callable[[Any], Any]
        if table:
            made, functions = RecordedGraph(table).stand_in, self._functions_alone
            graph = made(GRAPH_LABEL)
        else:
            run = Run(self._solution, history(self._declaration, calls[:-1]))
            made, functions = self._solution.reader.held.__getitem__, self._solution.functions
            graph = run.graphs[calls[-1].on]
        check = self._declaration.operations[calls[-1].op].check
        arguments = [revive(unpack(argument), made) for argument in calls[-1].args]
        return functions.verdict(
            check, graph, arguments, lambda: revive(json.loads(answer), made), calls
        )

"""The contract of an assignment that students were handed: recorded answers, and no solution."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from grader.contract.calls import Call
from grader.contract.case import Plan
from grader.contract.contract import Copy
from grader.contract.specification import Limits, Specification
from grader.documents.node import Node
from grader.errors import GraderError
from grader.kinds.declared.calls import graph_key
from grader.kinds.declared.code import Code
from grader.kinds.declared.contract import DeclaredContract
from grader.kinds.declared.edges import Graph
from grader.kinds.declared.recording import read_recording
from grader.kinds.declared.traces import DeclaredParser
from grader.kinds.declared.worker.client import Worker
from grader.kinds.declared.worker.messages import Start

T = TypeVar("T")


class RecordedContract(DeclaredContract):
    handout = ""

    def __init__(self, path: Path, node: Node, limits: Limits) -> None:
        self._node = node
        self._recording, digest = read_recording(path, node)
        super().__init__(self._recording.declaration, digest)
        self.given = self._recording.given
        self.code = Code(own=self._recording.checks)
        self.worker = Worker(Start(self.declaration, self.code, limits))

    @property
    def solution(self) -> str:
        return ""

    def plan(self, assignment: Specification, seed: int, thorough: bool, blind: bool) -> Plan:
        recording = self._recording
        if seed != recording.seed or thorough:
            raise self._node.error(
                f"These answers were recorded for the usual tests of seed {recording.seed}, and "
                "others need the solution. Leave out --seed and --thorough."
            )
        plan = (recording.blind if blind else recording.with_fields or recording.blind).plan()
        ours = [[call.op for call in case.step_calls] for case in plan.traces]
        theirs = [[call.op for call in trace.calls] for trace in assignment.traces]
        if ours != theirs or assignment.used != set(recording.used):
            raise self._node.error(
                "These answers were recorded for other traces or rubric items. Undo the edit, "
                "or make it in the assignment that has the solution, and export that again."
            )
        return plan

    def oracle(self, assignment: Specification, blind: bool) -> None:
        return None

    def ask_check(self, calls: list[Call], answer: bytes, model: bytes) -> str:
        table = _recorded(self._recording.tables, calls[:-1], calls[-1].on)
        return self.worker.ask("objection", str, calls, answer, model, bytes(table))

    def graph_after(self, calls: list[Call], on: int) -> Graph:
        return _recorded(self._recording.graphs, calls, on)

    def read_trace(self, steps: list[Node], item: str) -> tuple[Call, ...]:
        parsed = DeclaredParser(self.declaration).parse(steps)
        return tuple(step.call for step in parsed if step.call)

    def copy(self, assignment: Specification, private: bool, plan: Callable[[bool], Plan]) -> Copy:
        raise self._node.error(
            "Recorded answers cannot be handed out again. Name the assignment with the solution."
        )


def _recorded(moments: dict[str, T], calls: list[Call], on: int) -> T:
    if (name := graph_key(calls, on)) not in moments:
        raise GraderError("the recorded answers hold no graph for a check")
    return moments[name]

"""Recorded answers: all that grading needs of a solution, without the solution.

The file is JSON under gzip. Students' folders keep it for years, so a later release must read
every earlier version: add fields with defaults, here and to `Declaration`, and change none.
"""

from __future__ import annotations

import gzip
import hashlib
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import msgspec

from grader.contract.calls import Call
from grader.contract.case import Case, Plan
from grader.contract.contract import Copy
from grader.contract.specification import Limits, Specification
from grader.documents.node import Node
from grader.errors import GraderError
from grader.kinds.declared.calls import graph_key
from grader.kinds.declared.child_settings import Start
from grader.kinds.declared.code import Code
from grader.kinds.declared.contract import DeclaredContract
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.edges import Graph
from grader.kinds.declared.traces import DeclaredParser
from grader.kinds.declared.worker.client import Worker

T = TypeVar("T")

VERSION = 1
FILE = "recorded.answers"
_MOST_BYTES = 400 << 20

# Set-up, steps and answer as the child's wire has them, then how many calls the first two hold.
Test = tuple[str, str, str, int, int]


class Tests(msgspec.Struct):
    probes: list[Test]
    core: list[Test]
    long: list[Test]
    traces: list[Test]
    coverage: list[str]
    most_vertices: int

    @classmethod
    def of(cls, plan: Plan) -> Tests:
        parts = (plan.probes, plan.core, plan.long, plan.traces)
        probes, core, long, traces = (list(map(_as_text, cases)) for cases in parts)
        return cls(probes, core, long, traces, plan.coverage, plan.most_vertices)

    def plan(self) -> Plan:
        parts = (self.probes, self.core, self.long, self.traces)
        probes, core, long, traces = (list(map(_as_case, tests)) for tests in parts)
        steps = sum(case.step_count for case in (*core, *long, *traces))
        return Plan(probes, core, long, {}, traces, self.coverage, steps, self.most_vertices)


def _as_text(c: Case) -> Test:
    return c.set_up.decode(), c.steps.decode(), c.answer.decode(), c.first_step, c.step_count


def _as_case(test: Test) -> Case:
    return Case(test[0].encode(), test[1].encode(), test[2].encode(), test[3], test[4])


class Recording(msgspec.Struct):
    """`used` are the operations that its tests call. `tables` and `graphs` are by `graph_key`."""

    version: int
    declaration: Declaration
    seed: int
    used: list[str]
    blind: Tests
    with_fields: Tests | None
    checks: dict[str, str]
    tables: dict[str, msgspec.Raw]
    given: dict[str, bytes] = {}
    graphs: dict[str, Graph] = {}

    def as_file(self) -> bytes:
        return gzip.compress(msgspec.json.encode(self), mtime=0)


class _Versioned(msgspec.Struct):
    version: int


class RecordedContract(DeclaredContract):
    """Is an assignment as students are handed it."""

    handout = solution = ""

    def __init__(self, path: Path, node: Node, limits: Limits) -> None:
        self._node = node
        self._recording, digest = _read(path, node)
        super().__init__(self._recording.declaration, digest)
        self.given = self._recording.given
        self.worker = Worker(Start(self.declaration, Code(own=self._recording.checks), limits))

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
        from grader.kinds.declared.worker.recorded_graph import objection

        table = _recorded(self._recording.tables, calls[:-1], calls[-1].on)
        return self.worker.ask(objection, calls, bytes(table), answer, model)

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


def _read(path: Path, node: Node) -> tuple[Recording, str]:
    """Return it with the file's digest."""
    again = "Get the file again from your instructor, or let `grade starter` write it anew."
    try:
        packed = path.read_bytes()
        text = zlib.decompressobj(wbits=31).decompress(packed, _MOST_BYTES)
        if (version := msgspec.json.decode(text, type=_Versioned).version) > VERSION:
            raise node.error(
                f"{path.name} is of version {version}, and this grader reads up to {VERSION}. "
                "Install a newer grader."
            )
        return msgspec.json.decode(text, type=Recording), hashlib.sha256(packed).hexdigest()
    except OSError as error:
        raise node.error(f"Cannot read {path.name}: {error.strerror}. {again}") from None
    except (zlib.error, ValueError, RecursionError):
        raise node.error(f"{path.name} is damaged, or holds no recorded answers. {again}") from None

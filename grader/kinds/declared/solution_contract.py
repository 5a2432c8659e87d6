"""The contract of an assignment whose solution is at hand."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any

import msgspec
from msgspec.structs import replace

from grader.contract.calls import Call
from grader.contract.case import Plan
from grader.contract.contract import Copy, Oracle
from grader.contract.source import Source
from grader.contract.specification import Limits, Specification
from grader.documents.document import shown
from grader.documents.node import Node, located
from grader.errors import UsageError
from grader.kinds.declared.calls import graph_key
from grader.kinds.declared.child_settings import Start, solution_build
from grader.kinds.declared.code import Code, CodeReader
from grader.kinds.declared.contract import DeclaredContract
from grader.kinds.declared.declaration import Declaration, Survey
from grader.kinds.declared.edges import Graph
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.oracle import SolutionOracle
from grader.kinds.declared.parsing import Parsed
from grader.kinds.declared.spelling import spell_calls
from grader.kinds.declared.traces import DeclaredParser, DeclaredRehearsal
from grader.kinds.declared.worker import questions
from grader.kinds.declared.worker.client import Worker
from grader.system.cache import keep, recall
from grader.system.fingerprint import grader_digest
from grader.text import printable

_MOST_SHOWN_CALLS = 80
_MOST_KEPT_GRAPHS = 5000
_FIRST_SURVEY_KEYS = 17
_LATER_KEYS = {
    "call", "other_modules", "modules", "given", "graph_form", "weighted", "empty_answers_alike",
    "language", "prints_lines", "raises_any",
}  # fmt: skip


class _Cached(msgspec.Struct):
    """Cached, so that loading a second time runs nothing.

    `traces` are by their text's digest, and the `graphs` of named checks by `graph_key`.
    """

    survey: Survey
    traces: dict[str, tuple[Call, ...]] = {}
    graphs: dict[str, bytes] = {}


class SolutionContract(DeclaredContract):
    """`handout` is the course's own text, if any."""

    def __init__(self, parsed: Parsed, reader: CodeReader, limits: Limits, handout: str) -> None:
        self.declaration, self._places = parsed
        self.code, self._paths, self.handout = reader.code, reader.paths, handout
        digest = _digest(_contents(self.declaration, self.code))
        self._cache_name = _digest([digest, grader_digest()])[:32]
        with self._reporting():
            build = solution_build(self.declaration, self.code)
            start = Start(self.declaration, self.code, limits, build=build)
            self._cached = self._recall() or self._survey(start)
        super().__init__(replace(self.declaration, survey=self._cached.survey), digest)
        self._start = replace(start, declaration=self.declaration)
        self.worker, self.given = Worker(self._start), self.code.given
        self._copies: dict[tuple[str, bool], Copy] = {}

    @property
    def solution(self) -> str:
        return self.code.solution[self.solution_name]

    @property
    def solution_source(self) -> Source:
        return self.code.source(self.declaration.other_modules)

    @property
    def solution_name(self) -> str:
        return self.code.modules[0]

    @property
    def refusing(self) -> list[str]:
        return [name for name, op in self.declaration.operations.items() if op.raises_graded]

    def plan(self, assignment: Specification, seed: int, thorough: bool, blind: bool) -> Plan:
        from grader.kinds.declared.worker.confirming import confirm
        from grader.kinds.declared.worker.planning.planner import PlanRequest, make_plan

        traces = [list(trace.calls) for trace in assignment.traces]
        blind, used = blind or not self.declaration.fields, sorted(assignment.used)
        request = PlanRequest(seed, used, traces, assignment.random, thorough, blind)
        varied = Worker(replace(self._start, varied=True))
        with self._reporting(), closing(Worker(self._start)) as first, closing(varied):
            plan = first.ask(make_plan, request)
            graphs = varied.ask(confirm, [*plan.core, *plan.long, *plan.traces], blind)
        if graphs and len(self._cached.graphs) < _MOST_KEPT_GRAPHS:
            self._cached.graphs |= graphs
            keep(self._cache_name, msgspec.msgpack.encode(self._cached))
        return plan

    def oracle(self, assignment: Specification, blind: bool) -> Oracle:
        return SolutionOracle(self.declaration, self.worker, blind)

    def ask_check(self, calls: list[Call], answer: bytes, model: bytes) -> str:
        return self.worker.ask(questions.objection, calls, answer, model)

    def graph_after(self, calls: list[Call], on: int) -> Graph:
        name, graphs = graph_key(calls, on), self._cached.graphs
        if name not in graphs:
            with self._reporting():
                graphs[name] = self.worker.ask(questions.graph, calls, on)
        return msgspec.json.decode(graphs[name], type=Graph)

    def read_trace(self, steps: list[Node], item: str) -> tuple[Call, ...]:
        name = _digest([_text(step) for step in steps])
        if name not in self._cached.traces:
            with self._reporting():
                rehearsal = DeclaredRehearsal(self.declaration, self.worker, self.objection)
                calls = rehearsal.rehearse(DeclaredParser(self.declaration).parse(steps))
            self._cached.traces[name] = calls
            keep(self._cache_name, msgspec.msgpack.encode(self._cached))
        return self._cached.traces[name]

    def copy(self, assignment: Specification, private: bool, plan: Callable[[bool], Plan]) -> Copy:
        from grader.kinds.declared.copying import recorded_copy, whole_copy

        name = (assignment.digest(), private)
        if name not in self._copies:
            with self._reporting():
                self._copies[name] = (
                    whole_copy(self, self.code)
                    if private
                    else recorded_copy(self, self.code, assignment, plan)
                )
        return self._copies[name]

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """Report a fault of the instructor's code as a bad assignment."""
        try:
            yield
        except Fault as fault:
            raise self._error(fault) from None

    def _error(self, fault: Fault) -> UsageError:
        if fault.line and fault.place in self._paths:
            error = located(shown(self._paths[fault.place]), fault.line, fault.message)
        else:
            error = self._places.get(fault.place, self._places["key solution"]).error(fault.message)
        calls = fault.calls
        if self.declaration.survey.seen_by:  # Until then, any call may be an update.
            calls = [*self.declaration.history(calls[:-1]), *calls[-1:]]
        lines = [printable(line) for line in spell_calls(self.declaration, calls)]
        if (left_out := len(lines) - _MOST_SHOWN_CALLS - 1) > 0:
            lines[1:-_MOST_SHOWN_CALLS] = [f"# {left_out} calls are left out"]
        return UsageError("\n    ".join([str(error), *lines]))

    def _recall(self) -> _Cached | None:
        if data := recall(self._cache_name):
            with suppress(msgspec.DecodeError):
                return msgspec.msgpack.decode(data, type=_Cached)
        return None

    def _survey(self, start: Start) -> _Cached:
        from grader.kinds.declared.worker.survey import survey

        with closing(Worker(start)) as worker:
            cached = _Cached(worker.ask(survey))
        keep(self._cache_name, msgspec.msgpack.encode(cached))
        return cached


def _contents(declaration: Declaration, code: Code) -> list[Any]:
    """Return what the digest covers: a key that a file does not use must not change it.

    Otherwise a stored history would take a newer grader for a changed assignment.
    """
    keys, files = msgspec.to_builtins([declaration, code])
    keys["survey"] = dict(list(keys["survey"].items())[:_FIRST_SURVEY_KEYS])
    files["modules"] = files["modules"][1:]
    for record in (keys, files, *keys["operations"].values()):
        for key in _LATER_KEYS & record.keys():
            if not record[key] and (key != "weighted" or record[key] is None):
                del record[key]
    return [keys, files]


def _digest(content: object) -> str:
    return hashlib.sha256(msgspec.json.encode(content)).hexdigest()


def _text(node: Node) -> Any:
    if isinstance(node.value, dict):
        return {name: _text(value) for name, (_, value) in node.value.items()}
    if isinstance(node.value, list):
        return [_text(member) for member in node.value]
    return f"{int(node.quoted)}{node.value}"

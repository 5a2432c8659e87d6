"""The contract of an assignment whose solution is at hand."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import msgspec

from grader.contract.calls import Call
from grader.contract.case import Plan
from grader.contract.contract import Copy, Oracle
from grader.contract.source import Source
from grader.contract.specification import Limits, Specification
from grader.documents.document import shown
from grader.documents.node import Node, located
from grader.errors import UsageError
from grader.kinds.declared.calls import graph_key, history
from grader.kinds.declared.code import Code
from grader.kinds.declared.compiled import solution_build
from grader.kinds.declared.contract import DeclaredContract
from grader.kinds.declared.declaration import Declaration, Survey
from grader.kinds.declared.edges import Graph
from grader.kinds.declared.parsing import Parsed
from grader.kinds.declared.spelling import spell_calls
from grader.kinds.declared.worker.client import Worker
from grader.kinds.declared.worker.messages import Complaint, Fault, PlanRequest, Start
from grader.system.cache import keep, recall
from grader.system.fingerprint import grader_digest
from grader.text import printable

_MOST_SHOWN_CALLS = 80
_MOST_KEPT_GRAPHS = 5000
_FIRST_SURVEY_KEYS = 17
_LATER_KEYS = {
    "call", "other_modules", "modules", "given", "graph_form", "weighted", "empty_answers_alike",
    "language",
}  # fmt: skip


class _Cached(msgspec.Struct):
    """Cached, so that loading a second time runs nothing.

    `traces` are by their text's digest, and the `graphs` of named checks by `graph_key`.
    """

    survey: Survey
    traces: dict[str, tuple[Call, ...]] = {}
    graphs: dict[str, bytes] = {}


class SolutionContract(DeclaredContract):
    """`paths` says where each file of `code` lies. `handout` is the course's own text, if any."""

    def __init__(
        self, parsed: Parsed, code: Code, paths: dict[str, Path], limits: Limits, handout: str
    ) -> None:
        self.declaration, self._places = parsed
        self.code, self._paths, self._limits, self.handout = code, paths, limits, handout
        digest = _digest(_contents(self.declaration, code))
        with self.reporting():
            self._build = solution_build(self.declaration, code)
        self._cache_name = _digest([digest, grader_digest()])[:32]
        self._cached = self._recall() or self._survey()
        super().__init__(
            msgspec.structs.replace(self.declaration, survey=self._cached.survey), digest
        )
        self.worker, self.given = self._new_worker(), code.given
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
        traces = [list(trace.calls) for trace in assignment.traces]
        blind = blind or not self.declaration.fields
        used = sorted(assignment.used)
        request = PlanRequest(seed, used, traces, assignment.random, thorough, blind)
        with self.reporting(), self._new_worker() as first, self._new_worker(varied=True) as second:
            plan = first.ask("plan", Plan, request)
            cases = [*plan.core, *plan.long, *plan.traces]
            graphs = second.ask("confirm", dict[str, bytes], cases, blind)
        if graphs and len(self._cached.graphs) < _MOST_KEPT_GRAPHS:
            self._cached.graphs |= graphs
            keep(self._cache_name, msgspec.msgpack.encode(self._cached))
        return plan

    def oracle(self, assignment: Specification, blind: bool) -> Oracle:
        from grader.kinds.declared.oracle import SolutionOracle

        return SolutionOracle(self.declaration, self.worker, blind)

    def ask_check(self, calls: list[Call], answer: bytes, model: bytes) -> str:
        return self.worker.ask("objection", str, calls, answer, model)

    def graph_after(self, calls: list[Call], on: int) -> Graph:
        name, graphs = graph_key(calls, on), self._cached.graphs
        if name not in graphs:
            with self.reporting():
                graphs[name] = self.worker.ask("graph", bytes, calls, on)
        return msgspec.json.decode(graphs[name], type=Graph)

    def read_trace(self, steps: list[Node], item: str) -> tuple[Call, ...]:
        name = _digest([_text(step) for step in steps])
        if name not in self._cached.traces:
            from grader.kinds.declared.rehearsal import DeclaredRehearsal

            with self.reporting():
                self._cached.traces[name] = DeclaredRehearsal(self).read(steps)
            keep(self._cache_name, msgspec.msgpack.encode(self._cached))
        return self._cached.traces[name]

    def copy(self, assignment: Specification, private: bool, plan: Callable[[bool], Plan]) -> Copy:
        from grader.kinds.declared.copying import recorded_copy, whole_copy

        name = (assignment.digest(), private)
        if name not in self._copies:
            with self.reporting():
                self._copies[name] = (
                    whole_copy(self) if private else recorded_copy(self, assignment, plan)
                )
        return self._copies[name]

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """A fault of the instructor's code is a bad assignment."""
        try:
            yield
        except Fault as fault:
            raise self._error(fault.complaint) from None

    def _error(self, found: Complaint) -> UsageError:
        if found.line and found.place in self._paths:
            error = located(shown(self._paths[found.place]), found.line, found.message)
        else:
            error = self._places.get(found.place, self._places["key solution"]).error(found.message)
        calls = found.calls
        if self.declaration.survey.seen_by:  # Until then, any call may be an update.
            calls = [*history(self.declaration, calls[:-1]), *calls[-1:]]
        lines = [printable(line) for line in spell_calls(self.declaration, calls)]
        if len(lines) > _MOST_SHOWN_CALLS:
            lines[1:-_MOST_SHOWN_CALLS] = [
                f"# {len(lines) - _MOST_SHOWN_CALLS - 1} calls are left out"
            ]
        return UsageError("\n    ".join([str(error), *lines]))

    def _new_worker(self, varied: bool = False) -> Worker:
        return Worker(Start(self.declaration, self.code, self._limits, varied, self._build))

    def _recall(self) -> _Cached | None:
        if data := recall(self._cache_name):
            with suppress(msgspec.DecodeError):
                return msgspec.msgpack.decode(data, type=_Cached)
        return None

    def _survey(self) -> _Cached:
        with self.reporting(), self._new_worker() as worker:
            cached = _Cached(worker.ask("survey", Survey))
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

"""What a course's own assignment is to the engine, whether its solution is at hand or not."""

from __future__ import annotations

import posixpath
from abc import abstractmethod
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

import msgspec

from grader.contract.call_text import filled_in
from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.contract import REPRESENTATION, Contract, Oracle
from grader.contract.dialect import Dialect, ValueDialect
from grader.contract.observation import Deviation, Observation, Ruling, Unreadable
from grader.contract.specification import CHANGES, Across
from grader.kinds.declared import checks, forms
from grader.kinds.declared.built_state import built
from grader.kinds.declared.child_settings import backend_of, dialect_of, records_of
from grader.kinds.declared.comparing import agrees, for_check
from grader.kinds.declared.declaration import WEIGHTED_EDGE, Declaration
from grader.kinds.declared.dialect import DeclaredDialect
from grader.kinds.declared.edges import Graph
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.feedback.explanation import DeclaredExplanation
from grader.kinds.declared.odd import is_odd
from grader.kinds.declared.traces import write_step
from grader.kinds.declared.worker.client import Worker
from grader.languages.registry import DEFAULT, LANGUAGES
from grader.result import Failure
from grader.sandbox.messages import keeping

_STORED_AS_DECLARED = Across("The graph is stored in the fields that the handout names.", CHANGES)
_DIFFERS = "it is not the solution's"


class DeclaredContract(Contract):
    name = "declared"
    recordable = shares_points = True
    worker: Worker

    def __init__(self, declaration: Declaration, digest: str) -> None:
        self.declaration, self._digest = declaration, digest
        self.constructor, self.graph_class = declaration.graph_class, declaration.class_name
        self.title = f"class {self.graph_class}" if self.graph_class else "set of functions"
        self.family = digest
        self.operations = {name: declaration.operation(name) for name in declaration.operations}
        self.records = records_of(declaration)
        has_fields = declaration.fields and not declaration.graph_form
        self.across = {REPRESENTATION: _STORED_AS_DECLARED} if has_fields else {}
        telling = {query for seen_by in declaration.survey.seen_by.values() for query in seen_by}
        self.observers = tuple(op for op in declaration.methods if op in telling)
        self.other_modules = declaration.other_modules
        self.imports = ["networkx"] * (declaration.graph_form == "networkx")
        self.given_operations = declaration.survey.given
        self.languages = (declaration.language or DEFAULT.name,)
        self._backend = backend_of(declaration)
        self._objections: dict[bytes, str] = {}

    @abstractmethod
    def ask_check(self, calls: list[Call], answer: bytes, model: bytes) -> str:
        """Return what the course's own check has against the last call's answer.

        `model` is the solution's answer. Raises Fault if the check cannot say.
        """

    @abstractmethod
    def graph_after(self, calls: list[Call], on: int) -> Graph:
        """Return the solution's graph after these updates, for a named check."""

    @property
    def items(self) -> list[str]:
        own = forms.INSERTS if self.declaration.graph_form else ()
        return [item for item in super().items if item not in own]

    @property
    def digest(self) -> str:
        return self._digest

    def functions_of(self, module: int) -> list[str]:
        definitions = self.declaration.survey.definitions
        if not definitions:  # Answers that an earlier release recorded have none.
            return super().functions_of(module)
        return [d.name for d in definitions if d.module == module and d.name != "__init__"]

    def builders(self, graded: Collection[str]) -> list[str]:
        """Without fields, an update also needs a query that shows what it did."""
        survey = self.declaration.survey
        needed = [self.constructor, survey.vertex_builder, *survey.edge_builders[:1]]
        for op, seen_by in survey.seen_by.items():
            if op in graded and op not in survey.in_fields and not set(seen_by) & set(graded):
                needed += seen_by[:1]
        return [op for op in dict.fromkeys(needed) if op]

    def write_step(self, call: Call) -> dict[str, Any] | None:
        return write_step(call)

    def ruling(self, case: Case, deviation: Deviation, before: Any) -> tuple[Ruling, Deviation]:
        is_wrong = self.objection(case.calls[: deviation.at + 1], deviation)
        return Ruling.WRONG if is_wrong else Ruling.RIGHT, deviation

    def objection(self, calls: Sequence[Call], deviation: Deviation) -> str:
        """Say what is wrong after the last call, in the words of its check, or "" if nothing is."""
        declaration, last = self.declaration, calls[-1]
        is_result, declared = deviation.kind == "result", declaration.operations[last.op]
        if isinstance(deviation.actual, Unreadable) or (is_result and last.raises):
            return _DIFFERS
        if not (is_result and declared.check):
            return "" if agrees(declaration, calls, deviation) else _DIFFERS
        needed = [*declaration.history(calls[:-1]), last]
        if not declared.own_check:
            graph = self.graph_after(needed[:-1], last.on)
            return checks.objection(declaration, last, graph, deviation.actual, deviation.expected)
        answer = msgspec.json.encode(for_check(deviation.expected, deviation.actual))
        model = msgspec.json.encode(deviation.expected)
        question = msgspec.json.encode(needed) + answer
        if question not in self._objections:
            try:
                self._objections[question] = self.ask_check(needed, answer, model)
            except Fault:  # A check that hangs fails only this answer.
                self._objections[question] = "checking it does not finish in time"
        return self._objections[question]

    def is_odd(self, calls: Sequence[Call]) -> bool:
        return is_odd(self.declaration, calls)

    def is_test_of(self, op: str, case: Case) -> bool:
        """A second update is only there to show what the first has left."""
        is_query = self.operations[op].role == "query"
        return case.has_step(op) and (is_query or case.step_calls[0].op == op)

    def showing(self, op: str) -> Collection[str]:
        algorithms = [name for name, each in self.declaration.operations.items() if each.check]
        return {*self.declaration.survey.seen_by.get(op, ()), *algorithms}

    def can_see(self, op: str, observers: Collection[str]) -> bool:
        seen_by = self.declaration.survey.seen_by.get(op)
        return not seen_by or any(query in observers for query in seen_by)

    def without(self, case: Case, ops: Collection[str], oracle: Oracle | None) -> Case | None:
        steps = case.step_calls
        first = next((index for index, call in enumerate(steps) if call.op in ops), len(steps))
        return keeping(case, range(first)) if first else None

    def built(self, case: Case, ops: Collection[str]) -> Case | None:
        if self.constructor in ops or self.declaration.graph_form or self._backend:
            return None
        return built(self.declaration, case)

    def dialect(self, language: str) -> type[Dialect]:
        return dialect_of(self._backend, self.declaration) if self._backend else DeclaredDialect

    def describe(self, observation: Observation, dialect: Dialect) -> Failure:
        return self._explanation(observation, dialect).failure()

    def wrong_fields(self, observation: Observation, dialect: Dialect) -> list[str]:
        return self._explanation(observation, dialect).wrong_fields()

    def _explanation(self, observation: Observation, dialect: Dialect) -> DeclaredExplanation:
        assert isinstance(dialect, ValueDialect)
        return DeclaredExplanation(self.declaration, self.objection, observation, dialect)

    @property
    def templates(self) -> list[Path]:
        return [Path(__file__).with_name("templates")]

    @property
    def example_graph(self) -> str:
        """Return a small graph in the plain form, for the handout."""
        declaration, survey = self.declaration, self.declaration.survey
        a, b, c = ["'A'", "'B'", "'C'"] if survey.labels_like == "text" else ["0", "1", "2"]
        weight = ["5"] * (WEIGHTED_EDGE in survey.edge_builders)
        edges = [[a, b, *weight], [b, c, *weight]]
        return forms.literal(declaration.graph_form, bool(declaration.directed), [a, b, c], edges)

    def written_call(self, op: str) -> str:
        """Return the operation's `call` with names for its arguments, for the handout."""
        return filled_in(self.operations[op].call, list(self.operations[op].params), {})

    def starter(self, stem: str, language: str) -> dict[str, str]:
        others = [name for name in self.other_modules if name not in self.given]
        modules = [stem + LANGUAGES[language].endings[0], *others]
        needed = list(self.declaration.survey.skeletons)[len(modules) :]
        modules += [posixpath.join(posixpath.dirname(stem), name) for name in needed]
        template = "skeleton.j2" if self._backend else "declared.py.j2"
        return dict.fromkeys(modules, template) | {"README.md": "declared.md.j2"}

    def skeleton(self, path: str) -> str:
        return self.declaration.survey.skeletons[posixpath.basename(path)]

"""The contract of a kind whose oracle is one of the grader's own references.

What only a fault or an instructor needs is imported when it is asked for.
"""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from grader.contract.calls import Call
from grader.contract.case import Case, Mode, Plan
from grader.contract.contract import REPRESENTATION, SEQUENCES, Contract, Oracle
from grader.contract.dialect import Dialect
from grader.contract.observation import Observation
from grader.contract.specification import CHANGES, Across, Specification
from grader.documents.node import Node
from grader.kinds.builtin.traces import BuiltInParser, BuiltInRehearsal
from grader.kinds.traces import name_of, written_step
from grader.plan.adt import EQUAL_ELEMENTS, Adt
from grader.result import Failure
from grader.sandbox.messages import keeping

if TYPE_CHECKING:
    from grader.kinds.builtin.explanation import BuiltInExplanation

KINDS = Path(__file__).parent.parent
COMMON = {
    REPRESENTATION: Across(
        "The graph is stored as described: fields readable, invariants kept.", CHANGES
    ),
    SEQUENCES: Across("Long mixed sequences stay right, also with two graphs alive at once."),
}
# A shorter case is about its first step, and is worth nothing without it.
_SEQUENCE = 4


def both_ways(*pairs: tuple[str, str]) -> dict[str, list[str]]:
    """For each name, the others with which it stands in a pair."""
    partners: dict[str, list[str]] = {}
    for one, other in pairs:
        partners.setdefault(one, []).append(other)
        partners.setdefault(other, []).append(one)
    return partners


class BuiltIn(Contract):
    """`rank` is its place among the assignments of one submission.

    `dialects` names a class for each language, as `module:Class`, and so does `explanation`.
    `starters` has the files of each language but Python, with {} for the module's stem.
    """

    adt: Adt
    rank: int
    rehearsal: type[BuiltInRehearsal]
    dialects: Mapping[str, str]
    explanation: str
    starters: Mapping[str, Mapping[str, str]] = {}

    def __init__(self) -> None:
        self.family, self.operations = self.adt.name, self.adt.operations
        self.constructor, self.observers = self.adt.constructor, self.adt.observers
        self.languages = tuple(self.dialects)

    def dialect(self, language: str) -> type[Dialect]:
        dialect: type[Dialect] = resolve_name(self.dialects[language])
        return dialect

    def stand_in(self, op: str, alone: bool = False) -> str:
        from grader.kinds.builtin.excerpt import excerpt

        # A constructor's stand-in always starts from what the student's makes.
        return excerpt(self.solution, op, alone and op != self.constructor)

    @property
    def solution(self) -> str:
        from importlib.resources import files

        return (files("reference") / f"{self.name}.py").read_text(encoding="utf-8")

    def builders(self, graded: Collection[str]) -> list[str]:
        return self.adt.builders(graded)

    def plan(self, assignment: Specification, seed: int, thorough: bool, blind: bool) -> Plan:
        from grader.plan.build import build

        return build(assignment, self.adt, self.oracle(assignment, blind), seed, thorough, blind)

    def oracle(self, assignment: Specification, blind: bool) -> Oracle:
        from grader.kinds.builtin.oracle import Reference

        return Reference(assignment, self.adt, self.dialect("python").subject, blind)

    def read_trace(self, steps: list[Node], item: str) -> tuple[Call, ...]:
        scarce = item in self.across and self.across[item].mode is Mode.SCARCE
        distinct = item in self.items and item != EQUAL_ELEMENTS
        parsed = BuiltInParser(self.operations, self.constructor).parse(steps)
        return self.rehearsal(self.name, self.adt, scarce, distinct).rehearse(parsed)

    def write_step(self, call: Call) -> dict[str, Any] | None:
        handles = self.operations[call.op].handles
        return written_step(call, [*map(name_of, call.args[:handles]), *call.args[handles:]])

    def is_odd(self, calls: Sequence[Call]) -> bool:
        *earlier, last = calls
        op = self.operations[last.op]
        if op.role == "create":
            return False
        model = self.adt.models(earlier)[last.on]
        ends = [x for kind, x in self.adt.arguments(last) if kind in ("vertex", "id")]
        if any(arc.first == arc.second for arc in model.edges) or len(set(ends)) < len(ends):
            return True
        if op.role == "build" and len(ends) < 2:  # It inserts a vertex.
            return any(vertex in model.vertices for vertex in ends)
        return not model.vertices or any(vertex not in model.vertices for vertex in ends)

    def without(self, case: Case, ops: Collection[str], oracle: Oracle | None) -> Case | None:
        steps = case.step_calls
        first = next((index for index, call in enumerate(steps) if call.op in ops), len(steps))
        updates = sum(self.operations[call.op].role != "query" for call in steps)
        if oracle is None or updates < _SEQUENCE:
            return keeping(case, range(first)) if first else None
        set_up = case.set_up_calls
        rest = oracle.legal([*set_up, *(call for call in steps if call.op not in ops)])
        return oracle.case(set_up, rest[len(set_up) :]) if rest[len(set_up) :] else None

    def describe(self, observation: Observation, dialect: Dialect) -> Failure:
        return self._explained(observation, dialect).failure()

    def wrong_fields(self, observation: Observation, dialect: Dialect) -> list[str]:
        return self._explained(observation, dialect).wrong_fields()

    def _explained(self, observation: Observation, dialect: Dialect) -> "BuiltInExplanation":
        explanation: type[BuiltInExplanation] = resolve_name(self.explanation)
        return explanation(self.adt, observation, dialect)

    @property
    def templates(self) -> list[Path]:
        return [KINDS / self.name / "templates", KINDS / "builtin" / "templates"]

    def starter(self, stem: str, language: str) -> dict[str, str]:
        files = self.starters.get(language, {"{}.py": f"{self.name}.py.j2"})
        named = {name.format(stem): template for name, template in files.items()}
        return named | {"README.md": f"{self.name}.md.j2"}

"""Running a trace on the reference, to check what its author says will happen."""

from __future__ import annotations

import importlib
import json
from abc import ABC, abstractmethod
from typing import Any

from grader.contract.calls import HANDLES, Call
from grader.documents.node import Node
from grader.errors import suggest
from grader.plan.adt import Adt
from grader.plan.model import Model


class Rehearsal(ABC):
    """Both sides of a comparison are spelled as in YAML, so that a message can show the fix.

    `facts` are what `expect` can ask about a vertex.
    """

    facts: tuple[str, ...]

    def __init__(self, name: str, adt: Adt, model: Model) -> None:
        self._reference = importlib.import_module(f"reference.{name}")
        self.refusal: type[Exception] = self._reference.PreconditionError
        self._operations, self._model = adt.operations, model
        self._made: dict[int, Any] = {}
        self._labels: dict[str, int] = {}
        self._names: dict[Any, str] = {}

    @abstractmethod
    def _result(self, node: Node, call: Call, result: Any) -> tuple[str, str]:
        """What the author wrote, and what the reference gave."""

    @abstractmethod
    def _fact(self, fact: str, subject: Node, node: Node) -> tuple[str, str]:
        """Likewise."""

    def _why_unnamed(self, call: Call) -> str:
        return f"{call.op} makes nothing new"

    def run(self, call: Call) -> Any:
        op = self._operations[call.op]
        args = [*(self._made[label] for label in call.args[: op.handles]), *call.args[op.handles :]]
        if op.role == "create":
            result = getattr(self._reference, call.op)(*args)
        elif hasattr(self._made[0], call.op):
            result = getattr(self._made[0], call.op)(*args)
        else:
            result = getattr(self._reference, call.op)(self._made[0], *args)
        if op.makes:
            self._made[call.out] = result
        return result

    def bind(self, node: Node, call: Call) -> None:
        if self._operations[call.op].makes not in HANDLES:
            raise node.error(
                f"{self._why_unnamed(call)}, so there is nothing to name. Remove 'as'."
            )
        name = node.name()
        if name in self._labels:
            raise node.error(f"The name {name!r} is taken in this trace. Choose another.")
        self._labels[name], self._names[self._made[call.out]] = call.out, name

    def label(self, node: Node) -> int:
        name = node.name("the name of a vertex or edge")
        if name not in self._labels:
            raise node.error(
                f"Nothing is named {name!r} yet. {suggest(name, self._labels)} "
                f"Add 'as: {name}' to the step that inserts it."
            )
        return self._labels[name]

    def check_returns(self, node: Node, call: Call, result: Any) -> None:
        if self._operations[call.op].returns in ("nothing", "graph"):
            raise node.error(f"{call.op} has no result to compare. Use 'expect', not 'returns'.")
        _agree(node, f"the result of {call.op}", *self._result(node, call, result))

    def check_expect(self, expect: Node) -> None:
        for fact, subjects in expect.fields("facts such as 'degree: {a: 1}'", self.facts).items():
            for subject, node in subjects.pairs(f"vertices, each with its {fact}"):
                _agree(node, f"{fact} of {subject.name()}", *self._fact(fact, subject, node))


def as_yaml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _agree(node: Node, what: str, written: str, right: str) -> None:
    if written != right:
        raise node.error(
            f"The reference contradicts this: {what} is {right}, not {written}. "
            "Correct the expectation, or the steps before it."
        )

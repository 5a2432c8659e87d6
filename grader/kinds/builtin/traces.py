"""Traces of a built-in kind. The model knows the preconditions, and the reference the answers."""

import importlib
import json
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

from grader.contract.calls import Call
from grader.documents.node import Node
from grader.kinds.traces import Names, Parser, Rehearsal, Rehearsed, Step, label_of
from grader.plan.adt import Adt
from grader.plan.model import Model

# A student need not define the reference's own class of exception.
_RAISED = ("ValueError", "Exception", "BaseException")


class BuiltInParser(Parser):
    def argument(self, op: str, position: int, node: Node, names: Names) -> Any:
        kind = list(self.operations[op].params.values())[position]
        if kind == "element":
            return node.element()
        if kind == "id":
            return node.integer("a node's id")
        label = label_of(node, names)
        if kind not in ("position", self.made[label]):
            raise node.error(
                f"This argument must name one {kind}, but {node} is the {self.made[label]} "
                "made above. Check the order of the arguments."
            )
        return label

    def label(self, step_number: int) -> int:
        return len(self.made) + 1


class BuiltInRehearsal(Rehearsal):
    """Spells both sides of a comparison as YAML, so that a message can show the fix.

    `facts` are what `expect` can ask about a vertex. With `scarce` an allocation may be made to
    fail, and with `distinct` no element may be in the graph twice.
    """

    oracle = "reference"
    facts: tuple[str, ...]

    def __init__(self, name: str, adt: Adt, scarce: bool, distinct: bool) -> None:
        super().__init__()
        self._reference = importlib.import_module(f"reference.{name}")
        self._adt, self._scarce, self._distinct = adt, scarce, distinct
        self._model = Model()
        self._objects: dict[int, Any] = {}

    @abstractmethod
    def _result(self, node: Node, call: Call, result: Any) -> tuple[str, str]:
        """Return what the reference gave, and what the author wrote."""

    @abstractmethod
    def _fact(self, fact: str, subject: Node, node: Node) -> tuple[str, str]:
        """Return the fact as the reference has it, and as the author wrote it."""

    def outcomes(self, steps: list[Step]) -> Iterator[Rehearsed]:
        for at, (node, call, extras, _) in enumerate(steps):
            if call is None:
                continue
            if "failing_allocation" in extras:
                yield Rehearsed(self._failing(call, extras, steps[at + 1 :]))
            elif refusal := self._adt.refusal(self._model, call):
                why = f"it breaks the precondition of {call.op}: {refusal}"
                yield Rehearsed(call if call.raises else None, why, _RAISED)
            else:
                self._adt.apply(self._model, call)
                self._check_distinct(node, call)
                yield Rehearsed(call, answer=self._run(call))

    def has_result(self, op: str) -> bool:
        return self._adt.operations[op].returns not in ("nothing", "graph")

    def check_result(self, node: Node, calls: list[Call], outcome: Rehearsed) -> None:
        call = calls[-1]
        self._compare(node, f"the result of {call.op}", *self._result(node, call, outcome.answer))

    def check_expect(self, node: Node, outcome: Rehearsed) -> None:
        for fact, subjects in node.fields("facts such as 'degree: {a: 1}'", self.facts).items():
            for subject, value in subjects.pairs(f"vertices, each with its {fact}"):
                what = f"{fact} of {subject.name()}"
                self._compare(value, what, *self._fact(fact, subject, value))

    def _compare(self, node: Node, what: str, right: str, written: str) -> None:
        if right != written:
            raise self.contradiction(node, what, right, written)

    def _run(self, call: Call) -> Any:
        op, objects = self._adt.operations[call.op], self._objects
        args = [*(objects[label] for label in call.args[: op.handles]), *call.args[op.handles :]]
        if op.role == "create":
            result = getattr(self._reference, call.op)(*args)
        elif hasattr(objects[0], call.op):
            result = getattr(objects[0], call.op)(*args)
        else:
            result = getattr(self._reference, call.op)(objects[0], *args)
        objects[call.out] = result
        return result

    def _failing(self, call: Call, extras: dict[str, Node], later: list[Step]) -> Call:
        node = extras["failing_allocation"]
        if not self._scarce or len(extras) > 1:
            raise node.error(
                "'failing_allocation' stands beside an operation alone, in a trace of the item "
                "allocation_failure. Remove it, or the step's other keys."
            )
        records = self._adt.records_added(self._model, call) if self.calls else 0
        if records <= 0:
            raise node.error("This call adds no record to a graph. Insert something new.")
        if later:
            problem = "After a failed allocation several graphs are right. End the trace."
            raise later[0].node.error(problem)
        return call._replace(fail=node.integer("an allocation's number", 1, records))

    def _check_distinct(self, node: Node, call: Call) -> None:
        for element in self._adt.values([call], "element") if self._distinct else ():
            if self._model.elements().count(element) > 1:
                raise node.error(
                    f"The graph already holds an element equal to {element!r}. Choose another: "
                    "only traces of equal_elements, or of an item of your own, may repeat one."
                )


def as_yaml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)

"""The steps of a trace, as an instructor writes them, turned into calls."""

from __future__ import annotations

import builtins
from typing import TYPE_CHECKING

from grader.contract.calls import HANDLES, Call, Element, Operation
from grader.contract.case import Mode
from grader.documents.node import Node
from grader.documents.traces import STEP_KEYS, TRACE_KEYS
from grader.errors import suggest
from grader.plan.adt import EQUAL_ELEMENTS
from grader.plan.model import Model

if TYPE_CHECKING:
    from grader.kinds.builtin.contract import BuiltIn


class StepReader:
    """Follows one trace on the model, which knows the preconditions, and on the reference."""

    def __init__(self, contract: BuiltIn, item: str) -> None:
        self.calls: list[Call] = []
        self._adt = contract.adt
        self._scarce = item in contract.across and contract.across[item].mode is Mode.SCARCE
        self._distinct = item in contract.items and item != EQUAL_ELEMENTS
        self._model = Model()
        self._kinds: dict[int, str] = {}
        self._rehearsal = contract.rehearsal(self._model)
        if not self._adt.operations[self._adt.constructor].params:
            self.calls.append(Call(self._adt.constructor, out=0))
            self._rehearsal.run(self.calls[0])

    def read(self, step: Node) -> None:
        step.check_commas([*self._adt.operations, *STEP_KEYS])
        bare = isinstance(step.value, str)
        pairs = [(step, Node(step.file, step.line, ""))] if bare else step.pairs("a step")
        extras = {key.name(): value for key, value in pairs if key.value in STEP_KEYS}
        named = [(key, value) for key, value in pairs if key.value not in STEP_KEYS]
        ops = [self._operation(key) for key, _ in named]
        if ops and "expect" in extras and extras["expect"].is_blank:
            raise extras["expect"].error("'expect' is empty. Indent its facts deeper than it.")
        if len(ops) > 1:
            raise named[1][0].error("A step has one operation. Start a new step with '- '.")
        if not self.calls and [op.name for op in ops] != [self._adt.constructor]:
            raise step.error(f"Open this trace with a step such as '{self._adt.constructor}: 1'.")
        if self.calls and self.calls[-1].fail:
            raise step.error("After a failed allocation several graphs are right. End the trace.")
        if ops:
            self._call(named[0][0], ops[0], named[0][1], extras)
        elif extras.keys() != {"expect"}:
            raise step.error("This step has no operation. Name one, or join it to the step above.")
        if "expect" in extras:
            self._rehearsal.check_expect(extras["expect"])

    def _operation(self, key: Node) -> Operation:
        name = key.name("an operation")
        if name in TRACE_KEYS:
            raise key.error(f"{name!r} belongs to the trace, not a step. Indent it as 'steps' is.")
        if name not in self._adt.operations:
            fix = suggest(name, [*self._adt.operations, *STEP_KEYS])
            raise key.error(f"Unknown operation or key {name!r}. {fix}")
        if name == self._adt.constructor and self.calls:
            raise key.error("The trace has its graph already. Remove this step.")
        return self._adt.operations[name]

    def _call(self, key: Node, op: Operation, arguments: Node, extras: dict[str, Node]) -> None:
        call = Call(op.name, self._arguments(key, op, arguments))
        if "failing_allocation" in extras:
            self.calls.append(self._starved(call, extras))
            return
        if "raises" in extras:
            self.calls.append(self._refused(call, extras))
            return
        if refusal := self._adt.refusal(self._model, call):
            raise key.error(
                f"This call breaks the precondition of {op.name}: {refusal}. "
                "Change the steps, or add 'raises: ValueError' to demand a refusal."
            )
        if op.makes:
            call = call._replace(out=len(self._kinds) + 1 if self.calls else 0)
        if op.makes in HANDLES:
            self._kinds[call.out] = op.makes
        self.calls.append(call)
        self._adt.apply(self._model, call)
        result = self._rehearsal.run(call)
        if self._distinct and "element" in op.params.values():
            self._check_distinct(key, call.args[-1])
        if "as" in extras:
            self._rehearsal.bind(extras["as"], call)
        if "returns" in extras:
            self._rehearsal.check_returns(extras["returns"], call, result)

    def _arguments(self, key: Node, op: Operation, arguments: Node) -> tuple[Element, ...]:
        given = arguments.one_or_more() if op.params or not arguments.is_null else []
        if len(given) != len(op.params):
            fix = "" if op.params else " An expected result goes under 'returns'."
            raise key.error(
                f"Wrong number of arguments ({len(given)}). "
                f"Write '{op.name}: [{', '.join(op.params)}]'.{fix}"
            )
        return tuple(map(self._argument, given, op.params.values()))

    def _argument(self, node: Node, kind: str) -> Element:
        if kind == "element":
            return node.element()
        if kind == "id":
            return node.integer("a node's id")
        label = self._rehearsal.label(node)
        if kind not in ("position", self._kinds[label]):
            raise node.error(
                f"This argument must name one {kind}, but {node} is the {self._kinds[label]} "
                "made above. Check the order of the arguments."
            )
        return label

    def _refused(self, call: Call, extras: dict[str, Node]) -> Call:
        node = extras["raises"]
        for key in ("as", "returns"):
            if key in extras:
                raise extras[key].error(f"A call that raises has no result. Remove {key!r}.")
        if not self._adt.refusal(self._model, call):
            raise node.error(
                f"This call of {call.op} breaks no precondition, so the reference raises nothing. "
                "Remove 'raises', or change the steps."
            )
        name = node.name("an exception")
        raised = self._rehearsal.refusal.__mro__
        fitting = [k.__name__ for k in raised if hasattr(builtins, k.__name__) and k is not object]
        if name not in fitting:
            raise node.error(
                f"The reference raises {fitting[0]} here, and {name!r} is not a built-in exception "
                f"that covers it. Write 'raises: {fitting[0]}'."
            )
        return call._replace(raises=name)

    def _starved(self, call: Call, extras: dict[str, Node]) -> Call:
        node = extras["failing_allocation"]
        if not self._scarce or len(extras) > 1:
            raise node.error(
                "'failing_allocation' stands beside an operation alone, in a trace of the item "
                "allocation_failure. Remove it, or the step's other keys."
            )
        after = self._model.copy()
        if self.calls and not self._adt.refusal(after, call):
            self._adt.apply(after, call)
        records = [len(model.vertices) + len(model.edges) for model in (self._model, after)]
        if records[1] <= records[0]:
            raise node.error("This call adds no record to a graph. Insert something new.")
        return call._replace(
            fail=node.integer("an allocation's number", 1, records[1] - records[0])
        )

    def _check_distinct(self, key: Node, element: Element) -> None:
        held = [*self._model.vertices.values(), *(x for _, x in self._model.edges.values())]
        if held.count(element) > 1:
            raise key.error(
                f"The graph already holds an element equal to {element!r}. Choose another: only "
                "traces of equal_elements, or of an item of your own, may repeat one."
            )

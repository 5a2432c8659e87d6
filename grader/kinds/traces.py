"""The steps of a trace, for every kind: parse them into calls, then rehearse those on the oracle.

A kind says how its arguments are read, and how its oracle's answers compare with written ones.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from grader.contract.calls import Call, Operation
from grader.documents.keys import STEP_KEYS, TRACE_KEYS
from grader.documents.node import Node
from grader.errors import suggest

# The label of each vertex or edge that was named with `as`.
Names = dict[str, int]


class Step(NamedTuple):
    """Is one parsed step. `call` is None if it only expects, and `names` are those given so far."""

    node: Node
    call: Call | None
    extras: dict[str, Node]
    names: Names


class Rehearsed(NamedTuple):
    """Is what the oracle did. `call` is None if it cannot be made, and `why` then says why.

    `raised` has the names of the exception's class and of its bases.
    """

    call: Call | None
    why: str = ""
    raised: Sequence[str] = ()
    answer: Any = None
    state: Any = None


class Parser(ABC):
    """Parses one trace. `made` says of each label whether it is a vertex or an edge."""

    step_keys: Sequence[str] = STEP_KEYS

    def __init__(self, operations: Mapping[str, Operation], constructor: str) -> None:
        self.operations, self.constructor = operations, constructor
        self.made: dict[int, str] = {}

    @abstractmethod
    def argument(self, op: str, position: int, node: Node, names: Names) -> Any:
        """Read one argument, as a call holds it."""

    @abstractmethod
    def label(self, step_number: int) -> int:
        """Return the label of what that step makes. Stored digests depend on it."""

    def split(self, op: str, given: Node) -> list[Node]:
        """Return a node for each argument."""
        return given.one_or_more() if self.operations[op].params or not given.is_null else []

    def parse(self, nodes: list[Node]) -> list[Step]:
        """Return the steps, the constructor's first. It may be left out if it takes nothing."""
        steps: list[Step] = []
        names: Names = {}
        for number, node in enumerate(nodes, 1):
            operation, extras = self._keys(node)
            constructs = operation is not None and operation[0].name() == self.constructor
            if constructs and steps:
                raise node.error("The trace has its graph already. Remove this step.")
            if not constructs and not steps:
                steps.append(self._opening(node))
            call = operation and self._labelled(self.call(*operation, names), number, extras, names)
            steps.append(Step(node, call, extras, dict(names)))
        return steps

    def call(self, key: Node, given: Node, names: Names) -> Call:
        op = self.operations[key.name()]
        nodes = self.split(op.name, given)
        if not len(op.params) - op.optional <= len(nodes) <= len(op.params):
            fix = "" if op.params else " An expected result goes under 'returns'."
            raise key.error(
                f"Wrong number of arguments ({len(nodes)}). "
                f"Write '{op.name}: [{', '.join(op.params)}]'.{fix}"
            )
        arguments = (self.argument(op.name, at, node, names) for at, node in enumerate(nodes))
        return Call(op.name, tuple(arguments))

    def _keys(self, node: Node) -> tuple[tuple[Node, Node] | None, dict[str, Node]]:
        """Return the step's operation with its arguments, if it has one, and its other keys."""
        known = [*self.operations, *self.step_keys]
        node.check_commas(known)
        bare = isinstance(node.value, str)
        pairs = [(node, Node(node.file, node.line, ""))] if bare else node.pairs("a step")
        for key, _ in pairs:
            if key.value in TRACE_KEYS and key.value not in known:
                raise key.error(f"{key} belongs to the trace, not a step. Indent it as 'steps' is.")
            key.choice(known, "operation or key")
        extras = {key.name(): value for key, value in pairs if key.value in self.step_keys}
        named = [(key, value) for key, value in pairs if key.value not in self.step_keys]
        if named and "expect" in extras and extras["expect"].is_blank:
            raise extras["expect"].error("'expect' is empty. Indent its facts deeper than it.")
        if len(named) > 1:
            raise named[1][0].error("A step has one operation. Start a new step with '- '.")
        if not named and extras.keys() != {"expect"}:
            raise node.error("This step has no operation. Name one, or join it to the step above.")
        return named[0] if named else None, extras

    def _opening(self, node: Node) -> Step:
        op = self.operations[self.constructor]
        if len(op.params) > op.optional:
            params = ", ".join(op.params)
            raise node.error(f"Open this trace with the constructor: '- {op.name}: [{params}]'.")
        return Step(node, Call(op.name, out=0), {}, {})

    def _labelled(self, call: Call, number: int, extras: dict[str, Node], names: Names) -> Call:
        if "raises" in extras:
            for key in ("as", "returns"):
                if key in extras:
                    raise extras[key].error(f"A call that raises has no result. Remove {key!r}.")
            return call._replace(raises=extras["raises"].name("an exception"))
        makes = self.operations[call.op].makes
        if makes:
            call = call._replace(out=0 if makes == "graph" else self.label(number))
        if call.out > 0:
            self.made[call.out] = makes
        if node := extras.get("as"):
            if call.out <= 0:
                raise node.error(f"{call.op} makes no vertex or edge object. Remove 'as'.")
            if node.name() in names:
                raise node.error(
                    f"The name {node.name()!r} is taken in this trace. Choose another."
                )
            names[node.name()] = call.out
        return call


class Rehearsal(ABC):
    """Checks what one trace's author says will happen. `oracle` is what messages call the oracle.

    `calls` and `names` are those up to the step that is being checked.
    """

    oracle: str

    def __init__(self) -> None:
        self.calls: list[Call] = []
        self.names: Names = {}

    @abstractmethod
    def outcomes(self, steps: list[Step]) -> Iterator[Rehearsed]:
        """Make each step's call on the oracle."""

    @abstractmethod
    def has_result(self, op: str) -> bool:
        """Say whether the operation's result is graded."""

    @abstractmethod
    def check_result(self, node: Node, calls: list[Call], outcome: Rehearsed) -> None:
        """Raise a `contradiction` unless the node holds a right result of the last call."""

    @abstractmethod
    def check_expect(self, node: Node, outcome: Rehearsed) -> None:
        """Raise a `contradiction` unless the node's facts hold after the last call."""

    def rehearse(self, steps: list[Step]) -> tuple[Call, ...]:
        outcomes = self.outcomes(steps)
        for step in steps:
            self.names = step.names
            if step.call:
                outcome = next(outcomes)
                self.calls.append(self._made(step, step.call, outcome))
            if node := step.extras.get("returns"):
                self.check_returns(node, self.calls, outcome)
            if node := step.extras.get("expect"):
                self.check_expect(node, outcome)
        return tuple(self.calls)

    def check_returns(self, node: Node, calls: list[Call], outcome: Rehearsed) -> None:
        op = calls[-1].op
        if outcome.raised:
            problem = f"The {self.oracle} raises {outcome.why} here."
            raise node.error(f"{problem} Correct the steps before this.")
        if not self.has_result(op):
            raise node.error(f"{op} has no result to compare. Use 'expect', not 'returns'.")
        self.check_result(node, calls, outcome)

    def contradiction(self, node: Node, what: str, right: str, written: str) -> Exception:
        return node.error(
            f"The {self.oracle} contradicts this: {what} is {right:.300}, not {written:.300}. "
            "Correct the expectation, or the steps before it."
        )

    def _made(self, step: Step, written: Call, outcome: Rehearsed) -> Call:
        if written.raises and not outcome.raised:
            problem = f"The {self.oracle} raises nothing in this call of {written.op}."
            raise step.extras["raises"].error(f"{problem} Remove 'raises', or change the steps.")
        if written.raises and written.raises not in outcome.raised:
            raise step.extras["raises"].error(
                f"The {self.oracle} raises {outcome.raised[0]} here, and {written.raises!r} cannot "
                f"be demanded in its place. Write 'raises: {outcome.raised[0]}'."
            )
        if outcome.call is None:
            fix = f", or add 'raises: {outcome.raised[0]}' to demand that" if outcome.raised else ""
            raise step.node.error(
                f"This call cannot be made: {outcome.why}. Change the steps{fix}."
            )
        if "as" in step.extras and outcome.call.out <= 0:
            raise step.extras["as"].error(f"{written.op} makes nothing new here. Remove 'as'.")
        return outcome.call


def label_of(node: Node, names: Names) -> int:
    name = node.name("the name of a vertex or edge")
    if name not in names:
        raise node.error(
            f"Nothing is named {name!r} yet. {suggest(name, names)} "
            f"Add 'as: {name}' to the step that inserts it."
        )
    return names[name]


def name_of(label: int) -> str:
    return f"p{label}"


def written_step(call: Call, arguments: Sequence[Any]) -> dict[str, Any] | None:
    """Spell a call as a step. None for a constructor that a trace may leave out."""
    if call.out == 0 and not arguments:
        return None
    name = name_of(call.out) if call.out > 0 else ""
    extras = {"as": name, "failing_allocation": call.fail, "raises": call.raises}
    return {call.op: tuple(arguments)} | {key: value for key, value in extras.items() if value}

"""The steps of a trace in a course's own operation names, read, rehearsed and written."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from grader.contract.calls import Call
from grader.contract.observation import Deviation
from grader.contract.values import FLOAT, MADE, MAP, TUPLE, members_of, pack, pairs_of, unpack
from grader.documents.keys import STEP_KEYS
from grader.documents.node import Node
from grader.kinds.declared.calls import PAIR_KINDS, PATH_KINDS, VERTEX_KINDS
from grader.kinds.declared.comparing import result_pattern, same, state_pattern
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.spelling import spell
from grader.kinds.declared.worker.client import Worker
from grader.kinds.declared.worker.questions import rehearse
from grader.kinds.traces import (
    Names,
    Parser,
    Rehearsal,
    Rehearsed,
    Step,
    label_of,
    name_of,
    written_step,
)

_INFINITE = {".inf": math.inf, "+.inf": math.inf, "-.inf": -math.inf}


class DeclaredParser(Parser):
    step_keys = tuple(key for key in STEP_KEYS if key != "failing_allocation")

    def __init__(self, declaration: Declaration) -> None:
        operations = {name: declaration.operation(name) for name in declaration.operations}
        super().__init__(operations, declaration.graph_class)
        self._declaration = declaration

    def label(self, step_number: int) -> int:
        return step_number

    def split(self, op: str, given: Node) -> list[Node]:
        """Take a list for the one argument, if that is a path or a pair."""
        nodes, kinds = super().split(op, given), self._declaration.kinds(op)
        if len(kinds) == 1 and kinds[0] in (*PATH_KINDS, *PAIR_KINDS) and not given.is_blank:
            return nodes if len(nodes) == 1 and isinstance(nodes[0].value, list) else [given]
        return nodes

    def argument(self, op: str, position: int, node: Node, names: Names) -> Any:
        kind = self._declaration.kinds(op)[position]
        return pack(_argument(self._declaration, kind, node, names))


class DeclaredRehearsal(Rehearsal):
    """`objection` is the contract's."""

    oracle = "solution"

    def __init__(
        self,
        declaration: Declaration,
        worker: Worker,
        objection: Callable[[list[Call], Deviation], str],
    ) -> None:
        super().__init__()
        self._declaration, self._worker, self._objection = declaration, worker, objection

    def outcomes(self, steps: list[Step]) -> Iterator[Rehearsed]:
        return iter(self._worker.ask(rehearse, [step.call for step in steps if step.call]))

    def has_result(self, op: str) -> bool:
        ignored = self._declaration.operations[op].returns == "ignored"
        return not ignored and op != self._declaration.graph_class

    def check_result(self, node: Node, calls: list[Call], outcome: Rehearsed) -> None:
        op = calls[-1].op
        right, written = outcome.answer, read_value(node, self.names)
        if same(result_pattern(self._declaration, calls, right), written):
            return
        deviation = Deviation(len(calls) - 1, "result", right, written)
        if not self._declaration.operations[op].check or self._objection(calls, deviation):
            raise self._contradiction(node, f"the result of {op}", right, written)

    def check_expect(self, node: Node, outcome: Rehearsed) -> None:
        """Check fields, queries, and `query: {argument: result}`."""
        declaration = self._declaration
        queries = [op for op in declaration.methods if declaration.role(op) == "query"]
        node.fields("queries or fields, each with its value", [*queries, *declaration.fields])
        for key, value in node.pairs("queries or fields"):
            if key.name() not in queries:
                self._check_field(key.name(), value, outcome.state)
            elif not declaration.operations[key.name()].takes:
                self._check_query(key, Node(key.file, key.line, ""), value)
            else:
                for given, result in value.pairs(f"arguments, each with what {key.name()} returns"):
                    self._check_query(key, given, result)

    def _check_query(self, key: Node, given: Node, result: Node) -> None:
        if self._declaration.vertices_are == "indices":
            given = Node(given.file, given.line, given.value)  # A key is quoted text in JSON.
        calls = [*self.calls, DeclaredParser(self._declaration).call(key, given, self.names)]
        outcome = self._worker.ask(rehearse, calls)[-1]
        if outcome.call is None:
            raise given.error(f"This cannot be asked: {outcome.why}. Leave it out.")
        self.check_returns(result, calls, outcome)
        if not (self._declaration.fields or self._declaration.graph_form):
            self.calls.append(outcome.call)  # Nothing else would show the student's graph.

    def _check_field(self, field: str, node: Node, state: list[Any]) -> None:
        """Compare a field. Of a dict, only the keys that are written count."""
        at, written = list(self._declaration.fields).index(field), read_value(node, self.names)
        wanted = state_pattern(self._declaration, self.calls, [state])[0][at]
        ours, theirs = pairs_of(wanted), pairs_of(written)
        if ours is not None and theirs:
            agree = all(any(same(pair, other) for pair in ours) for other in theirs)
        else:
            agree = same(wanted, written)
        if not agree:
            raise self._contradiction(node, field, state[at], written)

    def _contradiction(self, node: Node, what: str, right: Any, written: Any) -> Exception:
        names = {label: name for name, label in self.names.items()}
        return self.contradiction(node, what, spell(right, names), spell(written, names))


def read_value(node: Node, names: Names) -> Any:
    """A word that names a vertex or an edge stands for it, unless it is in quotes."""
    if isinstance(node.value, list):
        return [read_value(member, names) for member in node.value]
    if isinstance(node.value, dict):
        return {MAP: [[read_value(part, names) for part in pair] for pair in node.value.values()]}
    if not node.quoted and node.value in names:
        return {MADE: names[node.value]}
    if not node.quoted and node.value.lower() in _INFINITE:
        return {FLOAT: repr(_INFINITE[node.value.lower()])}
    return node.element()


def write_step(call: Call) -> dict[str, Any] | None:
    return written_step(call, [_written(unpack(argument)) for argument in call.args])


def _argument(declaration: Declaration, kind: str, node: Node, names: Names) -> Any:
    if kind in PATH_KINDS or kind in PAIR_KINDS:
        members = [_argument(declaration, "vertex", x, names) for x in node.items("vertices")]
        if kind in PAIR_KINDS and len(members) != 2:
            raise node.unexpected("two vertices", "Write them as [first, second].")
        return {TUPLE: members} if kind in PAIR_KINDS else members
    made = set(declaration.survey.makes.values())
    if ("vertex" if kind in VERTEX_KINDS else kind) in made:
        return {MADE: label_of(node, names)}
    if kind == "size" or (kind in VERTEX_KINDS and declaration.vertices_are == "indices"):
        return node.integer("a number of vertices" if kind == "size" else "an index")
    if kind == "edge":
        return {TUPLE: [read_value(member, {}) for member in node.items("an edge's parts")]}
    return node.flag() if kind == "flag" else read_value(node, {})


def _written(value: Any) -> Any:
    if (pairs := pairs_of(value)) is not None:
        return {name: _written(member) for name, member in pairs}
    if (members := members_of(value)) is not None:
        return [_written(member) for member in members]
    if isinstance(value, dict):
        return name_of(value[MADE]) if MADE in value else float(value[FLOAT])
    return value

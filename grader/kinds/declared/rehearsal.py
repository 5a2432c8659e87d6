"""Rehearsing a trace on a course's solution."""

from collections.abc import Iterator
from typing import Any

from grader.contract.calls import Call
from grader.contract.observation import Deviation
from grader.contract.values import pairs_of
from grader.documents.node import Node
from grader.kinds.declared.comparing import result_pattern, same, state_pattern
from grader.kinds.declared.contract import DeclaredContract
from grader.kinds.declared.spelling import spell
from grader.kinds.declared.traces import DeclaredParser, read_value
from grader.kinds.traces import Rehearsal, Rehearsed, Step


class DeclaredRehearsal(Rehearsal):
    oracle = "solution"

    def __init__(self, contract: DeclaredContract) -> None:
        super().__init__()
        self._contract, self._declaration = contract, contract.declaration
        self._parser = DeclaredParser(self._declaration)

    def read(self, nodes: list[Node]) -> tuple[Call, ...]:
        return self.rehearse(self._parser.parse(nodes))

    def outcomes(self, steps: list[Step]) -> Iterator[Rehearsed]:
        calls = [step.call for step in steps if step.call]
        return iter(self._contract.worker.ask("rehearse", list[Rehearsed], calls))

    def has_result(self, op: str) -> bool:
        ignored = self._declaration.operations[op].returns == "ignored"
        return not ignored and op != self._contract.constructor

    def check_result(self, node: Node, calls: list[Call], outcome: Rehearsed) -> None:
        op = calls[-1].op
        right, written = outcome.answer, read_value(node, self.names)
        if same(result_pattern(self._declaration, calls, right), written):
            return
        deviation = Deviation(len(calls) - 1, "result", right, written)
        if not self._declaration.operations[op].check or self._contract.objection(calls, deviation):
            raise self._contradiction(node, f"the result of {op}", right, written)

    def check_expect(self, node: Node, outcome: Rehearsed) -> None:
        """Check fields, queries, and `query: {argument: result}`. Students are not asked these."""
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
        question = self._parser.call(key, given, self.names)
        outcome = self._contract.worker.ask("rehearse", list[Rehearsed], [*self.calls, question])[
            -1
        ]
        if outcome.call is None:
            raise given.error(f"This cannot be asked: {outcome.why}. Leave it out.")
        self.check_returns(result, [*self.calls, question], outcome)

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

"""Running a trace on the reference, to check what its author says will happen."""

from __future__ import annotations

import importlib
import json
from collections.abc import Callable
from typing import Any

from grader.adt.table import HANDLES, Returns
from grader.contract.calls import Call, Model
from grader.documents.node import Node
from grader.errors import suggest
from grader.representation.table import Representation

# What `expect` can ask about a vertex, and the query that answers.
VERTEX_FACTS = {
    "degree": "degree",
    "in_degree": "in_degree",
    "out_degree": "out_degree",
    "incident": "incident_edges",
}
NODE_FACTS = ("n_pred", "successors")


class Rehearsal:
    """Both sides of a comparison are spelled as in YAML, so that a message can show the fix."""

    def __init__(self, representation: Representation, model: Model) -> None:
        self._reference = importlib.import_module(f"reference.{representation.name}")
        self.refusal: type[Exception] = self._reference.PreconditionError
        self._operations = representation.adt.operations
        self._has_ids = "Node" in representation.records
        self._model = model
        self._made: dict[int, Any] = {}
        self._labels: dict[str, int] = {}
        self._names: dict[Any, str] = {}

    def run(self, call: Call) -> Any:
        op = self._operations[call.op]
        args = [*(self._made[label] for label in call.args[: op.handles]), *call.args[op.handles :]]
        if op.role == "create":
            result = getattr(self._reference, call.op)(*args)
        elif self._has_ids:
            result = getattr(self._reference, call.op)(self._made[0], *args)
        else:
            result = getattr(self._made[0], call.op)(*args)
        if op.makes:
            self._made[call.out] = result
        return result

    def bind(self, node: Node, call: Call) -> None:
        if self._operations[call.op].makes not in HANDLES:
            reason = "Nodes go by their ids" if self._has_ids else f"{call.op} makes nothing new"
            raise node.error(f"{reason}, so there is nothing to name. Remove 'as'.")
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
        kind = self._operations[call.op].returns
        if kind in ("nothing", "graph"):
            raise node.error(f"{call.op} has no result to compare. Use 'expect', not 'returns'.")
        if kind == "any vertex" and len(self._model.vertices) > 1:
            raise node.error(f"{call.op} may return any of the vertices. Remove 'returns'.")
        if kind == "ends" and not self._model.arcs[call.args[0]].directed:
            kind = "positions"
        _agree(node, f"the result of {call.op}", *self._spelled(node, kind, result))

    def check_expect(self, expect: Node) -> None:
        known = NODE_FACTS if self._has_ids else VERTEX_FACTS
        spelled = self._node_fact if self._has_ids else self._vertex_fact
        for fact, subjects in expect.fields("facts such as 'degree: {a: 1}'", known).items():
            for subject, node in subjects.pairs(f"vertices, each with its {fact}"):
                _agree(node, f"{fact} of {subject.name()}", *spelled(fact, subject, node))

    def _vertex_fact(self, fact: str, subject: Node, node: Node) -> tuple[str, str]:
        label = self.label(subject)
        if label not in self._model.vertices:
            raise subject.error(f"{subject} is not a vertex of the graph here. Leave it out.")
        query = self._operations[VERTEX_FACTS[fact]]
        return self._spelled(node, query.returns, self.run(Call(query.name, (label,))))

    def _node_fact(self, fact: str, subject: Node, node: Node) -> tuple[str, str]:
        # A key is text in JSON, so quotes around one mean nothing.
        x = Node(subject.file, subject.line, subject.value).integer("a node's id")
        leader = self.run(Call("search_node", (x,)))
        if leader is None:
            raise subject.error(f"{x} is not a node of the graph here. Leave it out.")
        if fact == "n_pred":
            return self._spelled(node, "count", leader.n_pred)
        successors, trailer = [], leader.trail
        while trailer is not None:
            successors.append(trailer.succ.id)
            trailer = trailer.next
        written = [entry.integer("a node's id") for entry in node.items("ids")]
        return str(sorted(written)), str(sorted(successors))

    def _spelled(self, node: Node, kind: Returns, result: Any) -> tuple[str, str]:
        """What the author wrote, and what the reference gave."""
        if kind in ("leader", "trailer"):
            if node.is_flag:
                return self._spelled(node, "truth", result is not None)
            found = result and (result if kind == "leader" else result.succ).id
            return _value(None if node.is_null else node.integer("an id or null")), _value(found)
        if kind in ("elements", "positions", "ends"):
            single: Returns = "element" if kind == "elements" else "position"
            read, show = self._speller(single)
            order: Callable[[Any], list[str]] = list if kind == "ends" else sorted
            sides = map(read, node.items("values")), map(show, result)
            written, right = (f"[{', '.join(order(side))}]" for side in sides)
            return written, right
        read, show = self._speller(kind)
        return read(node), show(result)

    def _speller(self, kind: Returns) -> tuple[Callable[[Node], str], Callable[[Any], str]]:
        if kind == "count":
            return lambda node: str(node.integer("a count")), str
        if kind == "truth":
            return lambda node: _value(node.flag()), _value
        if kind == "element":
            return lambda node: _value(node.element()), _value
        return lambda node: self._name(self._made[self.label(node)]), self._name

    def _name(self, position: Any) -> str:
        return self._names.get(position) or f"<one without 'as', holding {position.element!r}>"


def _value(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _agree(node: Node, what: str, written: str, right: str) -> None:
    if written != right:
        raise node.error(
            f"The reference contradicts this: {what} is {right}, not {written}. "
            "Correct the expectation, or the steps before it."
        )

"""What a trace may expect of a simple graph."""

from collections.abc import Callable
from typing import Any

from grader.contract.calls import Call
from grader.documents.node import Node
from grader.kinds.builtin.traces import BuiltInRehearsal, as_yaml
from grader.kinds.traces import label_of

_QUERIES = {
    "degree": "degree",
    "in_degree": "in_degree",
    "out_degree": "out_degree",
    "incident": "incident_edges",
}


class SimpleGraphRehearsal(BuiltInRehearsal):
    facts = tuple(_QUERIES)

    def _result(self, node: Node, call: Call, result: Any) -> tuple[str, str]:
        kind = self._adt.operations[call.op].returns
        if kind == "any vertex" and len(self._model.vertices) > 1:
            raise node.error(f"{call.op} may return any of the vertices. Remove 'returns'.")
        if kind == "ends" and not self._model.arcs[call.args[0]].directed:
            kind = "positions"
        if kind in ("elements", "positions", "ends"):
            read, show = self._speller("element" if kind == "elements" else "position")
            order: Callable[[Any], list[str]] = list if kind == "ends" else sorted
            sides = map(show, result), map(read, node.items("values"))
            right, written = (f"[{', '.join(order(side))}]" for side in sides)
            return right, written
        read, show = self._speller(kind)
        return show(result), read(node)

    def _fact(self, fact: str, subject: Node, node: Node) -> tuple[str, str]:
        label = label_of(subject, self.names)
        if label not in self._model.vertices:
            raise subject.error(f"{subject} is not a vertex of the graph here. Leave it out.")
        query = Call(_QUERIES[fact], (label,))
        return self._result(node, query, self._run(query))

    def _speller(self, kind: str) -> tuple[Callable[[Node], str], Callable[[Any], str]]:
        if kind == "count":
            return lambda node: str(node.integer("a count")), str
        if kind == "truth":
            return lambda node: as_yaml(node.flag()), as_yaml
        if kind == "element":
            return lambda node: as_yaml(node.element()), as_yaml
        return lambda node: self._name(self._objects[label_of(node, self.names)]), self._name

    def _name(self, position: Any) -> str:
        names = (name for name, label in self.names.items() if self._objects[label] is position)
        return next(names, f"<one without 'as', holding {position.element!r}>")

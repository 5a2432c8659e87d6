"""The steps of a trace in a course's own operation names, read and written."""

import math
from typing import Any

from grader.contract import values
from grader.contract.calls import Call
from grader.contract.values import FLOAT, MADE, MAP, TUPLE, pack, unpack
from grader.documents.keys import STEP_KEYS
from grader.documents.node import Node
from grader.kinds.declared.declaration import PAIR_KINDS, PATH_KINDS, VERTEX_KINDS, Declaration
from grader.kinds.traces import Names, Parser, label_of, name_of, written_step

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
    if (pairs := values.pairs_of(value)) is not None:
        return {name: _written(member) for name, member in pairs}
    if (members := values.members_of(value)) is not None:
        return [_written(member) for member in members]
    if isinstance(value, dict):
        return name_of(value[MADE]) if MADE in value else float(value[FLOAT])
    return value

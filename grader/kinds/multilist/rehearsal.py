"""What a trace may expect of a multilist."""

from typing import Any

from grader.contract.calls import Call
from grader.documents.node import Node
from grader.kinds.builtin.traces import BuiltInRehearsal, as_yaml


class MultilistRehearsal(BuiltInRehearsal):
    facts = ("n_pred", "successors")

    def _result(self, node: Node, call: Call, result: Any) -> tuple[str, str]:
        if node.is_flag:
            return as_yaml(result is not None), as_yaml(node.flag())
        is_leader = self._adt.operations[call.op].returns == "leader"
        found = result and (result if is_leader else result.succ).id
        return as_yaml(found), as_yaml(None if node.is_null else node.integer("an id or null"))

    def _fact(self, fact: str, subject: Node, node: Node) -> tuple[str, str]:
        # A key is text in JSON, so quotes around one mean nothing.
        x = Node(subject.file, subject.line, subject.value).integer("a node's id")
        leader = self._run(Call("search_node", (x,)))
        if leader is None:
            raise subject.error(f"{x} is not a node of the graph here. Leave it out.")
        if fact == "n_pred":
            return str(leader.n_pred), str(node.integer("a count"))
        successors, trailer = [], leader.trail
        while trailer is not None:
            successors.append(trailer.succ.id)
            trailer = trailer.next
        written = [entry.integer("a node's id") for entry in node.items("ids")]
        return str(sorted(successors)), str(sorted(written))

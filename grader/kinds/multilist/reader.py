"""Reading leaders and trailers.

A state has one row per leader, in their order: id, nPred, the ids that its trailers point at, and
the ids of those that are not in the list.
"""

from typing import Any

from grader.contract.names import Fields, Getters, Problem
from grader.sandbox.child.subject import Encoder, Reader
from grader.sandbox.child.values import PLAIN, describe, plain
from grader.sandbox.wire import MOST_MEMBERS


class MultilistReader(Reader):
    def __init__(self, fields: Fields) -> None:
        super().__init__()
        self._graph = Getters(fields, "Graph")
        self._node = Getters(fields, "Node")
        self._succ_node = Getters(fields, "SuccNode")

    def leaders(self, graph: Any) -> dict[int, tuple[Any, Any, Any, Any]]:
        """By identity: the record, its id, its nPred and its first trailer."""
        found: dict[int, tuple[Any, Any, Any, Any]] = {}
        p = self._graph.read(graph)
        while p is not None:
            if id(p) in found or len(found) > MOST_MEMBERS:
                raise Problem("the list of leaders never ends: its next fields form a cycle")
            x, n_pred, trail, after = self._node.read(p)
            found[id(p)] = (p, x, n_pred, trail)
            p = after
        return found

    def trailers(self, x: Any, t: Any) -> list[tuple[Any, Any]]:
        """Each record of a trail, with the leader that it points at."""
        found = []
        while t is not None:
            succ, after = self._succ_node.read(t)
            found.append((t, succ))
            if len(found) % 64 == 0 and _is_endless(found):
                raise Problem(f"the trail of node {describe(x)} never ends: it forms a cycle")
            t = after
        return found

    def state(self, graph: Any) -> Any:
        leaders = self.leaders(graph)
        rows = []
        for _, x, n_pred, trail in leaders.values():
            live, stray = [], []
            if trail is not None:
                for _, succ in self.trailers(x, trail):
                    leader = leaders.get(id(succ))
                    if leader:
                        live.append(leader[1])
                    else:
                        stray.append(self._node.read(succ)[0])
                live.sort()
            rows.append((x, n_pred, live, stray))
        return rows

    def encoders(self) -> dict[str, Encoder]:
        return {"leader": self._leader, "trailer": self._trailer}

    def _leader(self, graph: Any, value: Any, args: list[Any]) -> Any:
        if value is None or type(value) in PLAIN or self.blind:
            return _presence(value)
        leader = self.leaders(graph).get(id(value))
        return [plain(leader[1])] if leader else _outsider(value)

    def _trailer(self, graph: Any, value: Any, args: list[Any]) -> Any:
        if value is None or type(value) in PLAIN or self.blind:
            return _presence(value)
        leaders = self.leaders(graph)
        for _, x, _, trail in leaders.values():
            for trailer, succ in self.trailers(x, trail):
                if trailer is value and id(succ) in leaders:
                    return [plain(x), plain(leaders[id(succ)][1])]
        return [plain(leaders[id(value)][1])] if id(value) in leaders else _outsider(value)


def _is_endless(trail: list[tuple[Any, Any]]) -> bool:
    return len(trail) > MOST_MEMBERS or len({id(t) for t, _ in trail}) < len(trail)


def _presence(value: Any) -> Any:
    if value is None:
        return None
    return {"?": describe(value)} if type(value) in PLAIN else []


def _outsider(value: Any) -> Any:
    return {"?": f"{describe(value)} that is not in the graph"}

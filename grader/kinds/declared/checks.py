"""The checks and preconditions that an assignment can name, for questions with several answers.

They judge plain data against the solution's graph, and run no code of anyone's. A student's
answer is not trusted to have any shape. The solution's own, the `model`, shows which is meant.
"""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from grader.contract.calls import Call
from grader.contract.values import MAP, SET, members_of, pack, pairs_of, unpack
from grader.kinds.declared.comparing import BACKWARD, same
from grader.kinds.declared.declaration import GROUP_ENDS, Declaration
from grader.kinds.declared.edges import Edge, Graph, NoEdges

_MOST_SHOWN = 40  # Characters of one value in an objection.
_NOT_NONE = {
    "breadth_first": "a search visits at least its start",
    "depth_first": "a search visits at least its start",
    "topological": "there is a topological order",
    "spanning_tree": "there is a spanning tree",
    "groups": "that names no group",
}


class _Wrong(Exception):
    """Its text says what is wrong with the answer."""


def objection(declaration: Declaration, call: Call, graph: Graph, answer: Any, model: Any) -> str:
    """Return what the call's named check has against the answer, or "" if it is right."""
    try:
        _Check(declaration, call, graph).judge(answer, model)
    except _Wrong as wrong:
        return str(wrong)
    return ""


def allows(when: str, graph: Graph, ends: list[Any]) -> bool:
    """Say whether a named precondition holds for a call with these vertices."""
    if when == "acyclic":
        return not any(a in graph.distances(b) for a, b, _ in graph.arcs)
    if when == "undirected":
        return all((b, a, weight) in graph.arcs for a, b, weight in graph.arcs)
    if when == "has_edge":
        return len(ends) < 2 or ends[1] in graph.weights.get(ends[0], ())
    if when == "reachable":
        is_odd = len(ends) < 2 or any(end not in graph.vertices for end in ends)
        return is_odd or ends[1] in graph.distances(ends[0])
    return all(len(graph.distances(v)) == len(graph.vertices) for v in graph.vertices)


class _Check:
    """`ends` are the vertices among the call's arguments: where to start, and perhaps to stop."""

    def __init__(self, declaration: Declaration, call: Call, graph: Graph) -> None:
        declared = declaration.operations[call.op]
        self._name, self._is_printed = declared.check, declared.returns == "printed"
        self._graph, self._weights = graph, graph.weights
        self._ends = declaration.vertices_of(call)
        # Another argument, such as a limit, may change which answer is best.
        self._is_plain = len(call.args) <= len(self._ends)
        self._by_line = declaration.prints_lines
        self._marks_on_push = call.op in declaration.survey.marks_on_push

    def judge(self, answer: Any, model: Any) -> None:
        if self._is_printed:
            answer, model = self._from_words(answer, model)
        if self._name.endswith("path") and len(self._ends) == 1 and pairs_of(model) is not None:
            self._path_to_each(answer, model)
        elif (place := self._place_in(model)) is not None:
            self._in_tuple(place, answer, model)
        else:
            self._judge_alone(answer, model)

    def _judge_alone(self, answer: Any, model: Any) -> None:
        if _is_none(answer) or (members_of(answer) is None and same(model, answer)):
            self._accept_none(model)
        elif members_of(answer) is None:
            raise _Wrong("the answer must be a collection")
        elif self._name == "groups":
            self._groups(answer, model)
        elif self._name == "spanning_tree":
            self._tree(answer, model)
        else:
            self._sequence(members_of(answer) or [], members_of(model) or [])

    def _sequence(self, answer: list[Any], model: list[Any]) -> None:
        if self._is_ambiguous(model):
            # Only an order of all the vertices can still be judged, and only by its members.
            is_whole = len(self._ends) < 2 and not self._name.endswith("path")
            _require(not is_whole or same({SET: model}, answer), "it has other elements")
            return
        vertices = self._vertices(answer, model), self._vertices(model, model)
        if self._name == "topological":
            self._topological(*vertices)
        elif self._name.endswith("path"):
            self._path(*vertices)
        else:
            self._traversal(*vertices)

    def _accept_none(self, model: Any) -> None:
        _require(not members_of(model), _NOT_NONE.get(self._name, "there is a path"))
        if self._name.endswith("path") and self._is_plain and len(set(self._ends)) == 2:
            start, goal = self._ends
            _require(goal not in self._graph.distances(start), "there is a path")

    def _place_in(self, model: Any) -> int | None:
        """Return where the answer proper lies in a pair such as (cost, path)."""
        parts = members_of(model) or []
        places = [at for at, x in enumerate(parts) if x is None or members_of(x) is not None]
        return places[0] if len(places) == 1 < len(parts) and not pairs_of(model) else None

    def _in_tuple(self, place: int, answer: Any, model: Any) -> None:
        given, right = members_of(answer) or [], members_of(model) or []
        if _is_none(answer):
            self._accept_none(right[place])
            return
        _require(len(given) == len(right), f"the answer must have {len(right)} parts")
        self._judge_alone(given[place], right[place])
        for at, (part, wanted) in enumerate(zip(given, right, strict=True)):
            if at != place and self._name.endswith("path") and (path := members_of(given[place])):
                wanted = self._total(wanted, path, members_of(right[place]) or [])
            _require(
                at == place or same(wanted, part), f"{_shown(part)} should be {_shown(wanted)}"
            )

    def _total(self, total: Any, path: list[Any], model: list[Any]) -> Any:
        """Return what stands beside this path, where `total` stands beside the solution's."""
        ours, theirs = (self._vertices(one, model) for one in (model, path))
        measures = (self._cost, len, lambda vertices: len(vertices) - 1)
        fitting = (m(theirs) for m in measures if not model or same(total, m(ours)))
        return next(fitting, total) if self._name == "path" or not model else total

    def _path_to_each(self, answer: Any, model: Any) -> None:
        start, given = self._ends[0], {pack(goal): path for goal, path in pairs_of(answer) or ()}
        right = {pack(goal): path for goal, path in model[MAP]}
        for goal in {**right, **given}:
            self._ends = [start, goal]
            self._judge_alone(given.get(goal), right.get(goal))

    def _path(self, path: list[Any], model: list[Any]) -> None:
        _require(bool(model) or len(self._ends) > 1, "there is no path")
        start, goal = self._ends[:2] if len(self._ends) > 1 else (model[0], model[-1])
        _require(path[0] == start, f"the path does not start at {self._name_of(start)}")
        _require(path[-1] == goal, f"the path does not end at {self._name_of(goal)}")
        cost = self._cost(path)
        is_round_trip = start == goal and len(model) > 1
        self._once_each(path[is_round_trip:])
        if path == [start] and not is_round_trip and (model or start in self._graph.vertices):
            return
        _require(bool(model) and len(path) > 1, "that is no answer here")
        has_negative = any((weight or 0) < 0 for _, _, weight in self._graph.arcs)
        can_find = self._is_plain and start != goal and not has_negative
        if self._name == "shortest_path":
            least = self._graph.distances(start)[goal] if can_find else len(model) - 1
            _require(len(path) - 1 == least, f"it has {len(path) - 1} edges, and {least} will do")
        elif self._name == "cheapest_path":
            least = self._graph.distances(start, True)[goal] if can_find else self._cost(model)
            _require(same(least, cost), f"it costs {cost}, and the cheapest path costs {least}")

    def _traversal(self, order: list[Any], model: list[Any]) -> None:
        """With a second vertex it stops there. With none it covers a forest."""
        self._once_each(order)
        _require(bool(model), "the answer must be empty")
        if self._ends:
            start = self._name_of(self._ends[0])
            _require(order[0] == self._ends[0], f"it does not begin at {start}")
        goal = [vertex for vertex in self._ends[1:2] if vertex in model[-1:]]
        if goal:
            _require(order[-1:] == goal, f"it does not stop at {self._name_of(goal[0])}")
        else:
            self._same_vertices(order, model)
        if self._name == "breadth_first":
            early = _first_not_by_level(order, self._weights)
        else:
            early = _first_not_deepest(order, self._weights, False)
            if early and self._marks_on_push:
                early = _first_not_deepest(order, self._weights, True)
        for vertex in early:
            raise _Wrong(f"{self._name_of(vertex)} comes too early")

    def _topological(self, order: list[Any], model: list[Any]) -> None:
        _require(bool(model), "there is no such order here")
        self._once_each(order)
        self._same_vertices(order, model)
        places = {vertex: at for at, vertex in enumerate(order)}
        for a, b, _ in self._graph.arcs:
            if a in places and places.get(b, math.inf) <= places[a]:
                raise _Wrong(f"{self._name_of(b)} comes before {self._name_of(a)}, against an edge")

    def _groups(self, answer: Any, model: Any) -> None:
        given, right = (
            [Counter(map(pack, members_of(group) or ())) for group in members_of(one) or ()]
            for one in (answer, model)
        )
        for group in right:
            names = ", ".join(map(self._name_of, group))
            _require(group in given, f"no group has just {names}")
        _require(
            len(given) == len(right), f"it has {len(given)} groups, and there are {len(right)}"
        )

    def _tree(self, answer: Any, model: Any) -> None:
        _require(bool(members_of(model)), "there is no such tree here")
        tree, best = self._edges(answer), self._edges(model)
        for a, b, weight in tree:
            weights = [w for u, v, w in self._graph.arcs if {u, v} == {a, b}]
            edge = f"edge between {self._name_of(a)} and {self._name_of(b)}"
            _require(bool(weights), f"there is no {edge}")
            _require(weight is None or weight in weights, f"no {edge} weighs {_shown(weight)}")
        _require(len(tree) == len(best), f"it has {len(tree)} edges, and a tree has {len(best)}")
        _require(_spanning(tree)[0] == _spanning(best)[0], "it does not connect the right vertices")
        inside = {vertex for edge in best for vertex in edge[:2]}
        _, least = _spanning(edge for edge in self._graph.arcs if inside.issuperset(edge[:2]))
        total = sum(self._lightest_between(a, b) if w is None else w for a, b, w in tree)
        _require(same(least, total), f"it weighs {total}, and the lightest tree weighs {least}")

    def _lightest_between(self, a: Any, b: Any) -> Any:
        return min(self._weights.get(u, {}).get(v, math.inf) for u, v in ((a, b), (b, a)))

    def _edges(self, tree: Any) -> list[Edge]:
        """Read a list of edges, or a dict of each vertex's parent or neighbours."""
        try:
            if (pairs := pairs_of(tree)) is None:
                return self._graph.read(tree, "edges")
            rows = [
                [v, [x] if members_of(x) is None else x] for v, x in pairs if x not in (None, v)
            ]
            edges = self._graph.read({MAP: rows}, "rows")
        except NoEdges:
            raise _Wrong("it must list edges of the graph, each with its two ends first") from None
        return list({frozenset(edge[:2]): edge for edge in edges}.values())

    def _from_words(self, words: Any, model: Any) -> tuple[Any, Any]:
        """Return the vertices that each printed. Other words are passed over, but no number."""
        names = {str(element): element for _, element in self._graph.elements}
        names = names or {str(vertex): vertex for vertex in self._graph.vertices}
        given = [word for word in members_of(words) or () if isinstance(word, str)]
        is_backward = [not set(BACKWARD).isdisjoint(one) for one in (given, model)]
        _require(is_backward[0] == is_backward[1], "its arrows point the wrong way")
        for word in model if self._name != "path" else ():
            if word not in names and word.lstrip("-").replace(".", "").isdigit():
                _require(word in given or f"{word}.0" in given, f"it does not print {word}")
        for lines in (model, given) if self._by_line and model else ():
            is_readable = not lines or bool(self._listed(lines, names))
            _require(is_readable, "no line that it prints is just a vertex")
        return self._listed(given, names), self._listed(model, names)

    def _listed(self, words: list[str], names: dict[str, Any]) -> list[Any]:
        groups: list[list[Any]] = [[]]
        for word in words:
            groups += [[]] if word in GROUP_ENDS else []
            groups[-1] += [names[word]] if word in names else []
        groups = list(filter(None, groups))
        if self._name == "spanning_tree":
            return [group[:2] for group in groups if len(group) > 1]
        return groups if self._name == "groups" else [v for group in groups for v in group]

    def _is_ambiguous(self, model: list[Any]) -> bool:
        """Say whether the answer names vertex objects by elements, of which two are equal."""
        elements = [element for _, element in self._graph.elements]
        return len(set(elements)) < len(elements) and any(pack(x) in elements for x in model)

    def _vertices(self, members: list[Any], model: list[Any]) -> list[Any]:
        known = {vertex: vertex for vertex in (*self._graph.vertices, *self._ends)}
        if model and pack(model[0]) not in known:
            known = {element: vertex for vertex, element in self._graph.elements}
        names = list(map(pack, members))
        for name, member in zip(names, members, strict=True):
            if name not in known:
                raise _Wrong(f"{_shown(member)} is no vertex of the graph")
        return [known[name] for name in names]

    def _cost(self, path: list[Any]) -> Any:
        for a, b in pairwise(path):
            if b not in self._weights.get(a, ()):
                raise _Wrong(f"there is no edge from {self._name_of(a)} to {self._name_of(b)}")
        return sum(self._weights[a][b] for a, b in pairwise(path))

    def _once_each(self, vertices: list[Any]) -> None:
        for vertex, count in Counter(vertices).most_common(1):
            _require(count == 1, f"{self._name_of(vertex)} comes {count} times")

    def _same_vertices(self, given: list[Any], model: list[Any]) -> None:
        differing = set(given) ^ set(model)
        for vertex in (vertex for vertex in (*model, *given) if vertex in differing):
            problem = "is missing" if vertex in model else "should not be there"
            raise _Wrong(f"{self._name_of(vertex)} {problem}")

    def _name_of(self, vertex: Any) -> str:
        if self._graph.elements and vertex in (stored := dict(self._graph.elements)):
            return f"the vertex of {_shown(unpack(stored[vertex]))}"
        return _shown(unpack(vertex))


def _require(is_so: bool, otherwise: str) -> None:
    if not is_so:
        raise _Wrong(otherwise)


def _is_none(answer: Any) -> bool:
    return answer is None or answer is False or answer == "" or members_of(answer) == []


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return str(value["float"])[:_MOST_SHOWN] if "float" in value else "an object"
    return f"{value!r:.{_MOST_SHOWN}}"


def _first_not_by_level(order: list[Any], weights: dict[Any, dict[Any, Any]]) -> list[Any]:
    """Return the first vertex that comes before one nearer to the start, in a list of its own."""
    level: set[Any] = set()
    following: set[Any] = set()
    for at, vertex in enumerate(order):
        if not level:
            level, following = following or {vertex}, set()
        if vertex not in level:
            return [vertex]
        level.remove(vertex)
        following |= weights.get(vertex, {}).keys() - level - set(order[: at + 1])
    return []


def _first_not_deepest(
    order: list[Any], weights: dict[Any, dict[Any, Any]], marks_on_push: bool
) -> list[Any]:
    """Return the first vertex that no depth-first search takes next, in a list of its own."""
    stack: list[set[Any]] = []
    marked: set[Any] = set()
    for vertex in order:
        stack = [waiting for waiting in stack if waiting]
        if stack and vertex not in stack[-1]:
            return [vertex]
        marked.add(vertex)
        stack = [waiting - {vertex} for waiting in stack]
        stack.append(weights.get(vertex, {}).keys() - marked)
        marked |= stack[-1] if marks_on_push else set()
    return []


def _spanning(edges: Iterable[Edge]) -> tuple[set[frozenset[Any]], Any]:
    """Return the components, and the weight of a lightest spanning forest by Kruskal's method."""
    parts: dict[Any, frozenset[Any]] = {}
    total = 0
    for a, b, weight in sorted(edges, key=lambda edge: 1 if edge[2] is None else edge[2]):
        total += 0 if b in parts.get(a, {a}) else 1 if weight is None else weight
        joined = frozenset((a, b)).union(parts.get(a, ()), parts.get(b, ()))
        parts |= dict.fromkeys(joined, joined)
    return set(parts.values()), total

"""A counterexample with one circumstance changed. If that passes, the circumstance is the cause."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from string import ascii_lowercase, ascii_uppercase
from typing import Any

from grader.contract.calls import Call
from grader.contract.observation import Experiment
from grader.kinds.declared.calls import PATH_KINDS, VALUE_KINDS, WEIGHT_KINDS, holding, unbuilt
from grader.kinds.declared.child.encoding import in_order
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.edges import Graph
from grader.text import listing

MAX_RELABELLINGS = 6  # Each has an even chance of giving a set of two another order.

Variant = tuple[str, str, list[Call]]  # Its cause, what was changed in words, and the calls.


class Variants:
    """`_call` is the blamed one. An illegal variant does no harm: it is not run."""

    def __init__(self, declaration: Declaration, calls: Sequence[Call], blamed: int) -> None:
        self._declaration, self._survey = declaration, declaration.survey
        self._before, self._call = unbuilt(calls[:blamed]), calls[blamed]
        self._after = list(calls[blamed + 1 :])
        self._ends = declaration.vertices_of(self._call)
        self._present = declaration.vertices_made(self._before)
        self._inserts = [c for c in self._before if c.op in self._survey.edge_builders]
        self._named = list(dict.fromkeys([*self._present, *self._ends]))
        self._by_index = declaration.vertices_are == "indices"

    def of_odd_arguments(self) -> Iterator[Experiment]:
        """Yield the calls with one odd argument made an ordinary one."""
        for cause, change, calls in self._odd_arguments():
            yield Experiment(cause, change, calls, fallback=True)
        if self._declaration.vertices_are == "labels" and ":" not in self._survey.labels_like:
            if long := [v for v in self._named if isinstance(v, str) and len(v) > 1]:
                letters = ascii_lowercase if long[0].islower() else ascii_uppercase
                free = (letter for letter in letters if letter not in self._named)
                short = dict(zip(long, free, strict=False))
                calls = self._renamed(lambda vertex: short.get(vertex, vertex))
                yield Experiment("long label", "with labels of one letter", calls, fallback=True)
            if self._survey.labels_like == "numbers" and 0 in self._named:
                yield from self._relabelled("zero", (label + 1 for label in in_order(self._named)))
            yield from self._relabelled("odd label", self._plain_labels())

    def of_the_graph(self, answer: Any) -> Iterator[Experiment]:
        """Yield the same call on a graph that differs in one respect. `answer` is the student's."""
        if self._after or not self._before:
            return
        if self._declaration.vertices_are == "labels" and self._survey.labels_like == "text":
            for shift in range(1, MAX_RELABELLINGS + 1):
                yield from self._relabelled("set order", iter(ascii_uppercase[shift:]))
        if self._survey.vertex_builder:
            calls = [*self._before, *self._adding([self._new_vertex()]), self._call]
            yield Experiment("vertex count", "with one more vertex, which has no edges", calls)
        if 0 in self._ends and self._by_index:
            create, *shifted = self._renamed(lambda vertex: vertex + 1)
            calls = [create, *self._adding([self._new_vertex()]), *shifted]
            yield Experiment("zero", "with each vertex one higher", calls)
        if not self._survey.edge_builders:
            return
        is_query = self._declaration.role(self._call.op) == "query"
        far = [c for c in self._inserts if set(self._ends).isdisjoint(self._arcs(c)[0])]
        alone = ("other edges", "without the edges elsewhere in the graph", self._without(*far))
        for cause, change, before in self._for_a_query(answer) if is_query else [alone]:
            if before != self._before and (is_query or self._ends):
                yield Experiment(cause, change, [*before, self._call])

    def _for_a_query(self, answer: Any) -> Iterator[Variant]:
        """Yield other calls to make before it."""
        before, inserts = self._before, self._inserts
        for order in (sorted(inserts, key=repr), inserts[::-1]) if len(inserts) > 1 else ():
            reordered = [*self._without(*inserts), *order]
            yield "insertion order", "with the edges added in another order", reordered
        yield "weights", "with every weight 1", list(map(self._weighing_one, before))
        start = (self._ends or self._present or [self._new_vertex()])[0]
        new = self._new_vertex(start)
        # An answer of no, as to whether there is a cycle, is right by luck once the cycle is gone.
        for insert in reversed(inserts) if answer is not False else ():
            first, second = self._arcs(insert)[0]
            forked = [*self._without(insert), *self._adding([new]), self._edge(first, new)]
            if first == second:
                longer = [*forked, self._edge(new, first)]
                yield "loop", "with a longer cycle in place of the loop", longer
            if second in self._reached(first, insert) or self._reached(start, insert) >= {
                first,
                second,
            }:
                yield "reached twice", "with only one way to each vertex", forked
        apart = [vertex for vertex in self._present if vertex not in self._reached(start)]
        if len(self._ends) == 2 and self._ends[1] in apart:
            yield "no way", "once an edge joins the two", [*before, self._edge(*self._ends)]
        joined = [*before, *(self._edge(start, vertex) for vertex in apart)]
        yield "disconnected", "with edges that reach every vertex", joined
        if not any(start in self._arcs(insert)[0] for insert in inserts):
            joined = [*before, *self._adding([start, new]), self._edge(start, new)]
            yield "no edges" if self._present else "empty graph", "with one more edge", joined

    def _odd_arguments(self) -> Iterator[Variant]:
        declaration, call, ends = self._declaration, self._call, self._ends
        before, after, new = self._before, self._after, self._new_vertex()
        is_insert = declaration.role(call.op) == "build"
        is_known = all(map(self._is_followed, before))
        may_lack = any(kind.startswith("any_") for kind in declaration.kinds(call.op))
        absent = [v for v in dict.fromkeys(ends) if v not in self._present and may_lack]
        if self._by_index and any(vertex < 0 for vertex in ends):
            beyond = declaration.with_vertices(call, lambda v: len(self._present) if v < 0 else v)
            yield "negative index", "with an index past the end", [*before, beyond, *after]
        if isinstance(weight := declaration.weight_of(call), (int, float)) and weight <= 0:
            yield "odd weight", "with a weight of 1", [*before, self._weighing_one(call), *after]
        if any(k in PATH_KINDS and x == holding(k, []) for k, x in declaration.arguments(call)):
            path = self._present[:1] or [new]
            longer = declaration.with_values(call, PATH_KINDS, holding("path", path))
            calls = [*before, *self._adding(path), longer, *after]
            yield "empty path", "with a path of one vertex", calls
        if call.op == self._survey.vertex_builder:
            if is_known and ends and ends[0] in self._present:
                again = declaration.with_vertices(call, lambda _: new)
                yield "vertex again", "with a new vertex", [*before, again, *after]
        elif is_known and absent:
            yield from self._with_present(absent)
        elif is_known and before and not self._present:
            yield "empty graph", "with one vertex", [*before, *self._adding([new]), call, *after]
        if len(ends) == len(call.args[:2]) == 2 and ends[0] == ends[1]:
            # All that follows the vertex stays, so a search that never stops still fails.
            other = call._replace(args=(new, *call.args[1:]))
            edge = [] if is_insert or not self._survey.edge_builders else [self._edge(new, ends[0])]
            apart = [*before, *self._adding([new]), *edge, other, *after]
            yield "same vertex", "with two different vertices", apart
        yield from self._odd_edge(is_known) if len(ends) == 2 else ()

    def _is_followed(self, call: Call) -> bool:
        """Say whether the call alone tells what it does to the graph, as an insert does."""
        role, given = self._declaration.role(call.op), self._declaration.arguments(call)
        return all(k in VALUE_KINDS for k, _ in given) if role == "create" else role != "update"

    def _with_present(self, absent: list[Any]) -> Iterator[Variant]:
        call = self._call
        if self._by_index:
            new = count(len(self._present))
            call = self._declaration.with_vertices(call, lambda v: next(new) if v in absent else v)
            absent = self._declaration.vertices_of(call)
        adding = self._adding(absent)
        if self._survey.edge_builders and not self._survey.vertex_builder:
            adding = [self._edge(vertex, self._new_vertex()) for vertex in absent]
        calls = [*self._before, *adding, call, *self._after]
        yield "absent vertex", "once each vertex is in the graph", calls

    def _odd_edge(self, is_known: bool) -> Iterator[Variant]:
        call, ends, role = self._call, self._ends, self._declaration.role(self._call.op)
        twins = [insert for insert in self._inserts if ends in self._arcs(insert)]
        if is_known and twins and role == "build":
            rest = self._without(*twins)
            yield "edge again", "without the first of the two edges", [*rest, call, *self._after]
        elif is_known and not twins and role == "update" and self._survey.edge_builders:
            joined = [*self._before, self._edge(*ends), call, *self._after]
            yield "no edge", "once that edge is in the graph", joined

    def _relabelled(self, cause: str, labels: Iterator[Any]) -> Iterator[Experiment]:
        """Yield the calls with these labels in the same order, unless that changes nothing."""
        new = dict(zip(in_order(self._named), labels, strict=False))
        if set(new) != set(new.values()) and len(new) == len(self._named):
            change = f"with {listing([str(label) for label in new.values()])} as labels"
            yield Experiment(cause, change, self._renamed(lambda vertex: new.get(vertex, vertex)))

    def _plain_labels(self) -> Iterator[Any]:
        return count(1) if self._survey.labels_like == "numbers" else iter(ascii_uppercase)

    def _new_vertex(self, *taken: Any) -> Any:
        labels = count() if self._by_index else self._plain_labels()
        used = [*(self._present if self._by_index else self._named), *taken]
        return next((label for label in labels if label not in used), "")

    def _adding(self, vertices: list[Any]) -> list[Call]:
        """Return the inserts for those that are not there yet."""
        op, new = self._survey.vertex_builder, [v for v in vertices if v not in self._present]
        return [self._declaration.insert(op, self._call.on, vertex) for vertex in new if op]

    def _edge(self, *ends: Any) -> Call:
        return self._declaration.insert(self._survey.edge_builders[0], self._call.on, *ends)

    def _without(self, *calls: Call) -> list[Call]:
        return [call for call in self._before if call not in calls]

    def _arcs(self, insert: Call) -> list[list[Any]]:
        ends = self._declaration.vertices_of(insert)[:2]
        return [ends, ends[::-1]] if self._declaration.is_undirected(self._before) else [ends]

    def _reached(self, start: Any, without: Call | None = None) -> set[Any]:
        inserts = (insert for insert in self._inserts if insert is not without)
        return set(
            Graph([], [(a, b, 1) for c in inserts for a, b in self._arcs(c)]).distances(start)
        )

    def _renamed(self, rename: Callable[[Any], Any]) -> list[Call]:
        calls = [*self._before, self._call, *self._after]
        return [self._declaration.with_vertices(call, rename) for call in calls]

    def _weighing_one(self, call: Call) -> Call:
        return self._declaration.with_values(call, WEIGHT_KINDS, 1)

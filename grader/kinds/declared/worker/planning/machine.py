"""The generator of random tests, run on a course's solution."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import takewhile
from typing import TYPE_CHECKING, Any

from grader.contract.calls import Call
from grader.kinds.declared.calls import VERTEX_KINDS, WEIGHT_KINDS, count_ends
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.worker.planning.building import Builder
from grader.kinds.declared.worker.planning.choices import ABOUT_THE_GRAPH
from grader.kinds.declared.worker.run import Run
from grader.plan.machine import END, Machine, Pool

if TYPE_CHECKING:
    from grader.plan.draws import Draws

_MOST_VERTICES = 7  # In a sequence. Any graph of that size is quick, however dense.
_OTHER_OBSERVERS = 3  # Queries that follow an update beside those that show it best.
# Against 4 for any vertex, how often a second vertex is a neighbour of the first.
_WEIGHT_OF_AN_EDGE = {"query": 1, "build": 2, "update": 8}
_SAME_UNTIL_AN_UPDATE = (*ABOUT_THE_GRAPH, "flag")


class Operations:
    """Sorts the operations under test, and notes of each whether a call of it was ever legal."""

    def __init__(self, builder: Builder, used: Collection[str], blind: bool) -> None:
        self.builder, self.blind, declaration = builder, blind, builder.declaration
        survey, methods = declaration.survey, [op for op in declaration.methods if op in used]
        self.kinds = {op: declaration.kinds(op) for op in methods}
        self.queries = [op for op in methods if declaration.role(op) == "query"]
        self.updates = [op for op in methods if op not in self.queries]
        telling = {query for op in self.updates for query in survey.seen_by[op]}
        self.listings = [op for op in self.queries if op in telling and not self.kinds[op]]
        self.showing_edges = [q for op in survey.edge_builders[:1] for q in survey.seen_by[op]]
        self.moves = _moves(declaration, self.updates) | {"q": self.queries}
        self.returned: set[str] = set()
        self.refused: dict[str, tuple[list[Call], str]] = {}

    def check_tested(self) -> None:
        for op in (*self.updates, *self.queries):
            if op not in self.returned:
                calls, why = self.refused.get(op, ([], "no graph has arguments for it"))
                raise Fault(
                    f"No test of {op} could be made{', for example here' if calls else ''}: {why}. "
                    "Check the kinds of its arguments, its 'when', and the solution.",
                    op,
                    calls,
                )


class SolutionMachine(Machine):
    """Offers arguments by their declared kinds. The solution and its `when` say which are legal."""

    def __init__(self, draws: Draws, operations: Operations, run: Run) -> None:
        super().__init__(draws, operations.moves)
        self._operations, self._live, self._declaration = operations, run, run.declaration
        self._choices = operations.builder.choices
        self._pools: dict[tuple[str, int, int], list[Pool]] = {}

    @property
    def calls(self) -> list[Call]:
        return self._live.calls

    @property
    def graphs(self) -> list[int]:
        return list(self._live.graphs)

    def vertices(self, on: int) -> list[Any]:
        return self._live.vertices(on)

    def pools(self, op: str, on: int, given: tuple[Any, ...]) -> list[Pool]:
        kinds, at = self._operations.kinds[op], len(given)
        if at == len(kinds):
            return []
        if (op, on, at) not in self._pools or kinds[at] not in _SAME_UNTIL_AN_UPDATE:
            self._pools[op, on, at] = self._pools_by_kind(op, on, at)
        pools = self._pools[op, on, at]
        if at != 1 or kinds[0] not in VERTEX_KINDS or kinds[1] not in VERTEX_KINDS:
            return pools
        # Chance alone would seldom name the two ends of an edge, or make a loop.
        role = self._declaration.role(op)
        ends = [b for a, b in self._choices.arcs(self._live, on) if a == given[0]]
        ends += given if role == "build" else ()
        return [*pools, Pool([v for v in ends if v in pools[0].values], _WEIGHT_OF_AN_EDGE[role])]

    def start(self, on: int) -> None:
        builder = self._operations.builder
        variant, size = self.draws.pick(builder.variants), self.draws.between(1, 5)
        self.attempt(builder.constructor(variant, size, on))

    def make(self, call: Call) -> bool:
        if self._declaration.role(call.op) == "query":
            return bool(self.attempt(call))
        before = len(self.vertices(call.on))
        most = max(before, min(_MOST_VERTICES, self._declaration.most_vertices))
        is_full = before == most and call.op == self._declaration.survey.vertex_builder
        if is_full or self._leaves_weight_unset(call) or not (made := self.attempt(call)):
            return False
        if len(self.vertices(call.on)) > most:
            self._live.undo()
            return False
        self.observe(made, most=1)
        return True

    def attempt(self, call: Call) -> Call | None:
        """Make the call if it is legal, and return it as a test holds it."""
        before, refused = len(self.calls), self._operations.refused
        outcome = self._live.attempt(call)
        if self._declaration.role(call.op) != "query":
            self._pools.clear()
        if outcome.returned:
            self._operations.returned.add(call.op)
        elif call.op not in refused or (outcome.raised and "raises" not in refused[call.op][1]):
            why = f"the solution raises {outcome.why}" if outcome.call else outcome.why
            refused[call.op] = ([*self.calls[:before], call], why)
        return outcome.call

    def call_on(self, op: str, ends: Sequence[Any]) -> Call | None:
        """Draw a call that starts with as many of these vertices as it takes."""
        count = len(list(takewhile(VERTEX_KINDS.__contains__, self._operations.kinds[op])))
        return self.draw_call(op, 0, tuple(ends[:count]))

    def observe(self, update: Call, most: int = 3) -> None:
        """Ask the queries that show what an update did, unless the fields show it."""
        declaration, queries = self._declaration, self._operations.queries
        if not self._operations.blind and update.op in declaration.survey.in_fields:
            return
        near, arcs = declaration.vertices_of(update), self._live.arcs[update.on]
        near += [end for arc in arcs if set(arc) & set(near) for end in arc][:4]
        best = {*declaration.survey.seen_by.get(update.op, ()), *self._operations.listings}
        # One that should leave the edges alone may not, as when a vertex is inserted again.
        best.update(self._operations.showing_edges if arcs else ())
        self.ask([op for op in queries if op in best], update.on, most, near)
        if most > 1 and not self._leaves_weight_unset(update):
            others = [
                op for op in queries if op not in best and not declaration.operations[op].check
            ]
            self.ask(self.draws.shuffled(others)[:_OTHER_OBSERVERS], update.on, 1, near)

    def look_again(self) -> None:
        """Ask once more: without the fields, only that shows whether a query changed the graph."""
        operations, telling = self._operations, self._operations.showing_edges
        asked = [op for op in telling if op in operations.queries and op not in operations.listings]
        for on in self.graphs if operations.blind else ():
            self.ask([*asked, *operations.listings], on, 1)

    def _pools_by_kind(self, op: str, on: int, at: int) -> list[Pool]:
        usual, absent = self._choices.options(self._operations.kinds[op][at], self._live, on, op)
        adds_vertices = self._declaration.role(op) == "build" and op in self.moves["V"]
        optional = at >= len(self._declaration.operations[op].takes)
        left_out = [END] if optional else []
        return [Pool(usual, 4), Pool(absent, 6 if adds_vertices else 1), Pool(left_out, 2)]

    def _leaves_weight_unset(self, call: Call) -> bool:
        """Say whether an edge gets the weight None, on which right algorithms differ."""
        declaration, kinds = self._declaration, self._declaration.kinds(call.op)
        required = len(declaration.operations[call.op].takes)
        return any(
            kinds[at] in WEIGHT_KINDS
            and declaration.survey.defaults[call.op][at - required] == "None"
            for at in range(len(call.args), len(kinds))
        )


def _moves(declaration: Declaration, updates: list[str]) -> dict[str, list[str]]:
    """Guess from their arguments which updates make each move of a profile."""
    vertex_inserts = [op for op in updates if op == declaration.survey.vertex_builder]
    edge_inserts = [op for op in updates if op in declaration.survey.edge_builders]
    others = [op for op in updates if declaration.role(op) == "update"]
    on_edges = [op for op in others if count_ends(k := declaration.kinds(op)) > 1 or "edge" in k]
    on_vertices = [op for op in others if op not in on_edges and count_ends(declaration.kinds(op))]
    return {
        "V": vertex_inserts or edge_inserts or others,
        "E": edge_inserts or others,
        "v": on_vertices or others,
        "e": on_edges or others,
        # A second insert of an edge is how many classes change its weight.
        "c": [op for op in others if op not in on_vertices] + edge_inserts,
    }

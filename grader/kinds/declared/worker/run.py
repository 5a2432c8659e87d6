"""Trying a further call on the solution's graphs: whether it is legal, and what it gives."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.contract.values import pack
from grader.kinds.declared import checks
from grader.kinds.declared.calls import LIVE_KINDS, WEIGHT_KINDS, vertices_in
from grader.kinds.declared.declaration import ON_THE_GRAPH
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.odd import oddities
from grader.kinds.declared.worker.graphs import Graphs
from grader.kinds.declared.worker.solution import Solution
from grader.languages.python.loading import error_text
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.values import Endless


class Outcome(NamedTuple):
    """`call` is as a test would hold it, or None if it cannot be used, and `why` says why."""

    call: Call | None
    value: Any = None
    why: str = ""
    raised: tuple[str, ...] = ()

    @property
    def returned(self) -> bool:
        return self.call is not None and not self.raised


class Run(Graphs):
    """Takes further calls. `next_label` is for the next object that one makes."""

    def __init__(self, solution: Solution, calls: Sequence[Call] = ()) -> None:
        super().__init__(solution, calls)
        self.next_label = 1 + max((call.out for call in calls), default=0)

    def attempt(self, call: Call, trusted: bool = False) -> Outcome:
        """Make the call if it is legal. A `trusted` one need not keep to its declared kinds."""
        if why := self._objection(call, trusted):
            return Outcome(None, why=why)
        if call.op in self.survey.makes and call.out <= 0:
            call, self.next_label = call._replace(out=self.next_label), self.next_label + 1
        self.calls.append(call)
        try:
            with self.solution.guard.running(self.calls):
                value = self._run(call)
        except (RecursionError, MemoryError, Endless, SystemExit) as error:
            problem = f"The solution ends the last of these calls with {error_text(error)}."
            raise Fault(f"{problem} Mend it.", call.op, self.calls) from None
        except Exception as error:
            raise_if_ours(error)
            return self._refused(call, error)
        if call.raises and not trusted:
            self.undo()  # Now that it returns, it must be legal after all.
            return self.attempt(call._replace(raises=""))
        if call.out > 0 and self.reader.labels.get(id(self.reader.held[call.out])) != call.out:
            del self.reader.held[call.out]  # It made nothing new.
            call = call._replace(out=-1)
        self.calls[-1] = call._replace(raises="") if call.raises else call
        return Outcome(self.calls[-1], value)

    def undo(self) -> None:
        self._restart(self.calls[:-1])

    def answer(self, outcome: Outcome) -> Any:
        """Return the result as the replay would send it."""
        if outcome.raised or not outcome.call or outcome.call.op == self.declaration.graph_class:
            return None
        return self.reader.result(outcome.call.op, self.graphs[outcome.call.on], outcome.value)

    def _refused(self, call: Call, error: Exception) -> Outcome:
        raised = tuple(kind.__name__ for kind in type(error).__mro__[:-1])
        declared = self.declaration.operations[call.op]
        is_used = declared.raises_graded or call.raises in raised
        if call.op != self.declaration.graph_class and is_used:
            is_open = declared.raises_any or self._breaks_two_rules(call)
            usual = "Exception" if is_open else raised[0]
            demanded = call.raises if call.raises in raised else usual
            self.calls[-1] = call._replace(out=-1, raises=demanded)
            return Outcome(self.calls[-1], why=error_text(error), raised=raised)
        self.calls.pop()
        if self.declaration.role(call.op) != "query":
            self._restart(self.calls)  # It may have got half way.
        return Outcome(None, why=f"the solution raises {error_text(error)}", raised=raised)

    def _breaks_two_rules(self, call: Call) -> bool:
        """Say whether a call with a low weight would raise with an ordinary one too."""
        if not any("weight" in odd for odd in oddities(self.declaration, call)):
            return False
        heavier = self.declaration.with_values(call._replace(raises=""), WEIGHT_KINDS, 1)
        outcome = Run(self.solution, self.calls[:-1]).attempt(heavier)
        self._restart([*self.calls[:-1], call._replace(raises="Exception")])  # Runs share a reader.
        return bool(outcome.raised)

    def _objection(self, call: Call, trusted: bool) -> str:
        creates = call.op == self.declaration.graph_class
        if creates or call.on not in self.graphs:
            return "" if creates and call.on not in self.graphs else "there is no such graph"
        try:
            revived = self.solution.subject.revived(call.args)
        except KeyError:
            return "it uses an object that was never made"
        declared, given = self.declaration.operations[call.op], self.declaration.arguments(call)
        if call.raises and (trusted or not declared.raises_graded):
            return ""  # A trace breaks the precondition on purpose.
        if not trusted and not all(self._fits(kind, x, call.on) for kind, x in given):
            return "an argument is not of its declared kind"
        ends = self.declaration.vertices_of(call)
        if not trusted and any(ends.count(v) > 1 and v not in self.vertices(call.on) for v in ends):
            return "it names an absent vertex twice, so that two of a handout's rules meet"
        if call.op in self.survey.edge_builders and self._is_simple and not self._is_new(call):
            return "it makes a loop, or a second edge between two vertices"
        when = declared.when
        return f"{when} rules it out" if when and not self._holds(when, call, revived) else ""

    def _holds(self, when: str, call: Call, revived: list[Any]) -> bool:
        ends = self.declaration.vertices_of(call)
        if when in ("no_loop", "new_edge"):
            return len(ends) < 2 or (
                self._is_new(call) if when == "new_edge" else ends[0] != ends[1]
            )
        if when in ON_THE_GRAPH:
            return checks.allows(when, self.graph(call.on), ends)
        calls = [*self.calls, call]
        return self.solution.functions.allows(when, self.graphs[call.on], revived, calls)

    @property
    def _is_simple(self) -> bool:
        """A plain value has no loop or second edge. Nor has a graph known by its inserts alone."""
        declaration = self.declaration
        return bool(
            declaration.graph_form or (declaration.needs_edges and not self.survey.edges_from)
        )

    def _is_new(self, call: Call) -> bool:
        """Say whether the call's two vertices differ, and have no edge yet."""
        ends, arcs = self.declaration.edge_of(call)[:2], self.arcs[call.on]
        if any(self.declaration.role(earlier.op) == "update" for earlier in self.calls):
            arcs = [arc[:2] for arc in self.graph(call.on).arcs]
        is_there = ends in arcs or (self.is_undirected(call.on) and ends[::-1] in arcs)
        return ends[0] != ends[1] and not is_there

    def _fits(self, kind: str, argument: Any, on: int) -> bool:
        if kind == "edge":
            return argument in map(pack, self.edges(on))
        if not (named := vertices_in(kind, argument)):
            return True
        present, indices = self.vertices(on), self.declaration.vertices_are == "indices"
        if kind in LIVE_KINDS:
            return all(vertex in present for vertex in named)
        if kind == "new_vertex":
            return bool(argument == len(present)) if indices else argument not in present
        return not indices or all(-1 <= vertex <= len(present) for vertex in named)

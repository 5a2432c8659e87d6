"""Trying a further call on the solution's graphs: whether it is legal, and what it gives."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.contract.values import pack
from grader.kinds.declared import checks
from grader.kinds.declared.calls import arguments, vertices_in, vertices_of
from grader.kinds.declared.declaration import ON_THE_GRAPH
from grader.kinds.declared.worker.edges import graph_of
from grader.kinds.declared.worker.graphs import Graphs
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.solution import Solution
from grader.languages.python.loading import error_text
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.values import Endless

_MUST_BE_LIVE = ("vertex", "pair", "path", "vertices")


class Outcome(NamedTuple):
    """`call` is as a test would hold it, or None if it cannot be used, and `why` says why."""

    call: Call | None
    value: Any = None
    why: str = ""
    raised: tuple[str, ...] = ()


class Run(Graphs):
    """A run of the solution, which takes further calls.

    `next_label` is for the next object that one makes.
    """

    def __init__(self, solution: Solution, calls: Sequence[Call] = ()) -> None:
        super().__init__(solution, calls)
        self.next_label = 1 + max((call.out for call in calls), default=0)

    def attempt(self, call: Call, trusted: bool = False) -> Outcome:
        """Make the call if it is legal. A `trusted` one need not keep to its declared kinds."""
        if why := self._objection(call, trusted):
            return Outcome(None, why=why)
        if call.op in self.declaration.survey.makes and call.out <= 0:
            call, self.next_label = call._replace(out=self.next_label), self.next_label + 1
        self.calls.append(call)
        self.solution.guard.enter(self.calls)
        try:
            value = self._run(call)
        except (RecursionError, MemoryError, Endless, SystemExit) as error:
            problem = (
                f"The solution ends the last of these calls with {error_text(error)}. Mend it."
            )
            raise Fault(problem, call.op, self.calls) from None
        except Exception as error:
            raise_if_ours(error)
            return self._refused(call, error)
        finally:
            self.solution.guard.leave()
        if call.raises and not trusted:
            self.undo()  # Now that it returns, it must be legal after all.
            return self.attempt(call._replace(raises=""))
        self.calls[-1] = call = self._settled(call)
        self._note(call)
        return Outcome(call, value)

    def undo(self) -> None:
        self._restart(self.calls[:-1])

    def answer(self, outcome: Outcome) -> Any:
        """As the replay would send it."""
        if outcome.raised or not outcome.call or outcome.call.op == self.declaration.graph_class:
            return None
        graph = self.graphs[outcome.call.on]
        return self.solution.reader.result(outcome.call.op, graph, outcome.value)

    def _settled(self, call: Call) -> Call:
        """Without its label, if it made nothing new."""
        reader = self.solution.reader
        if call.out > 0 and reader.labels.get(id(reader.held[call.out])) != call.out:
            del reader.held[call.out]
            call = call._replace(out=-1)
        return call._replace(raises="") if call.raises else call

    def _refused(self, call: Call, error: Exception) -> Outcome:
        raised = tuple(kind.__name__ for kind in type(error).__mro__[:-1])
        self._vertices.clear()
        graded = self.declaration.operations[call.op].raises_graded
        if call.op != self.declaration.graph_class and (graded or call.raises in raised):
            demanded = call.raises if call.raises in raised else raised[0]
            self.calls[-1] = call._replace(out=-1, raises=demanded)
            return Outcome(self.calls[-1], why=error_text(error), raised=raised)
        self.calls.pop()
        if self.declaration.role(call.op) != "query":
            self._restart(self.calls)  # It may have got half way.
        return Outcome(None, why=f"the solution raises {error_text(error)}", raised=raised)

    def _objection(self, call: Call, trusted: bool) -> str:
        creates = call.op == self.declaration.graph_class
        if creates or call.on not in self.graphs:
            return "" if creates and call.on not in self.graphs else "there is no such graph"
        try:
            revived = self.solution.subject.revived(call.args)
        except KeyError:
            return "it uses an object that was never made"
        declared, graph = self.declaration.operations[call.op], self.graphs[call.on]
        if call.raises and (trusted or not declared.raises_graded):
            return ""  # A trace breaks the precondition on purpose.
        given = arguments(self.declaration, call)
        if not trusted and not all(self._fits(kind, x, call.on) for kind, x in given):
            return "an argument is not of its declared kind"
        if self._needs_simple_edges(call) and not self._is_new_edge(call):
            return "it makes a loop, or a second edge between two vertices"
        ends = vertices_of(self.declaration, call) if declared.when else []
        if declared.when == "no_loop":
            allowed = len(ends) < 2 or ends[0] != ends[1]
        elif declared.when == "new_edge":
            allowed = len(ends) < 2 or self._is_new_edge(call)
        elif declared.when in ON_THE_GRAPH:
            allowed = checks.allows(declared.when, graph_of(self, call.on), ends)
        else:
            allows, calls = self.solution.functions.allows, [*self.calls, call]
            allowed = not declared.when or allows(declared.when, graph, revived, calls)
        return "" if allowed else f"{declared.when} rules it out"

    def _needs_simple_edges(self, call: Call) -> bool:
        """A plain value has only such edges. So has a graph that is known by its inserts alone."""
        declaration, survey = self.declaration, self.declaration.survey
        if call.op not in survey.edge_builders:
            return False
        return bool(declaration.graph_form) or (declaration.needs_edges and not survey.edges_from)

    def _is_new_edge(self, call: Call) -> bool:
        first, second = vertices_of(self.declaration, call)[:2]
        arcs = self.arcs[call.on]
        if any(self.declaration.role(earlier.op) == "update" for earlier in self.calls):
            arcs = [arc[:2] for arc in graph_of(self, call.on).arcs]
        is_there = (first, second) in arcs or (
            self.is_undirected(call.on) and (second, first) in arcs
        )
        return first != second and not is_there

    def _fits(self, kind: str, argument: Any, on: int) -> bool:
        indices = self.declaration.vertices_are == "indices"
        if kind in _MUST_BE_LIVE:
            return set(self.vertices(on)).issuperset(vertices_in(kind, argument))
        if kind == "new_vertex":
            return (
                argument == len(self.vertices(on)) if indices else argument not in self.vertices(on)
            )
        if kind == "edge":
            return argument in map(pack, self.edges(on))
        named = vertices_in(kind, argument) if indices else []
        return all(-1 <= vertex <= len(self.vertices(on)) for vertex in named)

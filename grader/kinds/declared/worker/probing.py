"""Finding what one call changes that anyone could notice, unlike a cache or a mark."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.kinds.declared.worker.planning.building import Builder
from grader.kinds.declared.worker.run import Outcome, Run
from grader.plan.shapes import Shape

_CALLS_OF_EACH = 8
_QUESTIONS_OF_EACH = 16
_FAR_LABEL = 1000  # So that a new object has the same label after either sequence.


class Effect(NamedTuple):
    """`seen_by` has the operations whose answers it changes."""

    changes: bool = False
    in_fields: bool = False
    seen_by: frozenset[str] = frozenset()


class Prober(Builder):
    """Tries calls on small graphs, for the survey. A graph is given as the calls that make it."""

    def graphs(self, *shapes: Shape, insert: str = "") -> list[list[Call]]:
        runs = (self.build(s, variant, insert=insert) for variant in self.variants for s in shapes)
        return [list(run.calls) for run in runs if run]

    def samples(self, op: str, graph: list[Call], most: int = _CALLS_OF_EACH) -> list[Call]:
        return self.choices.calls(op, Run(self.solution, graph), most)

    def outcomes(
        self, op: str, graphs: list[list[Call]], most: int = _CALLS_OF_EACH
    ) -> Iterator[tuple[Run, Outcome]]:
        """Yield those of some calls that return, each with the run that it ends."""
        for graph in graphs:
            for call in self.samples(op, graph, most):
                run = Run(self.solution, graph)
                if (outcome := run.attempt(call)).returned:
                    yield run, outcome

    def effect(self, graph: list[Call], call: Call) -> Effect:
        run = Run(self.solution, graph)
        before, snapshot = run.view(), run.snapshot()
        outcome = run.attempt(call)
        run.answer(outcome)  # The survey collects the fields of the records in answers.
        untouched, after = snapshot and snapshot.holds(), run.view()
        if not outcome.returned or (untouched and after == before):
            return Effect()
        seen_by = self.told_apart(graph, run.calls)
        return Effect(before != after or bool(seen_by), before.fields != after.fields, seen_by)

    def told_apart(self, first: list[Call], second: list[Call]) -> frozenset[str]:
        """Return the operations that answer differently on the two graphs."""
        operations = self.declaration.operations
        questions = [
            call
            for op in self.declaration.methods
            if operations[op].returns != "ignored" and not operations[op].own_check
            for call in self.samples(op, second, _QUESTIONS_OF_EACH)
        ]
        ours, theirs = (dict(self._answers(graph, questions)) for graph in (first, second))
        return frozenset(questions[at].op for at in ours if theirs.get(at, ours[at]) != ours[at])

    def _answers(self, graph: list[Call], questions: list[Call]) -> Iterator[tuple[int, Any]]:
        """Yield the index and answer of each that is legal, on the graph as it was at first."""
        snapshot = None
        for at, question in enumerate(questions):
            if not (snapshot and snapshot.holds()):
                run = Run(self.solution, graph)
                snapshot = run.snapshot()
            run.next_label = _FAR_LABEL + at
            outcome = run.attempt(question)
            if outcome.call or outcome.raised:
                yield at, outcome.raised or run.answer(outcome)
            snapshot = None if outcome.raised else snapshot

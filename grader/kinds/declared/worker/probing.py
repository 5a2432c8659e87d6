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
        differing = set()
        for op in self.declaration.methods:
            declared = self.declaration.operations[op]
            if declared.returns != "ignored" and not declared.own_check:
                questions = self.samples(op, second, _QUESTIONS_OF_EACH)
                ours, theirs = (self._answers(graph, questions) for graph in (first, second))
                differing |= {op for at in ours.keys() & theirs.keys() if ours[at] != theirs[at]}
        return frozenset(differing)

    def _answers(self, graph: list[Call], questions: list[Call]) -> dict[int, Any]:
        """Ask those that are legal. If one changes the graph, it changes two like ones alike."""
        run, answers = Run(self.solution, graph), {}
        for at, question in enumerate(questions):
            run.next_label = _FAR_LABEL + at
            outcome = run.attempt(question)
            if outcome.call or outcome.raised:
                answers[at] = outcome.raised or run.answer(outcome)
        return answers

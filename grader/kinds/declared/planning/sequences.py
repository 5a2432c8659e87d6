"""Tests with a history: graphs after removals, with loops and odd weights, and two at once."""

from __future__ import annotations

from grader.contract.calls import Call
from grader.kinds.declared.planning.asking import Asker
from grader.kinds.declared.planning.building import Builder, Variant
from grader.kinds.declared.planning.choices import Choices
from grader.kinds.declared.planning.shapes import Shape
from grader.kinds.declared.worker.live import Live
from grader.kinds.declared.worker.solution import Solution

Test = tuple[list[Call], list[Call]]

_MOST_VERTICES = 7  # Any graph of that size is quick, however dense.


class Sequences:
    """Each method gives a set-up and steps."""

    def __init__(
        self, solution: Solution, builder: Builder, choices: Choices, asker: Asker
    ) -> None:
        self._solution, self._declaration = solution, solution.declaration
        self._builder, self._choices, self._asker = builder, choices, asker
        self._dice = choices.dice
        self._others = [op for op in asker.updates if self._declaration.role(op) == "update"]

    def after_updates(self, shape: Shape, variant: Variant) -> Test:
        """Queries come before the updates too, so that an answer that is kept goes stale."""
        live = self._builder.build(shape, variant, varied=True)
        if live is None or not self._asker.updates:
            return [], []
        first = len(live.calls)
        if self._dice.chance(0.5):
            self._asker.ask(live, 1)
        for ops in [self._others] * self._dice.between(1, 3) + [[]] * self._dice.below(3):
            self._update(live, self._dice.pick(ops or self._asker.updates), 0)
        self._asker.ask(live, 3)
        return live.calls[:first], live.calls[first:]

    def with_odd_edges(self, shape: Shape, variant: Variant) -> Test:
        """A loop, a second edge between two vertices, or whatever else an insert accepts."""
        live = self._builder.build(shape, variant, varied=True)
        builders = [
            op for op in self._declaration.survey.edge_builders if op in self._asker.updates
        ]
        if live is None or not builders:
            return [], []
        first, dice = len(live.calls), self._dice
        for _ in range(dice.between(1, 3)):
            op, ends = dice.pick(builders), self._builder.ends(live, shape.size)
            if ends and dice.chance(0.4):
                vertex = dice.pick(ends)
                self._make(live, self._builder.edge_insert(op, live, vertex, vertex))
            else:
                self._update(live, op, 0)
        self._asker.ask(live, 2)
        for op in self._dice.shuffled(self._others)[:2]:
            self._update(live, op, 0)
        self._asker.ask(live, 1)
        return live.calls[:first], live.calls[first:]

    def mixed(self, steps: int, graphs: int) -> Test:
        live, dice = Live(self._solution), self._dice
        for on in range(graphs):
            variant = dice.pick(self._builder.variants)
            live.attempt(self._builder.constructor(variant, dice.between(1, 5), on))
        builders = [op for op in self._asker.updates if op not in self._others]
        for _ in range(3 * steps if len(live.graphs) == graphs else 0):
            if len(live.calls) >= steps:
                break
            on = dice.below(graphs)
            if self._asker.queries and dice.chance(0.45):
                for call in self._choices.calls(dice.pick(self._asker.queries), live, on, 1):
                    self._asker.attempt(live, call)
            elif self._asker.updates:
                ops = builders if builders and dice.chance(0.5) else self._asker.updates
                self._update(live, dice.pick(ops), on)
        for on in live.graphs:
            self._asker.look_again(live, on)
        return [], live.calls

    def apart(self, both: Test) -> list[Test]:
        """Each graph's calls alone. Tried first, they keep a slip from passing for shared state."""
        tests: list[Test] = []
        for on in sorted({call.on for call in both[1]}):
            live = Live(self._solution)
            for call in both[1]:
                if call.on == on:
                    live.attempt(call._replace(on=0))
            tests.append(([], live.calls))
        return tests

    def _update(self, live: Live, op: str, on: int) -> None:
        for call in self._choices.calls(op, live, on, 1):
            self._make(live, call)

    def _make(self, live: Live, call: Call) -> None:
        before = len(live.vertices(call.on))
        made = (
            None if self._asker.leaves_weight_unset(call) else self._asker.attempt(live, call).call
        )
        most = max(before, min(_MOST_VERTICES, self._declaration.most_vertices))
        if made and len(live.vertices(call.on)) > most:
            live.undo()
        elif made:
            self._asker.observe(live, made, most=1)

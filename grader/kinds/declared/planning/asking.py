"""Making calls on a live graph: queries to test, and queries that show what an update did."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from grader.contract.calls import Call
from grader.kinds.declared.calls import vertices_of
from grader.kinds.declared.declaration import WEIGHT_KINDS
from grader.kinds.declared.planning.choices import Choices
from grader.kinds.declared.worker.live import Live, Outcome


class Asker:
    """`returned` counts each operation's calls that came back. `refused` has one that did not."""

    def __init__(self, choices: Choices, used: Sequence[str], blind: bool) -> None:
        self._choices, self._dice, self._blind = choices, choices.dice, blind
        declaration = self._declaration = choices.declaration
        methods = [op for op in declaration.methods if op in used]
        self.queries = [op for op in methods if declaration.role(op) == "query"]
        self.updates = [op for op in methods if op not in self.queries]
        self.returned: Counter[str] = Counter()
        self.refused: dict[str, tuple[list[Call], str]] = {}
        telling = {query for op in self.updates for query in declaration.survey.seen_by[op]}
        self._listings = [op for op in self.queries if op in telling and not declaration.kinds(op)]

    def attempt(self, live: Live, call: Call) -> Outcome:
        before = len(live.calls)
        outcome = live.attempt(call)
        if outcome.call and not outcome.raised:
            self.returned[call.op] += 1
        elif outcome.raised or call.op not in self.refused:
            known = self.refused.get(call.op)
            if not known or (outcome.raised and "raises" not in known[1]):
                why = f"the solution raises {outcome.why}" if outcome.call else outcome.why
                self.refused[call.op] = ([*live.calls[:before], call], why)
        return outcome

    def ask(self, live: Live, most: int, on: int = 0) -> None:
        """Up to that many legal calls of each query, mixed."""
        candidates = [c for op in self.queries for c in self._choices.calls(op, live, on, 2 * most)]
        made: Counter[str] = Counter()
        for call in self._dice.shuffled(candidates):
            if made[call.op] < most and self.attempt(live, call).call:
                made[call.op] += 1

    def look_again(self, live: Live, on: int = 0) -> None:
        """Without the fields, only a later query shows that an earlier one changed the graph."""
        if not self._blind:
            return
        builders = self._declaration.survey.edge_builders
        for op in builders[:1] if builders and builders[0] in self.updates else ():
            self._ask_each(
                live, on, set(self._declaration.survey.seen_by[op]) - {*self._listings}, 1
            )
        self._ask_each(live, on, set(self._listings), 1)

    def observe(self, live: Live, update: Call, most: int = 4) -> None:
        """Unless the fields show what it did."""
        declaration = self._declaration
        if not self._blind and update.op in declaration.survey.in_fields:
            return
        near = vertices_of(declaration, update)
        near += [end for arc in live.arcs[update.on] if set(arc) & set(near) for end in arc][:4]
        best = {*declaration.survey.seen_by.get(update.op, ()), *self._listings}
        self._ask_each(live, update.on, best, most, near)
        if most > 1 and not self.leaves_weight_unset(update):
            others = [op for op in self.queries if op not in best]
            unchecked = [op for op in others if not declaration.operations[op].check]
            self._ask_each(live, update.on, set(self._dice.shuffled(unchecked)[:3]), 1, near)

    def leaves_weight_unset(self, call: Call) -> bool:
        """Right algorithms differ on an edge whose weight is None."""
        declaration = self._declaration
        required = len(declaration.operations[call.op].takes)
        left_out = range(len(call.args), len(declaration.kinds(call.op)))
        return any(
            declaration.kinds(call.op)[at] in WEIGHT_KINDS
            and declaration.survey.defaults[call.op][at - required] == "None"
            for at in left_out
        )

    def _ask_each(
        self, live: Live, on: int, ops: set[str], most: int, near: Sequence[Any] = ()
    ) -> None:
        for op in self.queries:
            for call in self._choices.calls(op, live, on, most, near) if op in ops else ():
                self.attempt(live, call)

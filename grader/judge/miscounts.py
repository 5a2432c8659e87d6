"""Judging other operations on graphs whose insert links everything rightly, and only miscounts.

Such a graph is wrong, so nothing fails on it. But an operation that gives every right answer there,
and moves each count by the right amount, need not be blocked.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from functools import cache

from grader.adt.model import Call
from grader.adt.table import operation_of
from grader.judge.answer import states, value_of
from grader.judge.bench import Bench
from grader.judge.findings import Findings
from grader.judge.pruning import Pruning
from grader.plan.case import Case
from grader.representation.facts import DEGREES, Facts, Key, facts_of
from grader.sandbox.process import Death

_COUNTS = {"n_pred", "_num_edges", *DEGREES}
_LABELS = {label: str(label) for label in range(64)}
_BATCH = 512
_MOST_DEATHS = 3

Offsets = dict[Key, int]


class Miscounts:
    def __init__(self, bench: Bench, main: Findings) -> None:
        self._bench, self._main = bench, main
        self._facts, self._offsets = cache(self._read), cache(self._compare)
        self._passed: list[tuple[Case, frozenset[int]]] = []
        self._spoilt: set[str] = set()

    def rescue(
        self, cases: Iterable[Case], blocked: set[str]
    ) -> tuple[list[tuple[Case, frozenset[int]]], set[str]]:
        """The cases that could be judged, and those of `blocked` that never went wrong in them."""
        inserts = self._miscounting() if blocked else set()
        if not inserts:
            return [], set()
        avoid = {tag for tag in self._main.avoid if operation_of(tag) not in inserts}
        pruning = Pruning(self._bench, avoid | self._main.deadly)
        wanted = (
            c for c in cases if not blocked.isdisjoint(map(operation_of, c.step_tags.split()))
        )
        pending, deaths = deque(filter(None, map(pruning.fit, wanted))), 0
        while pending:
            batch = [pending.popleft() for _ in range(min(_BATCH, len(pending)))]
            answers = self._bench.answers(batch, "")
            for case, answer in zip(batch, answers, strict=False):
                if isinstance(answer, Death):
                    deaths += 1
                    self._spoilt.add(
                        operation_of(case.tags[min(answer.at.call, len(case.tags) - 1)])
                    )
                else:
                    self._judge(case, answer)
            if deaths >= _MOST_DEATHS:
                return [], set()
            pending.extendleft(reversed(batch[len(answers) :]))
            if deaths:
                pending = deque(
                    c for c in pending if operation_of(c.tags[c.first_step]) not in self._spoilt
                )
        return self._passed, blocked - self._spoilt

    def _miscounting(self) -> set[str]:
        found = set()
        for op, fault in self._main.faults.items():
            builds = op in map(operation_of, self._bench.adt.plain)
            if builds and not (fault.accident or fault.hangs):
                trial = self._bench.trial(fault.calls, "", 1)
                if self._offsets(states(trial.case.answer)[-1], states(trial.answer)[-1]):
                    found.add(op)
        return found

    def _judge(self, case: Case, answer: bytes) -> None:
        ours, theirs = states(case.answer), states(answer)
        offsets = self._offsets(ours[0], theirs[0])
        if not offsets:
            return  # The set-up is right, and was judged before; or more than its counts is wrong.
        expected, actual = case.answer.split(b"\t")[1::2], answer.split(b"\t")[1::2]
        for step, call in enumerate(case.calls[case.first_step :]):
            came_back = step + 1 < len(theirs)
            after = self._offsets(ours[step + 1], theirs[step + 1]) if came_back else None
            if after is None or not self._carried(offsets, after, ours[step + 1]):
                self._spoilt.add(call.op)
                self._passed += [(case.first(step), frozenset())] * bool(step)
                return
            offsets = after
            if expected[step] != actual[step]:
                rightly = value_of(expected[step]), self._stored(call, theirs[step])
                if value_of(actual[step]) not in rightly:
                    self._spoilt.add(call.op)
        self._passed.append((case, frozenset()))

    def _carried(self, before: Offsets, after: Offsets, state: bytes) -> bool:
        """Each count that is still there is off by as much as it was."""
        there = self._facts(state) or {}
        return after == {key: offset for key, offset in before.items() if key in there}

    def _stored(self, call: Call, state: bytes) -> object:
        """The count that a query of the same name has only to hand on."""
        facts = self._facts(state) or {}
        key = (
            Key("Vertex", str(call.args[0]), call.op)
            if call.args
            else Key("Graph", "", f"_{call.op}")
        )
        return int(facts[key][0]) if key.field in _COUNTS and key in facts else NotImplemented

    def _read(self, state: bytes) -> Facts | None:
        match value_of(state):
            case [graph]:
                return facts_of(self._bench.representation.name, graph, _LABELS)
        return None

    def _compare(self, ours: bytes, theirs: bytes) -> Offsets | None:
        """By how much each wrong count is off. None if anything else is wrong."""
        expected, actual = self._facts(ours), self._facts(theirs)
        if expected is None or actual is None or expected.keys() != actual.keys():
            return None
        wrong = [key for key in expected if expected[key] != actual[key]]
        if not all(
            k.field in _COUNTS and actual[k][0].removeprefix("-").isdecimal() for k in wrong
        ):
            return None
        return {key: int(actual[key][0]) - int(expected[key][0]) for key in wrong}

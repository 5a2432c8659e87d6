"""Judging blocked operations on the graphs that a broken insert does build.

Such a graph is wrong, so nothing fails on it. But a query that gives every right answer there need
not be blocked. Neither need an update, if only counts are wrong and it moves each by the right
amount.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from functools import cache

from grader.adt.table import operation_of
from grader.contract.calls import Call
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

# By how much a count is off, or what stands in its place if it is no number.
Offsets = dict[Key, int | str]


class Rescue:
    """`passed` has the cases that could be judged, in the form of `Findings.passed`."""

    def __init__(self, bench: Bench, main: Findings) -> None:
        self._bench, self._main = bench, main
        self._facts, self._offsets = cache(self._read), cache(self._compare)
        self.passed: list[tuple[Case, frozenset[int]]] = []
        self._spoilt: set[str] = set()

    def unharmed(self, cases: Iterable[Case], blocked: set[str]) -> set[str]:
        """Those of `blocked` that never go wrong in the cases."""
        inserts = self._damage() if blocked and not self._bench.blind else {}
        if not any(inserts.values()):
            blocked = set(filter(self._is_query, blocked))
        if not inserts or not blocked:
            return set()
        avoid = {tag for tag in self._main.avoid if operation_of(tag) not in inserts}
        fit = Pruning(self._bench, avoid | self._main.deadly).fit
        wanted = (case for case in cases if blocked & {*map(operation_of, case.step_tags.split())})
        pending = deque(filter(None, map(fit, wanted)))
        while pending:
            batch = [pending.popleft() for _ in range(min(_BATCH, len(pending)))]
            for case, answer in zip(batch, self._bench.answers(batch, ""), strict=False):
                if isinstance(answer, Death):
                    return set()  # Each costs seconds, and the damage may cause many.
                self._judge(case, answer)
        return blocked - self._spoilt

    def _is_query(self, op: str) -> bool:
        return self._bench.adt.operations[op].role == "query"

    def _damage(self) -> dict[str, bool]:
        """The broken inserts that leave a readable graph, and whether each only miscounts."""
        found = {}
        for op, fault in self._main.faults.items():
            builds = op in map(operation_of, self._bench.adt.plain)
            if builds and not (fault.accident or fault.hangs):
                trial = self._bench.trial(fault.calls, "", 1)
                ours, theirs = states(trial.case.answer)[-1], states(trial.answer)[-1]
                if (
                    trial.deviations
                    and trial.deviations[-1].kind == "state"
                    and self._facts(theirs)
                ):
                    found[op] = bool(self._offsets(ours, theirs))
        return found

    def _judge(self, case: Case, answer: bytes) -> None:
        ours, theirs = states(case.answer), states(answer)
        offsets = self._offsets(ours[0], theirs[0])
        if offsets == {} or not self._facts(theirs[0]):
            return  # The set-up is right, and was judged before; or it left no graph.
        expected, actual = case.answer.split(b"\t")[1::2], answer.split(b"\t")[1::2]
        for step, call in enumerate(case.calls[case.first_step :]):
            query = self._is_query(call.op)
            if offsets is None and not query:
                return
            if step + 1 == len(theirs):
                right = False  # It did not come back.
            elif query:
                right = theirs[step + 1] == theirs[step]
            else:
                there = self._facts(ours[step + 1]) or {}
                offsets = {key: by for key, by in (offsets or {}).items() if key in there}
                right = self._offsets(ours[step + 1], theirs[step + 1]) == offsets
            if not right:
                self._spoilt.add(call.op)
                self.passed += [(case.first(step), frozenset())] * bool(step)
                return
            if expected[step] != actual[step]:
                rightly = value_of(expected[step]), self._stored(call, theirs[step])
                self._spoilt.update([call.op] * (value_of(actual[step]) not in rightly))
        self.passed.append((case, frozenset()))

    def _stored(self, call: Call, state: bytes) -> object:
        """The count that a query of the same name has only to hand on."""
        facts = self._facts(state) or {}
        of_graph = Key("Graph", "", f"_{call.op}")
        key = Key("Vertex", str(call.args[0]), call.op) if call.args else of_graph
        return _number(facts[key][0]) if key.field in _COUNTS and key in facts else NotImplemented

    def _read(self, state: bytes) -> Facts | None:
        match value_of(state):
            case [graph]:
                return facts_of(self._bench.representation.name, graph, _LABELS)
        return None

    def _compare(self, ours: bytes, theirs: bytes) -> Offsets | None:
        """None if more than counts is wrong."""
        expected, actual = self._facts(ours), self._facts(theirs)
        if expected is None or actual is None or expected.keys() != actual.keys():
            return None
        wrong = [key for key in expected if expected[key] != actual[key]]
        if any(key.field not in _COUNTS for key in wrong):
            return None
        counts = {key: _number(actual[key][0]) for key in wrong}
        return {k: n if isinstance(n, str) else n - int(expected[k][0]) for k, n in counts.items()}


def _number(text: str) -> int | str:
    return int(text) if text.removeprefix("-").isdecimal() else text

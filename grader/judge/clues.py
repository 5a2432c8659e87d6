"""Gathering what tells the search for an edit where to look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from grader.contract.observation import Seen, Unreadable
from grader.judge.findings import Evidence
from grader.judge.inside import Inside
from grader.judge.observe import observe
from grader.languages.python.mending.clues import Clues, Place
from grader.sandbox.messages import read_answer


def clues(evidence: Evidence, inside: Inside, passing: Sequence[Seen] = ()) -> Clues:
    """The lines of a callee that works on its own are no suspects."""
    deviation = evidence.deviation
    called = {call.op for call in evidence.calls} | (set(inside.callees) - set(inside.cleared))
    before = [seen for index, seen in enumerate(inside.seen[:-1]) if index != evidence.blamed]
    failing = [*inside.seen[:-1][evidence.blamed : evidence.blamed + 1], inside.last]
    passed = [*before, *passing]
    accident, actual = deviation.accident, deviation.actual
    fields, message = [], ""
    if isinstance(actual, Unreadable):
        fields, message = [actual.field] if actual.field else [], actual.problem
    elif deviation.kind == "state" and (observation := observe(evidence)):
        fields = evidence.bench.contract.wrong_fields(observation, evidence.bench.dialect)
    graded, operations = (
        sorted(evidence.bench.assignment.graded),
        evidence.bench.contract.operations,
    )
    return Clues(
        last=_places(failing[:1], called),
        later=_places(failing[1:], called),
        earlier=() if _is_the_querys_own(evidence, inside) else _places(before, called),
        passing=Counter(place for seen in passed for place in {line[:2] for line in seen.lines}),
        passing_runs=len(passed),
        error=accident.text if accident else "",
        error_at=(accident.file, accident.line) if accident and accident.line else None,
        hangs=evidence.hangs,
        wrong_result=deviation.kind == "result",
        fields=tuple(fields),
        should_do_nothing=_should_do_nothing(evidence),
        message=message or evidence.calls[-1].raises,
        operations=spelt(evidence, graded),
        queries=spelt(evidence, [op for op in graded if operations[op].role == "query"]),
        repeats_an_argument=any(a == b for a, b in pairwise(evidence.calls[evidence.blamed].args)),
    )


def spelt(evidence: Evidence, ops: list[str]) -> tuple[str, ...]:
    return tuple(evidence.bench.dialect.spelt(op).rpartition(".")[2] for op in ops)


def _should_do_nothing(evidence: Evidence) -> bool:
    last, states = evidence.calls[-1], read_answer(evidence.case.answer).states
    is_update = evidence.bench.contract.operations[last.op].role != "query"
    is_unchanged = len(states) > 1 and states[-1] == states[-2] and not evidence.bench.tests.blind
    return bool(last.raises) or (is_update and is_unchanged and evidence.deviation.kind != "result")


def _places(calls: Sequence[Seen], ops: set[str]) -> tuple[Place, ...]:
    return tuple(dict.fromkeys(line[:2] for seen in calls for line in seen.lines if line.op in ops))


def _is_the_querys_own(evidence: Evidence, inside: Inside) -> bool:
    """A wrong answer from right fields. An edit that sorts in a right update must not mend it."""
    bench, calls = evidence.bench, evidence.calls
    return (
        not bench.tests.blind
        and evidence.deviation.kind == "result"
        and evidence.blamed == len(calls) - 1
        and bench.contract.operations[calls[-1].op].role == "query"
        and not inside.last.own_fields
    )

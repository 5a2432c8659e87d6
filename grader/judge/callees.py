"""Trying on their own the operations that a failing call used."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.observation import Seen
from grader.judge.bench import Trial
from grader.judge.findings import Evidence, Findings
from grader.judge.inside import Inside
from grader.judge.replay import Miss

_CASES = 120


class Tried(NamedTuple):
    """A callee that neither missed nor is `cleared` has no test that works without the caller."""

    miss: Miss | None
    cleared: tuple[str, ...] = ()


def try_callees(evidence: Evidence, inside: Inside, findings: Findings) -> Tried:
    bench, aside = evidence.bench, findings.aside
    callees = [op for op in inside.callees if op in bench.assignment.graded and op not in aside]
    if bench.tests.blind and evidence.calls[-1].op != evidence.op:
        callees.append(evidence.calls[-1].op)  # The observer itself may be what is wrong.
    cases = list(_as_called(evidence, inside, callees))
    cases += [case for op in callees for case in bench.tests.core_of(op, _CASES)]
    passed = []
    for trial in bench.in_turn([case for case in cases if not any(map(case.has_step, aside))]):
        if trial.was_stopped and _accuses(trial, evidence):
            trial = bench.unbounded.trial(trial.case)
        if not trial.deviations:
            passed.append(trial.case)
        elif _accuses(trial, evidence):
            return Tried(Miss(0, trial.case, trial.deviations))
    return Tried(None, tuple(op for op in callees if any(case.has_step(op) for case in passed)))


def _accuses(trial: Trial, evidence: Evidence) -> bool:
    """Whether it goes wrong in a step of another operation than the caller."""
    at = trial.deviations[0].at
    return at >= trial.case.first_step and trial.case.calls[at].op != evidence.op


def _as_called(evidence: Evidence, inside: Inside, callees: list[str]) -> Iterator[Case]:
    """The blamed call's own calls, in its place."""
    calls, blamed, oracle = evidence.calls, evidence.blamed, evidence.bench.oracle
    if oracle and inside.seen[blamed:]:
        before, after = calls[:blamed], calls[blamed + 1 :]
        inner = list(_inner_calls(evidence, inside.seen[blamed], callees))
        steps = oracle.legal([*before, *inner, *after])[len(before) :]
        if inner and steps and not any(call.fail for call in before):
            yield oracle.case(before, steps)


def _inner_calls(evidence: Evidence, seen: Seen, callees: list[str]) -> Iterator[Call]:
    outer, label = evidence.calls[evidence.blamed], max(call.out for call in evidence.calls)
    for name, args in seen.inner:
        op = evidence.bench.contract.operations.get(name)
        if not op or name not in callees or len(args) < len(op.params):
            continue
        pairs = zip(op.params.values(), args, strict=False)
        if all(kind == "element" or type(arg) is int for kind, arg in pairs):
            label += 1
            made = label if op.makes else -1
            yield Call(name, tuple(args[: len(op.params)]), made, outer.on)

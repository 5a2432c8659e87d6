"""Whether a known fault that nothing mends may explain a new failure."""

from __future__ import annotations

from dataclasses import replace

from grader.judge.bench import Bench
from grader.judge.findings import Evidence, Findings
from grader.judge.inside import Inside
from grader.judge.replay import Miss

_STAND_IN_TRIALS = 24


def shadows_on(evidence: Evidence, inside: Inside, miss: Miss, findings: Findings) -> list[str]:
    """The unmended operations that may be why it went wrong."""
    bench, aside = evidence.bench, findings.aside
    stood_in = dict(bench.remedies.stand_ins)
    if bench.tests.blind:
        observers, calls = bench.contract.observers, miss.case.calls
        asked = any(map(miss.case.has_step, observers))
        state_is_known = asked and not any(calls[d.at].op in observers for d in miss.deviations)
    else:
        state_is_known = not inside.last.own_fields
    # A stand-in gives right answers and right fields, but knows nothing of the student's own.
    operations = bench.contract.operations
    sound = {op for op in stood_in if state_is_known or operations[op].role == "query"}
    shadows = [
        op
        for op in inside.callees
        if op in aside and not (op in sound and _stand_in_works(bench, op))
    ]
    if not state_is_known:
        shadows += [call.op for call in evidence.calls if call.op in aside]
    return shadows


def _stand_in_works(bench: Bench, op: str) -> bool:
    trials = replace(bench.unbounded, hurry=True).trials(bench.tests.core_of(op, _STAND_IN_TRIALS))
    ends = [(trial.case, trial.deviations[0]) for trial in trials if trial.deviations]
    return not any(case.calls[deviation.at].op == op for case, deviation in ends)

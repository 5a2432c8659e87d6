"""What one miss means: a new fault, a flaw in an edit, or the shadow of a known fault."""

from __future__ import annotations

from dataclasses import replace

from grader.contract.observation import Line
from grader.judge.bench import Bench
from grader.judge.findings import Evidence, Fault, Findings, function_of
from grader.judge.inside import Inside, callee_cases, look_inside
from grader.judge.isolate import isolate
from grader.judge.mend import Mender
from grader.judge.replay import Miss, Suite, replay

_DEEPEST_CALLEE = 6
_MOST_GUARDS = 3
_MOST_EDITS = 12
_STAND_IN_TRIALS = 24


class Settler:
    def __init__(self) -> None:
        self._mender = Mender()

    def settle(
        self, bench: Bench, suite: Suite, miss: Miss, findings: Findings, depth: int = 0
    ) -> Findings:
        """The very same findings if the case is to be passed over."""
        aside, first, calls = findings.aside, miss.deviations[0], miss.case.calls
        spoilers = list(miss.built_for)
        if spoilers and first.at >= miss.case.first_step:
            # The built state was right, so only the call that went wrong on it is in doubt.
            return _blocking(findings, [calls[first.at].op], spoilers)
        if first.at < miss.case.first_step:
            spoilers += [call.op for call in miss.case.set_up_calls if call.op in aside]
        if spoilers:
            steps = [call.op for call in miss.case.step_calls] if miss.number < suite.core else []
            return _blocking(findings, steps, spoilers)
        if calls[first.at].op in aside:
            return findings
        evidence = isolate(bench, miss.case, first, aside)
        if evidence is None or evidence.op in aside:
            return findings
        evidence = replace(evidence, trace=suite.traces.get(miss.number))
        # A call may have to refuse the other graph's vertex, and that is its own matter.
        disturbed = len({call.on for call in evidence.calls}) > 1 and not evidence.calls[-1].raises
        if disturbed and evidence.repeats:
            told = any(not f.op and f.evidence and f.evidence.repeats for f in findings.faults)
            return findings if told else findings.adding(Fault("", evidence))
        inside = look_inside(evidence)
        if depth < _DEEPEST_CALLEE:
            after = self._callees_first(evidence, inside, findings, depth)
            if after is not findings:
                return after
        shadows = _shadows(evidence, inside, miss, findings)
        after = self._own_fault(evidence, inside, findings, shadows)
        if after is findings and (miss.number < suite.core or set(shadows) & set(inside.callees)):
            return _blocking(findings, [evidence.op], shadows)
        return after

    def _callees_first(
        self, evidence: Evidence, inside: Inside, findings: Findings, depth: int
    ) -> Findings:
        """A fault inside a callee is the callee's, if that goes wrong without its caller too."""
        bench = evidence.bench
        graded = bench.assignment.graded
        callees = [op for op in inside.callees if op in graded and op not in findings.aside]
        if bench.tests.blind and evidence.calls[-1].op != evidence.op:
            callees.append(evidence.calls[-1].op)  # The observer itself may be what is wrong.
        suite = Suite(list(callee_cases(evidence, inside, callees)))
        start = 0
        while miss := replay(bench, suite, findings, start).miss:
            first = miss.deviations[0]
            if first.at >= miss.case.first_step and miss.case.calls[first.at].op != evidence.op:
                after = self.settle(bench, suite, miss, findings, depth + 1)
                if after is not findings:
                    return after
            if start:
                break  # Larger graphs than this one need the very call that is being looked into.
            start = miss.number + 1
        return findings

    def _own_fault(
        self, evidence: Evidence, inside: Inside, findings: Findings, shadows: list[str]
    ) -> Findings:
        """No new findings if known faults may explain it, and no edit shows otherwise."""
        edited = [f for f in reversed(findings.faults) if f.edit and _ran(f, inside.lines)]
        harmful = [f for f in edited if _passes_without(f, evidence, findings)]
        # An edit in a callee has passed that callee's own tests by now.
        own_lines = [line for line in inside.last.lines if line.op == evidence.calls[-1].op]
        for fault in edited:
            close = fault in harmful or inside.last.own_fields or _ran(fault, own_lines)
            if close and (better := self._revised(fault, evidence, findings.replacing(fault))):
                return findings.replacing(fault, better)
        # An edit could only work round a broken callee, which would show nothing of the caller.
        hopeless = any(op in inside.callees for op in shadows) or not _can_mend(evidence, findings)
        if not hopeless and (edit := self._mender.mend(evidence, inside, findings)):
            return findings.adding(Fault(evidence.op, evidence, edit))
        if harmful:
            return findings.replacing(harmful[0], replace(harmful[0], edit=None))
        return findings if shadows else findings.adding(Fault(evidence.op, evidence))

    def _revised(self, fault: Fault, guard: Evidence, others: Findings) -> Fault | None:
        """The same fault with another edit, which also cures what the first one did not."""
        if not fault.evidence or len(fault.guards) >= _MOST_GUARDS:
            return None
        guards = (*fault.guards, guard)
        edit = self._mender.mend(fault.evidence, look_inside(fault.evidence), others, guards)
        return replace(fault, edit=edit, guards=guards) if edit else None


def _passes_without(fault: Fault, evidence: Evidence, findings: Findings) -> bool:
    """Then its edit is wrong, or has brought out another fault."""
    bench = findings.replacing(fault).out_of_the_way(evidence.bench)
    return not replace(bench, hurry=True).trial(evidence.case).deviations


def _can_mend(evidence: Evidence, findings: Findings) -> bool:
    accident = evidence.deviation.accident
    return (
        evidence.bench.dialect.source.language == "python"
        and not (accident and accident.text.startswith("SyntaxError"))
        and sum(fault.is_mended for fault in findings.faults) < _MOST_EDITS
    )


def _ran(fault: Fault, lines: list[Line]) -> bool:
    function = fault.edit and function_of(fault.edit)
    return bool(function and any(function.holds(line.file, line.number) for line in lines))


def _shadows(evidence: Evidence, inside: Inside, miss: Miss, findings: Findings) -> list[str]:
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
    trials = replace(bench, hurry=True).trials(bench.tests.core_of(op, _STAND_IN_TRIALS))
    ends = [(trial.case, trial.deviations[0]) for trial in trials if trial.deviations]
    return not any(case.calls[deviation.at].op == op for case, deviation in ends)


def _blocking(findings: Findings, ops: list[str], causes: list[str]) -> Findings:
    fresh = [op for op in dict.fromkeys(ops) if op not in findings.aside]
    if not fresh:
        return findings
    return findings.adding(*(Fault(op, causes=findings.roots(causes)) for op in fresh))

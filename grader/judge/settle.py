"""What one miss means: a new fault, a flaw in an edit, or the shadow of a known fault."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

from grader.contract.observation import Line
from grader.judge.acquit import acquitting, is_void, passes, passes_without
from grader.judge.allowance import Allowance
from grader.judge.bench import Bench
from grader.judge.callees import try_callees
from grader.judge.findings import Evidence, Fault, Findings, function_of
from grader.judge.inside import Inside, look_inside, operation_in
from grader.judge.isolate import isolate
from grader.judge.mend import Mender
from grader.judge.replay import Miss, Suite
from grader.judge.shadows import shadows_on

_MOST_ACQUITTALS = 6


class Settler:
    def __init__(self) -> None:
        self._allowance = Allowance()
        self._mender = Mender(self._allowance)
        self._acquittals = 0

    def settle(self, bench: Bench, suite: Suite, miss: Miss, findings: Findings) -> Findings:
        """The very same findings if the case is to be passed over."""
        after = self._settle(bench, suite, miss, findings, ())
        news = [fault for fault in after.faults if fault not in findings.faults]
        self._allowance.edits.update(fault.op for fault in news if fault.edit)
        if not suite.core or not any(fault.op and fault.evidence for fault in news):
            return after
        # A fault that was found first may turn out to be only the shadow of this one.
        for old in findings.faults:
            may_go = old in after.faults and self._acquittals < _MOST_ACQUITTALS
            if may_go and is_void(old, news, after):
                self._acquittals += 1
                after = acquitting(old, after, findings)
        return after

    def _settle(
        self, bench: Bench, suite: Suite, miss: Miss, findings: Findings, callers: tuple[str, ...]
    ) -> Findings:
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
        # A callee's test may fail only because the caller set it up.
        if evidence is None or evidence.op in aside or evidence.op in callers:
            return findings
        evidence = replace(evidence, trace=suite.traces.get(miss.number))
        # A call may have to refuse the other graph's vertex, and that is its own matter.
        disturbed = len({call.on for call in evidence.calls}) > 1 and not evidence.calls[-1].raises
        if disturbed and evidence.repeats:
            told = any(not f.op and f.evidence and f.evidence.repeats for f in findings.faults)
            return findings if told else findings.adding(Fault("", evidence))
        inside = look_inside(evidence)
        missed, cleared = try_callees(evidence, inside, findings)
        if missed:
            after = self._settle(bench, Suite([]), missed, findings, (*callers, evidence.op))
            if after is not findings:
                return after
        inside = replace(inside, cleared=cleared)
        shadows = shadows_on(evidence, inside, miss, findings)
        after = self._own_fault(evidence, inside, findings, shadows)
        return _blocking(findings, [evidence.op], shadows) if after is findings else after

    def _own_fault(
        self, evidence: Evidence, inside: Inside, findings: Findings, shadows: list[str]
    ) -> Findings:
        """No new findings if known faults may explain it, and no edit shows otherwise."""
        edited = [f for f in reversed(findings.faults) if _may_have_run(f, evidence, inside)]
        # Such an edit is wrong, or has brought out another fault.
        harmful = [f for f in edited if passes_without(f, evidence, findings)]
        # An edit in a callee has passed that callee's own tests by now.
        own_lines = [line for line in inside.last.lines if line.op == evidence.calls[-1].op]
        for fault in edited:
            close = fault in harmful or inside.last.own_fields or _ran(fault, own_lines)
            if better := self._revised(fault, evidence, findings.replacing(fault), not close):
                return findings.replacing(fault, better)
        # No test tells a helper's right edit from a wrong one, so code that works without it wins.
        for fault in harmful:
            is_foreign = fault.op != evidence.op and _is_in_a_helper(fault, evidence.bench)
            if is_foreign and passes(evidence, _unmended(fault, findings)):
                return _unmended(fault, findings)
        # One slip that explains both is likelier than two.
        for fault in findings.faults:
            may_explain = fault not in edited and self._is_akin(fault, inside, findings)
            if may_explain and (one := self._revised(fault, evidence, findings.replacing(fault))):
                return findings.replacing(fault, one)
        # An edit could only work round a broken callee, which would show nothing of the caller.
        hopeless = any(op in inside.callees for op in shadows)
        may_mend = not hopeless and self._allowance.has_edit_for(evidence.op, evidence, findings)
        edit = self._mender.mend(evidence, inside, findings) if may_mend else None
        new = Fault(evidence.op, evidence, edit, leads=self._mender.leads(evidence, findings))
        if edit:
            return findings.adding(new)
        # An edit that only hid its fault from one program gives way to a stand-in.
        others = [fault for fault in edited if fault.op != evidence.op]
        hiding = (fault for fault in others if passes(evidence, _unmended(fault, findings)))
        if wrong := next(chain(harmful, hiding), None):
            return _unmended(wrong, findings)
        return findings if shadows else findings.adding(new)

    def _is_akin(self, fault: Fault, inside: Inside, findings: Findings) -> bool:
        """Whether it could have been mended on a line that the failing call ran."""
        if not (fault.edit and fault.evidence):
            return False
        places = set(self._mender.leads(fault.evidence, findings.replacing(fault)))
        if fault.edit.missing:
            # The statement may belong in a helper that both calls ran.
            places.update(line[:2] for line in look_inside(fault.evidence).last.lines)
        return any(line[:2] in places for line in inside.last.lines)

    def _revised(
        self, fault: Fault, guard: Evidence, others: Findings, brief: bool = True
    ) -> Fault | None:
        """The same fault with another edit, which also cures what the first one did not."""
        if not (fault.evidence and self._allowance.has_edit_for(fault.op, fault.evidence, others)):
            return None
        guards = (*fault.guards, guard)
        edit = self._mender.mend(fault.evidence, look_inside(fault.evidence), others, guards, brief)
        return replace(fault, edit=edit, guards=guards) if edit else None


def _unmended(fault: Fault, findings: Findings) -> Findings:
    return findings.replacing(fault, replace(fault, edit=None))


def _may_have_run(fault: Fault, evidence: Evidence, inside: Inside) -> bool:
    """Of its edit. A call that kills the child leaves no lines, only the place where it stopped."""
    if inside.seen or not (fault.edit and evidence.repeats):
        return _ran(fault, inside.lines)
    return fault.op in inside.callees or _is_in_a_helper(fault, evidence.bench)


def _is_in_a_helper(fault: Fault, bench: Bench) -> bool:
    return bool(fault.edit and not operation_in(bench, function_of(fault.edit)))


def _ran(fault: Fault, lines: list[Line]) -> bool:
    function = fault.edit and function_of(fault.edit)
    return bool(function and any(function.holds(line.file, line.number) for line in lines))


def _blocking(findings: Findings, ops: list[str], causes: list[str]) -> Findings:
    fresh = [op for op in dict.fromkeys(ops) if op not in findings.aside]
    if not fresh:
        return findings
    return findings.adding(*(Fault(op, causes=findings.roots(causes)) for op in fresh))

"""Putting a submission through the whole plan."""

from __future__ import annotations

from dataclasses import dataclass, field

from grader.adt.table import operation_of
from grader.assignment.spec import Trace
from grader.contract.calls import Call
from grader.judge.answer import deviations
from grader.judge.bench import Bench
from grader.judge.findings import TWO_GRAPHS, Findings
from grader.judge.probe import overfilling
from grader.judge.shrink import has_equal_elements
from grader.judge.sweep import Sweep
from grader.plan.case import Case, Plan
from grader.plan.scope import used_operations
from grader.result import Status
from grader.sandbox import wire

_NEED_ALLOCATORS = {"memory": wire.LEDGER, "allocation_failure": wire.SCARCE}
# This many queries that fail after the same insert are taken for one fault of that insert.
_CHORUS = 3
_MOST_STOPS = 3


@dataclass
class Examination:
    """`main` is about the operations. `suites` is by item: across operations, or a trace's own."""

    bench: Bench
    plan: Plan
    main: Findings = field(default_factory=Findings)
    suites: dict[str, Findings] = field(default_factory=dict)
    verdicts: dict[Trace, Status] = field(default_factory=dict)
    unreadable: list[Call] | None = None
    checked_steps: int = 0

    def run(self) -> None:
        operations = self.bench.runner.outline.operations
        self.main.known.update(name for name, bound in operations.items() if bound.flaw)
        self.main.avoid.update(self.main.known)
        sweep = Sweep(self.bench, self.main)
        sweep.run(self.plan.small)
        sweep.run(self.plan.random)
        if not (self.main.is_broken("Graph") or self.main.is_broken("insert_vertex")):
            sweep.run(overfilling(self.bench, self.plan))
        self.checked_steps += sweep.checked_steps
        if self.bench.blind:
            self._hear_chorus()
        for item, cases in self.plan.suites.items():
            if not self.lacking_allocators(item):
                self._suite(item, cases)
        pairs = zip(self.bench.assignment.traces, self.plan.traces, strict=True)
        for trace, case in sorted(pairs, key=lambda pair: pair[0].hidden):
            self.verdicts[trace] = self._trace(trace, case)

    def lacking_allocators(self, item: str) -> list[str]:
        allocators = self.bench.representation.allocators if item in _NEED_ALLOCATORS else ()
        wanted = [name for name in allocators if item == "memory" or name.startswith("new")]
        return [name for name in wanted if name not in self.bench.runner.outline.allocators]

    def _findings(self, item: str) -> Findings:
        if item not in self.suites:
            self.suites[item] = self.main.branch(_NEED_ALLOCATORS.get(item, ""))
        return self.suites[item]

    def _suite(self, item: str, cases: list[Case]) -> None:
        findings = self._findings(item)
        if item == "allocation_failure":
            findings.fatal.update(self._bypassing_allocators())
            findings.known.update(findings.fatal)
        sweep = Sweep(self.bench, findings)
        sweep.run(cases)
        self.checked_steps += sweep.checked_steps
        for op, fault in list(findings.faults.items()):
            equal = item == "equal_elements" and has_equal_elements(self.bench.adt, fault.calls)
            if op != TWO_GRAPHS and not equal and item not in _NEED_ALLOCATORS:
                # The shortest sequence needs nothing that is special to this item.
                self.main.faults.setdefault(op, findings.faults.pop(op))

    def _bypassing_allocators(self) -> list[str]:
        """No allocation of theirs can fail, and `memory` already shows why."""
        memory = self.suites.get("memory", Findings())
        trials = {op: self.bench.trial(f.calls, f.mode, 1) for op, f in memory.faults.items()}
        culprits = [op for op, trial in trials.items() if b'["foreign"' in trial.answer]
        return culprits + [op for op, inner in memory.through.items() if inner.keys() & culprits]

    def _trace(self, trace: Trace, case: Case) -> Status:
        ordinary = trace.item in self.bench.representation.items
        own = not ordinary or trace.item in self.plan.suites or any(c.raises for c in trace.calls)
        operations = {operation_of(tag) for tag in case.tags}
        flawed = {op for op in operations if self.bench.runner.outline.operations[op].flaw}
        if flawed or self.lacking_allocators(trace.item):
            if not ordinary:
                self._findings(trace.item).through[trace.item] = dict.fromkeys(sorted(flawed))
            return "missing" if trace.item in flawed else "blocked"
        findings = self._findings(trace.item) if own else self.main
        findings.known.update(self.main.faults if own else ())
        if self.main.deadly.isdisjoint({*case.tags, *operations}) and self._passes(case, findings):
            self.checked_steps += case.step_count
            return "passed"
        before = set(findings.faults)
        Sweep(self.bench, findings).run([case])
        for op in findings.faults.keys() - before:
            findings.faults[op].trace = trace
            if ordinary and op not in used_operations(self.bench.assignment):
                findings.known.add(op)
                del findings.faults[op]
        mine = findings.faults.keys() & operations if own else trace.item in findings.faults
        if not mine and not ordinary:
            broken = sorted(op for op in operations if self.main.is_broken(op))
            findings.through[trace.item] = dict.fromkeys(broken)
        return "failed" if mine else "blocked"

    def _passes(self, case: Case, findings: Findings) -> bool:
        """It looks after each call of a broken operation: the next might hang on the wreck."""
        risky = [i for i, tag in enumerate(case.tags, 1) if self.main.is_broken(operation_of(tag))]
        for part in (*map(case.first, risky[:_MOST_STOPS]), case):
            (answer,) = self.bench.answers([part], findings.mode)
            if answer != part.answer and deviations(part, answer, self.bench.runner.files):
                return False
        return True

    def _hear_chorus(self) -> None:
        """Without the fields, a wrong insert shows only as many wrong queries."""
        operations, faults = self.bench.adt.operations, self.main.faults
        after: dict[str, list[str]] = {}
        for op, fault in faults.items():
            if op in operations and operations[op].role == "query" and len(fault.calls) > 1:
                after.setdefault(fault.calls[-2].op, []).append(op)
        for builder, queries in after.items():
            if len(queries) >= _CHORUS and builder not in faults:
                faults[builder] = faults[queries[0]]
                faults[builder].blamed = len(faults[builder].calls) - 2
                for query in queries:
                    del faults[query]
                    self.main.through[query] = {builder: None}
                    self.main.fatal.add(query)

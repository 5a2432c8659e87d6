"""From findings to rubric items: who loses which points, and where each fault is shown."""

from __future__ import annotations

import difflib
from dataclasses import dataclass, field
from functools import cached_property

from grader.adt.table import operation_of
from grader.child.names import key
from grader.judge.bench import Bench
from grader.judge.examination import Examination
from grader.judge.explain import Explanation, clean
from grader.judge.findings import TWO_GRAPHS, Fault, Findings
from grader.language.dialect import Dialect
from grader.plan.scope import graded_operations, situations_in
from grader.result import Failure, Item, Status, TraceVerdict
from grader.text import listing, plural


@dataclass
class Standing:
    """How one operation did. `causes` are the broken operations that stood in its way."""

    status: Status
    causes: list[str] = field(default_factory=list)


class Scoring:
    """`costs` has the failure of each operation whose cost grows too fast."""

    def __init__(self, examination: Examination, dialect: Dialect, show_hidden: bool) -> None:
        self._exam, self._dialect, self._show_hidden = examination, dialect, show_hidden
        self._bench, self._main = examination.bench, examination.main
        self._assignment, self._adt = self._bench.assignment, self._bench.adt
        self._bound = dialect.outline.operations
        self.costs: dict[str, Failure] = {}

    @cached_property
    def standings(self) -> dict[str, Standing]:
        main, exam = self._main, self._exam
        own = {op for op, findings in exam.suites.items() if findings.faults}
        flawless = not (main.faults or main.known or main.through)
        seen = {} if flawless else situations_in(self._adt, main.passed)
        standings = {}
        for op, bound in self._bound.items():
            inside = list(main.through.get(op, ()))
            if bound.flaw in ("absent", "stub"):
                standings[op] = Standing("missing")
            elif bound.flaw or op in main.faults or op in own:
                standings[op] = Standing("failed")
            elif op in main.fatal or (seen and len(seen[op]) < exam.plan.situations[op]):
                standings[op] = Standing("blocked", inside or self._broken_builders(main, op))
            else:
                standings[op] = Standing("passed", inside)
        return standings

    def _broken_builders(self, findings: Findings, op: str) -> list[str]:
        builders = [op for op in self._bound if op in map(operation_of, self._adt.plain)]
        if findings.is_broken(builders[0]):
            return builders[:1]
        causes = [b for b in builders if findings.is_broken(b)]
        causes += [cause for b in builders for cause in findings.through.get(b, ())]
        return [c for c in dict.fromkeys(causes or findings.faults) if c != op and c in self._bound]

    def items(self, names: list[str]) -> list[Item]:
        items = [self._item(name) for name in names]
        shown = set(names)
        for item in items:
            # The cause of a loss must be in the report, also if its own item is not.
            unseen = [c for c in item.caused_by if c not in shown and self._is_faulty(c)]
            if unseen and item.failure and not item.failure.steps:
                shown.add(unseen[0])
                cause = self._own_failure(unseen[0])
                cause.message = f"{item.failure.message}: {cause.message}"
                item.failure = cause
            item.caused_by = [self._item_of(op) for op in item.caused_by]
        return items

    def _item_of(self, op: str) -> str:
        return "insert_vertex" if op == "Graph" else op

    def _is_faulty(self, op: str) -> bool:
        return op in self.standings and self.standings[op].status in ("failed", "missing")

    def _item(self, name: str) -> Item:
        entry = self._assignment.rubric[name]
        item = Item(name, "passed", entry.points, entry.points)
        if name in self._bound:
            self._score_operation(item)
        elif name in self._bench.representation.across:
            self._score_across(item)
        else:
            self._score_traces(item)
        if item.failure and entry.hint and item.status != "blocked":
            item.failure.hint = entry.hint
        item.traces = [
            TraceVerdict(trace.name, self._exam.verdicts[trace], trace.hidden)
            for trace in self._assignment.traces
            if trace.item == name
        ]
        return item

    def _spelt(self, ops: list[str]) -> str:
        return clean(listing([self._bound[op].name if op in self._bound else op for op in ops]))

    def _score_operation(self, item: Item) -> None:
        op = item.name
        if self._item_of("Graph") == op and self._is_faulty("Graph") and not self._is_faulty(op):
            op = "Graph"
        standing = self.standings[op]
        if self._bound[item.name].name != item.name:
            item.spelling = self._spelt([item.name])
        if standing.status == "passed":
            if standing.causes:
                item.note = (
                    f"It goes wrong only inside {self._spelt(standing.causes)}, which it calls."
                )
            return
        item.status, item.score, item.caused_by = standing.status, 0, standing.causes
        if standing.status != "blocked":
            item.failure = self._own_failure(op)
        elif op in self._main.through:
            item.failure = Failure(
                f"goes wrong inside {self._spelt(standing.causes)}, which it calls"
            )
        else:
            item.failure = Failure(
                f"cannot be judged without a working {self._spelt(standing.causes)}"
            )

    def _own_failure(self, op: str) -> Failure:
        bound, signature = self._bound[op], clean(self._dialect.signature(op))
        file = bound.file if bound.file in self._dialect.source.files else ""
        place = {"file": clean(file), "line": bound.line if file else 0}
        name = clean(bound.name)
        if bound.flaw == "absent":
            return Failure(f"{name} is missing", hint=self._near_name(op) or f"Define {signature}.")
        if bound.flaw == "stub":
            return Failure(f"{name} is not written yet", [], "", **place)  # type: ignore[arg-type]
        if bound.flaw:
            theirs = clean(f"{name}({', '.join(bound.params)})")
            message = f"{name} has the wrong parameters"
            return Failure(
                message, [], f"Declare it as {signature}.", "", [signature], [theirs], **place
            )  # type: ignore[arg-type]
        own = self._exam.suites.get(op, self._main).faults
        return self._explained(self._main.faults.get(op) or next(iter(own.values())))

    def _near_name(self, op: str) -> str:
        taken = {bound.name for bound in self._bound.values()}
        taken.update(self._dialect.outline.allocators.values())
        spare = {key(name): name for name in self._dialect.outline.names if name not in taken}
        near = difflib.get_close_matches(key(op), spare, 1, 0.7)
        return clean(f"Is {spare[near[0]]} meant to be it? Call it {op}.") if near else ""

    def _explained(self, fault: Fault) -> Failure:
        if fault.trace and fault.trace.hidden and not self._show_hidden:
            return Failure(clean(f"the hidden trace {fault.trace.name!r} fails"))
        return Explanation(self._bench, self._dialect, fault).failure()

    def _score_traces(self, item: Item) -> None:
        findings = self._exam.suites.get(item.name, Findings())
        if findings.faults:
            item.status, item.score = "failed", 0
            item.failure = self._explained(next(iter(findings.faults.values())))
        elif findings.through:
            item.status, item.score = "blocked", 0
            item.caused_by = [*dict.fromkeys(c for by in findings.through.values() for c in by)]
            item.failure = Failure(
                f"cannot be judged without a working {self._spelt(item.caused_by)}"
            )

    def range_of(self, name: str) -> list[str]:
        """The operations that share an item across operations."""
        graded, operations = graded_operations(self._assignment), self._adt.operations
        roles = {"allocation_failure": ("build",), "cost": ()}
        roles |= dict.fromkeys(("representation", "memory"), ("create", "build", "update"))  # type: ignore[arg-type]
        costed = self._bench.representation.costs if name == "cost" else ()
        chosen = [
            op for op in graded
            if name not in roles or operations[op].role in roles[name] or op in costed
        ]  # fmt: skip
        return chosen or graded

    def passing(self, name: str) -> list[str]:
        return [op for op in self.range_of(name) if self.standings[op].status == "passed"]

    def _score_across(self, item: Item) -> None:
        exam, name = self._exam, item.name
        whole = self._whole_loss(name)
        if whole:
            item.status, item.failure, item.score = whole[0], whole[1], 0
            return
        findings = exam.suites.get(name, Findings())
        operations = self.range_of(name)
        broken = [op for op in operations if self.standings[op].status != "passed"]
        own = [
            op for op in (self.costs if name == "cost" else findings.faults) if op in self._bound
        ]
        spoilt = self._spoilt(findings, name) if own else set()
        passing = [op for op in operations if op not in (*broken, *own, *spoilt)]
        if len(passing) == len(operations) and not own:
            return
        item.score = item.max_score * min(len(passing), len(operations) - 1) // len(operations)
        item.caused_by = broken
        share = f"{len(passing)} of {plural(len(operations), 'operation')} pass"
        if own:
            item.status = "partial" if item.score else "failed"
            item.failure = (
                self.costs[own[0]] if name == "cost" else self._explained(findings.faults[own[0]])
            )
            item.note = f"{share}." + (
                f" It also fails in {self._spelt(own[1:])}." if own[1:] else ""
            )
        elif item.score:
            item.status, item.failure = (
                "partial",
                Failure(f"{share}: all but {self._spelt(broken)}"),
            )
        else:
            item.status, item.failure = (
                "blocked",
                Failure("too few operations pass to earn a share"),
            )

    def _spoilt(self, findings: Findings, name: str) -> set[str]:
        """Operations that a fault within this item left unjudged."""
        if name not in self._exam.plan.suites:
            return set()
        seen = situations_in(self._adt, findings.passed)
        return findings.fatal | {op for op, situations in seen.items() if not situations}

    def _whole_loss(self, name: str) -> tuple[Status, Failure] | None:
        exam = self._exam
        if name == "representation" and exam.unreadable:
            sighted = Bench(self._bench.runner, self._assignment)
            sighted.restore = True
            failure = Explanation(sighted, self._dialect, Fault(exam.unreadable, -1)).failure()
            records = self._bench.representation.records.items()
            fields = "; ".join(f"{record} has {', '.join(names)}" for record, names in records)
            failure.hint = f"Store the graph in the records of the handout: {fields}."
            return "failed", failure
        if lacking := exam.lacking_allocators(name):
            hint = "Every record must be made and given back through these functions."
            return "missing", Failure(f"{listing(lacking)} cannot be found", hint=hint)
        shared = [
            f.faults[TWO_GRAPHS]
            for f in (self._main, *exam.suites.values())
            if TWO_GRAPHS in f.faults
        ]
        if name == "sequences" and shared:
            return "failed", self._explained(min(shared, key=lambda fault: bool(fault.remark)))
        return None

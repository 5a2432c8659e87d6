"""From findings to rubric items: who loses which points, and where each fault is shown."""

from __future__ import annotations

from collections.abc import Iterable

from grader.judge.bench import Bench
from grader.judge.examination import Examination
from grader.judge.explain import Explanation, clean
from grader.judge.findings import TWO_GRAPHS, Fault, Findings
from grader.judge.flaws import of_flaw
from grader.judge.standings import sharers, standings_of
from grader.kinds.simple_graph.cost.survey import cost_failures
from grader.languages.dialect import Dialect
from grader.plan.scope import situations_in
from grader.result import Failure, Item, Status, TraceVerdict
from grader.text import listing, plural


def _item_of(op: str) -> str:
    return "insert_vertex" if op == "Graph" else op


def _lose(item: Item, status: Status, failure: Failure, causes: Iterable[str] = ()) -> None:
    item.status, item.score, item.failure, item.caused_by = status, 0, failure, list(causes)


class Scoring:
    def __init__(self, examination: Examination, dialect: Dialect, show_hidden: bool) -> None:
        self._exam, self._dialect, self._show_hidden = examination, dialect, show_hidden
        self._bench, self._assignment = examination.bench, examination.bench.assignment
        self._bound = dialect.outline.operations
        self._standings = standings_of(examination)

    def items(self, names: list[str]) -> list[Item]:
        items = [self._item(name) for name in names]
        shown = set(names)
        for item in items:
            # The cause of a loss must be in the report, also if its own item is not.
            unseen = [c for c in item.caused_by if _item_of(c) not in shown and self._at_fault(c)]
            if unseen and item.failure and not item.failure.steps:
                shown.add(_item_of(unseen[0]))
                cause = self._own_failure(unseen[0])
                cause.message = f"{item.failure.message}: {cause.message}"
                item.failure = cause
            item.caused_by = list(dict.fromkeys(map(_item_of, item.caused_by)))
        return items

    def _at_fault(self, op: str) -> bool:
        return op in self._standings and self._standings[op].at_fault

    def _spelt(self, ops: Iterable[str]) -> str:
        return clean(listing([self._bound[op].name if op in self._bound else op for op in ops]))

    def _item(self, name: str) -> Item:
        entry = self._assignment.rubric[name]
        item = Item(name, "passed", entry.points, entry.points)
        if name in self._bound:
            self._score_operation(item)
        elif name not in self._bench.representation.across:
            self._score_traces(item)
        elif not self._lost_whole(item):
            self._score_shares(item)
        if item.failure and entry.hint and item.status != "blocked":
            item.failure.hint = entry.hint
        item.traces = [
            TraceVerdict(trace.name, self._exam.verdicts[trace], trace.hidden)
            for trace in self._assignment.traces
            if trace.item == name
        ]
        return item

    def _score_operation(self, item: Item) -> None:
        op = item.name
        if self._bound[op].name != op:
            item.spelling = self._spelt([op])
        if op == _item_of("Graph") and self._at_fault("Graph") and not self._at_fault(op):
            op = "Graph"
        status, causes = self._standings[op]
        inside = f"inside {self._spelt(causes)}, which it calls"
        if status == "passed":
            item.note = f"It goes wrong only {inside}." if causes else ""
        elif status != "blocked":
            _lose(item, status, self._own_failure(op))
        elif op in self._exam.main.through:
            _lose(item, status, Failure(f"goes wrong {inside}, too often to be judged"), causes)
        else:
            self._block(item, causes)

    def _block(self, item: Item, causes: Iterable[str]) -> None:
        causes = list(dict.fromkeys(causes))
        message = f"cannot be judged without a working {self._spelt(causes) or 'set-up'}"
        _lose(item, "blocked", Failure(message), causes)

    def _own_failure(self, op: str) -> Failure:
        if self._bound[op].flaw:
            return of_flaw(op, self._dialect)
        faults = self._exam.main.faults
        return self._explained(faults.get(op) or next(iter(self._exam.suites[op].faults.values())))

    def _explained(self, fault: Fault) -> Failure:
        if fault.trace and fault.trace.hidden and not self._show_hidden:
            return Failure(clean(f"the hidden trace {fault.trace.name!r} fails"))
        return Explanation(self._bench, self._dialect, fault).failure()

    def _score_traces(self, item: Item) -> None:
        findings = self._exam.suites.get(item.name, Findings())
        if findings.faults:
            _lose(item, "failed", self._explained(next(iter(findings.faults.values()))))
        elif findings.through:
            self._block(item, (cause for causes in findings.through.values() for cause in causes))

    def _lost_whole(self, item: Item) -> bool:
        """Faults that belong to no operation."""
        exam = self._exam
        everywhere = (exam.main, *exam.suites.values())
        shared = [found.faults[TWO_GRAPHS] for found in everywhere if TWO_GRAPHS in found.faults]
        if item.name == "representation" and exam.unreadable:
            sighted = Bench(self._bench.runner, self._assignment)
            sighted.restore = True
            failure = Explanation(sighted, self._dialect, Fault(exam.unreadable, -1)).failure()
            records = self._bench.representation.records.items()
            spelt = self._dialect.contract_name
            fields = "; ".join(f"{r} has {', '.join(map(spelt, names))}" for r, names in records)
            failure.hint = f"Store the graph in the records of the handout: {fields}."
            _lose(item, "failed", failure)
        elif lacking := exam.lacking_allocators(item.name):
            hint = "Every record must be made and given back through these functions."
            _lose(item, "missing", Failure(f"{listing(lacking)} cannot be found", hint=hint))
        elif item.name == "sequences" and shared:
            _lose(item, "failed", self._explained(min(shared, key=lambda f: f.unrepeatable)))
        return item.failure is not None

    def _score_shares(self, item: Item) -> None:
        operations = sharers(self._assignment, item.name)
        working = [op for op in operations if self._standings[op].status == "passed"]
        findings = self._exam.suites.get(item.name, Findings())
        costs = cost_failures(self._exam, self._dialect, working) if item.name == "cost" else {}
        # Without steps, it only names the broken insert that kept it from being measured.
        unmeasured = {op: costs.pop(op) for op in list(costs) if not costs[op].steps}
        own = [op for op in (*costs, *findings.faults) if op in self._bound]
        unjudged = {*findings.fatal, *unmeasured}
        if findings.faults and item.name in self._exam.plan.suites:
            seen = situations_in(self._bench.adt, findings.passed)
            unjudged.update(op for op in working if not seen[op])
        lost = [op for op in operations if op not in working or op in own or op in unjudged]
        if not lost and not own:
            return
        passing = len(operations) - max(len(lost), 1)
        share = f"{passing} of {plural(len(operations), 'operation')} pass"
        failure = Failure(f"{share}: all but {self._spelt(lost)}")
        causes = [c for op in lost for c in (op, *self._standings[op].causes) if self._at_fault(c)]
        score = item.max_score * passing // len(operations)
        if own:
            failure = costs[own[0]] if costs else self._explained(findings.faults[own[0]])
            also = f" It also fails in {self._spelt(own[1:])}." if own[1:] else ""
            item.note = f"{share}.{also}"
        elif unmeasured:
            failure = next(iter(unmeasured.values()))
        elif not score:
            failure = Failure("too few operations pass to earn a share")
        elif findings.fatal:
            causes.append("memory")
        _lose(item, "partial" if score else "failed" if own else "blocked", failure, causes)
        item.score = score

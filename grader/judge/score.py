"""From findings to rubric items: who loses which points, and where each fault is shown."""

from __future__ import annotations

from collections.abc import Iterable

from grader.contract.contract import REPRESENTATION, SEQUENCES
from grader.judge.findings import Fault, Findings
from grader.judge.standing import Standings
from grader.judge.suites import lacking_allocators, trace_status
from grader.result import Failure, Item, Status, TraceVerdict
from grader.sandbox.messages import Remedies
from grader.sandbox.runner import Meter
from grader.text import clean, listing, plural


class Scoring:
    def __init__(self, standings: Standings, show_hidden: bool) -> None:
        self._standings, self._outcome, self._show_hidden = (
            standings,
            standings.outcome,
            show_hidden,
        )
        self._bench = standings.outcome.bench
        self._assignment, self._contract = self._bench.assignment, self._bench.contract

    def items(self, names: list[str]) -> list[Item]:
        items = [self._item(name) for name in names]
        shown = set(names)
        for item in items:
            # The cause of a loss must be in the report, also if its own item is not.
            unseen = [c for c in item.caused_by if c not in shown and self._standings.charged(c)]
            if unseen and item.failure and not item.failure.steps:
                shown.add(unseen[0])
                cause = self._shown(self._standings.charged(unseen[0])[0])
                cause.message = f"{item.failure.message}: {cause.message}"
                item.failure = cause
        return items

    def _item(self, name: str) -> Item:
        entry = self._assignment.rubric[name]
        item = Item(name, "passed", entry.points, entry.points)
        if name in self._contract.operations and self._bench.dialect.spelt(name) != name:
            item.spelling = self._spelt([name])
        if name not in self._contract.across:
            self._score_whole(item)
        elif not self._lost_whole(item):
            self._score_shares(item)
        if item.failure and entry.hint and item.status != "blocked":
            item.failure.hint = entry.hint
        for trace in self._assignment.traces:
            if trace.item == name:
                status = trace_status(self._outcome, trace, item.status != "passed")
                item.traces.append(TraceVerdict(trace.name, status, trace.hidden))
        return item

    def _spelt(self, ops: Iterable[str]) -> str:
        return clean(listing([self._bench.dialect.spelt(op) for op in ops]))

    def _shown(self, fault: Fault) -> Failure:
        from grader.judge.present import present

        return present(fault, self._bench.dialect, self._show_hidden)

    def _lose(
        self, item: Item, status: Status, failure: Failure, causes: Iterable[str] = ()
    ) -> None:
        item.status, item.score, item.failure = status, 0, failure
        payers = (self._standings.payer(op) for op in causes)
        item.caused_by = [payer for payer in dict.fromkeys(payers) if payer]

    def _score_whole(self, item: Item) -> None:
        """An operation, or an item of the instructor's own."""
        if faults := self._standings.charged(item.name):
            flaw = self._bench.runner.outline.operations[faults[0].op].flaw if faults[0].op else ""
            status: Status = "missing" if flaw in ("absent", "stub") else "failed"
            self._lose(item, status, self._shown(faults[0]))
            item.note = self._standings.how_found(faults[0])
            item.further = [self._shown(fault) for fault in faults[1:]]
        elif causes := self._standings.blockers(item.name):
            message = f"cannot be judged without a working {self._spelt(causes)}"
            self._lose(item, "blocked", Failure(message), causes)
        else:
            item.note = self._standings.how_judged(item.name)

    def _lost_whole(self, item: Item) -> bool:
        """Faults that belong to no operation."""
        if item.name == REPRESENTATION and self._outcome.unreadable:
            from grader.judge.present import described

            failure, spelt = described(self._outcome.unreadable), self._bench.dialect.contract_name
            records = self._contract.records.items()
            fields = "; ".join(f"{r} has {', '.join(map(spelt, names))}" for r, names in records)
            failure.hint = f"Store the graph in the records of the handout: {fields}."
            failure.file = clean(self._bench.dialect.source.main)
            self._lose(item, "failed", failure)
        elif lacking := lacking_allocators(self._bench, item.name):
            hint = "Every record must be made and given back through these functions."
            self._lose(item, "missing", Failure(f"{listing(lacking)} cannot be found", hint=hint))
        elif item.name == SEQUENCES and (shared := self._standings.charged(SEQUENCES)):
            self._lose(item, "failed", self._shown(shared[0]))
        return item.failure is not None

    def _score_shares(self, item: Item) -> None:
        operations = self._sharers(item.name)
        working = [op for op in operations if self._standings.passes(op)]
        own, unjudged = self._own_losses(item.name, working)
        lost = [op for op in operations if op not in working or op in own or op in unjudged]
        if not lost and not own:
            return
        passing = len(operations) - max(len(lost), 1)
        share = f"{passing} of {plural(len(operations), 'operation')} pass"
        score = item.max_score * passing // len(operations)
        causes = [cause for op in lost for cause in self._standings.culprits(op)]
        if own:
            first, *others = own
            found = own[first]
            failure = self._shown(found) if isinstance(found, Fault) else found
            item.note = (
                f"{share}. It also fails in {self._spelt(others)}." if others else f"{share}."
            )
        elif reasons := [reason for reason in unjudged.values() if reason]:
            failure = reasons[0]
        elif score:
            failure = Failure(f"{share}: all but {self._spelt(lost)}")
        else:
            failure = Failure("too few operations pass to earn a share")
        self._lose(item, "partial" if score else "failed" if own else "blocked", failure, causes)
        item.score = score
        if self._echoes(item.name):
            item.caused_by.append(self._contract.across[item.name].after)

    def _sharers(self, item: str) -> list[str]:
        across, graded = self._contract.across[item], self._assignment.graded
        if across.only:
            return [op for op in graded if op in across.only] or graded
        return [op for op in graded if self._contract.operations[op].role in across.roles] or graded

    def _echoes(self, item: str) -> list[Fault]:
        """Its faults that the item before it shows already."""
        by_item, empty = self._outcome.by_item, Findings()
        told = by_item.get(self._contract.across[item].after, empty).aside
        return [fault for fault in by_item.get(item, empty).faults if fault.op in told]

    def _own_losses(
        self, item: str, working: list[str]
    ) -> tuple[dict[str, Fault | Failure], dict[str, Failure | None]]:
        """The operations that fail this item alone, and those that it could not judge."""
        own: dict[str, Fault | Failure] = {}
        unjudged: dict[str, Failure | None] = {}
        for op, failure in (
            self._measured(working).items() if self._contract.across[item].measured else ()
        ):
            if failure.steps:
                own[op] = failure
            else:
                unjudged[op] = failure
        for fault in self._outcome.by_item.get(item, Findings()).faults:
            op = self._standings.payer(fault.op) or fault.op
            if fault.causes or fault in self._echoes(item):
                unjudged.setdefault(op, None)
            elif fault.edit or self._standings.passes(op):
                own.setdefault(op, fault)
        return own, unjudged

    def _measured(self, working: list[str]) -> dict[str, Failure]:
        """A stand-in has a cost of its own, so only those that build the graphs are used."""
        if working and working == self._bench.runner.cleared_by_scout:
            return {}
        main, operations = self._outcome.main, self._contract.operations
        remedies = main.out_of_the_way(self._bench).remedies
        builders = tuple(
            p for p in remedies.stand_ins if operations[p[0]].role in ("create", "build")
        )
        meter = Meter(self._bench.runner, Remedies(remedies.patches, builders))
        callees = {op: self._standings.broken_callees(op) for op in working}
        measurable = [op for op in working if not dict(builders).keys() & callees[op]]
        found = self._contract.measure(meter, self._bench.dialect, measurable, main.aside)
        costed = {op for across in self._contract.across.values() for op in across.only}
        for op in working:
            if callees[op] and (op in found or (op in costed and op not in measurable)):
                message = f"cannot be measured without a working {self._spelt(callees[op])}"
                found[op] = Failure(f"{self._spelt([op])} {message}")
        return found

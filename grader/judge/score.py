"""From charges to rubric items: who loses which points, and where each bug is shown."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

from grader.contract.case import Mode
from grader.contract.contract import REPRESENTATION, SEQUENCES
from grader.contract.specification import Trace
from grader.feedback import notes
from grader.judge.charge import Charge, Charged
from grader.judge.counterexample import Bug, Counterexample, without_bugs
from grader.judge.edge_cases import Ordinary, on_ordinary_calls
from grader.judge.explain import describe, explain
from grader.judge.harness import MANY_LINES, Harness
from grader.judge.observe import Usage
from grader.judge.suites import lacking_allocators
from grader.result import Failure, Item, Status, TraceVerdict
from grader.sandbox.messages import Remedies
from grader.sandbox.runner import ChildMeter
from grader.text import clean, listing, plural


@dataclass(frozen=True)
class Scoring:
    """`main` is about the operations, and `by_item` about what an item's own suite found besides.

    `unreadable` shows that the fields cannot be read.
    """

    harness: Harness
    main: Charged
    by_item: Mapping[str, Charged]
    unreadable: Counterexample | None
    show_hidden: bool

    def items(self, names: list[str]) -> list[Item]:
        items = [self._item(name) for name in names]
        shown = set(names)
        for item in items:
            # The cause of a loss must be in the report, also if its own item is not.
            unseen = [cause for cause in item.caused_by if cause not in shown and self._own(cause)]
            if unseen and item.failure and not item.failure.steps:
                shown.add(unseen[0])
                cause = self._shown(self._own(unseen[0])[0])
                cause.message = f"{item.failure.message}: {cause.message}"
                item.failure = cause
        return items

    def _item(self, name: str) -> Item:
        assignment, contract = self.harness.assignment, self.harness.contract
        entry = assignment.rubric[name]
        item = Item(name, "passed", entry.points, entry.points)
        bound = self.harness.runner.outline.operations.get(name)
        if bound and bound.flaw != "absent" and self.harness.dialect.spelt(name) != name:
            item.spelling = self._spelt([name])
        if name not in contract.across:
            self._score_operation(item)
        elif not self._lost_whole(item):
            self._score_shares(item)
        if item.failure and entry.hint and item.status != "blocked":
            item.failure.hint = entry.hint
        for trace in assignment.traces:
            if trace.item == name:
                status = self._status(trace, item)
                item.traces.append(TraceVerdict(trace.name, status, trace.hidden))
        return item

    def _own(self, item: str) -> list[Charge]:
        """Return the charges that an item shows."""
        charges = [charge for charge in self.main.charges if charge.item == item]
        if item in self.by_item and item not in self.harness.contract.across:
            charges += self.by_item[item].charges[:1]
        return charges

    def _blockers(self, item: str) -> list[str]:
        """Return the operations whose bugs kept it from being judged."""
        causes = [] if self._is_seen_after_all(item) else list(self.main.blocked.get(item, ()))
        if item in self.by_item:
            causes += [op for ops in self.by_item[item].blocked.values() for op in ops]
        if item not in self.harness.contract.operations:
            traces = [trace for trace in self.harness.assignment.traces if trace.item == item]
            called = [call.op for trace in traces for call in trace.calls]
            for op in filter(self._fixed.fixes.aside.__contains__, called):
                causes += self.main.blocked.get(op, [op])
        return list(dict.fromkeys(causes))

    def _is_seen_after_all(self, op: str) -> bool:
        """An observer that is wrong on odd calls alone still shows what an update does."""
        contract, aside = self.harness.contract, self._fixed.fixes.aside
        causes = self.main.blocked.get(op)
        if not causes or op in aside or not set(causes) <= set(contract.observers):
            return False
        working = [q for q in contract.observers if q not in aside or self._on_ordinary(q).passed]
        return self.harness.role(op) != "query" and contract.can_see(op, working)

    def _passes(self, op: str) -> bool:
        return not self._own(op) and not self._blockers(op)

    def _shown(self, charge: Charge, example: Counterexample | None = None) -> Failure:
        suites = [self.main, *self.by_item.values()]
        charged = next((suite for suite in suites if charge in suite.charges), self.main)
        every = [each for suite in suites for each in suite.charges]
        if example:  # Without a patch, nothing ties the helper to this other failure.
            helper = charge.helper if charge.bug.patch else None
            charge = replace(charge, bug=replace(charge.bug, example=example), helper=helper)
        return explain(self.harness, charge, charged, every, self.show_hidden)

    def _spelt(self, ops: Iterable[str]) -> str:
        return clean(listing([self.harness.dialect.spelt(op) for op in ops]))

    @cached_property
    def _fixed(self) -> Harness:
        return without_bugs(self.harness, self.main.fixes)

    @cached_property
    def _ordinary(self) -> dict[str, Ordinary]:
        rubric = self.harness.assignment.rubric
        lenient = [name for name, entry in rubric.items() if entry.edge_cases is not None]
        failing = [op for op in lenient if not self._passes(op)]
        return {op: self._on_ordinary(op) for op in failing}

    @cached_property
    def _on_ordinary(self) -> Callable[[str], Ordinary]:
        return cache(partial(on_ordinary_calls, self.harness, self.main))

    @cached_property
    def _usage(self) -> Usage:
        return Usage(self._fixed.adding(Mode.RESTORE), self.main.fixes)

    def _lose(
        self, item: Item, status: Status, failure: Failure, causes: Iterable[str] = ()
    ) -> None:
        item.status, item.score, item.failure = status, 0, failure
        # An operation without points of its own is paid for by another.
        payers = {charge.bug.op: charge.item for charge in self.main.charges}
        graded = self.harness.assignment.graded
        causes = (op if op in graded else payers.get(op, "") for op in causes)
        item.caused_by = [cause for cause in dict.fromkeys(causes) if cause]

    def _score_operation(self, item: Item) -> None:
        """Score an operation, or an item of the instructor's own."""
        name, entry = item.name, self.harness.assignment.rubric[item.name]
        ordinary = self._ordinary.get(name, Ordinary(False))
        if charges := self._own(name):
            bound = self.harness.runner.outline.operations.get(charges[0].bug.op)
            is_missing = bound and bound.flaw in ("absent", "stub")
            # An odd call would not explain why all of its points are lost.
            shown = [self._shown(c, None if charges[1:] else ordinary.example) for c in charges]
            if charges[1:] and ordinary.example:
                shown.insert(0, self._shown(Charge(name, Bug(name, ordinary.example))))
            failure, *others = sorted(shown, key=lambda each: bool(each.behind))
            self._lose(item, "missing" if is_missing else "failed", failure)
            item.further = [o for o in others if (o.line, o.hint) != (failure.line, failure.hint)]
        elif causes := self._blockers(name):
            message = f"cannot be judged without a working {self._spelt(causes)}"
            message = f"on edge cases it {message}" if ordinary.passed else message
            failure = Failure(message)
            # Bugs on odd calls alone are unlikely to be all that is wrong with an ordinary one.
            if ordinary.example and all(self._on_ordinary(op).passed for op in causes):
                failure = self._shown(Charge(name, Bug(name, ordinary.example)))
                failure.message = f"{message}, and fails on an ordinary call: {failure.message}"
            self._lose(item, "blocked", failure, causes)
        else:
            item.note = self._how_judged(name)
            return
        if ordinary.passed:
            item.status, item.score = "partial", entry.points - entry.edge_case_loss
            item.note = "It is right on all ordinary calls, and wrong only on edge cases."

    def _how_judged(self, op: str) -> str:
        """Say which bugs had to be out of its way, and how."""
        fixed, before = self._fixed, self.main.repaired.before
        flawed = [bug.op for bug in self.main.fixes if not bug.example]
        errors = [charge for charge in self.main.charges if charge.bug.syntax]
        if op not in fixed.contract.operations or (before.passed(op) and not (flawed or errors)):
            return ""
        needed = self._usage.calls[op] | self._usage.needs[op] | {op}
        if fixed.tests.blind and fixed.role(op) != "query":
            needed.update(fixed.contract.observers)
        patched = [
            charge.helper.name if charge.helper else fixed.dialect.spelt(charge.item)
            for charge in self.main.charges
            if charge.bug.syntax or (charge.bug.patch and not before.passed(op))
            if needed & {charge.item, *charge.touches} or (charge.helper and not charge.touches)
        ]
        aside = flawed if before.passed(op) else fixed.fixes.aside
        broken = [name for name in fixed.contract.operations if name in needed and name in aside]
        replaced = [name for name in broken if name in fixed.stand_ins]
        inserts = [name for name in broken if name in self._usage.needs[op] - {*replaced}]
        return notes.judged_with(
            patched, replaced, [] if fixed.tests.blind else inserts, fixed.dialect
        )

    def _status(self, trace: Trace, item: Item) -> Status:
        """Run a trace with every bug out of the way but those of its own item."""
        harness, name = self.harness, item.name
        case = harness.tests.plan.traces[harness.assignment.traces.index(trace)]
        bound = harness.runner.outline.operations
        if name in bound and bound[name].flaw:
            return "missing"
        if lacking_allocators(harness, name):
            return "blocked"
        if item.status == "passed" and not any(map(case.has_step, self._fixed.fixes.aside)):
            return "passed"
        own = self._own(name)
        across = harness.contract.across.get(name)
        mode = Mode.RESTORE | across.mode if across else Mode.RESTORE
        harness = without_bugs(harness, self.main.fixes_but(own)).adding(mode)
        if not harness.limited(MANY_LINES).trial(case).deviations:
            return "passed"
        suite = self.by_item.get(name)
        return "failed" if own or (suite and suite.charges) else "blocked"

    def _lost_whole(self, item: Item) -> bool:
        """Take an item across operations for a bug that belongs to no operation."""
        dialect = self.harness.dialect
        if item.name == REPRESENTATION and self.unreadable:
            failure, spelt = describe(self.unreadable), dialect.contract_name
            records = self.harness.contract.records.items()
            fields = "; ".join(f"{r} has {', '.join(map(spelt, names))}" for r, names in records)
            failure.hint = f"Store the graph in the records of the handout: {fields}."
            failure.file = clean(dialect.source.main)
            self._lose(item, "failed", failure)
        elif lacking := lacking_allocators(self.harness, item.name):
            hint = "Every record must be made and given back through these functions."
            self._lose(item, "missing", Failure(f"{listing(lacking)} cannot be found", hint=hint))
        elif item.name == SEQUENCES and (shared := self._own(SEQUENCES)):
            self._lose(item, "failed", self._shown(shared[0]))
        return item.failure is not None

    def _score_shares(self, item: Item) -> None:
        across, graded = self.harness.contract.across[item.name], self.harness.assignment.graded
        sharers = across.only or [op for op in graded if self.harness.role(op) in across.roles]
        operations = [op for op in graded if op in sharers] or graded
        # One that is wrong on odd calls alone keeps its share of each item that still tested it.
        lenient = {op for op, ordinary in self._ordinary.items() if ordinary.passed}
        lenient -= set() if item.name == REPRESENTATION else self._fixed.fixes.aside
        working = [op for op in operations if self._passes(op) or op in lenient]
        measured = self._measured(working) if across.measured else {}
        own: dict[str, Charge | Failure] = {op: f for op, f in measured.items() if f.steps}
        unjudged: dict[str, Failure | None] = {op: f for op, f in measured.items() if not f.steps}
        suite, earlier = self.by_item.get(item.name), self.by_item.get(across.after)
        charges = suite.charges if suite else ()
        told = [c.item for c in earlier.charges if not c.bug.patch] if earlier else []
        echoes = [charge.item for charge in charges if charge.item in told]
        unjudged |= dict.fromkeys([*echoes, *(suite.blocked if suite else ())])
        for charge in charges:
            if charge.item not in echoes and (charge.bug.patch or self._passes(charge.item)):
                own.setdefault(charge.item, charge)
        lost = [op for op in operations if op not in working or op in own or op in unjudged]
        if not lost and not own:
            return
        passing = len(operations) - max(len(lost), 1)
        share = f"{passing} of {plural(len(operations), 'operation')} pass"
        score = item.max_score * passing // len(operations)
        if own:
            (_, first), *others = own.items()
            failure = self._shown(first) if isinstance(first, Charge) else first
            also = f" It also fails in {self._spelt(op for op, _ in others)}." if others else ""
            item.note = f"{share}.{also}"
        elif reasons := [reason for reason in unjudged.values() if reason]:
            failure = reasons[0]
        elif score:
            failure = Failure(f"{share}: all but {self._spelt(lost)}")
        else:
            failure = Failure("too few operations pass to earn a share")
        causes = [cause for op in lost for cause in ([op] if self._own(op) else self._blockers(op))]
        self._lose(item, "partial" if score else "failed" if own else "blocked", failure, causes)
        item.score = score
        item.caused_by += [across.after] if echoes else []

    def _measured(self, working: list[str]) -> dict[str, Failure]:
        """A stand-in has a cost of its own, so only those that build the graphs are used."""
        fixed, contract = self._fixed, self.harness.contract
        builders = {op: text for op, text in fixed.stand_ins.items() if fixed.is_builder(op)}
        meter = ChildMeter(fixed.run, Remedies(fixed.remedies.patches, tuple(builders.items())))
        aside = [op for op in contract.operations if op in fixed.fixes.aside]
        callees = {op: [each for each in aside if each in self._usage.calls[op]] for op in working}
        measurable = [op for op in working if builders.keys().isdisjoint(callees[op])]
        fixed.runner.allow(fixed.tests.plan.steps)
        found = contract.measure(meter, fixed.dialect, measurable, aside)
        costed = {op for across in contract.across.values() for op in across.only}
        for op in working:
            if callees[op] and (op in found or (op in costed and op not in measurable)):
                message = f"cannot be measured without a working {self._spelt(callees[op])}"
                found[op] = Failure(f"{self._spelt([op])} {message}")
        return found

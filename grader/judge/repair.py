"""Stage 2, repair: get each bug out of the way, the most basic first, until the suite passes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.contract.calls import Call
from grader.contract.case import Mode
from grader.contract.outline import Function
from grader.judge.counterexample import Bug, Counterexample, without_bugs
from grader.judge.harness import Harness
from grader.judge.isolate import isolate, unrepeatable
from grader.judge.observe import functions_of
from grader.judge.search import find_patch
from grader.judge.testing import SHARED_STATE, Failed, Results, Suite, core_suite
from grader.sandbox.messages import keeping

TRIES = 600  # Of patches, for one counterexample.
FEW_TRIES = 60  # For a function that is not written, and once many searches have found nothing.
MAX_FRUITLESS_SEARCHES = 6
MAX_PATCHES = 3  # For one operation. More would only fit each program in turn.
MAX_RETRIALS = 2  # Of one operation that was set aside.
MAX_FLUKES = 2  # Hangs that do not come again: a paused virtual machine can look like one.
MIN_WITNESSES = 3  # Unrelated queries that accuse an insert, however many others pass.
STAND_IN_CASES = 24  # That show whether a stand-in works on this student's records.


@dataclass(frozen=True)
class Repaired:
    """The `bugs` that a suite has shown beyond the `known` ones.

    `before` has its results with only the known ones out of the way, and `after` with all.
    """

    suite: Suite
    known: tuple[Bug, ...]
    bugs: tuple[Bug, ...]
    before: Results
    after: Results


def repair(harness: Harness, suite: Suite, known: Sequence[Bug], before: Results) -> Repaired:
    return _Repair(harness.adding(suite.mode | Mode.RESTORE), suite, tuple(known), before).run()


class _Repair:
    def __init__(
        self, harness: Harness, suite: Suite, known: tuple[Bug, ...], before: Results
    ) -> None:
        self._base, self._suite, self._known, self._before = harness, suite, known, before
        self._bugs: list[Bug] = []
        self._retrials: Counter[str] = Counter()
        self._fruitless = self._flukes = 0

    @property
    def _harness(self) -> Harness:
        return without_bugs(self._base, [*self._known, *self._bugs])

    @cached_property
    def _on_plain_graphs(self) -> Suite:
        return core_suite(self._base.tests.only_asking)

    def run(self) -> Repaired:
        while (results := self._suite.results(self._harness)).failures:
            fixes = self._harness.fixes
            for op in sorted(results.failures, key=lambda op: self._rank(results.failures[op], op)):
                if op not in self._harness.fixes.aside:
                    is_fresh = self._harness.fixes == fixes
                    self._deal_with(results.failures[op], results, is_fresh, (op,))
                # With a query set aside the other failures still hold, and need no new run.
                now = self._harness.fixes
                queries = all(self._is_query(each) for each in now.aside ^ fixes.aside)
                if now.patches != fixes.patches or not queries:
                    break
        return Repaired(self._suite, self._known, tuple(self._bugs), self._before, results)

    def _rank(self, failed: Failed, op: str) -> tuple[bool, int]:
        """Order the constructor, inserts, queries and updates on plain graphs, and then the rest.

        A hang after a right set-up goes before them all: every later run would wait for it again.
        """
        case, at = failed.case, failed.deviations[0].at
        is_urgent = failed.is_deadly and (
            at < case.first_step or not self._harness.trial(keeping(case, ())).deviations
        )
        if any(self._base.role(call.op) == "update" for call in case.calls[:at]):
            return not is_urgent, 4
        return not is_urgent, ("create", "build", "query", "update").index(self._base.role(op))

    def _is_query(self, op: str) -> bool:
        return op != SHARED_STATE and self._base.role(op) == "query"

    def _deal_with(
        self, failed: Failed, results: Results, is_fresh: bool, waiting: tuple[str, ...]
    ) -> None:
        """Deal with a failure, or first with that of an operation which it depends on."""
        harness = self._harness
        if not (example := isolate(harness, failed)):
            if is_fresh:
                self._did_not_repeat(unrepeatable(harness, failed))
            return
        for other in example.depends_on:
            is_open = other not in (*waiting, *harness.fixes.aside)
            if is_open and (earlier := self._failure_of(other, results)):
                self._deal_with(earlier, results, is_fresh, (*waiting, other))
                return
        bug = self._bug_of(example, results)
        if not bug.patch and (shown := self._shown_by(example)):
            # No patch for it could be tested, as the suite stops asking a query that has failed.
            bug = self._bug_of(shown, results, may_patch=False)
        self._add(bug)

    def _shown_by(self, example: Counterexample) -> Counterexample | None:
        """Before an odd call sets an observer aside, return an update's bug that it shows."""
        harness = replace(self._harness, ordinary=example.op)
        if not (
            harness.tests.blind and example.is_odd and example.op in harness.contract.observers
        ):
            return None
        failed = self._suite.ordinary_results(harness).failures.get(example.op)
        found = failed and isolate(harness, failed)
        if not found or found.op in (example.op, *harness.fixes.aside):
            return None
        return replace(found, harness=replace(found.harness, ordinary=""))

    def _failure_of(self, op: str, results: Results) -> Failed | None:
        """Without fields, the results have an update's failure under the query that shows it."""
        harness = self._harness
        if op in results.failures or not (harness.tests.blind and harness.role(op) == "update"):
            return results.failures.get(op)
        own = core_suite(harness.tests.core_of(op)).results(harness, harness.contract.operations)
        return next(iter(own.failures.values()), None)

    def _did_not_repeat(self, example: Counterexample) -> None:
        if example.accident.kind == "hang" and self._flukes < MAX_FLUKES:
            self._flukes += 1
            self._suite.known.pop(example.harness.fixes, None)
        else:
            self._add(Bug(example.op, example))

    def _bug_of(self, example: Counterexample, results: Results, may_patch: bool = True) -> Bug:
        harness = self._harness
        # A call may have to refuse the other graph's vertex, and that is its own matter.
        is_refusal = example.calls[example.blamed].raises or example.calls[-1].raises
        if len({call.on for call in example.calls}) > 1 and not is_refusal:
            return Bug(SHARED_STATE, example)
        if example.op in harness.fixes.aside:
            example = replace(example, blamed=example.deviation.at)
        broken = [op for op in example.depends_on if op in harness.fixes.aside]
        causes = tuple(op for op in broken if not self._is_cleared(op, example))
        original = without_bugs(harness, self._known).fixes
        was_right = self._before.passed(example.op) and self._before.passed(example.last_op)
        was_right &= harness.fixes != original and not self._patches_for(example.op)
        if was_right and (causes or not example.rerun(original)):
            return Bug(example.op, example, excused=True)
        # A patch could only work round a broken callee, or a broken set-up that cannot be read.
        is_hopeless = any(harness.tests.blind or op in example.callees for op in causes)
        has_room = may_patch and len(self._patches_for(example.op)) < MAX_PATCHES
        if has_room and not is_hopeless and self._retrials[example.op] <= MAX_RETRIALS:
            is_brief = example.accident.kind == "unwritten"
            tries = FEW_TRIES if is_brief or self._fruitless >= MAX_FRUITLESS_SEARCHES else TRIES
            if patch := find_patch(example, self._suite, results, tries):
                return Bug(example.op, example, patch)
            self._fruitless += 1
        if harness.tests.blind and not causes:
            example = self._accusing_the_insert(example, results)
        return Bug(example.op, example, causes=causes)

    def _is_cleared(self, op: str, example: Counterexample) -> bool:
        """Say whether an operation that is set aside was seen to do no harm here."""
        harness, case = self._harness, example.case
        if harness.tests.blind and op not in example.callees and not case.has_step(op):
            bugs = (*self._known, *self._bugs)
            own = [bug.example for bug in bugs if bug.op == op and bug.example]
            if any(each.blames_set_up for each in own):
                return False  # The observers that pass did not see its bug the first time either.
            if own and all(each.is_odd for each in own):
                return True  # A set-up makes no odd call.
            # A blocked observer stays a witness: it may be the one that shows the damage.
            faulty = [bug.op for bug in bugs if not (bug.patch or bug.causes)]
            return harness.sets_up_right(case, op, {example.op, *faulty, *harness.fixes.hanging})
        # A stand-in gives right answers and fields, but knows nothing of the student's own.
        if op not in harness.stand_ins or not (example.state_is_known or self._is_query(op)):
            return False
        trials = harness.trials(harness.tests.core_of(op, STAND_IN_CASES))
        return not any(t.deviations and t.case.calls[t.deviations[0].at].op == op for t in trials)

    def _accusing_the_insert(self, example: Counterexample, results: Results) -> Counterexample:
        """Without the fields, a wrong insert shows only as several wrong queries.

        Its witnesses are observers that first fail after the same changes, and share no code. Two
        are enough if they pass on plain graphs, or if most queries that show the insert fail there.
        """
        harness, contract = self._harness, self._base.contract
        graph = self._changes(example.calls)
        if not self._may_be_misled(example) or graph[-1] in harness.fixes.aside:
            return example
        plain = self._on_plain_graphs.results(harness)
        results = results if plain.passed(example.op) else plain
        failures = (f for f in results.failures.values() if self._changes(f.calls) == graph)
        examples = filter(None, (isolate(harness, failed) for failed in failures))
        alike = {
            each.op: {*functions_of(harness, [n for seen in each.seen[-1:] for n in seen.lines])}
            for each in filter(self._may_be_misled, examples)
        }
        witnesses: list[set[Function]] = []
        for functions in sorted((alike[op] for op in contract.observers if op in alike), key=len):
            if all(map(functions.isdisjoint, witnesses)):
                witnesses.append(functions)
        most_fail = len(alike) > len({*contract.showing(graph[-1])} - alike.keys())
        is_accused = len(witnesses) >= (2 if most_fail or results is not plain else MIN_WITNESSES)
        return example.blaming(graph[-1]) if is_accused else example

    def _may_be_misled(self, example: Counterexample) -> bool:
        """Say whether a query goes wrong in a way that a wrongly stored graph may explain."""
        is_last = example.blamed == example.deviation.at and self._is_query(example.op)
        may_be_data = example.accident.kind in ("", "raised", "none")
        may_be_data &= not example.is_self_contained
        # Queries that all overlook an odd argument, or the empty graph, have a bug each.
        return is_last and may_be_data and not example.is_odd

    def _changes(self, calls: Sequence[Call]) -> list[str]:
        return [call.op for call in calls if not self._is_query(call.op)]

    def _patches_for(self, op: str) -> list[Bug]:
        return [bug for bug in self._bugs if bug.op == op and bug.patch]

    def _add(self, new: Bug) -> None:
        """Add the bug. Whatever was set aside and may fare otherwise now is tested again."""
        if new.causes or new.excused:
            self._bugs.append(new)
            return
        # Patches that have not cured their operation are dropped, with all that was found since.
        kept = self._bugs
        if not new.patch and (dropped := self._patches_for(new.op)):
            kept, new = kept[: kept.index(dropped[0])], Bug(new.op, dropped[0].example)
        self._bugs = [*kept, new]
        for old in kept:
            may_retry = self._retrials[old.op] < MAX_RETRIALS
            # A patch that was fitted to graphs which an insert had spoilt proves nothing.
            stands = old.patch and (new.patch or not (new.example and new.example.blames_set_up))
            if stands or not (may_retry and old.example and old.example.repeats):
                continue
            others = without_bugs(
                self._base, [b for b in (*self._known, *self._bugs) if b is not old]
            )
            has_changed = new.patch and not old.example.is_same_on(others)
            if has_changed or (not new.patch and new.op in old.example.depends_on):
                self._retrials[old.op] += 1
                self._bugs = [b for b in self._bugs if b is not old and old.op not in b.causes]

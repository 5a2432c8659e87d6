"""Stage 1, test: run a suite, and note the first failure of each operation."""

from collections import Counter, deque
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from grader.contract.calls import Call
from grader.contract.case import Case, Mode
from grader.contract.observation import Deviation
from grader.contract.specification import Trace
from grader.judge.harness import Fixes, Harness, Trial
from grader.sandbox.messages import BATCH_BYTES, keeping

SHARED_STATE = ""  # In place of an operation, for a bug by which one graph disturbs another.

FIRST_BATCH = 16  # Batches start small after each failure, as wrong code can be slow.
LARGEST_BATCH = 1024
MAX_SPOILT_SET_UPS = 8  # Then a failing insert is tried in no more of them.
LONGEST_STOOD_IN = 150  # A stand-in may read the whole graph at each call of a set-up.


class Test(NamedTuple):
    """An operation earns its points only if all `core` tests with it as a step could be run.

    A test that is `built_for` some operations has a written state in place of their calls.
    """

    case: Case
    core: bool = False
    trace: Trace | None = None
    built_for: tuple[str, ...] = ()


class Failed(NamedTuple):
    """A test that failed. `case` is the part of it that was run."""

    test: Test
    case: Case
    deviations: list[Deviation]

    @property
    def calls(self) -> list[Call]:
        """Those up to the first that goes wrong."""
        return self.case.calls[: self.deviations[0].at + 1]

    @property
    def is_deadly(self) -> bool:
        accident = self.deviations[0].accident
        return bool(accident and accident.deadly)


@dataclass
class Results:
    """`failures` is by the operation that went wrong, which need not be the one at fault.

    `untested` has, for each operation whose tests could not be run, the operations in their way.
    A `leftover` failed only because of what earlier tests left in the module.
    """

    failures: dict[str, Failed] = field(default_factory=dict)
    untested: dict[str, tuple[str, ...]] = field(default_factory=dict)
    leftover: Failed | None = None
    checked_steps: int = 0

    def passed(self, op: str) -> bool:
        return op not in self.failures and op not in self.untested


@dataclass(frozen=True, eq=False)
class Suite:
    """The tests of the operations, or with an `item` those of that rubric item alone."""

    tests: Sequence[Test]
    item: str = ""
    mode: Mode = Mode.PLAIN
    known: dict[Fixes, Results] = field(default_factory=dict)

    def results(self, harness: Harness, until: Collection[str] = ()) -> Results:
        """Run it with the harness's fixes, once. It stops when one of `until` has failed."""
        if harness.fixes in self.known:
            return self.known[harness.fixes]
        results = _Run(harness.adding(self.mode).limited(0), self.tests).finish(until)
        if results.failures.keys().isdisjoint(until):
            self.known[harness.fixes] = results
        return results

    def ordinary_results(self, harness: Harness) -> Results:
        """Run the tests of the operation that `ordinary` names, up to the first failure."""
        tests = [test for test in self.tests if test.case.has_step(harness.ordinary)]
        return Suite(tests).results(harness, until=harness.contract.operations)


def core_suite(cases: Iterable[Case]) -> Suite:
    return Suite([Test(case, core=True) for case in cases])


def fitted(harness: Harness, test: Test, failing: Collection[str] = ()) -> Case | None:
    """Return the test's case without the steps of operations that are set aside or failing."""
    case, aside, constructor = test.case, harness.fixes.aside, harness.contract.constructor
    if harness.ordinary:
        case = _less_odd_calls(harness, case)
    if not (aside or failing or harness.ordinary):
        return case
    if SHARED_STATE in aside and case.count(constructor) > 1:
        return None
    left_out: dict[bool, set[str]] = {True: set(), False: set()}
    for op in {*aside, *failing} - {SHARED_STATE}:
        role = harness.role(op)
        if harness.is_builder(op) and op in harness.stand_ins:
            if case.first_step > LONGEST_STOOD_IN and case.sets_up_with(op):
                return None
            continue  # The other tests need an insert, so its stand-in stays.
        # Only a set-up of inserts that is read back can be trusted.
        is_unchecked = role == "update" or (harness.tests.blind and role != "query")
        if is_unchecked and not test.core and case.sets_up_with(op):
            return None
        if case.has_step(op):
            left_out[role == "query"].add(op)
    queries, updates = left_out[True], left_out[False]
    cut: Case | None = case
    if updates & aside:
        cut = harness.tests.without(case, frozenset(updates & aside))
    if cut and updates - aside:
        cut = harness.contract.without(cut, updates - aside, None)
    if cut and queries:
        cut = keeping(cut, [i for i, call in enumerate(cut.step_calls) if call.op not in queries])
    return cut if cut and cut.step_count else None


def _less_odd_calls(harness: Harness, case: Case) -> Case:
    op, odd = harness.ordinary, (at - case.first_step for at in harness.odd_calls(case.calls))
    if harness.role(op) != "query":
        # No answer after an odd update can be trusted.
        return keeping(case, range(next(odd, case.step_count)))
    steps = enumerate(case.step_calls)
    needed = {at for at, call in steps if call.op == op or harness.role(call.op) != "query"}
    return keeping(case, sorted(needed.difference(odd)))


def core_cases(harness: Harness, op: str, most: int = 0, longest: int = 0) -> list[Case]:
    """Return those of the operation's core cases that can be run with the harness's fixes."""
    tests = (Test(case, core=True) for case in harness.tests.core_of(op, most, longest))
    return [case for test in tests if (case := fitted(harness, test))]


class _Run:
    def __init__(self, harness: Harness, tests: Sequence[Test]) -> None:
        self._harness, self._queue, self._results = harness, deque(tests), Results()
        # An insert that never returns would cost each set-up a wait.
        self._hopeless = set(harness.fixes.hanging - harness.stand_ins.keys())
        self._spoilt: Counter[str] = Counter()

    def finish(self, until: Collection[str]) -> Results:
        self._harness.runner.allow(self._harness.tests.plan.steps)
        size = FIRST_BATCH
        while self._queue and self._results.failures.keys().isdisjoint(until):
            size = min(2 * size, LARGEST_BATCH) if self._run_batch(size) else FIRST_BATCH
        if self._harness.tests.blind:
            self._note_unseen_updates()
        return self._results

    def _run_batch(self, size: int) -> bool:
        """Return whether it ran to its end. If not, the rest is back in the queue."""
        tests, cases = self._take(size)
        for index, (test, trial) in enumerate(zip_longest(tests, self._harness.trials(cases))):
            if trial and not trial.deviations:
                self._results.checked_steps += trial.case.step_count
            elif not trial or self._is_news(test, trial):
                self._queue.extendleft(reversed(tests[index:]))
                return False
        return True

    def _take(self, size: int) -> tuple[list[Test], list[Case]]:
        tests: list[Test] = []
        cases, room = [], BATCH_BYTES
        while self._queue and len(tests) < size and room > 0:
            test = self._queue.popleft()
            case = fitted(self._harness, test, self._results.failures)
            if case and any(map(case.sets_up_with, self._hopeless)):
                self._set_up_failed(test, case, sorted(filter(case.sets_up_with, self._hopeless)))
            elif case:
                tests.append(test)
                cases.append(case)
                room -= len(case.answer)
        return tests, cases

    def _is_news(self, test: Test, trial: Trial) -> bool:
        """Note a trial that went wrong. Return whether that changes the tests that are to come."""
        case, first, failures = trial.case, trial.deviations[0], self._results.failures
        broken = sorted({*self._harness.fixes.aside, *failures} - {SHARED_STATE})
        in_set_up = first.at < case.first_step
        if test.built_for or (in_set_up and any(map(case.sets_up_with, broken))):
            self._set_up_failed(test, case, list(filter(case.sets_up_with, broken)), first)
            return False
        op = case.calls[first.at].op
        if op in broken:
            return False  # It was a stand-in.
        failed = Failed(test, case, trial.deviations)
        if Mode.RESTORE not in self._harness.mode:
            # Restoring the module before each test is slow, so right code is spared it.
            if self._harness.prefetcher:
                self._harness.prefetcher.close()
            self._harness = self._harness.adding(Mode.RESTORE)
            if not failed.is_deadly and not self._harness.trial(case).deviations:
                self._results.leftover = failed
                return True
        failures[op] = failed
        if failed.is_deadly:
            self._hopeless.add(op)
        return True

    def _set_up_failed(
        self, test: Test, case: Case, causes: list[str], first: Deviation | None = None
    ) -> None:
        """Try the test again on a written state, or else note what it would have tested."""
        harness, aside = self._harness, self._harness.fixes.aside
        steps = case.step_calls
        if test.built_for and first and first.at >= case.first_step:
            steps = [steps[first.at - case.first_step]]
        may_build = not test.built_for and aside.issuperset(causes)
        if may_build and (built := harness.contract.built(case, causes)):
            self._queue.append(test._replace(case=built, built_for=tuple(causes)))
            return
        for op in set(causes) - aside:
            self._spoilt[op] += 1
            if self._spoilt[op] == MAX_SPOILT_SET_UPS:
                self._hopeless.add(op)
        for call in steps if test.core else ():
            if call.op not in aside:
                self._results.untested.setdefault(call.op, test.built_for or tuple(causes))

    def _note_unseen_updates(self) -> None:
        """Without the fields, an update is tested only if a query that shows it works."""
        harness, contract = self._harness, self._harness.contract
        broken = {*harness.fixes.aside, *self._results.failures}
        working = [op for op in contract.observers if op not in broken]
        for op in harness.assignment.graded:
            is_update = harness.role(op) != "query" and op not in broken
            if is_update and not contract.can_see(op, working):
                causes = tuple(query for query in contract.observers if query in broken)
                self._results.untested.setdefault(op, causes)

"""Looking for a patch that cures an operation. All bounds are counts, so no grade rests on time."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, compress, islice
from typing import NamedTuple

from grader.contract.case import Case
from grader.contract.observation import Seen
from grader.contract.outline import Function
from grader.contract.repair import Clues, Patch, Place
from grader.judge.counterexample import Counterexample
from grader.judge.harness import FEW_LINES, MANY_LINES, Harness
from grader.judge.isolate import up_to
from grader.judge.observe import failing_lines, functions_of, wrong_fields
from grader.judge.testing import Failed, Results, Suite, Test, core_cases, fitted
from grader.plan.reducing import HUGE

LINES_OF_A_TRY = 400  # A try of a longer program counts as several.
SPARE_LINES = 500  # A patched call may run this many lines more than four times the longest.
FIRST_BATCH = 4
LARGEST_BATCH = 64
MAX_DEATHS = 3  # Of the child, by patches that no count of lines stops.
SAMPLE_CASES = 24  # Of the operation, to tell a cure from a patch that fits one program.
SAMPLE_SET_UP = 14  # The most calls in the set-up of such a case.
WATCHED_CASES = 4  # Of those that pass, to learn which lines are likely right.
MAX_SAMPLED = 24  # Patches that are tried on the sample.
MAX_REFUTED = 3  # Patches that pass the sample, and then fail the whole suite.
MAX_CURES = 8  # Of an insert, to choose from: any name may do in the place of an unknown one.
MAX_RUNNERS_UP = 2  # Patches that cure only a part, and are checked for harm.


class _Candidate(NamedTuple):
    """A patch, with the counts of cases that still fail: of `related` operations, and its `own`."""

    is_incomplete: bool
    related: int
    own: int
    patch: Patch

    @property
    def is_promising(self) -> bool:
        return not (self.is_incomplete or self.related)


def find_patch(example: Counterexample, suite: Suite, results: Results, tries: int) -> Patch | None:
    """Return the first patch that cures the operation, or else the one that cures most of it.

    It spoils nothing that passes. `results` are the suite's, without it.
    """
    # Only a limit of size takes so many calls to show, and a patch would merely move it.
    if not example.seen or example.accident.kind == "unparsed" or len(example.calls) > HUGE:
        return None
    return _Search(example, suite, results).best(tries)


class _Search:
    def __init__(self, example: Counterexample, suite: Suite, results: Results) -> None:
        self._example, self._suite, self._results = example, suite, results
        self._harness = harness = example.harness.limited(0)
        is_endless = example.accident.kind in ("hang", "recursion")
        ended = example.seen[:-1] if is_endless else example.seen
        self._lines = SPARE_LINES + 4 * max((seen.line_count for seen in ended), default=0)
        self._sampling = harness.limited(max(6 * self._lines, FEW_LINES))
        self._last_death = harness.runner.deaths + MAX_DEATHS
        self._within: set[Function] = set()
        self._refuting: list[Case] = []  # Cases of the whole suite that a patch has failed.
        self._sample = core_cases(harness, example.op, SAMPLE_CASES, SAMPLE_SET_UP)
        self._passed = _passing(self._sampling, self._sample)

    def best(self, tries: int) -> Patch | None:
        candidates: list[_Candidate] = []
        cures: dict[Patch, int] = {}  # Each with the count of operations that then fail.
        # Without fields, a wrong patch of an insert may show only in the operations that follow.
        is_unsure = self._harness.tests.blind and self._harness.is_builder(self._example.op)
        for patch in islice(self._curing_the_example(tries), MAX_SAMPLED):
            candidate = self._sampled(patch)
            if candidate and candidate.is_promising and len(self._refuting) < MAX_REFUTED:
                if not (refutation := self._refutation(patch)):
                    cures[patch] = len(self._suite.results(self._harness.patched(patch)).failures)
                    if not (is_unsure and cures[patch] and len(cures) < MAX_CURES):
                        break
                    continue
                self._refuting.append(refutation)
                candidate = candidate._replace(is_incomplete=True)
            candidates += filter(None, [candidate])
            if candidate and not candidate.is_incomplete and candidate.related:
                # Only in a shared helper could one patch cure the others too.
                self._within = set().union(*self._related.values())
        if cures:
            return min(cures, key=cures.__getitem__)
        candidates.sort(key=lambda each: each[:-1])
        for *_, patch in candidates[:MAX_RUNNERS_UP]:
            after = self._suite.results(self._harness.patched(patch))
            if not any(
                self._harms(patch, *each, is_partial=True) for each in after.failures.items()
            ):
                return patch
        return None

    def _curing_the_example(self, tries: int) -> Iterator[Patch]:
        harness, example = self._harness.limited(self._lines), self._example
        weight = 1 + sum(min(s.line_count, self._lines) for s in example.seen) / LINES_OF_A_TRY
        offered = harness.dialect.patches(self._clues(), harness.fixes.patches)
        patches = islice(offered, max(int(tries / weight), FIRST_BATCH))
        wanted = (patch for patch in patches if not self._within or patch.function in self._within)
        batch: list[Patch] = []
        size = FIRST_BATCH
        while (batch := batch or list(islice(wanted, size))) and self._may_die():
            trials = list(harness.trials_of(example.case, [[patch.change] for patch in batch]))
            yield from (p for p, trial in zip(batch, trials, strict=False) if not trial.deviations)
            batch, size = batch[len(trials) :], min(2 * size, LARGEST_BATCH)

    def _may_die(self) -> bool:
        return self._harness.runner.deaths < self._last_death

    def _sampled(self, patch: Patch) -> _Candidate | None:
        """Return None if it spoils a case of the operation, or causes a crash from another."""
        passed = _passing(self._sampling.patched(patch), self._sample)
        if any(before and not now for before, now in zip(self._passed, passed, strict=True)):
            return None
        if self._harness.operation_in(patch.function) not in ("", self._example.op):
            trials = self._sampling.patched(patch).trials(self._passed_by_faulty)
            if any(found.accident for trial in trials for found in trial.deviations):
                return None
        patient = self._harness.patched(patch).limited(MANY_LINES)
        is_incomplete = not (all(passed) and all(_passing(patient, self._refuting)))
        related = _passing(patient, list(self._related)).count(False)
        return _Candidate(is_incomplete, related, passed.count(False), patch)

    def _refutation(self, patch: Patch) -> Case | None:
        """Return a case of the whole suite that the patch leaves failing, or spoils."""
        suspects = [self._example.op, self._example.last_op]
        after = self._suite.results(self._harness.patched(patch), until=suspects)
        still = (after.failures[op] for op in suspects if op in after.failures)
        spoilt = (failed for op, failed in after.failures.items() if self._harms(patch, op, failed))
        failed = next(chain(still, spoilt), None)
        return up_to(failed.case, failed.deviations[0]) if failed else None

    def _harms(self, patch: Patch, op: str, failed: Failed, is_partial: bool = False) -> bool:
        """Say whether a failure is the patch's doing. Faulty code passes some tests by luck."""
        harness, example, before = self._harness, self._example, self._results
        first = failed.deviations[0]
        if failed.is_deadly and op in before.failures:
            return False  # It failed before too, and each look would wait out the time limit.
        case = up_to(failed.case, first)
        if first.at < case.first_step and not harness.trial(case).deviations:
            return True
        # A patch in another operation that passes, or only shows the bug, is a last resort. It may
        # cause no new crash, and if it cures only a part, no new failure at all.
        holder = harness.operation_in(patch.function)
        is_harm = holder not in ("", example.op)
        is_harm &= holder not in before.failures or holder == example.last_op
        is_harm &= is_partial or bool(first.accident)
        # Nor may one break, in the patched code, an operation that has never failed.
        lines = () if op in before.failures else failing_lines(harness.patched(patch), failed)
        is_harm |= patch.function in functions_of(harness, lines)
        # One that the bug kept from passing may still do so with the operation set aside.
        queries = [other for other in before.failures if harness.role(other) == "query"]
        for unpatched in (harness, harness.setting_aside(example.op, example.accident)):
            runnable = fitted(unpatched, Test(case, core=True), set(queries) - {op})
            is_new = runnable and op != example.op and not unpatched.trial(runnable).deviations
            if is_new and (is_harm or self._suite.results(unpatched).passed(op)):
                return True
        return False

    @cached_property
    def _passed_by_faulty(self) -> list[Case]:
        """Cases that other faulty queries pass. The suite drops those at their first failure."""
        harness, fixes = self._harness, self._harness.fixes
        others = {*self._results.failures, *fixes.aside} - {self._example.op, *fixes.hanging}
        cases = []
        for op in harness.contract.operations:
            if op in others and harness.role(op) == "query":
                cases += harness.tests.core_of(op, SAMPLE_CASES, SAMPLE_SET_UP)
        return list(compress(cases, _passing(self._sampling, cases)))

    @cached_property
    def _related(self) -> dict[Case, set[Function]]:
        """The failing cases of other operations, with the helpers that they share with this one."""
        harness, example = self._harness, self._example
        own = functions_of(harness, [n for seen in example.suspect_calls for n in seen.lines])
        # An operation that passes its own tests can still fail its callers, as a helper can.
        helpers = {f for f in own if self._results.passed(harness.operation_in(f))}
        related = {}
        for op, failed in self._results.failures.items() if helpers else ():
            if op not in (example.op, example.last_op):
                lines = failing_lines(harness, failed)
                lines = [line for line in lines if line.op == op or self._results.passed(line.op)]
                if shared := helpers.intersection(functions_of(harness, lines)):
                    related[up_to(failed.case, failed.deviations[0])] = shared
        return related

    def _clues(self) -> Clues:
        """Suspect no earlier call that passes its tests, unless it may have left a wrong state."""
        example, deviation = self._example, self._example.deviation
        earlier = [seen for at, seen in enumerate(example.seen[:-1]) if at != example.blamed]
        suspects = {example.op, example.last_op}
        suspects.update(op for op in example.callees if not self._results.passed(op))
        unlikely = _places(example.suspect_calls, set(example.callees) - suspects)
        if deviation.kind == "set-up" or not example.state_is_known:
            suspects.update(call.op for call in example.calls)
        cases = [case for case, passed in zip(self._sample, self._passed, strict=True) if passed]
        spread = cases[::-1][:: max(len(cases) // WATCHED_CASES, 1)][:WATCHED_CASES]
        passing = [
            *earlier,
            *(seen for case in spread for seen in self._sampling.watch(case.calls)),
        ]
        return Clues(
            last=_places(example.suspect_calls, suspects),
            earlier=(*_places(earlier, suspects), *unlikely),
            passing=Counter(at for seen in passing for at in {line[:2] for line in seen.lines}),
            accident=deviation.accident,
            fields=tuple(wrong_fields(example)),
        )


def _places(calls: Iterable[Seen], ops: set[str]) -> tuple[Place, ...]:
    return tuple(dict.fromkeys(line[:2] for seen in calls for line in seen.lines if line.op in ops))


def _passing(harness: Harness, cases: Sequence[Case]) -> list[bool]:
    """Say of each case whether it passes. None does after one that kills the child."""
    passed = [not trial.deviations for trial in harness.trials(cases)]
    return passed + [False] * (len(cases) - len(passed))

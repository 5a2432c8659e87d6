"""Looking for the small edit that cures a fault. The search is bounded by counts, never by time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from grader.contract.case import Case
from grader.contract.observation import Unreadable
from grader.judge.bench import Bench
from grader.judge.findings import Evidence, Findings
from grader.judge.inside import Inside
from grader.judge.observe import observe
from grader.languages.python.mending import Edit, edits
from grader.languages.python.mending.clues import Clues
from grader.sandbox.messages import Remedies

_MOST_FOR_A_FAULT, _MOST_FOR_A_SUBMISSION = 1500, 5000
_FIRST_BATCH, _LARGEST_BATCH = 16, 128
_MOST_SURVIVORS, _MOST_DEATHS = 12, 4
_WITNESSES, _BYSTANDERS = 16, 2
_SPARE_LINES = 500


class Mender:
    """One for a submission, whose faults share one allowance of trial edits."""

    def __init__(self) -> None:
        self._left = _MOST_FOR_A_SUBMISSION

    def mend(
        self,
        evidence: Evidence,
        inside: Inside,
        findings: Findings,
        guards: Sequence[Evidence] = (),
    ) -> Edit | None:
        """With the edits of `findings` made, one more that cures the evidence and the guards."""
        if not inside.seen:
            return None
        bench = findings.out_of_the_way(evidence.bench)
        longest = max((seen.line_count for seen in inside.seen[:-1]), default=0)
        accident = evidence.deviation.accident
        if not (accident and accident.kind == "hang"):
            longest = max(longest, inside.last.line_count)
        quick = replace(bench, most_lines=_SPARE_LINES + 4 * longest, hurry=True)
        jury = _Jury(bench, evidence, findings)
        made = [fault.edit for fault in findings.faults if fault.edit]
        candidates = edits(bench.dialect.source.files, clues(evidence, inside), made)
        best, most = None, -1
        for edit in islice(self._survivors(quick, evidence.case, candidates), _MOST_SURVIVORS):
            if all(_cures(findings.out_of_the_way(g.bench), edit, g.case) for g in guards):
                votes = jury.votes(edit)
                if votes > most:
                    best, most = edit, votes
                if votes == jury.size:
                    break
        return best

    def _survivors(self, bench: Bench, case: Case, candidates: Iterator[Edit]) -> Iterator[Edit]:
        candidates = islice(candidates, min(_MOST_FOR_A_FAULT, self._left))
        size, last_death = _FIRST_BATCH, bench.runner.deaths + _MOST_DEATHS
        batch: list[Edit] = []
        while bench.runner.deaths < last_death and (
            batch := batch or list(islice(candidates, size))
        ):
            trials = bench.trials([case] * len(batch), [_with(bench, edit) for edit in batch])
            self._left -= len(trials)
            yield from (e for e, trial in zip(batch, trials, strict=False) if not trial.deviations)
            batch, size = batch[len(trials) :], min(2 * size, _LARGEST_BATCH)


class _Jury:
    """Some cases of each operation, which tell a true cure from one that fits a single program."""

    def __init__(self, bench: Bench, evidence: Evidence, findings: Findings) -> None:
        self._bench = replace(bench, most_lines=20_000, hurry=True)
        self._suspects = {evidence.op, evidence.calls[-1].op}
        self._aside = findings.aside
        self._cases: list[Case] = []
        self._passed: list[bool] = []
        self.size = -1

    def votes(self, edit: Edit) -> int:
        """How many cases pass with it, or -1 if it spoils one that passed without."""
        if self.size < 0:
            self._summon()
        passes = self._passes(replace(self._bench, remedies=_with(self._bench, edit)))
        if any(before and not now for before, now in zip(self._passed, passes, strict=True)):
            return -1
        return sum(passes[: self.size])

    def _summon(self) -> None:
        tests = self._bench.tests
        witnesses = [c for op in sorted(self._suspects) for c in tests.core_of(op, _WITNESSES)]
        others = sorted(tests.assignment.used - self._suspects)
        bystanders = [case for op in others for case in tests.core_of(op, _BYSTANDERS)]
        witnesses, bystanders = self._usable(witnesses), self._usable(bystanders)
        self._cases, self.size = witnesses + bystanders, len(witnesses)
        self._passed = self._passes(self._bench)

    def _usable(self, cases: list[Case]) -> list[Case]:
        return [case for case in cases if not any(map(case.has_step, self._aside))]

    def _passes(self, bench: Bench) -> list[bool]:
        passes = [not trial.deviations for trial in bench.trials(self._cases)]
        return passes + [False] * (len(self._cases) - len(passes))


def clues(evidence: Evidence, inside: Inside) -> Clues:
    """A callee has been tried on its own by now, so its lines are no suspects."""
    bench, deviation, calls = evidence.bench, evidence.deviation, evidence.calls
    called = {call.op for call in calls}
    last = [line[:2] for line in inside.last.lines if line.op in called]
    earlier = [line[:2] for seen in inside.seen[:-1] for line in seen.lines if line.op in called]
    passing = Counter(place for seen in inside.seen[:-1] for place in {n[:2] for n in seen.lines})
    accident, actual = deviation.accident, deviation.actual
    fields, message = [], ""
    if isinstance(actual, Unreadable):
        fields, message = [actual.field] if actual.field else [], actual.problem
    elif deviation.kind == "state" and (observation := observe(evidence)):
        fields = bench.contract.wrong_fields(observation, bench.dialect)
    return Clues(
        last=tuple(dict.fromkeys(last)),
        earlier=tuple(dict.fromkeys(earlier)),
        passing=passing,
        passing_runs=max(len(inside.seen) - 1, 0),
        error=accident.text if accident else "",
        error_at=(accident.file, accident.line) if accident and accident.line else None,
        hangs=bool(accident and accident.kind == "hang"),
        wrong_result=deviation.kind == "result",
        fields=tuple(fields),
        message=message,
    )


def _with(bench: Bench, edit: Edit) -> Remedies:
    return Remedies((*bench.remedies.patches, edit.patch), bench.remedies.stand_ins)


def _cures(bench: Bench, edit: Edit, case: Case) -> bool:
    bench = replace(bench, remedies=_with(bench, edit), hurry=True)
    return not bench.trial(case).deviations

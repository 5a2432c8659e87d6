"""Looking for the small edit that cures a fault. The search is bounded by counts, never by time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from grader.contract.case import Case
from grader.judge.bench import Bench
from grader.judge.clues import clues
from grader.judge.findings import Evidence, Findings
from grader.judge.inside import Inside
from grader.judge.jury import Jury
from grader.languages.python.mending import Edit, edits
from grader.sandbox.messages import Remedies

_MOST_FOR_A_FAULT, _MOST_FOR_A_SUBMISSION = 1500, 4500
_AFTER_A_PART_CURE = 500
_FIRST_BATCH, _LARGEST_BATCH = 4, 64
_MOST_HEARINGS, _MOST_DEATHS = 24, 4
_SPARE_LINES, _MOST_GUARD_LINES = 500, 200_000


class Mender:
    """One for a submission, whose faults share one allowance of trial edits."""

    def __init__(self) -> None:
        self._searches: dict[tuple[Evidence, Remedies], _Search] = {}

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
        left = _MOST_FOR_A_SUBMISSION - sum(search.tried for search in self._searches.values())
        key = (evidence, findings.out_of_the_way(evidence.bench).remedies)
        if key not in self._searches:
            self._searches[key] = _Search(evidence, inside, findings)
        search = self._searches[key]
        return search.best(guards, min(_MOST_FOR_A_FAULT, search.tried + left))


class _Search:
    """For one piece of evidence. Asked again with more guards, it goes on where it stopped."""

    def __init__(self, evidence: Evidence, inside: Inside, findings: Findings) -> None:
        self._case, self._findings = evidence.case, findings
        bench = replace(findings.out_of_the_way(evidence.bench), hurry=True)
        accident = evidence.deviation.accident
        ended = inside.seen[:-1] if accident and accident.kind == "hang" else inside.seen
        lines = _SPARE_LINES + 4 * max((seen.line_count for seen in ended), default=0)
        self._quick = replace(bench, most_lines=lines)
        self._patient = replace(bench, most_lines=6 * lines)
        self._last_death = bench.runner.deaths + _MOST_DEATHS
        self._jury = Jury(self._patient, evidence, findings.aside)
        self._edits = edits(
            bench.dialect.source.files,
            clues(evidence, inside, self._jury.passing_calls()),
            [fault.edit for fault in findings.faults if fault.edit],
        )
        self._survivors: list[Edit] = []
        self.tried = self._most = 0

    def best(self, guards: Sequence[Evidence], most: int) -> Edit | None:
        """The first edit that every witness accepts, or else the one that most of them do."""
        jury, self._most = self._jury, most
        best, best_votes, hearings = None, -1, 0
        for edit in self._each_survivor():
            if not all(self._passes(self._patient, edit, case) for case in jury.objections[::-1]):
                continue
            if not all(self._cures(edit, guard) for guard in guards):
                continue
            # To beat the best so far, an edit must cure a case that it leaves.
            doubts = jury.doubts[:: len(jury.doubts) // 3 + 1]
            if best and not any(self._passes(self._patient, edit, case) for case in doubts):
                continue
            votes = jury.votes(_with(self._patient, edit))
            hearings += 1
            if votes > best_votes:
                best, best_votes = edit, votes
                self._most = min(most, self.tried + _AFTER_A_PART_CURE)
            if votes == jury.size or hearings == _MOST_HEARINGS:
                break
        return best

    def _each_survivor(self) -> Iterator[Edit]:
        """The edits that cure the evidence itself."""
        given = 0
        while self._quick.runner.deaths < self._last_death:
            if given < len(self._survivors):
                given += 1
                yield self._survivors[given - 1]
            elif not self._try_a_batch():
                return

    def _try_a_batch(self) -> bool:
        size = min(_FIRST_BATCH + self.tried // 2, _LARGEST_BATCH, self._most - self.tried)
        batch, bench = list(islice(self._edits, max(size, 0))), self._quick
        done = 0
        while done < len(batch) and bench.runner.deaths < self._last_death:
            rest = batch[done:]
            trials = bench.trials([self._case] * len(rest), [_with(bench, edit) for edit in rest])
            pairs = zip(rest, trials, strict=False)
            self._survivors += [edit for edit, trial in pairs if not trial.deviations]
            done += len(trials)
        self.tried += len(batch)
        return bool(batch)

    def _cures(self, edit: Edit, guard: Evidence) -> bool:
        bench = replace(self._findings.out_of_the_way(guard.bench), hurry=True)
        return self._passes(replace(bench, most_lines=_MOST_GUARD_LINES), edit, guard.case)

    def _passes(self, bench: Bench, edit: Edit, case: Case) -> bool:
        return not replace(bench, remedies=_with(bench, edit)).trial(case).deviations


def _with(bench: Bench, edit: Edit) -> Remedies:
    return Remedies((*bench.remedies.patches, edit.patch), bench.remedies.stand_ins)

"""What has changed since the instructor last looked: scores, and the work under an adjustment."""

from dataclasses import dataclass, field
from pathlib import Path

from grader.course.batch.folder import Grading, Inputs, read_history
from grader.course.batch.ledger import Basis, Ledger
from grader.course.batch.outcome import ClassResults
from grader.course.roster.student import Student
from grader.course.term.adjustments import Adjustment
from grader.course.term.grade import Points, Rules, Scores
from grader.text import listing


@dataclass(frozen=True)
class Move:
    """Of the computed score. `items` words each one that moved."""

    before: Points
    after: Points
    items: list[str]
    cause: str
    when: str

    @property
    def is_drop(self) -> bool:
        """By the share of full marks, since the rubric may have changed."""
        return self.after.score * self.before.max_score < self.before.score * self.after.max_score

    def __str__(self) -> str:
        items = "; ".join(self.items)
        return f"{self.before} to {self.after}, after a change to {self.cause}: {items}"


def move_between(history: list[Grading], since: int, until: int) -> Move | None:
    """From the last grading up to `since` that tells of all the items at `until`."""
    new = history[until]
    earlier = [
        g for g in history[: since + 1] if not g.partial or g.scores.keys() >= new.scores.keys()
    ]
    if since >= until or not earlier:
        return None
    old = earlier[-1]
    before, after = old.scores, new.scores
    if new.partial:
        before = {key: points for key, points in before.items() if key in after}
    if len({name for name, _ in before}) == len({name for name, _ in after}) == 1:
        # One assignment, perhaps under a new name.
        before, after = ({("", i): p for (_, i), p in side.items()} for side in (before, after))
    keys = list(before | after)
    items = [
        _item_moved(".".join(filter(None, key)), before.get(key), after.get(key))
        for key in keys
        if before.get(key) != after.get(key)
    ]
    only_reweighed = all(_share(before.get(key)) == _share(after.get(key)) for key in keys)
    if only_reweighed and _total(before) == _total(after):
        return None
    return Move(_total(before), _total(after), items, _cause(old.inputs, new.inputs), new.when)


def _item_moved(title: str, before: Points | None, after: Points | None) -> str:
    if before and after:
        return f"{title} {before} to {after}"
    return f"{title} removed, was {before}" if before else f"{title} added, {after}"


def _cause(old: Inputs, new: Inputs) -> str:
    if not old.grader:
        return "the grader, and perhaps more"
    changed = [f"the {f}" for f in Inputs.__struct_fields__ if getattr(old, f) != getattr(new, f)]
    return listing(changed) or "the machine, if anything"


def _share(points: Points | None) -> float | None:
    return points.score / max(points.max_score, 1) if points else None


def _total(scores: Scores) -> Points:
    return Points(sum(p.score for p in scores.values()), sum(p.max_score for p in scores.values()))


@dataclass
class Regrades:
    """`latest` has, by folder, the move of the last regrade. No finished run has told of `new`."""

    latest: dict[str, Move] = field(default_factory=dict)
    new: list[tuple[Student, Move]] = field(default_factory=list)
    ever: list[tuple[Student, Move]] = field(default_factory=list)


def note_regrades(results: ClassResults, out: Path, ledger: Ledger) -> Regrades:
    regrades = Regrades()
    for student, outcome in results:
        history = read_history(out / student.folder)
        moves = (move_between(history, n - 1, n) for n in range(1, len(history)))
        regrades.ever += [(student, move) for move in moves if move]
        if not history or not outcome.has_grade:
            continue
        last = len(history) - 1
        since, told = ledger.regrades.get(student.folder, (0, 0))
        if told != last:
            since = told
        ledger.regrades[student.folder] = since, last
        if move := move_between(history, since, last):
            regrades.latest[student.folder] = move
            if told != last:
                regrades.new.append((student, move))
    return regrades


def outdated_adjustments(
    rules: Rules, results: ClassResults, out: Path, ledger: Ledger
) -> list[str]:
    """Call it before `note_regrades`: a new adjustment is to what the last run showed."""
    warnings = []
    for recipient, adjustments in rules.adjustments.items():
        student = recipient.work
        if student and results.of(student).state == "grader fault":
            continue
        now = shown = None
        if student and results.of(student).has_grade:
            history = read_history(out / student.folder)
            now = shown = history[-1]
            told = ledger.regrades.get(student.folder, (0, len(history)))[1]
            if told < len(history) and not history[told].partial:
                shown = history[told]
        for adjustment in adjustments:
            if adjustment.recipients[0] is not recipient:
                continue
            key = f"{recipient.id or recipient.name}/{adjustment.key}"
            then = ledger.bases.setdefault(key, _basis(shown, adjustment))
            basis, entry = _basis(now, adjustment), f"{recipient.label}, {adjustment.place}"
            if then.work != basis.work:
                warnings.append(f"{entry}: the work has changed since")
            elif then.score != basis.score:
                moved = f"from {then.score} to {basis.score}"
                warnings.append(f"{entry}: the computed score has since gone {moved}")
    return warnings


def _basis(grading: Grading | None, adjustment: Adjustment) -> Basis:
    if not grading:
        return Basis("", None)
    scores = [
        points.score
        for (assignment, item), points in grading.scores.items()
        if adjustment.item in ("", item) and adjustment.assignment in ("", assignment)
    ]
    return Basis(grading.inputs.work, sum(scores))

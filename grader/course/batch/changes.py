"""What has changed since the instructor last looked: scores, and the work under an adjustment."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from grader.course.batch.history import Grading, read_history
from grader.course.batch.ledger import Basis, Ledger
from grader.course.batch.regrades import Move, all_moves, move_between
from grader.course.batch.results import ClassResults
from grader.course.roster.student import Student
from grader.course.term.adjustments import Adjustment
from grader.course.term.rules import Rules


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
        regrades.ever += [(student, move) for move in all_moves(history)]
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
            if difference := _difference(then, _basis(now, adjustment)):
                warnings.append(f"{recipient.label}, {adjustment.place}: {difference}")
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


def _difference(then: Basis, now: Basis) -> str:
    if then.work != now.work:
        return "the work has changed since"
    if then.score != now.score:
        return f"the computed score has since gone from {then.score} to {now.score}"
    return ""

"""What OUT remembers of the class, and what has changed since the instructor last looked."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import msgspec

from grader.course.batch.folder import LEDGER, Grading, Inputs, read_history
from grader.course.roster.downloads import Student
from grader.course.term.adjustments import Adjustment, is_marks_sheet
from grader.course.term.grade import ClassGrades, Key, TermFiles
from grader.errors import UsageError
from grader.result import Score
from grader.system.files import real, write_whole
from grader.text import listing

NO_FILE = Path("none")


class Basis(msgspec.Struct, frozen=True):
    """What an adjustment was made to: the work's digest, and the computed score that it adjusts."""

    work: str
    score: Score | None


class Ledger(msgspec.Struct):
    """`files` are relative to OUT, under keys such as "late", "marks" and "marks 2".

    `bases` has an entry for each adjustment ever seen.
    `regrades` has, by folder, the two places in its history that the last regrade went between.
    """

    version: int = 1
    files: dict[str, str] = {}
    column: str | None = None
    regrades: dict[str, tuple[int, int]] = {}
    bases: dict[str, Basis] = {}

    @classmethod
    def read(cls, out: Path) -> Ledger:
        try:
            return msgspec.json.decode((out / LEDGER).read_bytes(), type=cls)
        except (FileNotFoundError, NotADirectoryError):
            return cls()
        except (OSError, ValueError) as error:
            raise UsageError(
                f"{out / LEDGER} cannot be read ({error}). Restore it, or delete it and give "
                "--adjustments, --late and --groups again."
            ) from None

    def write(self, out: Path) -> None:
        write_whole(out / LEDGER, msgspec.json.encode(self) + b"\n")

    def recall(self, given: TermFiles, out: Path) -> TermFiles:
        """Add the last run's files, so that a forgotten option takes back no appeal or penalty.

        A file that is given replaces those of its sort, except that sheets of marks add up.
        """
        dropped = {option for option, path in given if path == NO_FILE}
        files = [(option, path) for option, path in given if path != NO_FILE]
        sorts = {_sort(option, path) for option, path in files}
        recalled = []
        for key, stored in self.files.items():
            sort, path = key.split()[0], Path(_relative(out.resolve() / stored, Path()))
            option = "adjustments" if sort == "marks" else sort
            if option in dropped or (sort in sorts and (sort != "marks" or not path.exists())):
                continue
            if not path.exists():
                raise UsageError(
                    f"the last run had --{option} {path}, which is gone. "
                    f"Give its new place, or --{option} {NO_FILE} to do without."
                )
            recalled.append((option, path))
        return list({(o, path.resolve()): (o, path) for o, path in [*recalled, *files]}.values())

    def remember(self, files: TermFiles, column: str | None, out: Path) -> None:
        """The gradebook only beside the others, to which it gives names and times."""
        self.files, self.column = {}, column
        for option, path in files:
            sort = _sort(option, path)
            key = f"{sort} {len(self.files) + 1}" if sort in self.files else sort
            self.files[key] = _relative(path, out)
        if self.files.keys() <= {"gradebook"}:
            self.files, self.column = {}, None


def _sort(option: str, path: Path) -> str:
    return "marks" if option == "adjustments" and is_marks_sheet(path) else option


def _relative(path: Path, start: Path) -> str:
    whole = str(real(path.parent) / path.name)
    # Windows has no relative path to another drive.
    with suppress(ValueError):
        return Path(os.path.relpath(whole, real(start))).as_posix()
    return whole


class Points(NamedTuple):
    score: Score
    max_score: int

    def __str__(self) -> str:
        return f"{self.score}/{self.max_score}"


class Move(NamedTuple):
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


def _move_between(history: list[Grading], since: int, until: int) -> Move | None:
    """Compare with the last grading up to `since` that tells of all the items at `until`."""
    new, after = history[until], _scores(history[until])
    earlier = [
        g for g in history[: since + 1] if not g.partial or _scores(g).keys() >= after.keys()
    ]
    if since >= until or not earlier:
        return None
    old = earlier[-1]
    before = {
        key: points for key, points in _scores(old).items() if key in after or not new.partial
    }
    if len({name for name, _ in before}) == len({name for name, _ in after}) == 1:
        # One assignment, perhaps under a new name.
        before, after = ({("", i): p for (_, i), p in side.items()} for side in (before, after))
    if _shares(before) == _shares(after) and _total(before) == _total(after):
        return None
    items = [
        _item_moved(".".join(filter(None, key)), before.get(key), after.get(key))
        for key in before | after
        if before.get(key) != after.get(key)
    ]
    return Move(_total(before), _total(after), items, _cause(old.inputs, new.inputs), new.when)


def _scores(grading: Grading) -> dict[Key, Points]:
    return {(name, item): Points(score, most) for name, item, score, most in grading.items}


def _item_moved(title: str, before: Points | None, after: Points | None) -> str:
    if before and after:
        return f"{title} {before} to {after}"
    return f"{title} removed, was {before}" if before else f"{title} added, {after}"


def _cause(old: Inputs, new: Inputs) -> str:
    if not old.grader:
        return "the grader, and perhaps more"
    changed = [f"the {f}" for f in Inputs.__struct_fields__ if getattr(old, f) != getattr(new, f)]
    return listing(changed) or "the machine, if anything"


def _shares(scores: dict[Key, Points]) -> dict[Key, float]:
    return {key: points.score / max(points.max_score, 1) for key, points in scores.items()}


def _total(scores: dict[Key, Points]) -> Points:
    return Points(sum(p.score for p in scores.values()), sum(p.max_score for p in scores.values()))


@dataclass
class Regrades:
    """`latest` has each student's last move. No finished run has told of `new`."""

    latest: dict[Student, Move] = field(default_factory=dict)
    new: list[tuple[Student, Move]] = field(default_factory=list)
    ever: list[tuple[Student, Move]] = field(default_factory=list)


def note_regrades(grades: ClassGrades, out: Path, ledger: Ledger) -> Regrades:
    regrades = Regrades()
    for student, outcome in grades.outcomes.items():
        history = read_history(out / student.folder)
        moves = (_move_between(history, n - 1, n) for n in range(1, len(history)))
        regrades.ever += [(student, move) for move in moves if move]
        if not history or not outcome.result:
            continue
        last = len(history) - 1
        since, told = ledger.regrades.get(student.folder, (0, 0))
        if told != last:
            since = told
        ledger.regrades[student.folder] = since, last
        if move := _move_between(history, since, last):
            regrades.latest[student] = move
            if told != last:
                regrades.new.append((student, move))
    return regrades


def outdated_adjustments(grades: ClassGrades, out: Path, ledger: Ledger) -> list[str]:
    """Call it before `note_regrades`: a new adjustment is to what the last run showed."""
    warnings = []
    for recipient, adjustments in grades.rules.adjustments.items():
        student = recipient.work
        if student and grades.outcomes[student].state == "grader fault":
            continue
        now = shown = None
        if student and grades.outcomes[student].result:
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
    scores = [points.score for key, points in _scores(grading).items() if adjustment.covers(key)]
    return Basis(grading.inputs.work, sum(scores))

"""How one grading of a student's work differs from an earlier one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from grader.course.batch.history import Grading, Inputs
from grader.course.term.grade import Points, Scores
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

    @property
    def totals(self) -> str:
        return f"{_shown(self.before)} to {_shown(self.after)}"

    def __str__(self) -> str:
        return f"{self.totals}, after a change to {self.cause}: {'; '.join(self.items)}"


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
    keys = list(before | after)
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


def all_moves(history: list[Grading]) -> Iterator[Move]:
    return filter(None, (move_between(history, n - 1, n) for n in range(1, len(history))))


def _item_moved(title: str, before: Points | None, after: Points | None) -> str:
    if before and after:
        return f"{title} {_shown(before)} to {_shown(after)}"
    if before:
        return f"{title} removed, was {_shown(before)}"
    assert after
    return f"{title} added, {_shown(after)}"


def _cause(old: Inputs, new: Inputs) -> str:
    if not old.grader:
        return "the grader, and perhaps more"
    changed = [f"the {f}" for f in Inputs.__struct_fields__ if getattr(old, f) != getattr(new, f)]
    return listing(changed) or "the machine, if anything"


def _share(points: Points | None) -> float | None:
    return points.score / max(points.max_score, 1) if points else None


def _total(scores: Scores) -> Points:
    return Points(sum(p.score for p in scores.values()), sum(p.max_score for p in scores.values()))


def _shown(points: Points) -> str:
    return f"{points.score}/{points.max_score}"

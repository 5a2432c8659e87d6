"""The instructor's files of marks and changes to scores. They are only ever read."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from grader.contract.assignment import Assignment
from grader.course.gradebook.sheet import Sheet
from grader.course.term.directory import Recipient
from grader.course.term.enrolment import Enrolment
from grader.course.term.table import STUDENT, Row, is_yaml, points_in, read_rows, read_yaml
from grader.documents.node import Node
from grader.errors import suggest
from grader.result import Score
from grader.text import fold, short_digest

# Only the sheet of marks that a batch writes has the column `out_of`.
MARKS_HEADER = ("student", "id", "item", "out_of", "set", "reason")

_OPTION = "--adjustments"
ACTIONS = ("set", "change", "bonus")
_COLUMNS = {"student": STUDENT} | {c: (c,) for c in ("item", *ACTIONS, "reason", "out_of")}
_TOTAL = "total"


class Adjustment(NamedTuple):
    """`item` is empty for the total, and `assignment` unless the file names it.

    `points` is the new score if `action` is "set", and otherwise what is added.
    """

    recipients: list[Recipient]
    assignment: str
    item: str
    action: str
    points: Score
    reason: str
    place: str

    @property
    def key(self) -> str:
        """Changes when the entry is edited, and not when it moves. `term.json` holds these."""
        action = self.action if self.action == "bonus" else self.action == "set"
        return short_digest((self.assignment, self.item, action, self.points, self.reason))

    def covers(self, key: tuple[str, str]) -> bool:
        """Say whether it is about this item of this assignment, or about the total."""
        return self.assignment in ("", key[0]) and self.item in ("", key[1])


class _Target(NamedTuple):
    assignment: str
    item: str
    worth: int
    by_hand: bool = False


def is_marks_sheet(path: Path) -> bool:
    return not is_yaml(path) and any("outof" in map(fold, r) for r in Sheet(path, _OPTION).rows)


def read_adjustments(
    paths: Sequence[Path], enrolment: Enrolment, assignments: Sequence[Assignment]
) -> list[Adjustment]:
    """Read every file. An entry that another file has word for word counts once."""
    found: dict[object, tuple[Node, Adjustment]] = {}
    for row in (row for path in paths for row in _rows(path)):
        if not (new := _adjustment(row, enrolment, assignments)):
            continue
        node, sets = row.names[0], new.action == "set"
        claim = (new.recipients[0], new.assignment, new.item, sets or new.key)
        first, old = found.setdefault(claim, (node, new))
        if first is not node and (first.file == node.file or old.key != new.key):
            verb = "set" if sets else "changed in just this way"
            where = "" if first.file == node.file else f" of {first.file}"
            raise node.error(
                f"This score is also {verb} on line {first.line}{where}. Keep one of the two."
            )
    return [adjustment for _, adjustment in found.values()]


def _rows(path: Path) -> list[Row]:
    if not is_yaml(path):
        rare = ("bonus", "change") if is_marks_sheet(path) else ("bonus", "out_of")
        return read_rows(path, _OPTION, _COLUMNS, ("student", "reason"), rare)
    rows = []
    for entry in read_yaml(path, _OPTION).items("adjustments"):
        cells = entry.fields("an adjustment", _COLUMNS, ("student",))
        student = cells.pop("student")
        rows.append(Row([student], {key: node for key, node in cells.items() if not node.is_blank}))
    return rows


def _adjustment(
    row: Row, enrolment: Enrolment, assignments: Sequence[Assignment]
) -> Adjustment | None:
    """Return None for a row of the sheet of marks that is still to be filled in."""
    first, cells = row.names[0], row.cells
    recipients, target = enrolment.named(*row.names), _target(cells.get("item"), assignments)
    if "out_of" in cells and points_in(cells["out_of"]) != target.worth:
        raise cells["out_of"].unexpected(
            f"{target.worth} under 'out_of', which {target.item or 'the total'} is worth",
            "The mark goes under 'set'.",
        )
    actions = [action for action in ACTIONS if action in cells]
    if not actions and target.by_hand:
        if "reason" in cells and not any(map(str.isalpha, cells["reason"].text())):
            raise cells["reason"].unexpected("a reason in words", "The mark goes under 'set'.")
        return None
    if len(actions) != 1:
        raise first.error("Give either 'set', the new score, 'change', points to add, or 'bonus'.")
    (action,) = actions
    if action == "bonus":
        target = _target(None, assignments)
    points, reason = _points(cells[action], action, target), _reason(row, target)
    place = f"{Path(first.file).name}:{first.line}"
    return Adjustment(recipients, target.assignment, target.item, action, points, reason, place)


def _points(node: Node, action: str, target: _Target) -> Score:
    points, least = points_in(node), -target.worth if action == "change" else 0
    if action == "set" and node.text().lstrip("' ").startswith("+"):
        raise node.error(f"{node} looks like a change. Write it under 'change', or drop the sign.")
    if not least <= points <= target.worth:
        raise node.unexpected(
            f"points from {least} to {target.worth}, which {target.item or 'the total'} is worth"
        )
    return points


def _reason(row: Row, target: _Target) -> str:
    reason = row.cells["reason"].sentences() if "reason" in row.cells else ""
    if reason.isdecimal() and len(reason) <= 2:
        # Between commas, a mark of 7,5 would be read as 7 with the reason 5.
        raise row.cells["reason"].unexpected("a reason in words", "Write decimals like 7.5.")
    if not reason and not target.by_hand:
        raise row.names[0].error("An adjustment needs a 'reason', which the student will read.")
    return reason or "marked by hand"


def _target(node: Node | None, assignments: Sequence[Assignment]) -> _Target:
    name = node.name("a rubric item") if node else _TOTAL
    items = [(a, *entry) for a in assignments for entry in (a.rubric | a.by_hand).items()]
    found = [
        _Target(a.name if fold(name) != fold(item) else "", item, entry.points, item in a.by_hand)
        for a, item, entry in items
        if node and fold(name) in (fold(item), fold(a.name + item))
    ]
    if found:
        return max(found, key=lambda target: (target.item == name, target.worth))
    if node and fold(name) != _TOTAL:
        known = dict.fromkeys([_TOTAL, *(item for _, item, _ in items)])
        raise node.error(f"Unknown item {name!r}. {suggest(name, known)}")
    return _Target("", "", sum(a.full_marks for a in assignments))

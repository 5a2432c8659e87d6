"""The instructor's late policy, and what late work costs under it."""

import math
import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone, tzinfo
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from grader.course.gradebook.export import Export
from grader.course.roster.downloads import METADATA
from grader.course.term.enrolment import Enrolment, Recipient
from grader.course.term.table import STUDENT, is_yaml, read_rows, read_yaml
from grader.course.term.times import read_time, read_zone, time_in
from grader.documents.document import shown
from grader.documents.node import Node
from grader.errors import UsageError
from grader.text import plural, printable

_KEYS = (
    "deadline", "time_zone", "grace", "per_day", "cap", "flat",
    "extensions", "handed_in", "worksheet_time_zone",
)  # fmt: skip
_AMOUNT = re.compile(r"(\d{1,6}(?:[.,]\d\d?)?)\s*(%|points?)", re.I)
_SPAN = re.compile(r"\+?(\d{1,4})\s*(minute|hour|day|week)s?", re.I)
_WAIVED = "waived"
_SHEETS = (".csv", ".tsv", ".txt")
_DAY = timedelta(days=1)


class Amount(NamedTuple):
    """Points, or a percentage of full marks."""

    size: Fraction
    is_percent: bool

    def points(self, max_score: int) -> Fraction:
        return self.size * max_score / 100 if self.is_percent else self.size

    def __str__(self) -> str:
        number = f"{float(self.size):g}"
        return f"{number}%" if self.is_percent else f"{number} point{'' if self.size == 1 else 's'}"


class Extension(NamedTuple):
    """`until` is None if it is waived, or if the policy has no deadline to count from.

    With a `doubt` it may be longer, so nothing is charged.
    """

    until: datetime | None
    waived: bool = False
    doubt: str = ""


class Lateness(NamedTuple):
    """`doubt` says what would have to be known to charge it rightly."""

    is_late: bool = False
    penalty: int = 0
    reason: str = ""
    doubt: str = ""


@dataclass(frozen=True)
class LatePolicy:
    """`handed_in` has the time of each submission that has one, by its folder.

    `due_later` names those to whom the worksheet gives more time.
    """

    deadline: datetime | None
    grace: timedelta
    per_day: Amount | None
    cap: Amount | None
    flat: Amount | None
    handed_in: dict[str, datetime] = field(default_factory=dict)
    extensions: dict[Recipient, Extension] = field(default_factory=dict)
    due_later: list[str] = field(default_factory=list)

    def lateness(self, recipient: Recipient, max_score: int) -> Lateness:
        work, extension = recipient.work, self.extensions.get(recipient)
        if not work or (extension and extension.waived):
            return Lateness()
        time, due = self.handed_in.get(work.folder), extension.until if extension else self.deadline
        if time and due:
            found = self._by_the_clock(time.astimezone(due.tzinfo), due, max_score)
            doubt = extension.doubt if extension and found.is_late else ""
            return Lateness(doubt=doubt) if doubt else found
        if work.platform != "Canvas":
            return Lateness(doubt="no time is known")
        if not work.late:
            return Lateness()
        if extension:
            return Lateness(doubt="marked LATE, with an extension and no time to hold against it")
        if not self.flat:
            return Lateness(True, doubt="marked LATE, with no time and no 'flat' penalty")
        return self._charge(self.flat.points(max_score), f"marked late: {self.flat}", max_score)

    def _by_the_clock(self, time: datetime, due: datetime, max_score: int) -> Lateness:
        # Two times of one zone subtract by the wall clock. That is right for counting days across
        # a change of summer time, and wrong for saying which came first.
        if time.astimezone(timezone.utc) - due <= self.grace:
            return Lateness()
        days = max(math.ceil((time - due - self.grace) / _DAY), 1)
        facts = f"{plural(days, 'day')} late (handed in {_shown(time)}, due {_shown(due)})"
        if self.per_day:
            points = days * self.per_day.points(max_score)
            return self._charge(points, f"{facts}: {self.per_day} a day", max_score)
        assert self.flat
        return self._charge(self.flat.points(max_score), f"{facts}: {self.flat}", max_score)

    def _charge(self, points: Fraction, reason: str, max_score: int) -> Lateness:
        if self.cap and points > self.cap.points(max_score):
            points, reason = self.cap.points(max_score), f"{reason}, at most {self.cap}"
        return Lateness(True, math.floor(points), reason)


def _shown(time: datetime) -> str:
    return f"{time:%Y-%m-%d %H:%M %Z}"


def read_late_policy(path: Path, enrolment: Enrolment, export: Export | None) -> LatePolicy:
    if not is_yaml(path):
        raise UsageError(f"--late {path}: the policy is a YAML file, such as late.yaml.")
    root = read_yaml(path, "--late")
    fields = root.fields("a late policy", _KEYS)
    _check_keys(root, fields)
    zone = read_zone(fields["time_zone"]) if "time_zone" in fields else None
    deadline = read_time(fields["deadline"], zone) if "deadline" in fields else None
    if deadline:
        zone = zone or deadline.tzinfo
        deadline = deadline.astimezone(zone)
    amounts = {key: _amount(fields[key]) for key in ("per_day", "cap", "flat") if key in fields}
    grace = _span(fields["grace"]) if "grace" in fields else timedelta()
    policy = LatePolicy(
        deadline, grace, amounts.get("per_day"), amounts.get("cap"), amounts.get("flat")
    )
    for person in enrolment.people:
        if person.work and person.work.handed_in:
            time = read_time(Node(METADATA, 1, person.work.handed_in), zone or timezone.utc)
            policy.handed_in[person.work.folder] = time
    if export and deadline:
        own_zone = fields.get("worksheet_time_zone")
        _read_worksheet(policy, enrolment, export, read_zone(own_zone) if own_zone else zone)
    times: dict[str, datetime] = {}
    for recipients, node in _by_student(fields, "handed_in", "time", path, enrolment):
        if work := recipients[0].work:
            time = read_time(node, zone)
            if times.setdefault(work.folder, time) != time:
                raise node.error("This group has another time above. Keep one of the two.")
    policy.handed_in.update(times)
    extensions = _by_student(fields, "extensions", "extension", path, enrolment)
    # Groups come first, so that a member's own extension replaces the group's.
    for recipients, node in sorted(extensions, key=lambda pair: -len(pair[0])):
        policy.extensions.update(dict.fromkeys(recipients, _extension(node, deadline, zone)))
    return policy


def _check_keys(root: Node, fields: dict[str, Node]) -> None:
    if "per_day" not in fields and "flat" not in fields:
        raise root.error("A late policy needs a penalty. Add 'per_day: 10%' or 'flat: 10%'.")
    for key in ("per_day", "grace", "handed_in"):
        if key in fields and "deadline" not in fields:
            raise fields[key].error(f"{key!r} needs a deadline. Add 'deadline: 2026-03-06 23:59'.")


def _amount(node: Node) -> Amount:
    found = _AMOUNT.fullmatch(node.text("a penalty").strip())
    amount = found and Amount(Fraction(found[1].replace(",", ".")), found[2] == "%")
    if not amount or (amount.is_percent and amount.size > 100):
        raise node.unexpected("a penalty with its unit", "Write it like 10% or 5 points.")
    return amount


def _span(node: Node) -> timedelta:
    if not (found := _SPAN.fullmatch(node.text("a length of time").strip())):
        raise node.unexpected("a length of time", "Write it like 2 days, 12 hours or 15 minutes.")
    return timedelta(**{f"{found[2].lower()}s": int(found[1])})


def _extension(node: Node, deadline: datetime | None, zone: tzinfo | None) -> Extension:
    text = node.text("an extension").strip()
    if text.lower() == _WAIVED:
        return Extension(None, waived=True)
    if _SPAN.fullmatch(text):
        return Extension(deadline + _span(node) if deadline else None)
    if ":" not in text:
        raise node.unexpected("an extension", f"Write 2 days, 2026-03-09 23:59 or {_WAIVED}.")
    until = read_time(node, zone)
    if deadline and until < deadline:
        # The deadline has since been moved past it.
        return Extension(deadline)
    return Extension(until.astimezone(zone))


def _by_student(
    fields: dict[str, Node], key: str, column: str, policy: Path, enrolment: Enrolment
) -> list[tuple[list[Recipient], Node]]:
    """From a mapping, or from the spreadsheet that is named in its place."""
    node, pairs = fields.get(key), []
    if node and isinstance(node.value, str) and node.value.lower().endswith(_SHEETS):
        columns = {"student": STUDENT, column: (column, key)}
        rows = read_rows(policy.parent / node.value, f"{node.file}:{node.line}:", columns, columns)
        pairs = [(names, cells[column]) for names, cells in rows if cells]
    elif node:
        wanted = f"each student with their {column}, or the name of a CSV file"
        pairs = [([name], value) for name, value in node.pairs(wanted)]
    found: dict[Recipient, tuple[list[Recipient], Node]] = {}
    for names, value in pairs:
        recipients = enrolment.named(*names)
        if (first := recipients[0]) in found:
            raise value.error(f"{first.label} is also on line {found[first][1].line}. Keep one.")
        found[first] = recipients, value
    return list(found.values())


def _read_worksheet(
    policy: LatePolicy, enrolment: Enrolment, export: Export, zone: tzinfo | None
) -> None:
    """Members of a group may each have a time. The last one is the work's."""
    assert policy.deadline
    for person in enrolment.people:
        if not person.row or not person.work:
            continue
        file, line = shown(export.sheet.path), export.sheet.lines[person.row.row]
        if text := export.handed_in(person.row):
            time, folder = read_time(Node(file, line, text), zone), person.work.folder
            policy.handed_in[folder] = max(time, policy.handed_in.get(folder, time))
        times = {text: time_in(text, zone) for text in export.deadlines(person.row)}
        until = max([policy.deadline, *filter(None, times.values())])
        until = until.astimezone(policy.deadline.tzinfo)
        unread = [printable(text) for text, time in times.items() if not time]
        doubt = f"{file}:{line}: the date in {unread[0]!r} is not understood" if unread else ""
        if doubt or until > policy.deadline:
            policy.extensions[person] = Extension(until, doubt=doubt)
        if until > policy.deadline:
            policy.due_later.append(f"{person.label}: {_shown(until)}")

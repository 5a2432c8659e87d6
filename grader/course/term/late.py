"""The instructor's late policy, and what late work costs under it."""

import math
import re
from datetime import datetime, timedelta, timezone
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from grader.course.gradebook.gradebook import Gradebook
from grader.course.roster.downloads import METADATA, Student
from grader.course.term.directory import Recipient
from grader.course.term.enrolment import Enrolment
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


class LatePolicy:
    """`due_later` names those to whom the worksheet gives more time."""

    def __init__(self, path: Path, enrolment: Enrolment, gradebook: Gradebook | None) -> None:
        fields = _read_fields(path)
        zone = read_zone(fields["time_zone"]) if "time_zone" in fields else None
        deadline = read_time(fields["deadline"], zone) if "deadline" in fields else None
        self._zone = zone or (deadline.tzinfo if deadline else None)
        self._deadline = deadline.astimezone(self._zone) if deadline else None
        self._per_day, self._cap, self._flat = (
            _amount(fields[key]) if key in fields else None for key in ("per_day", "cap", "flat")
        )
        self._grace = _span(fields["grace"]) if "grace" in fields else timedelta()
        self._extensions: dict[Recipient, Extension] = {}
        self.due_later: list[str] = []
        self._handed_in = {
            work: read_time(Node(METADATA, 1, work.handed_in), self._zone or timezone.utc)
            for work in enrolment.owners
            if work.handed_in
        }
        if gradebook and self._deadline:
            self._read_worksheet(gradebook, enrolment, fields.get("worksheet_time_zone"))
        times: dict[Student, datetime] = {}
        for recipients, node in _by_student(fields, "handed_in", "time", path, enrolment):
            if work := recipients[0].work:
                time = read_time(node, self._zone)
                if times.setdefault(work, time) != time:
                    raise node.error("This group has another time above. Keep one of the two.")
        self._handed_in |= times
        extensions = _by_student(fields, "extensions", "extension", path, enrolment)
        # Groups come first, so that a member's own extension replaces the group's.
        for recipients, node in sorted(extensions, key=lambda pair: -len(pair[0])):
            self._extensions |= dict.fromkeys(recipients, self._extension(node))

    def lateness(self, recipient: Recipient, max_score: int) -> Lateness:
        work, extension = recipient.work, self._extensions.get(recipient)
        if not work or (extension and extension.waived):
            return Lateness()
        time, due = self._handed_in.get(work), extension.until if extension else self._deadline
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
        if not self._flat:
            return Lateness(True, doubt="marked LATE, with no time and no 'flat' penalty")
        return self._charge(self._flat.points(max_score), f"marked late: {self._flat}", max_score)

    def _by_the_clock(self, time: datetime, due: datetime, max_score: int) -> Lateness:
        # Two times of one zone subtract by the wall clock. That is right for counting days across
        # a change of summer time, and wrong for saying which came first.
        if time.astimezone(timezone.utc) - due <= self._grace:
            return Lateness()
        days = max(math.ceil((time - due - self._grace) / _DAY), 1)
        facts = f"{plural(days, 'day')} late (handed in {_shown(time)}, due {_shown(due)})"
        if self._per_day:
            points = days * self._per_day.points(max_score)
            return self._charge(points, f"{facts}: {self._per_day} a day", max_score)
        assert self._flat
        return self._charge(self._flat.points(max_score), f"{facts}: {self._flat}", max_score)

    def _charge(self, points: Fraction, reason: str, max_score: int) -> Lateness:
        if self._cap and points > self._cap.points(max_score):
            points, reason = self._cap.points(max_score), f"{reason}, at most {self._cap}"
        return Lateness(True, math.floor(points), reason)

    def _extension(self, node: Node) -> Extension:
        text, deadline = node.text("an extension").strip(), self._deadline
        if text.lower() == _WAIVED:
            return Extension(None, waived=True)
        if _SPAN.fullmatch(text):
            return Extension(deadline + _span(node) if deadline else None)
        if ":" not in text:
            raise node.unexpected("an extension", f"Write 2 days, 2026-03-09 23:59 or {_WAIVED}.")
        until = read_time(node, self._zone)
        # The deadline may since have been moved past it.
        return Extension(max(until, deadline or until).astimezone(self._zone))

    def _read_worksheet(self, book: Gradebook, enrolment: Enrolment, its_zone: Node | None) -> None:
        """Members of a group may each have a time. The last one is the work's."""
        assert self._deadline
        zone = read_zone(its_zone) if its_zone else self._zone
        for person in enrolment.people:
            if not person.row or not person.work:
                continue
            file, line = shown(book.sheet.path), book.sheet.lines[person.row.row]
            if text := book.handed_in(person.row):
                time = read_time(Node(file, line, text), zone)
                self._handed_in[person.work] = max(time, self._handed_in.get(person.work, time))
            times = {text: time_in(text, zone) for text in book.deadlines(person.row)}
            until = max([self._deadline, *filter(None, times.values())]).astimezone(self._zone)
            unread = [printable(text) for text, time in times.items() if not time]
            doubt = f"{file}:{line}: the date in {unread[0]!r} is not understood" if unread else ""
            if doubt or until > self._deadline:
                self._extensions[person] = Extension(until, doubt=doubt)
            if until > self._deadline:
                self.due_later.append(f"{person.label}: {_shown(until)}")


def _shown(time: datetime) -> str:
    return f"{time:%Y-%m-%d %H:%M %Z}"


def _read_fields(path: Path) -> dict[str, Node]:
    if not is_yaml(path):
        raise UsageError(f"--late {path}: the policy is a YAML file, such as late.yaml.")
    root = read_yaml(path, "--late")
    fields = root.fields("a late policy", _KEYS)
    if "per_day" not in fields and "flat" not in fields:
        raise root.error("A late policy needs a penalty. Add 'per_day: 10%' or 'flat: 10%'.")
    for key in ("per_day", "grace", "handed_in"):
        if key in fields and "deadline" not in fields:
            raise fields[key].error(f"{key!r} needs a deadline. Add 'deadline: 2026-03-06 23:59'.")
    return fields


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

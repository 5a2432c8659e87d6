"""Reading the instructor's late policy, and the times that go with it."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, tzinfo
from fractions import Fraction
from pathlib import Path

from grader.course.gradebook.export import Export
from grader.course.term.enrolment import Enrolment, Recipient
from grader.course.term.late import Amount, Extension, LatePolicy
from grader.course.term.table import is_yaml, read_rows, read_yaml
from grader.course.term.times import read_time, read_zone
from grader.documents.document import shown
from grader.documents.node import Node
from grader.errors import UsageError

_KEYS = (
    "deadline", "time_zone", "grace", "per_day", "cap", "flat",
    "extensions", "handed_in", "worksheet_time_zone",
)  # fmt: skip
_AMOUNT = re.compile(r"(\d{1,6}(?:[.,]\d\d?)?)\s*(%|points?)", re.I)
_SPAN = re.compile(r"\+?(\d{1,4})\s*(minute|hour|day|week)s?", re.I)
_WAIVED = "waived"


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
    if (
        node
        and isinstance(node.value, str)
        and node.value.lower().endswith((".csv", ".tsv", ".txt"))
    ):
        columns = {"student": ("student", "group", "name", "id"), column: (column, key)}
        sheet = policy.parent / node.value
        for row in read_rows(sheet, f"{node.file}:{node.line}:", columns, columns):
            if "student" not in row:
                raise row[column].error("This row names no student. Add one, or remove it.")
            if column in row:
                pairs.append((row["student"], row[column]))
    elif node:
        pairs = node.pairs(f"each student with their {column}, or the name of a CSV file")
    found: dict[Recipient, tuple[list[Recipient], Node]] = {}
    for name, value in pairs:
        recipients = enrolment.named(name)
        if (first := recipients[0]) in found:
            raise name.error(f"{first.label} is also on line {found[first][1].line}. Keep one.")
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
        if text := export.extension(person.row):
            until = max(read_time(Node(file, line, text), zone), policy.deadline)
            policy.extensions[person] = Extension(until.astimezone(policy.deadline.tzinfo))

"""What late work costs."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone
from fractions import Fraction
from typing import NamedTuple

from grader.course.term.enrolment import Recipient
from grader.text import plural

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
    """`until` is None if it is waived, or if the policy has no deadline to count from."""

    until: datetime | None
    waived: bool = False


class Lateness(NamedTuple):
    """`doubt` says what would have to be known to charge it rightly."""

    is_late: bool = False
    penalty: int = 0
    reason: str = ""
    doubt: str = ""


@dataclass(frozen=True)
class LatePolicy:
    """`handed_in` has the time of each submission that has one, by its folder."""

    deadline: datetime | None
    grace: timedelta
    per_day: Amount | None
    cap: Amount | None
    flat: Amount | None
    handed_in: dict[str, datetime] = field(default_factory=dict)
    extensions: dict[Recipient, Extension] = field(default_factory=dict)

    def lateness(self, recipient: Recipient, max_score: int) -> Lateness:
        work, extension = recipient.work, self.extensions.get(recipient)
        if not work or (extension and extension.waived):
            return Lateness()
        time, due = self.handed_in.get(work.folder), extension.until if extension else self.deadline
        if time and due:
            return self._by_the_clock(time.astimezone(due.tzinfo), due, max_score)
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

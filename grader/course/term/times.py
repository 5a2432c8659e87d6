"""Dates and times as people and platforms write them. One with two meanings is refused."""

import re
from contextlib import suppress
from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from grader.documents.node import Node
from grader.errors import UsageError, suggest

_EXAMPLE = "Write it like 2026-03-06 23:59."
_OFFSET = re.compile(r"(?<=[\dm])\s*(?:(?:UTC|GMT)?([-+])(\d\d?):?(\d\d)?|Z|UTC|GMT)$", re.I)
_CLOCK = re.compile(
    r"(?<![\d:])(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)?(?:\s*([ap])\.? ?m\b\.?)?", re.I
)
# In Chinese, Japanese and Korean the half of the day stands before the time.
_HALF_FIRST = re.compile(r"(?:(上午|午前|오전)|下午|午後|오후)\s*(\d\d?:\d\d(?::\d\d)?)")
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_NUMERIC = re.compile(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})")
_DAY_AND_YEAR = re.compile(r"(?=.*(?<!\d)(\d\d?)(?!\d))(?=.*(?<!\d)(\d{4})(?!\d)).*[^\W\d].*")


def read_zone(node: Node) -> tzinfo:
    name = node.name("a time zone")
    known = {zone.lower(): zone for zone in available_timezones() if "/" in zone or zone == "UTC"}
    # "EST" is a zone too, but one without summer time, which is seldom what is meant.
    if name.lower() in known:
        return ZoneInfo(known[name.lower()])
    cities = {zone.rpartition("/")[2]: full for zone, full in sorted(known.items())}
    city = cities.get(name.lower().replace(" ", "_"))
    fix = "Name it like Europe/Paris or America/New_York, or write UTC."
    if city or "/" in name:
        near = suggest(city or name, sorted(known.values()))
        fix = near if near.startswith("Did") else fix
    raise node.error(f"Unknown time zone {name!r}. {fix}")


def read_time(node: Node, zone: tzinfo | None) -> datetime:
    """To the minute. A time without an offset of its own is in `zone`."""
    text = " ".join(node.text("a date and time", 100).split())
    text = _HALF_FIRST.sub(lambda found: f"{found[2]} {'am' if found[1] else 'pm'}", text)
    if not (clock := _CLOCK.search(text)):
        raise node.unexpected("a date and a time of day", _EXAMPLE)
    try:
        if offset := _OFFSET.search(text, clock.end()):
            shift = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
            zone, text = timezone(-shift if offset[1] == "-" else shift), text[: offset.start()]
        day = _day(node, f"{text[: clock.start()]} {text[clock.end() :]}")
        moment = day + _time_of_day(clock)
    except (ValueError, OverflowError):
        raise node.unexpected("a date and time that exist", _EXAMPLE) from None
    if zone is None:
        raise node.error(f"{node} needs a time zone. Add a line such as 'time_zone: Europe/Paris'.")
    return moment.replace(tzinfo=zone)


def time_in(sentence: str, zone: tzinfo | None) -> datetime | None:
    """Read the time with which a sentence ends. Return None if it is not understood."""
    clause = next(filter(_YEAR.search, re.split(r"\s-\s(?=\D)|\n", sentence)), "")
    # The date starts at the first number, or with a month's name just before it.
    if found := re.search(r"([^\W\d]+\.?\s*)?(\d.*)", clause):
        for text in (found[2], found[0]):
            with suppress(UsageError):
                return read_time(Node("", 0, text), zone)
    return None


def _time_of_day(clock: re.Match[str]) -> timedelta:
    hour, minute, half = int(clock[1]), int(clock[2]), (clock[3] or "").lower()
    if minute > 59 or (hour, minute) > (24, 0) or (half and not 1 <= hour <= 12):
        raise ValueError
    if half:
        hour = hour % 12 + (12 if half == "p" else 0)
    return timedelta(hours=hour, minutes=minute)


def _day(node: Node, text: str) -> datetime:
    if found := _NUMERIC.fullmatch(text.strip(" ,T")):
        return _numeric_day(node, found)
    if (found := _DAY_AND_YEAR.fullmatch(text)) and not _NUMERIC.search(text):
        day: datetime | None = _parser().get_date_data(text.strip(" ,")).date_obj
        numbers = set(map(int, re.findall(r"\d+", text)))
        # It takes "IST" for one of three zones, and "evening" for a time of day.
        if day and not day.tzinfo and not day.hour and {day.year, day.day} <= numbers:
            return day
    raise node.unexpected("a date with its year, and no abbreviated zone", _EXAMPLE)


def _numeric_day(node: Node, found: re.Match[str]) -> datetime:
    first, second, third = int(found[1]), int(found[3]), int(found[4])
    if len(found[1]) == 4:
        return datetime(first, second, third)
    if len(found[4]) != 4:
        raise node.unexpected("a date with all four digits of its year", _EXAMPLE)
    if found[2] == ".":
        return datetime(third, second, first)
    readings = set()
    for month, day in ((first, second), (second, first)):
        with suppress(ValueError):
            readings.add(datetime(third, month, day))
    if len(readings) > 1:
        both = " or ".join(f"{day.day} {day:%B}" for day in sorted(readings))
        raise node.error(f"{node} could be {both}. {_EXAMPLE}")
    if not readings:
        raise ValueError
    return readings.pop()


@cache
def _parser() -> Any:
    """Moodle names the month in the instructor's language."""
    from dateparser.date import DateDataParser

    return DateDataParser(settings={"STRICT_PARSING": True, "PARSERS": ["absolute-time"]})

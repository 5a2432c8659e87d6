"""The class page: scores, regrades, the mistakes that students share, and a table to filter."""

import base64
import hashlib
import re
import statistics
from collections import Counter, defaultdict
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from markupsafe import Markup

from grader.course.batch.folder import REPORT
from grader.course.batch.ledger import Regrades
from grader.course.roster.downloads import Student
from grader.course.term.directory import Recipient
from grader.course.term.grade import ClassGrades, Grade, Key
from grader.report import outline
from grader.report.html import environment
from grader.result import Failure, Item
from grader.text import fold

WIDESPREAD = "Most fail these in the same way. Is the assignment stricter than its handout?"

_OWN_FAULTS = ("failed", "partial", "missing")
_FEWEST_STUDENTS = 3
_MOST_GROUPS = 40
_TEMPLATES = Path(__file__).with_name("templates")
_CALL = re.compile(r"(?:(\w+)\.)?(\w+)\((.*)\)")
_VALUE = re.compile(r"""'[^']*'|"[^"]*"|-?\w[\w.]*|[\[\]]""")


class Mistake(NamedTuple):
    """`sharers` fail an item in one way. `among` students' code ran it."""

    key: Key
    title: str
    sharers: dict[Student, Failure]
    among: int

    @property
    def failure(self) -> Failure:
        """Return the first student's, which is in their spelling."""
        return next(iter(self.sharers.values()))

    def __str__(self) -> str:
        return f"{self.title}, {len(self.sharers)} of {self.among}: {self.failure.message}"


class Mistakes:
    """The failures of a class whose code ran. `verdicts` counts each item's.

    Each of `groups` fails on the same calls. `widespread` has the items that most fail on the same
    calls or with the same words.
    """

    def __init__(self, grades: ClassGrades) -> None:
        self.verdicts: dict[Key, Counter[str]] = defaultdict(Counter)
        by_calls: dict[tuple[Key, object], dict[Student, Failure]] = defaultdict(dict)
        own_faults: dict[tuple[Key, object], dict[Student, Failure]] = defaultdict(dict)
        for student, outcome in grades.outcomes.items():
            items = {} if outcome.note else outcome.items
            names = {fold(i.spelling): fold(i.name) for i in items.values() if i.spelling}
            for key, item in items.items():
                self.verdicts[key][verdict := _verdict(item)] += 1
                if not item.failure or item.by_hand:
                    continue
                if calls := counterexample_key(item.failure.steps, names):
                    by_calls[key, calls][student] = item.failure
                wording = item.failure.message.replace("_", "").lower()
                for way in filter(None, (calls, wording) if verdict in _OWN_FAULTS else ()):
                    own_faults[key, way][student] = item.failure
        self.groups = self._largest_first(by_calls, grades)
        self.widespread: dict[Key, Mistake] = {}
        for one in self._largest_first(own_faults, grades):
            if len(one.sharers) >= _FEWEST_STUDENTS and 2 * len(one.sharers) > one.among:
                self.widespread.setdefault(one.key, one)

    def _largest_first(
        self, groups: dict[tuple[Key, object], dict[Student, Failure]], grades: ClassGrades
    ) -> list[Mistake]:
        mistakes = (
            Mistake(key, grades.item_titles[key], sharers, self.verdicts[key].total())
            for (key, _), sharers in groups.items()
        )
        return sorted(mistakes, key=lambda mistake: -len(mistake.sharers))


def _verdict(item: Item) -> str:
    """A "knock-on" lost its points to a fault that another item shows."""
    if item.by_hand:
        return "pending"
    is_echo = item.status in ("failed", "partial") and outline.Loss([item]).is_echo
    return "knock-on" if is_echo or item.status == "blocked" else item.status


def counterexample_key(steps: list[str], names: dict[str, str]) -> tuple[tuple[str, ...], ...]:
    """Return what is equal for the same calls in any spelling. `names` undoes the aliases."""
    calls: list[list[str]] = []
    for found in filter(None, map(_CALL.search, steps)):
        # A method's receiver is a function's first argument. A remark may follow the call.
        values = _VALUE.findall(f"{found[1] or ''} {found.string[found.start(3) :]}")
        if not calls and not found[1]:
            # The graph is made by a class or a function, which in C is given its address.
            calls.append([value for value in values if f"&{value}" not in found[3]])
        else:
            calls.append([names.get(fold(found[2]), fold(found[2])), *values])
    return tuple(map(tuple, calls))


def class_page(
    name: str,
    grades: ClassGrades,
    pages: dict[Recipient, str],
    notices: dict[str, list[str]],
    regrades: Regrades,
    mistakes: Mistakes,
) -> str:
    """Render the page. `pages` has the path in OUT of each person's own report."""
    percents = [
        100 * g.total / g.max_score for g in grades.people if g.total is not None and g.max_score
    ]
    bands = Counter(min(int(percent // 10), 10) for percent in percents)
    lost = [
        (grades.item_titles[key], counts)
        for key, counts in mistakes.verdicts.items()
        if counts.keys() - {"passed", "pending"}
    ]
    lost.sort(key=lambda row: (-row[1]["failed"] - row[1]["partial"], -row[1]["missing"], row[0]))
    script = (_TEMPLATES / "class.js").read_text(encoding="utf-8")
    template = environment(_TEMPLATES).get_template("class.html")
    return template.render(
        name=name,
        people=grades.people,
        titles=grades.item_titles,
        pages=pages,
        percents=percents,
        median=statistics.median(percents or [0]),
        mean=statistics.fmean(percents or [0]),
        bands=[(10 * n, bands[n]) for n in range(11)],
        items=lost,
        groups=mistakes.groups[:_MOST_GROUPS],
        more_groups=len(mistakes.groups[_MOST_GROUPS:]),
        notices={heading: lines for heading, lines in notices.items() if lines},
        widespread=mistakes.widespread.values(),
        widespread_heading=WIDESPREAD,
        moves=sorted(regrades.latest.items(), key=lambda pair: not pair[1].is_drop),
        move_of=regrades.latest.get,
        kinds_of=partial(_kinds, regrades),
        link=_link,
        verdict_of=_verdict,
        own_faults=_OWN_FAULTS,
        script=Markup(script),
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _link(folder: str, key: Key | None = None) -> str:
    return f"./{quote(folder)}/{REPORT}" + (f"#{quote(outline.anchor(*key))}" if key else "")


def _kinds(regrades: Regrades, grade: Grade) -> list[str]:
    """List what the table can be filtered by."""
    move = regrades.latest.get(grade.recipient.work) if grade.recipient.work else None
    kinds = {
        "full marks": grade.total is not None and grade.total >= grade.max_score,
        "lost points": grade.score is not None and grade.score < grade.max_score,
        "no grade": grade.score is None,
        "to mark by hand": grade.unmarked,
        "late": grade.lateness.is_late,
        "adjusted": any(change.kind != "late" for change in grade.changes),
        "regraded": move,
        "dropped": move and move.is_drop,
        "like the solution": grade.outcome.copied,
        "with warnings": grade.outcome.warnings,
    }
    return [kind for kind, applies in kinds.items() if applies]

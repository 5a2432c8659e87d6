"""The class page: the spread of scores, the items most often failed, and shared faults."""

from __future__ import annotations

import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from grader.course.batch.layout import REPORT, RESULT
from grader.course.batch.results import ClassResults
from grader.course.roster.student import Student
from grader.report.page import environment
from grader.result import Failure, Result

_MOST_GROUPS = 40


@dataclass(frozen=True)
class _Group:
    """`failure` is the first student's, in their spelling."""

    title: str
    students: list[Student]
    failure: Failure


def class_page(name: str, results: ClassResults, out: Path, notices: dict[str, list[str]]) -> str:
    percents = [100 * o.score / o.max_score for _, o in results.graded() if o.max_score]
    groups, more_groups = _groups(results, out)
    template = environment(Path(__file__).with_name("templates")).get_template("class.html")
    return template.render(
        name=name,
        results=list(results),
        percents=percents,
        median=statistics.median(percents or [0]),
        mean=statistics.fmean(percents or [0]),
        bands=_bands(percents),
        items=_items(results),
        groups=groups,
        more_groups=more_groups,
        notices=notices,
        link=lambda student: f"./{quote(student.folder)}/{REPORT}",
    )


def _bands(percents: list[float]) -> list[tuple[int, int]]:
    counts = Counter(int(percent // 10) for percent in percents)
    return [(10 * n, counts[n]) for n in range(11)]


def _items(results: ClassResults) -> list[tuple[str, Counter[str]]]:
    """Items that someone lost, with their count of each verdict. Knock-ons rank last."""
    counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for _, outcome in results:
        for mark in () if outcome.note else outcome.marks:
            counts[mark.assignment, mark.item][mark.verdict] += 1
    titles = results.item_titles()
    lost = [(titles[key], n) for key, n in counts.items() if n["passed"] < n.total()]
    return sorted(lost, key=lambda row: (-row[1]["failed"], -row[1]["missing"], row[0]))


def _groups(results: ClassResults, out: Path) -> tuple[list[_Group], int]:
    """The largest groups, and how many more there are. Examples are read back from OUT."""
    members: dict[tuple[str, str, str], list[Student]] = defaultdict(list)
    for student, outcome in results:
        for mark in outcome.marks:
            if mark.counterexample:
                members[mark.assignment, mark.item, mark.counterexample].append(student)
    titles = results.item_titles()
    largest = sorted(members.items(), key=lambda group: -len(group[1]))[:_MOST_GROUPS]
    groups = [
        _Group(titles[assignment, item], students, _failure(out, students[0], assignment, item))
        for (assignment, item, _), students in largest
    ]
    return groups, len(members) - len(groups)


def _failure(out: Path, student: Student, assignment: str, item: str) -> Failure:
    result = Result.from_json((out / student.folder / RESULT).read_bytes())
    items = (i for graded in result.assignments if graded.name == assignment for i in graded.items)
    return next(i.failure for i in items if i.name == item and i.failure)

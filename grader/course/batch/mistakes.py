"""The mistakes that students share."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from grader.course.batch.folder import read_result
from grader.course.batch.outcome import OWN_FAULTS, ClassResults, Mark
from grader.course.roster.student import Student
from grader.result import Failure

WIDESPREAD = "Most fail these in the same way. Is the assignment stricter than its handout?"
_FEWEST_STUDENTS = 3

Sharers = list[tuple[Student, Mark]]


@dataclass(frozen=True)
class Mistake:
    """`failure` is the first student's, in their spelling. `among` students' code ran the item."""

    title: str
    sharers: Sharers
    failure: Failure
    among: int

    def __str__(self) -> str:
        return f"{self.title}, {len(self.sharers)} of {self.among}: {self.failure.message}"


class Mistakes:
    """The failures of a class, grouped by item and by what they have in common."""

    def __init__(self, results: ClassResults, out: Path) -> None:
        self._titles, self._out = results.item_titles(), out
        self._ran: Counter[tuple[str, str]] = Counter()
        self._groups: dict[tuple[tuple[str, str], str], Sharers] = defaultdict(list)
        for student, outcome in results:
            for mark in () if outcome.note else outcome.marks:
                item = mark.assignment, mark.item
                self._ran[item] += 1
                for way in filter(None, (mark.counterexample, mark.wording)):
                    self._groups[item, way].append((student, mark))

    def by_counterexample(self, most: int) -> tuple[list[Mistake], int]:
        """Return the `most` largest groups, and how many more there are."""
        groups = [g for (_, way), g in self._groups.items() if way == g[0][1].counterexample]
        largest = sorted(groups, key=len, reverse=True)[:most]
        return list(map(self._mistake, largest)), len(groups) - len(largest)

    def widespread(self) -> list[Mistake]:
        """Find the items that most fail on the same calls or with the same words."""
        found: dict[tuple[str, str], Sharers] = {}
        for (item, _), group in self._groups.items():
            sharers = [(student, mark) for student, mark in group if mark.verdict in OWN_FAULTS]
            if len(sharers) >= _FEWEST_STUDENTS and 2 * len(sharers) > self._ran[item]:
                found[item] = max(found.get(item, []), sharers, key=len)
        return list(map(self._mistake, sorted(found.values(), key=len, reverse=True)))

    def _mistake(self, sharers: Sharers) -> Mistake:
        """The example is read back from OUT, since no class's failures are all kept in memory."""
        student, mark = sharers[0]
        result, item = read_result(self._out / student.folder), (mark.assignment, mark.item)
        items = (i for a in result.assignments if a.name == mark.assignment for i in a.items)
        failure = next(i.failure for i in items if i.name == mark.item and i.failure)
        return Mistake(self._titles[item], sharers, failure, self._ran[item])

"""Finding whom a name in an instructor's file means. In doubt, it is an error."""

import difflib
import operator
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from grader.course.gradebook.export import plain, whole_id
from grader.documents.node import Node
from grader.text import listing

Found = TypeVar("Found")


class Directory(Generic[Found]):
    """A name as it is spelt goes before one that differs in case, accents or punctuation."""

    def __init__(self) -> None:
        self._entries: list[tuple[str, Found]] = []
        self._exact: dict[str, set[int]] = defaultdict(set)
        self._loose: dict[str, set[int]] = defaultdict(set)

    def add(self, label: str, names: Iterable[str], entry: Found) -> None:
        for name in filter(None, (label, *names)):
            self._exact[unicodedata.normalize("NFC", name)].add(len(self._entries))
            for form in {plain(name), plain(name.partition("@")[0])} - {""}:
                self._loose[form].add(len(self._entries))
        self._entries.append((label, entry))

    def matches(self, name: str) -> list[Found]:
        return [self._entries[number][1] for number in self._numbers(name)]

    def find(self, *names: Node, agree: Callable[[Found, Found], bool] = operator.is_) -> Found:
        """Find whom the first name means. Each further one that is known must `agree`."""
        node, name = names[0], names[0].name("a student's name or id")
        if not (numbers := self._numbers(name)):
            raise node.error(f"Unknown student {name!r}. {self._nearest(name)}")
        for other in names[1:]:
            theirs = self._numbers(other.text())
            pairs = ((n, self._entries[n][1], self._entries[m][1]) for n in numbers for m in theirs)
            agreeing = sorted({number for number, one, two in pairs if agree(one, two)})
            if theirs and not agreeing:
                raise node.error(
                    f"{name!r} is {self._labels(numbers)}, but {other} in this row is "
                    f"{self._labels(theirs)}. Correct one of the two."
                )
            numbers = agreeing or numbers
        if len(numbers) > 1:
            raise node.error(f"{name!r} fits {self._labels(numbers)}. Write one of these.")
        return self._entries[numbers[0]][1]

    def _labels(self, numbers: list[int]) -> str:
        return listing([repr(self._entries[number][0]) for number in numbers])

    def _numbers(self, name: str) -> list[int]:
        if name not in self._exact:
            name = name.removeprefix("'")  # Which keeps it text in a spreadsheet.
        exact = self._exact.get(name) or self._exact.get(whole_id(name))
        numbers = sorted(exact or self._loose.get(plain(whole_id(name)), set()))
        # An error offers the labels, so a label must always do.
        labelled = [number for number in numbers if self._entries[number][0] == name]
        return labelled or numbers

    def _nearest(self, name: str) -> str:
        wanted = plain(name)
        near = difflib.get_close_matches(wanted, self._loose, n=1)
        near = near or [form for form in self._loose if wanted and wanted in form]
        near = near or difflib.get_close_matches(wanted, self._loose, n=1, cutoff=0.3)
        if not near:
            return "Write a name or id from grades.csv."
        return f"Did you mean {self._entries[min(self._loose[near[0]])][0]!r}?"

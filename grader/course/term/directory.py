"""Finding whom a name means, in a download or in an instructor's file. In doubt, nobody."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from grader.course.gradebook.gradebook import Gradebook, Person, whole_id
from grader.course.roster.downloads import Student
from grader.documents.node import Node
from grader.text import listing, plain, words_of


@dataclass(eq=False)
class Recipient:
    """A person, or with `members` a group. `work` is the submission that they are graded on.

    A group that `has_own_submission` handed in under its name, and not through a member.
    """

    name: str
    id: str
    work: Student | None = None
    row: Person | None = None
    group: Recipient | None = None
    members: list[Recipient] = field(default_factory=list)
    other_names: tuple[str, ...] = ()
    has_own_submission: bool = False

    @property
    def label(self) -> str:
        if self.members:
            return f"group {self.name}"
        return f"{self.name} ({self.id})" if self.id else self.name


class Directory:
    """A name as it is spelt goes before one that differs in case, accents or punctuation."""

    def __init__(self, recipients: Iterable[Recipient]) -> None:
        self._exact: dict[str, list[Recipient]] = defaultdict(list)
        self._loose: dict[str, list[Recipient]] = defaultdict(list)
        for recipient in recipients:
            self.add(recipient)

    def add(self, one: Recipient) -> None:
        names = {one.label, one.name, one.id, *one.other_names, *(one.row.keys if one.row else ())}
        for name in {unicodedata.normalize("NFC", name) for name in names if name}:
            self._exact[name].append(one)
        for form in _loose_forms(names):
            self._loose[form].append(one)

    def matches(self, name: str) -> list[Recipient]:
        if name not in self._exact:
            name = name.removeprefix("'")  # Which keeps it text in a spreadsheet.
        exact = self._exact.get(name) or self._exact.get(whole_id(name))
        found = exact or self._loose.get(plain(whole_id(name)), [])
        # An error offers the labels, so a label must always do.
        return [one for one in found if one.label == name] or found

    def find(self, node: Node, *others: Node) -> Recipient:
        """Find whom `node` means. Any further known name must be theirs or their group's."""
        name = node.name("a student's name or id")
        if not (found := self.matches(name)):
            raise node.error(f"Unknown student {name!r}. {self._nearest(plain(name))}")
        for other in others:
            theirs = self.matches(other.text())
            agreeing = [a for a in found if any(a in (b, b.group) or a.group is b for b in theirs)]
            if theirs and not agreeing:
                raise node.error(
                    f"{name!r} is {_labels(found)}, but {other} in this row is {_labels(theirs)}. "
                    "Correct one of the two."
                )
            found = agreeing or found
        if len(found) > 1:
            raise node.error(f"{name!r} fits {_labels(found)}. Write one of these.")
        return found[0]

    def _nearest(self, wanted: str) -> str:
        near = difflib.get_close_matches(wanted, self._loose, n=1, cutoff=0.3)
        if not near:
            return "Write a name or id from grades.csv."
        return f"Did you mean {self._loose[near[0]][0].label!r}?"


def _labels(recipients: list[Recipient]) -> str:
    return listing([repr(recipient.label) for recipient in recipients])


def _loose_forms(names: Iterable[str]) -> set[str]:
    return {plain(form) for name in names for form in (name, name.partition("@")[0])} - {""}


def match_rows(students: Sequence[Student], book: Gradebook, prefix: str) -> dict[Student, Person]:
    """Pair each student with the row of the gradebook that fits them and nobody else."""
    by_id: dict[str, list[Person]] = defaultdict(list)
    by_key: dict[str, list[Person]] = defaultdict(list)
    for person in book.people:
        by_id[person.id].append(person)
        for form in _loose_forms(person.keys):
            by_key[form].append(person)
    pairs = {}
    for student in students:
        if student.platform == book.platform:
            found = [p for p in by_id[student.id] if student.id and _is_believable(student, p)]
        else:
            names: tuple[str, ...] = (student.name, student.name.removeprefix(prefix))
            if student.platform == "Gradescope":
                names = (*student.other_names, student.id, *names)
            found = next(filter(None, (by_key[plain(name)] for name in names)), [])
            # One platform's id may be another's for somebody else.
            found = [p for p in found if p.id != student.id or _share_a_name(student, p)]
        if len(found) == 1:
            pairs[student] = found[0]
    claims = Counter(pairs.values())
    return {student: person for student, person in pairs.items() if claims[person] == 1}


def _is_believable(student: Student, person: Person) -> bool:
    """Moodle names a group's folder with the group's id, which some participant may have too."""
    if student.platform != "Moodle":
        return True
    if person.garbled and not any(word.isascii() for word in student.name.split()):
        return True
    return _share_a_name(student, person)


def _share_a_name(student: Student, person: Person) -> bool:
    return not set(words_of(student.name)).isdisjoint(words_of(" ".join(person.keys)))


def repository_prefix(names: list[str]) -> str:
    """Cloned classroom repositories are called `<assignment>-<login>`. Strays may lie beside."""
    counts = Counter(name[: dash.end()] for name in names for dash in re.finditer("-", name))
    shared = (prefix for prefix, count in counts.items() if count > max(len(names) / 2, 1))
    return max(shared, key=len, default="")

"""Who gets a grade for which submission: the students, their groups and the gradebook, joined."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from grader.course.gradebook.gradebook import Gradebook
from grader.course.roster.downloads import Student
from grader.course.term.directory import Directory, Recipient, match_rows, repository_prefix
from grader.course.term.table import is_yaml, read_rows, read_yaml
from grader.documents.node import Node
from grader.text import listing, printable

# The later names are those of Canvas's export of a group set.
_COLUMNS = {
    "group": ("group", "group_name", "team"),
    "student": ("student", "canvas_user_id", "member", "name"),
}
Groups = dict[str, list[list[Node]]]


class Enrolment:
    """`people` holds no group with members. `doubts` names the groups whose work is unclear.

    `owners` lists, for each submission, those who are graded on it. A group stands among them
    unless two members do: one member's changes are not the group's.
    """

    def __init__(
        self, students: Sequence[Student], book: Gradebook | None, file: Path | None
    ) -> None:
        self.doubts: list[str] = []
        self._prefix = repository_prefix([student.name for student in students])
        listed = _read_groups(file) if file else {}
        on_sheet = book.groups([s.name for s in students if s.platform == "Moodle"]) if book else {}
        groups = {name: Recipient(printable(name), "") for name in (*on_sheet, *listed)}
        taken = self._give_work(Directory(groups.values()), students)
        self.people = self._people([s for s in students if s not in taken], book)
        by_row = {person.row: person for person in self.people}
        members = {name: [by_row[row] for row in rows] for name, rows in on_sheet.items()}
        members |= self._listed(listed, is_closed=book is not None)
        for name, group in groups.items():
            self._join(group, members[name])
        # A group that lists nobody still has a grade of its own.
        self.people += [group for group in groups.values() if group.work and not group.members]
        joined = [group for group in groups.values() if group.members]
        self._directory = Directory([*self.people, *joined])
        self.owners: dict[Student, list[Recipient]] = defaultdict(list)
        for one in (*self.people, *(group for group in joined if group.has_own_submission)):
            if one.work and (not one.members or len(self.owners[one.work]) < 2):
                self.owners[one.work].append(one)

    def named(self, *names: Node) -> list[Recipient]:
        """Find a person, or a group with its members. If it has work, those graded on that."""
        found = self._directory.find(*names)
        return [found, *(m for m in found.members if not found.work or m.work is found.work)]

    def _give_work(self, groups: Directory, students: Sequence[Student]) -> set[Student | None]:
        """Give each group the submission in its name. Platforms drop some of its characters."""
        claims = defaultdict(list)
        for student in students:
            found = groups.matches(student.name)
            found = found or groups.matches(student.name.removeprefix(self._prefix))
            if len(found) == 1:
                claims[found[0]].append(student)
        for group, (work, *others) in claims.items():
            if not others:
                group.work, group.has_own_submission = work, True
                group.other_names = (work.label, work.name, work.folder)
        return {group.work for group in claims}

    def _people(self, students: list[Student], book: Gradebook | None) -> list[Recipient]:
        rows = match_rows(students, book, self._prefix) if book else {}
        people = []
        for s in students:
            names = (s.folder, s.name.removeprefix(self._prefix), *s.other_names)
            people.append(Recipient(s.name, s.id, s, rows.get(s), other_names=names))
        matched = set(rows.values())
        others = [row for row in book.people if row not in matched] if book else []
        return people + [
            Recipient(printable(row.name), printable(row.id), row=row) for row in others
        ]

    def _listed(self, listed: Groups, is_closed: bool) -> dict[str, list[Recipient]]:
        """Without a gradebook, a member who handed in nothing is known only from the list."""
        directory = Directory(self.people)
        rosters: dict[str, list[Recipient]] = {name: [] for name in listed}
        seen: dict[Recipient, Node] = {}
        for group, members in listed.items():
            for node, *more in members:
                name = node.name("a student's name or id")
                if not is_closed and not directory.matches(name):
                    self.people.append(Recipient(name, ""))
                    directory.add(self.people[-1])
                member = directory.find(node, *more)
                if member in seen:
                    raise node.error(
                        f"{member.label} is also on line {seen[member].line}. Keep one."
                    )
                seen[member] = node
                rosters[group].append(member)
        return rosters

    def _join(self, group: Recipient, members: list[Recipient]) -> None:
        """A group with no submission in its name has that of the one member who handed in."""
        own = [member for member in members if member.work]
        if not group.work and len(own) == 1:
            group.work = own[0].work
        elif own:
            labels = listing([member.label for member in own])
            rest = "the others get the group's" if group.work else "no other member gets a grade"
            self.doubts.append(f"{group.name}: graded on their own work: {labels}; {rest}")
        elif not group.work:
            self.doubts.append(f"{group.name}: no submission in its name or a member's")
        group.members = members
        for member in members:
            member.group, member.work = group, member.work or group.work


def _read_groups(path: Path) -> Groups:
    """Read the members of each group, each with the names that the file gives them."""
    if is_yaml(path):
        pairs = read_yaml(path, "--groups").pairs("each group with a list of its members")
        return {k.name("a group's name"): [[n] for n in v.items("members")] for k, v in pairs}
    groups: Groups = {}
    for names, cells in read_rows(path, "--groups", _COLUMNS, _COLUMNS):
        if "group" in cells:
            groups.setdefault(cells["group"].name("a group's name"), []).append(names)
    return groups

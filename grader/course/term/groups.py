"""The instructor's list of groups."""

from __future__ import annotations

from pathlib import Path

from grader.course.term.table import is_yaml, read_rows, read_yaml
from grader.documents.node import Node

# The later names are those of Canvas's export of a group set.
_COLUMNS = {
    "group": ("group", "group_name", "team"),
    "student": ("student", "canvas_user_id", "member", "name"),
}


def read_groups(path: Path) -> dict[str, list[Node]]:
    """The members of each group, as the file names them."""
    if is_yaml(path):
        pairs = read_yaml(path, "--groups").pairs("each group with a list of its members")
        return {key.name("a group's name"): value.items("members") for key, value in pairs}
    groups: dict[str, list[Node]] = {}
    for row in read_rows(path, "--groups", _COLUMNS, _COLUMNS):
        if "student" not in row:
            raise row["group"].error("This row names no student. Add one, or remove the row.")
        if "group" in row:
            groups.setdefault(row["group"].name("a group's name"), []).append(row["student"])
    return groups

"""What holds for the members of an archive, whatever its format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from grader.submission import limits
from grader.submission.entry import (
    ENVIRONMENT_MARKS,
    Entry,
    Refused,
    is_junk_file,
    is_junk_folder,
)

LINK = "is a link, and links in an archive are not followed"
LOCKED = "is locked with a password"
DAMAGED = "is damaged in its archive"

_ESCAPES = re.compile(r"^/|^[A-Za-z]:/|(^|/)\.\.(/|$)")


class Allowance:
    """The bytes that a submission may still unpack. A tar or 7z cannot be read in part."""

    def __init__(self) -> None:
        self.left = limits.UNPACKED_BYTES

    def spend(self, size: int) -> None:
        self.left -= size
        if self.left < 0:
            raise Refused(f"{limits.over(limits.UNPACKED_BYTES)} when it is unpacked")


def too_many_entries() -> Refused:
    return Refused(f"is over the limit of {limits.ENTRIES:,} entries")


def tidy_path(name: str) -> str:
    return re.sub(r"(?<![^/])\./|(?<=/)/", "", name.replace("\\", "/"))


def without_junk(members: Iterable[Entry]) -> Iterator[Entry]:
    """The files outside junk folders. The path of a folder ends in "/"."""
    listed = sorted(members, key=lambda member: member.path)
    if len(listed) > limits.ENTRIES:
        raise too_many_entries()
    for member in listed:
        if _ESCAPES.search(member.path):
            raise Refused(f"holds a path that leaves the archive: {member.path}")
    environment = "/"
    marked = _environments(member.path for member in listed)
    for member in listed:
        path = member.path
        *folders, name = path.split("/")
        if not name or is_junk_file(name) or any(map(is_junk_folder, folders)):
            continue
        while marked and marked[-1] <= path:
            top = marked.pop()
            environment = environment if top.startswith(environment) else top
        if not path.startswith(environment) or "/" not in path[len(environment) :]:
            yield member


def _environments(paths: Iterable[str]) -> list[str]:
    """The top folders of virtual environments, last first."""
    parted = (path.partition(f"/{mark}") for path in paths for mark in ENVIRONMENT_MARKS)
    tops = {f"{top}/" for top, mark, rest in parted if mark and rest[:1] in ("", "/")}
    return sorted(tops, reverse=True)

"""equivalent.yaml: the mutants that may keep full marks, each with its reason."""

import os
from pathlib import Path
from typing import NamedTuple

import yaml

from grader.assignment import BUILT_IN
from grader.contract.assignment import Assignment
from grader.course.audit.mutants import Key, one_line
from grader.documents.document import Documents
from grader.documents.node import Node

FILE_NAME = "equivalent.yaml"
VERSION = 1
_REQUIRED = ("function", "old", "new", "reason")


class Entry(NamedTuple):
    """`own` says that it lies beside the audited file, and was not inherited."""

    reason: str
    place: str
    own: bool


def read_equivalents(assignment: Assignment) -> dict[Key, Entry]:
    """Those of the representation, then of each file that is extended. The nearest wins."""
    # The built-in matrix extends the built-in list, whose mutants are those of another module.
    folders = [file.parent for file in assignment.files if BUILT_IN not in file.parents]
    entries: dict[Key, Entry] = {}
    for folder in dict.fromkeys([BUILT_IN / assignment.representation, *reversed(folders)]):
        if os.path.lexists(folder / FILE_NAME):
            entries |= _read(folder / FILE_NAME, own=folder == assignment.files[0].parent)
    return entries


def blank_entry(key: Key) -> list[str]:
    """The lines to paste into the file. They are refused until the reason is filled in."""
    fields = {name: value for name, value in key._asdict().items() if value != 1}
    return [*yaml.safe_dump([fields], sort_keys=False, width=10_000).splitlines(), "  reason:"]


def _read(path: Path, own: bool) -> dict[Key, Entry]:
    root = Documents().read(path)
    root.check_version(VERSION)
    fields = root.fields("a file with 'version' and 'mutants'", ("version", "mutants"), ["mutants"])
    entries: dict[Key, Entry] = {}
    for node in fields["mutants"].items("mutants"):
        key, reason = _entry(node)
        if key in entries:
            raise node.error(f"This mutant is also at {entries[key].place}. Keep one of the two.")
        entries[key] = Entry(reason, f"{node.file}:{node.line}", own)
    return entries


def _entry(node: Node) -> tuple[Key, str]:
    fields = node.fields("a mutant", (*_REQUIRED, "occurrence"), _REQUIRED)
    if not (reason := fields["reason"].sentences()):
        raise node.error("This mutant has no reason. Say why it may keep full marks.")
    old, new = (one_line(fields[side].text("a line of code")) for side in ("old", "new"))
    occurrence = fields["occurrence"].integer("a count", 1, 999) if "occurrence" in fields else 1
    return Key(fields["function"].name(), old, new, occurrence), reason

"""One-fault submissions, each stored as a few edits of a right solution in `base/`.

The solutions and the faults are model-written, and the faults are model-labelled: none comes from
a real student. A fault's `item` is the one operation that must be blamed or, where every operation
passes, the one item across operations. Edits apply in order, and each old text stands exactly once.
"""

from dataclasses import dataclass, field
from pathlib import Path

import yaml

from tests.command import NAMES, edited

FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Fault:
    """`name` is unique within a representation. `text` is the module with the fault in it."""

    name: str
    representation: str
    item: str
    text: str = field(repr=False)
    right_text: str = field(repr=False)
    edits: tuple = field(repr=False)


def _load(representation):
    for entry in yaml.safe_load((FOLDER / f"{representation}.yaml").read_bytes()):
        right_text = (FOLDER / "base" / entry["base"]).read_text(encoding="utf-8")
        edits = tuple((edit["old"], edit["new"]) for edit in entry["edits"])
        text = edited(right_text, *edits)
        yield Fault(entry["name"], representation, entry["item"], text, right_text, edits)


FAULTS = tuple(fault for representation in NAMES for fault in _load(representation))

"""A name for a counterexample that does not depend on how the student spells things."""

from __future__ import annotations

import hashlib
import re

from grader.representation.table import MULTILIST
from grader.result import AssignmentResult, Item
from grader.submission.outline import fold

_CALL = re.compile(r"(?:(\w+)\.)?(\w+)\((.*)\)")
_NUMBER = re.compile(r"(?<!\w)-?\d+")


def counterexample_key(graded: AssignmentResult, item: Item) -> str:
    """Empty if the item shows no steps of its own."""
    if not item.failure or not item.failure.steps:
        return ""
    names = {fold(i.spelling): fold(i.name) for i in graded.items if i.spelling}
    by_ids = graded.representation == MULTILIST.name
    if by_ids:
        names["graph"] = fold(MULTILIST.adt.constructor)
    calls = []
    for found in filter(None, map(_CALL.search, item.failure.steps)):
        # Functions, methods and C pass the graph in different ways; the ids are the same.
        # A remark after the call says which allocation fails.
        rest = found.string[found.start(3) :]
        arguments = _NUMBER.findall(rest) if by_ids else [found[1], rest]
        calls.append((names.get(fold(found[2]), fold(found[2])), arguments))
    return hashlib.sha256(ascii(calls).encode()).hexdigest()[:16]

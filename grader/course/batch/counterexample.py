"""A name for a counterexample that does not depend on how the student spells things."""

from __future__ import annotations

import hashlib
import re

from grader.result import AssignmentResult, Item
from grader.submission.outline import fold

_CALL = re.compile(r"(?:(\w+)\.)?(\w+)\((.*)\)")
_VALUE = re.compile(r"""'[^']*'|"[^"]*"|-?\w[\w.]*|[\[\]]""")


def counterexample_key(graded: AssignmentResult, item: Item) -> str:
    """Empty if the item shows no steps of its own."""
    if not item.failure or not item.failure.steps:
        return ""
    names = {fold(i.spelling): fold(i.name) for i in graded.items if i.spelling}
    calls: list[list[str]] = []
    for found in filter(None, map(_CALL.search, item.failure.steps)):
        # A method's receiver is a function's first argument. A remark may follow the call.
        values = _VALUE.findall(f"{found[1] or ''} {found.string[found.start(3) :]}")
        if not calls and not found[1]:
            # The graph is made by a class or a function, which in C is given its address.
            calls.append([value for value in values if f"&{value}" not in found[3]])
        else:
            calls.append([names.get(fold(found[2]), fold(found[2])), *values])
    return hashlib.sha256(ascii(calls).encode()).hexdigest()[:16]

"""Keeping up what a student stores beside the list of leaders: a tail, a count, an index.

What a field is for shows in how it relates to the list before the list changes.
"""

from __future__ import annotations

import re
from typing import Any

from grader.kinds.multilist.stand_ins.lists import Lists

TAIL = r"(?i)last|tail|end|rear"
COUNT = r"(?i)count|size|len|num|nodes|^_*n$"
_BACK = r"(?i)prev|back|before"
_ARCS = r"(?i)edge|arc|succ|trail"


def set_leaders(lists: Lists, graph: Any, old: list[Any], new: list[Any]) -> None:
    lists.relink(graph, "first", new)
    for name, value in lists.extras(graph).items():
        if value is old[-1] if old else value is None and re.search(TAIL, name):
            lists.put_extra(graph, name, new[-1] if new else None)
        elif re.search(_ARCS, name):
            continue
        elif type(value) is int and value == len(old) and re.search(COUNT, name):
            lists.put_extra(graph, name, len(new))
        elif type(value) is dict and list(value) == [lists.get(p, "id") for p in old]:
            value.clear()
            value.update((lists.get(p, "id"), p) for p in new)
        elif type(value) is set and value == {lists.get(p, "id") for p in old}:
            value.clear()
            value.update(lists.get(p, "id") for p in new)
    for before, leader in zip([None, *new], new, strict=False):
        for name in lists.extras(leader):
            if re.search(_BACK, name):
                lists.put_extra(leader, name, before)

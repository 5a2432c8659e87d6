"""The names of vertices and edges in a counterexample."""

import keyword
from collections.abc import Iterable

from grader.contract.calls import Call
from grader.plan.adt import Adt

_LETTERS = "abcdefjkmnpqrstuwxyz"


def is_vertex(name: str) -> bool:
    return len(name) == 1 or (name[0] == "v" and name[1:].isdigit())


def names_in(adt: Adt, calls: Iterable[Call]) -> dict[int, str]:
    """Vertices are a, b, c; an edge is called after the ends that it was inserted with."""
    names: dict[int, str] = {}
    vertices = 0
    for call in calls:
        makes = adt.operations[call.op].makes if call.out >= 0 else ""
        if makes == "vertex":
            names[call.out] = _LETTERS[vertices] if vertices < len(_LETTERS) else f"v{vertices}"
            vertices += 1
        elif makes == "edge":
            name = names[call.args[0]] + names[call.args[1]]
            taken = name in names.values() or keyword.iskeyword(name)
            names[call.out] = f"{name}_{len(names)}" if taken else name
    return names

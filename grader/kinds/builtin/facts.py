"""A state as named facts. Differences, pictures and a script's assertions are all made of them."""

import keyword
from collections.abc import Iterable
from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.plan.adt import Adt

# A vertex's index, where that is right.
IN_ITS_SLOT = "its slot"
_LETTERS = "abcdefjkmnpqrstuwxyz"


class Key(NamedTuple):
    """`record` is one of the contract's, or "cell". A cell is named by its two vertices."""

    record: str
    name: str
    field: str

    @property
    def topic(self) -> str:
        return "cell" if self.record == "cell" else self.field


Facts = dict[Key, tuple[str, ...]]


def literal(value: Any) -> str:
    """A value that a child sent. It marks what it could not send with "?"."""
    if isinstance(value, dict) and "?" in value:
        return str(value["?"])
    return repr(value)


def number(value: Any) -> tuple[str]:
    whole = isinstance(value, (bool, float)) and float(value).is_integer()
    return (literal(int(value) if whole else value),)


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

"""The solution's answers in a form that is the same however a sample's vertices were labelled."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from grader.contract.values import FLOAT, MADE, MAP, RECORD, SET, TUPLE
from grader.course.draft.samples import FIRST_EDGE_LABEL, NAMES


class Record(dict[str, Any]):
    """An object of the solution's own, by its fields."""

    def __repr__(self) -> str:
        return f"Record({dict(self)})"


class Unordered(list[Any]):
    """What was a set, sorted."""


class Edge(NamedTuple):
    """The object that the sample's insert of that number made."""

    number: int


def plain(value: Any, names: dict[Any, Any]) -> Any:
    """Return the encoded value as lists, dicts and scalars, with the `names` of its labels."""
    if isinstance(value, list):
        return [plain(member, names) for member in value]
    if not isinstance(value, dict):
        return names.get(value, value) if type(value) in (int, str) else value
    if MADE in value:
        label = value[MADE]
        return Edge(label - FIRST_EDGE_LABEL) if label > len(NAMES) else NAMES[label - 1]
    if SET in value:
        return Unordered(sorted(plain(value[SET], names), key=repr))
    if MAP in value:
        pairs = sorted(plain(value[MAP], names), key=repr)
        found = {repr(k) if isinstance(k, (list, dict)) else k: v for k, v in pairs}
        # A vertex object and its element have one name, and must not pass for one key.
        return found if len(found) == len(pairs) else pairs
    if TUPLE in value:
        return plain(value[TUPLE], names)
    if FLOAT in value:
        return float(value[FLOAT])
    return Record({name: plain(part, names) for name, part in value.get(RECORD, {}).items()})


def without_order(value: Any) -> Any:
    """Return the same for values that differ only in the order of lists, at any depth."""
    if isinstance(value, dict):
        return {key: without_order(part) for key, part in value.items()}
    if isinstance(value, list):
        return sorted(map(without_order, value), key=repr)
    return value


def parts(value: Any) -> Iterator[Any]:
    """Yield the value, and all that is inside it but the keys of dicts."""
    yield value
    if isinstance(value, (list, dict)):
        for member in value.values() if isinstance(value, dict) else value:
            yield from parts(member)


def holds_records(value: Any) -> bool:
    """Say whether there is one in it, also as a key."""
    return "Record(" in repr(value)


def is_filled(value: Any) -> bool:
    """Say whether it is a list, set or dict with something in it."""
    return type(value) in (list, Unordered, dict) and bool(value)

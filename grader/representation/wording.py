"""Saying how two states differ, in the representation's own terms and the student's spelling."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from grader.representation.facts import DEGREES, INCIDENCE, Facts, Key, differences, topic

_MOST_LINES = 4
_COLLECTIONS = ("_vertices", "_edges", "_vertex", *INCIDENCE)


class Difference(NamedTuple):
    """`kind` chooses the hint."""

    kind: str
    message: str
    expected: list[str]
    actual: list[str]


def difference(expected: Facts, actual: Facts, spelling: dict[str, str]) -> Difference:
    keys = differences(expected, actual)
    if not keys:
        return Difference("other", "the stored graph is not the expected one", [], [])
    key = keys[0]
    ours, theirs = expected.get(key, ()), actual.get(key, ())
    kind, message = _sentence(key, ours, theirs, _field(key, spelling))
    lines = {(_line(k, expected, spelling), _line(k, actual, spelling)): None for k in keys}
    shown = list(lines)[:_MOST_LINES]
    more = [f"… and {len(lines) - _MOST_LINES} more"] if len(lines) > _MOST_LINES else []
    return Difference(kind, message, [e for e, _ in shown] + more, [a for _, a in shown] + more)


def _field(key: Key, spelling: dict[str, str]) -> str:
    if key.record == "cell":
        return f"{spelling.get('Graph._edge', '_edge')}[{key.name}][{key.field}]"
    name = spelling.get(f"{key.record}.{key.field}", key.field)
    if key.record == "Edge" and key.field == "ends":
        return key.name
    return f"{key.name}.{name}" if key.name else name


def _line(key: Key, facts: Facts, spelling: dict[str, str]) -> str:
    values = facts.get(key, ())
    if key == Key("Graph", "", "first"):
        return "leaders " + (" → ".join(values) or "∅")
    if key.record == "Node":
        n_pred, trail = facts[key._replace(field="n_pred")], facts[key._replace(field="trail")]
        return f"{key.name} (nPred {n_pred[0]}) → {', '.join(trail) or '∅'}"
    if topic(key) in _COLLECTIONS:
        return f"{_field(key, spelling)} = {{{', '.join(values)}}}"
    return f"{_field(key, spelling)} = {values[0] if values else 'empty'}"


def _sentence(
    key: Key, ours: tuple[str, ...], theirs: tuple[str, ...], field: str
) -> tuple[str, str]:
    extra = next(iter(Counter(theirs) - Counter(ours)), "")
    lacking = next(iter(Counter(ours) - Counter(theirs)), "")
    about = topic(key)
    if about == "first":
        return _leaders(extra, lacking, ours)
    if about == "trail":
        return _trail(key.name, extra, lacking, ours)
    if about in _COLLECTIONS or about == "cell":
        kind = "incidence" if about in INCIDENCE else about.strip("_")
        if not extra:
            return f"{kind} lacking", f"{field} lacks {lacking}"
        return f"{kind} extra", f"{field} holds {extra}{' twice' if extra in ours else ''}" + (
            f", not {lacking}" if lacking else "" if extra in ours else ", and should not"
        )
    if about == "n_pred":
        return about, f"node {key.name} has nPred {theirs[0]}, not {ours[0]}"
    if about == "index":
        index, _, slot = theirs[0].rpartition(", ")
        return about, f"{field} is {index}, but {key.name} is {slot} of the vertex array"
    kind = "degree" if about in DEGREES else about.strip("_")
    return kind, f"{field} is {theirs[0]}, not {ours[0]}"


def _leaders(extra: str, lacking: str, ours: tuple[str, ...]) -> tuple[str, str]:
    if lacking:
        return "leader lacking", f"node {lacking} is not in the list of leaders"
    if extra in ours:
        return "leader twice", f"node {extra} has two leaders"
    if extra:
        return "leader extra", f"node {extra} is in the list of leaders, and should not be"
    return "leader order", "the leaders are in the wrong order"


def _trail(node: str, extra: str, lacking: str, ours: tuple[str, ...]) -> tuple[str, str]:
    if extra.endswith(" (deleted)"):
        target = extra.removesuffix(" (deleted)")
        if target == lacking:
            return "arc astray", f"the arc {node} → {target} points at a record that is not listed"
        return "arc dangling", f"node {node} still has an arc to deleted node {target}"
    if lacking:
        return "arc lacking", f"the arc {node} → {lacking} is missing"
    if extra in ours:
        return "arc twice", f"the arc {node} → {extra} is there twice"
    return "arc extra", f"there is an arc {node} → {extra}, and should be none"

"""Merging the rubrics and traces of an assignment and those that it extends."""

from __future__ import annotations

from grader.assignment.layer import Layer
from grader.assignment.node import Node
from grader.assignment.spec import RubricItem, Trace
from grader.assignment.trace import read_trace
from grader.errors import suggest
from grader.representation.table import ACROSS, Representation

MAX_POINTS = 10_000
ITEM_KEYS = ("points", "hint")


def read_rubric(
    layers: list[Layer], representation: Representation
) -> tuple[dict[str, RubricItem], tuple[Trace, ...]]:
    rubric: dict[str, RubricItem] = {}
    keys: dict[str, Node] = {}
    traces: list[tuple[Node, Trace]] = []
    inherited: dict[str, list[Trace]] = {}
    for layer in layers:
        entries = layer.fields.get("rubric")
        for key, value in entries.pairs("rubric items with their points") if entries else []:
            name = key.name("a rubric item")
            item = _item(key, value, rubric.get(name))
            if item.points:
                rubric[name], keys[name] = item, key
            else:
                key.choice(dict.fromkeys([*representation.items, *keys]), "rubric item")
                rubric.pop(name, None)
                traces = [(node, trace) for node, trace in traces if trace.item != name]
                inherited[name] = [trace for _, trace in traces]
        traces += [(node, read_trace(node, representation)) for node in layer.traces]
    if not rubric:
        raise (
            layers[-1]
            .fields.get("rubric", layers[-1].root)
            .error(
                "Nothing earns points. Under 'rubric', list items with their points, "
                f"such as '{representation.items[0]}: 5'."
            )
        )
    for node, trace in traces:
        if trace.item not in rubric:
            raise _unlisted(node.get("item") or node, trace.item, rubric, representation)
    traces = [pair for pair in traces if not _outdated(pair[1], inherited, rubric, representation)]
    traced = {trace.item for _, trace in traces}
    for name in rubric:
        _check_name(keys[name], representation, traced)
    return rubric, tuple(trace for _, trace in traces)


def _outdated(
    trace: Trace,
    inherited: dict[str, list[Trace]],
    rubric: dict[str, RubricItem],
    representation: Representation,
) -> bool:
    """Whether it needs an update that a later file dropped, and that students need not write."""
    adt = representation.adt
    kept = {*rubric, *adt.builders(rubric)}
    updates = {call.op for call in trace.calls if adt.operations[call.op].role != "query"}
    stale = any(trace in inherited.get(op, ()) for op in updates - kept)
    return stale and trace.item in representation.items


def _item(key: Node, value: Node, inherited: RubricItem | None) -> RubricItem:
    is_mapping = isinstance(value.value, dict)
    fields = value.fields("a rubric item", ITEM_KEYS) if is_mapping else {"points": value}
    if "points" in fields:
        points = fields["points"].integer("points", 0, MAX_POINTS)
    elif inherited:
        points = inherited.points
    else:
        raise key.error(f"{key} has no points to inherit. Check its spelling, or add 'points'.")
    hint = inherited.hint if inherited else ""
    return RubricItem(points, fields["hint"].sentences() if "hint" in fields else hint)


def _unlisted(
    node: Node, item: str, rubric: dict[str, RubricItem], representation: Representation
) -> Exception:
    near = "" if item in representation.items else f" {suggest(item, rubric)}"
    return node.error(f"The item {item!r} is not in the rubric. Give it points there.{near}")


def _check_name(key: Node, representation: Representation, traced: set[str]) -> None:
    name = key.name()
    if name in representation.items:
        return
    if name in ACROSS or name in representation.adt.operations:
        raise key.error(f"The {representation.title} has no item {name!r}. Remove or rename it.")
    if name not in traced:
        raise key.error(
            f"Unknown rubric item {name!r}. {suggest(name, representation.items)} "
            f"An item of your own needs a trace with 'item: {name}'."
        )

"""Merging the rubrics and traces of an assignment and those that it extends."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from msgspec.structs import replace

from grader.assignment.layer import Layer
from grader.contract.contract import Contract
from grader.contract.names import key as spelling
from grader.contract.specification import RubricItem, Trace
from grader.documents.keys import TRACE_KEYS
from grader.documents.node import Node
from grader.errors import suggest
from grader.kinds.registry import built_in

MAX_POINTS = 10_000
MAX_STEPS = 1_000
FULL_MARKS = 100
ITEM_KEYS = ("points", "hint", "edge_cases", "by_hand")
PERCENTAGE = r"(100|[0-9]{1,2}([.][0-9]{1,4})?) ?%"

Items = dict[str, RubricItem]


class _Written(NamedTuple):
    """`dropped` holds the items that later files took out of the rubric."""

    node: Node
    trace: Trace
    dropped: set[str]


def read_rubric(layers: list[Layer], contract: Contract) -> tuple[Items, Items, tuple[Trace, ...]]:
    """Return the items that are tested, those that are marked by hand, and the traces."""
    rubric = _shares(layers[0], contract) if contract.shares_points else {}
    by_hand: Items = {}
    edge_cases = None
    keys: dict[str, Node] = {}
    written: list[_Written] = []
    for layer in layers:
        if "edge_cases" in layer.fields:
            edge_cases = _percentage(layer.fields["edge_cases"])
        for key, value in _entries(layer, contract):
            name = key.name("a rubric item")
            item = _item(key, value, rubric.get(name) or by_hand.get(name))
            flag = value.get("by_hand")
            is_by_hand = flag.flag() if flag else name in by_hand
            if (share := value.get("edge_cases")) and (
                is_by_hand or name not in contract.operations
            ):
                raise share.error(f"{key} is no tested operation, so it has no 'edge_cases'.")
            if not item.points and not flag:
                key.choice(dict.fromkeys([*contract.items, *keys]), "rubric item")
            keys[name] = key
            by_hand.pop(name, None)
            if item.points and not is_by_hand:
                rubric[name] = item
                continue
            if item.points:
                by_hand[name] = replace(item, edge_cases=None)
            rubric.pop(name, None)
            for earlier in written:
                earlier.dropped.add(name)
        written += [_Written(n, _trace(n, contract), set()) for n in layer.traces]
    if not rubric:
        place = layers[-1].fields.get("rubric", layers[-1].root)
        problem = "Nothing is tested." if by_hand else "Nothing earns points."
        raise place.error(
            f"{problem} Under 'rubric', list items with their points, "
            f"such as '{contract.items[0]}: 5'."
        )
    for node, trace, dropped in written:
        if trace.item in by_hand.keys() - dropped:
            raise node.error(f"The item {trace.item!r} is marked by hand, so it has no traces.")
    traces = tuple(_kept(written, rubric, contract))
    traced = {trace.item for trace in traces}
    for name in (name for name in rubric if name in keys):
        _check_name(keys[name], contract, traced)
    for name in rubric.keys() & contract.operations.keys():
        own = rubric[name].edge_cases
        percent = edge_cases if own is None else own
        rubric[name] = replace(rubric[name], edge_cases=None if percent == 100 else percent)
    return rubric, by_hand, traces


def _percentage(node: Node) -> float:
    """A bare 0.5 could mean a half or half a percent, so the sign is required."""
    if not isinstance(node.value, str) or not re.fullmatch(PERCENTAGE, node.value.strip()):
        raise node.unexpected("a share from 0% to 100%", "Write it with its sign, such as 25%.")
    percent = float(node.value.strip(" %"))
    return int(percent) if percent.is_integer() else percent


def _shares(base: Layer, contract: Contract) -> Items:
    """Each item that earns points. Those for which the file gives none share what is left."""
    given = {}
    for key, value in _entries(base, contract):
        if not isinstance(value.value, dict) or value.get("points"):
            given[key.name("a rubric item")] = _item(key, value, None).points
    others = [item for item in contract.items if item not in {*given, *contract.given_operations}]
    left = max(FULL_MARKS - sum(given.values()), 0)
    if left:
        share, rest = divmod(max(left, len(others)), len(others) or 1)
        given |= {item: share + (index < rest) for index, item in enumerate(others)}
    return {item: RubricItem(given[item]) for item in contract.items if given.get(item)}


def _entries(layer: Layer, contract: Contract) -> list[tuple[Node, Node]]:
    if "rubric" not in layer.fields:
        return []
    layer.fields["rubric"].check_commas(contract.items)
    return layer.fields["rubric"].pairs("rubric items with their points")


def _kept(written: list[_Written], rubric: Items, contract: Contract) -> Iterator[Trace]:
    """No inherited trace of a built-in item makes students write a dropped operation."""
    needed = {*rubric, *contract.builders(rubric)}
    for node, trace, dropped in written:
        if trace.item in dropped:
            continue
        if trace.item not in rubric:
            near = "" if trace.item in contract.items else f" {suggest(trace.item, rubric)}"
            problem = f"The item {trace.item!r} is not in the rubric. Give it points there.{near}"
            raise (node.get("item") or node).error(problem)
        gone = dropped - needed if trace.item in contract.items else set()
        if any(contract.operations[c.op].role != "query" for c in trace.calls if c.op in gone):
            continue
        calls = tuple(call for call in trace.calls if call.op not in gone)
        if any(call.op in contract.items for call in calls):
            yield replace(trace, calls=calls)


def _item(key: Node, value: Node, inherited: RubricItem | None) -> RubricItem:
    if key.value == "hint" and isinstance(value.value, str) and not value.value.isdigit():
        raise key.error("A hint belongs to an item. Write 'item: {points: 5, hint: TEXT}'.")
    is_mapping = isinstance(value.value, dict)
    fields = value.fields("a rubric item", ITEM_KEYS) if is_mapping else {"points": value}
    if "points" in fields:
        points = fields["points"].integer("points", 0, MAX_POINTS)
    elif inherited:
        points = inherited.points
    else:
        raise key.error(f"{key} has no points to inherit. Check its spelling, or add 'points'.")
    item = replace(inherited, points=points) if inherited else RubricItem(points)
    if "hint" in fields:
        item = replace(item, hint=fields["hint"].sentences())
    if "edge_cases" in fields:
        item = replace(item, edge_cases=_percentage(fields["edge_cases"]))
    return item


def _check_name(key: Node, contract: Contract, traced: set[str]) -> None:
    name = key.name()
    if name in contract.items:
        return
    if any(name in kind.across for kind in built_in().values()) or name in contract.operations:
        raise key.error(f"The {contract.title} has no item {name!r}. Remove or rename it.")
    # Taken for an item of the instructor's own, it would be judged by its traces alone.
    for item in contract.items:
        if spelling(item) == spelling(name):
            raise key.error(f"The item {name!r} is spelled {item!r} in an assignment. Rename it.")
    if name not in traced:
        raise key.error(
            f"Unknown rubric item {name!r}. {suggest(name, contract.items)} "
            f"An item of your own needs a trace with 'item: {name}', or 'by_hand: true'."
        )


def _trace(node: Node, contract: Contract) -> Trace:
    fields = node.fields("a trace", TRACE_KEYS, required=TRACE_KEYS[:3])
    name, item = fields["name"].name(), fields["item"].name("a rubric item")
    steps = list(islice(_flattened(fields["steps"]), MAX_STEPS + 1))
    if not 0 < len(steps) <= MAX_STEPS:
        fix = "Split it." if steps else "Add some, each after '- '."
        raise fields["steps"].error(f"A trace has from 1 to {MAX_STEPS:,} steps. {fix}")
    calls = contract.read_trace(steps, item)
    if not any(call.op in contract.items for call in calls):
        raise fields["steps"].error("This trace calls no operation. Add a step that does.")
    hidden = "hidden" in fields and fields["hidden"].flag()
    return Trace(name, item, calls, hidden, fields["hint"].sentences() if "hint" in fields else "")


def _flattened(steps: Node) -> Iterator[Node]:
    """A list among the steps stands for its entries, so that a YAML alias can repeat a set-up."""
    for step in steps.items("steps"):
        yield from _flattened(step) if isinstance(step.value, list) else [step]

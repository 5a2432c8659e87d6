"""Turning a trace, as an instructor writes it, into calls."""

from collections.abc import Iterator
from itertools import islice

from grader.contract.contract import Contract
from grader.contract.specification import Trace
from grader.documents.keys import TRACE_KEYS
from grader.documents.node import Node

MAX_STEPS = 1_000


def read_trace(node: Node, contract: Contract) -> Trace:
    fields = node.fields("a trace", TRACE_KEYS, required=TRACE_KEYS[:3])
    name, item = fields["name"].name(), fields["item"].name("a rubric item")
    steps = list(islice(_flattened(fields["steps"]), MAX_STEPS + 1))
    if not 0 < len(steps) <= MAX_STEPS:
        fix = "Split it." if steps else "Add some, each after '- '."
        raise fields["steps"].error(f"A trace has from 1 to {MAX_STEPS:,} steps. {fix}")
    calls = contract.read_trace(steps, item)
    if not any(call.op in contract.items for call in calls):
        raise fields["steps"].error("This trace calls no operation. Add a step that does.")
    return Trace(
        name,
        item,
        calls,
        hidden="hidden" in fields and fields["hidden"].flag(),
        hint=fields["hint"].sentences() if "hint" in fields else "",
    )


def _flattened(steps: Node) -> Iterator[Node]:
    """A list among the steps stands for its entries, so that a YAML alias can repeat a set-up."""
    for step in steps.items("steps"):
        yield from _flattened(step) if isinstance(step.value, list) else [step]

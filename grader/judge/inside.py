"""What one call did inside: the fields that it read, and the operations that it called."""

from __future__ import annotations

import re
from collections.abc import Iterator

from grader.contract.calls import Call
from grader.contract.names import key
from grader.judge.answer import Accident, Seen
from grader.judge.bench import Bench
from grader.plan.scope import graded_operations
from grader.sandbox import wire

_NOT_CALLED = re.compile(
    r"AttributeError: .* has no attribute '(\w+)'|NameError: name '(\w+)'|TypeError: \S*?(\w+)\(\) "
)


def seen_in_last(bench: Bench, calls: list[Call], mode: str, hurry: bool) -> Seen:
    mode += wire.WATCH
    trial = bench.trial(calls, mode, 1, hurry)
    accident = trial.deviations[-1].accident if trial.deviations else None
    if accident and accident.deadly and accident.inner:
        # Its notes died with the child, so it is stopped just short of that.
        trial = bench.trial(calls, f"{mode}{accident.inner}", 1, hurry=True)
    seen = trial.watched.seen[-1] if trial.watched.seen else Seen()
    if accident and (op := _uncallable_in(bench, accident)):
        seen.inner.append((op, [-1] * len(bench.adt.operations[op].params)))
    return seen


def inner_calls(bench: Bench, outer: Call, seen: Seen, label: int) -> Iterator[Call]:
    """Those that can be made again without `outer`. Labels above `label` are free."""
    graded = graded_operations(bench.assignment)
    for name, args in seen.inner:
        # A callee that earns no points cannot carry the blame.
        if name not in graded or name == outer.op:
            continue
        op = bench.adt.operations[name]
        pairs = zip(op.params.values(), args, strict=False)
        known = all(kind == "element" or type(arg) is int for kind, arg in pairs)
        if known and len(args) >= len(op.params):
            label += 1
            yield Call(name, tuple(args[: len(op.params)]), label if op.makes else -1, outer.on)


def _uncallable_in(bench: Bench, accident: Accident) -> str:
    """The absent or wrongly declared operation that an error names. It never began to run."""
    found = _NOT_CALLED.match(accident.text) if accident.kind == "raised" else None
    name = key(found[found.lastindex or 0]) if found else ""
    for op, bound in bench.runner.outline.operations.items():
        if bound.flaw and name in (key(op), key(bound.name)):
            return op
    return ""

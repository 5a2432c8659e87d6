"""Putting a stand-in where the replay and the student's own callers find it."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from grader.contract.names import matches
from grader.languages.python.stand_ins.records import Records

_ABSENT: Any = object()


def put_in_place(records: Records, operation: Callable[..., Any]) -> Callable[[], None]:
    """Returns the undo. `operation` takes `records`, then the arguments of the replay's call."""
    subject, op, own = records.subject, records.op, records.own

    def call(*args: Any) -> Any:
        subject.beat()
        records.depth += 1
        try:
            return operation(records, *args)
        finally:
            records.depth -= 1

    vars(call)["stands_in"] = True
    creates = subject.settings["operations"][op]["makes"] == "graph"
    undo = swap([] if creates else _for_callers(records, call))
    subject.calls[op] = call

    def take_out() -> None:
        undo()
        del subject.calls[op]
        if own:
            subject.calls[op] = own

    return take_out


def put_alone(records: Records, operation: Callable[..., Any]) -> Callable[[], None]:
    """As `put_in_place`, for a stand-in that must never run the student's version."""
    undo = put_in_place(records, operation)
    records.own = None
    return undo


def swap(changes: list[tuple[Any, str, Any]]) -> Callable[[], None]:
    """Give each name of a module or class its new value. Returns the undo."""
    before = [(owner, name, vars(owner).get(name, _ABSENT)) for owner, name, _ in changes]
    for owner, name, value in changes:
        setattr(owner, name, value)

    def undo() -> None:
        for owner, name, value in before:
            if value is not _ABSENT:
                setattr(owner, name, value)
            elif name in vars(owner):
                delattr(owner, name)

    return undo


def _for_callers(records: Records, call: Callable[..., Any]) -> list[tuple[Any, str, Any]]:
    binding, modules = records.subject.binding, records.subject.modules
    bound, graph_class = binding.report[records.op], binding.graph_class
    bases = [base for base in records.classes if graph_class and issubclass(graph_class, base)]
    call = _as_expected(call, bound["name"].rpartition(".")[2], records.code)
    if bound["flaw"] == "absent":
        called = matches(binding.wanted(records.op), set(re.findall(r"(\w+) *\(", records.code)))
        owners = [*modules, *bases]
        return [(o, name, call) for o in owners for name in called if not hasattr(o, name)]
    name = bound["name"].rpartition(".")[2]
    changes = []
    for owner in modules if bound["style"] == "function" else bases:
        if name in vars(owner):
            changes.append((owner, name, _like(vars(owner)[name], records, call)))
    return changes


def _as_expected(call: Callable[..., Any], name: str, code: str) -> Callable[..., Any]:
    """A query may give any collection, and the student's callers know which theirs does."""
    if name not in re.findall(r"(?<!def )\b(\w+)\(", code):
        return call
    use = rf"\b{re.escape(name)}\([^()]*\)"
    convert: Any = None
    if re.search(rf"{use}( *[-|&^]|\.(union|difference|intersection))|[-|&^]=? *[\w.]*{use}", code):
        convert = set
    elif re.search(rf"\bnext\([\w.]*{use}", code):
        convert = iter

    def converted(*args: Any) -> Any:
        result = call(*args)
        return convert(result) if type(result) is list else result

    return converted if convert else call


def _like(member: Any, records: Records, call: Callable[..., Any]) -> Any:
    """Declared as `member` is. A call with other arguments than the contract's is left to it."""
    if isinstance(member, property):
        return property(call)
    bound = records.subject.binding.report[records.op]
    count = len(records.subject.settings["operations"][records.op]["params"]) + 1
    original = getattr(member, "__func__", member)
    skipped = int(isinstance(member, classmethod))
    if original is not member and bound["style"] == "method":
        call, count = partial(call, None), count - 1
    names = bound["params"][skipped:]

    def stand_in(*args: Any, **named: Any) -> Any:
        given = [*args[skipped:], *(named[n] for n in names[len(args) - skipped :] if n in named)]
        if len(given) == count == len(args) - skipped + len(named):
            return call(*given)
        return original(*args, **named)

    return stand_in if original is member else type(member)(stand_in)

"""An assignment as one YAML file that extends no other."""

import posixpath
from functools import partial
from typing import Any

import msgspec
import yaml

from grader.contract.assignment import Assignment
from grader.contract.contract import Contract, Copy
from grader.contract.specification import RubricItem, Trace
from grader.errors import UsageError
from grader.plan import plan_for

_SETTINGS = ("seed", "limits", "random", "aliases", "imports", "require")


class _Arguments(list[Any]):
    """Written on one line, with text in quotes: left bare, text such as -.5 loads as a number."""


class _Dumper(yaml.SafeDumper):
    def represent_arguments(self, arguments: _Arguments) -> yaml.SequenceNode:
        nested = [_Arguments(x) if isinstance(x, list) else x for x in arguments]
        node = self.represent_sequence("tag:yaml.org,2002:seq", nested, flow_style=True)
        for value, scalar in zip(arguments, node.value, strict=True):
            if isinstance(value, str):
                scalar.style = '"'
        return node


_Dumper.add_representer(_Arguments, _Dumper.represent_arguments)


def without_hidden(assignment: Assignment) -> Assignment:
    """Less its hidden traces, and less the items that nothing else could judge."""
    traces = tuple(trace for trace in assignment.traces if not trace.hidden)
    judged = {*assignment.contract.items, *(t.item for t in traces)}
    rubric = {name: item for name, item in assignment.rubric.items() if name in judged}
    return msgspec.structs.replace(assignment, rubric=rubric, traces=traces)


def assignment_files(
    assignment: Assignment, path: str, hidden: bool, private: bool = False
) -> dict[str, str | bytes]:
    """Its file at `path`, and what that names. Only `private` ones hold a course's solution."""
    if not hidden:
        assignment = without_hidden(assignment)
    if not assignment.rubric:
        raise UsageError(
            "Only hidden traces earn points here, so students would have nothing to run. "
            "Add a visible trace, or give points to an operation."
        )
    usual_plan = partial(plan_for, assignment, assignment.seed, False)
    copy = assignment.contract.copy(assignment, private, usual_plan)
    named = {posixpath.join(posixpath.dirname(path), n): data for n, data in copy.files.items()}
    return {path: _yaml(assignment, copy), **named}


def _yaml(assignment: Assignment, copy: Copy) -> str:
    settings = {key: getattr(assignment, key) for key in _SETTINGS}
    rubric = {name: _item(item) for name, item in assignment.rubric.items()}
    rubric |= {name: _item(item, by_hand=True) for name, item in assignment.by_hand.items()}
    if assignment.contract.shares_points:
        rubric |= {item: 0 for item in assignment.contract.items if item not in rubric}
    document = {
        "version": 1,
        "name": assignment.name,
        **copy.keys,
        "module": assignment.modules if len(assignment.modules) > 1 else assignment.module,
        **msgspec.json.decode(msgspec.json.encode(settings)),
        "rubric": rubric,
        "traces": [_trace(assignment.contract, trace) for trace in assignment.traces],
    }
    return yaml.dump(
        document, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None
    )


def _item(item: RubricItem, by_hand: bool = False) -> int | dict[str, Any]:
    share = "" if item.edge_cases is None else f"{item.edge_cases:g}%"
    keys = {"hint": item.hint, "edge_cases": share, "by_hand": by_hand}
    given = {key: value for key, value in keys.items() if value}
    return {"points": item.points, **given} if given else item.points


def _trace(contract: Contract, trace: Trace) -> dict[str, Any]:
    written = {"name": trace.name, "item": trace.item, "hidden": trace.hidden, "hint": trace.hint}
    steps = [
        {
            key: _Arguments(value) if isinstance(value, tuple) else value
            for key, value in step.items()
        }
        for step in map(contract.write_step, trace.calls)
        if step
    ]
    return {key: value for key, value in written.items() if value} | {"steps": steps}

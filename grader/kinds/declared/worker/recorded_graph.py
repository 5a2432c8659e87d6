"""The solution's graph at one moment, as recorded answers to all that a check could ask of it.

A table is JSON: for each object's label, for each attribute, either its `value`, or a method's
`params`, `defaults` and, by its arguments, what it `returns` and `raises`.
"""

import ast
import builtins
import inspect
import json
import math
from collections.abc import Iterator
from enum import Enum
from functools import cache, partial
from itertools import product
from typing import Any

from grader.contract.calls import Call
from grader.contract.values import MADE, revive
from grader.kinds.declared.calls import VERTEX_KINDS
from grader.kinds.declared.child.encoding import Encoding
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.worker.functions import Functions, Scene
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.signatures import positional
from grader.kinds.declared.worker.solution import Solution, is_own
from grader.sandbox import wire
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.values import dumps, members

_GRAPH_LABEL = 0
_SPECIAL_METHODS = ("__len__", "__iter__", "__contains__", "__getitem__", "__repr__", "__str__")
_MOST_CALLS = 4000  # Of one method: every pair of the largest graph, each with a flag.
_MOST_OBJECTS = 2000

Entry = dict[str, Any]


def objection(functions: Functions, calls: list[Call], table: bytes, *answers: bytes) -> str:
    """Ask the course's own check about the last call, with a table in place of the solution."""

    def scene() -> Scene:
        made = _RecordedGraph(table).stand_in
        return made(_GRAPH_LABEL), made

    return functions.objection(calls, scene, *answers)


def tables(
    solution: Solution, checks: dict[str, str], moments: list[tuple[list[Call], list[Call]]]
) -> list[bytes]:
    """Record a table for each moment: the calls that made a graph, and the checked calls on it."""
    recorder = _Recorder(solution, checks)
    return [dumps(recorder.table(calls, asked)).encode() for calls, asked in moments]


class Unrecorded(Exception):
    """A check asked what the table does not hold."""


class _RecordedGraph:
    def __init__(self, table: bytes) -> None:
        self._owners: dict[str, dict[str, Entry]] = json.loads(table)
        self._labels: dict[int, int] = {}
        self._encoding, self.stand_in = Encoding({}, self._labels, ()), cache(self._stand_in)

    def _stand_in(self, label: int) -> Any:
        """Return the graph, a vertex or an edge, as the one object of a class of its own."""
        entries = self._owners[str(label)].items()
        space = {name: self._attribute(name, entry) for name, entry in entries}
        made = type("StandIn", (), {"__repr__": lambda _: "<an object>", **space})()
        self._labels[id(made)] = label
        return made

    def _attribute(self, name: str, entry: Entry) -> Any:
        if "value" in entry:
            return property(lambda _: revive(entry["value"], self.stand_in))
        if name == "__iter__":
            return lambda _: iter(self._call(name, entry))
        return staticmethod(partial(self._call, name, entry))

    def _call(self, name: str, entry: Entry, /, *given: Any, **named: Any) -> Any:
        bound = dict(zip(entry["params"], given, strict=False)) | named
        keys = entry["defaults"] | {param: _key(self._encoding, x) for param, x in bound.items()}
        key = "\t".join(keys.get(param, "") for param in entry["params"])
        fits = len(bound) == len(given) + len(named)
        if fits and key in entry["raises"]:
            raise getattr(builtins, entry["raises"][key], Exception)(f"{name} refuses this")
        if fits and key in entry["returns"]:
            return revive(entry["returns"][key], self.stand_in)
        if name == "__contains__":
            return False  # Every vertex and edge was asked about.
        raise Unrecorded(f"{name}({', '.join(map(repr, [*given, *named.values()]))})")


class _Recorder:
    """Records each attribute that the checks name, with every vertex, edge and flag."""

    def __init__(self, solution: Solution, checks: dict[str, str]) -> None:
        self._solution, self._declaration = solution, solution.declaration
        nodes = (node for text in checks.values() for node in ast.walk(ast.parse(text)))
        named = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        self._names = [*sorted(named), *_SPECIAL_METHODS]
        self._changing = set(self._declaration.survey.seen_by)

    def table(self, calls: list[Call], asked: list[Call]) -> dict[str, dict[str, Entry]]:
        run, on, reader = Run(self._solution, calls), asked[0].on, self._solution.reader
        graph, before = run.graphs[on], run.view(on)
        self._labels = {**reader.labels, id(graph): _GRAPH_LABEL}
        self._waiting = [graph, *reader.held.values()]
        self._encoding = Encoding(reader.held, self._labels, ())
        self._encoding.special = self._label_other
        beyond = (-1, len(run.vertices(on))) if self._declaration.vertices_are == "indices" else ()
        named = dict.fromkeys([*run.vertices(on), *beyond, *(x for c in asked for x in c.args)])
        self._vertices = self._solution.subject.revived(tuple(named))
        self._edges = [reader.held[e[MADE]] for e in run.edges(on) if type(e) is dict and MADE in e]
        owners: dict[str, dict[str, Entry]] = {}
        for owner in self._waiting:
            if len(owners) > _MOST_OBJECTS:
                problem = "The checks reach ever new objects of the solution's"
                raise Fault(f"{problem}, so they cannot be recorded. Ask less.", asked[0].op)
            entries = owners[str(self._labels[id(owner)])] = {}
            for name in self._names:
                inherited = getattr(type(owner), name, None) is getattr(object, name, False)
                if (
                    inherited
                    or (owner is graph and name in self._changing)
                    or not hasattr(owner, name)
                ):
                    continue
                is_operation = owner is graph and name in self._declaration.operations
                kinds = self._declaration.kinds(name) if is_operation else []
                with self._solution.guard.running([*calls, Call(name, on=on)], name):
                    entries[name] = self._entry(getattr(owner, name), dict(enumerate(kinds)))
                if owner is graph and run.view(on) != before:
                    self._changing.add(name)
                    return self.table(calls, asked)
        return owners

    def _entry(self, member: Any, kinds: dict[int, str]) -> Entry:
        if not callable(member):
            return {"value": self._encoding.encode(member, faithful=True)}
        parameters, key_of = positional(member), partial(_key, self._encoding)
        defaults = {p.name: key_of(p.default) for p in parameters if p.default is not p.empty}
        domains = [self._domain(p, kinds.get(at, "")) for at, p in enumerate(parameters)]
        returns, raises = {}, {}
        for given in product(*domains) if math.prod(map(len, domains)) <= _MOST_CALLS else ():
            self._solution.guard.progress[wire.SERIAL] += 1  # Each call has the whole time limit.
            key = "\t".join(map(key_of, given))
            try:
                value = member(*given)
                value = members(value) if isinstance(value, Iterator) else value
            except Exception as error:
                raise_if_ours(error)
                bases = (kind.__name__ for kind in type(error).__mro__)
                raises[key] = next(name for name in bases if hasattr(builtins, name))
            else:
                returns[key] = self._encoding.encode(value, faithful=True)
        params = [parameter.name for parameter in parameters]
        return {"params": params, "defaults": defaults, "returns": returns, "raises": raises}

    def _domain(self, parameter: inspect.Parameter, kind: str) -> list[Any]:
        """List the values to ask with. A kind such as a path has too many, and gets none."""
        default = [] if parameter.default is parameter.empty else [parameter.default]
        if kind == "flag" or (not kind and isinstance(parameter.default, bool)):
            return [False, True, *default]
        if kind in (*VERTEX_KINDS, "edge"):
            return [*(self._edges if kind == "edge" else self._vertices), *default]
        return default if kind or default else [*self._vertices, *self._edges]

    def _label_other(self, value: Any) -> Any:
        """Give an object of the solution's own that no call made a label below 0."""
        if not is_own(value) or isinstance(value, (tuple, Enum)):
            return None
        self._labels[id(value)] = -len(self._waiting)
        self._waiting.append(value)
        return {MADE: self._labels[id(value)]}


def _key(encoding: Encoding, argument: Any) -> str:
    """Equal numbers are one key, as they are in a dict."""
    encoded = encoding.encode(argument, faithful=True)
    whole = isinstance(encoded, (bool, float)) and encoded == int(encoded)
    return dumps(int(encoded) if whole else encoded)

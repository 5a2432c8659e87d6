"""Finding the contract's operations in a student's module, as methods or as functions."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from operator import attrgetter
from types import FunctionType, ModuleType
from typing import Any, NamedTuple

from grader.contract.names import key, matches
from grader.sandbox.wire import Settings, Signature

_STAR_ARGS = 0x04


class Found(NamedTuple):
    """`style` is how a program calls it: "method", "property", "function" or "static"."""

    name: str
    style: str
    call: Callable[..., Any]
    function: Any
    hidden_arguments: int


def code_of(function: Any) -> Any:
    while hasattr(function, "__wrapped__"):
        function = function.__wrapped__
    return function.__code__ if isinstance(function, FunctionType) else None


def _accepts(function: Any, count: int) -> bool:
    if not isinstance(function, FunctionType):
        return True
    code = function.__code__
    keywords = code.co_kwonlyargcount - len(function.__kwdefaults__ or ())
    enough = count >= code.co_argcount - len(function.__defaults__ or ()) and not keywords
    return enough and (count <= code.co_argcount or bool(code.co_flags & _STAR_ARGS))


class Binding:
    """`report` has, for each operation, what the parent's `Bound` record holds."""

    def __init__(self, module: ModuleType, settings: Settings, stubs: set[tuple[str, int]]) -> None:
        self._module, self._stubs = module, stubs
        self._operations = settings["operations"]
        self._aliases, self._wanted_class = settings["aliases"], settings["graph_class"]
        self.graded = {name for name, op in self._operations.items() if op["graded"]}
        self.class_name, self.graph_class = self._find_class()
        self.calls: dict[str, Callable[..., Any]] = {}
        self.codes: dict[Any, str] = {}
        self.hidden_arguments: dict[str, int] = {}
        self._places: dict[tuple[str, int, str], str] = {}
        self.report = {name: self._bind(name, op) for name, op in self._operations.items()}

    def wanted(self, name: str) -> list[str]:
        return [name, *self._aliases.get(name, ())]

    def operation_of(self, code: Any) -> str:
        """By its place, which a patched function keeps."""
        return self._places.get((code.co_filename, code.co_firstlineno, code.co_name), "")

    def names(self) -> list[str]:
        """Everything callable that the student defined, to suggest a near name from."""
        spaces = [vars(self._module), self._members()]
        found = [n for space in spaces for n, v in space.items() if callable(v) and n[:2] != "__"]
        records = self._classes() if self.graph_class else ()
        return [name for name in found if name not in records][:500]

    def _classes(self) -> dict[str, Any]:
        return {n: v for n, v in vars(self._module).items() if isinstance(v, type)}

    def _members(self) -> dict[str, Any]:
        bases = reversed(self.graph_class.__mro__[:-1]) if self.graph_class else ()
        return {name: member for base in bases for name, member in vars(base).items()}

    def _find_class(self) -> tuple[str, Any]:
        classes = self._classes()
        keys = {key(alias) for name in self._operations for alias in self.wanted(name)}
        named = matches(self.wanted(self._wanted_class), classes)

        def merit(name: str) -> tuple[bool, int, bool]:
            kind = classes[name]
            usable = not getattr(kind, "__abstractmethods__", None)
            count = len(keys.intersection(map(key, dir(kind))))
            return usable and name in named, count * usable, bool(kind.__subclasses__() == [])

        best = max(classes, key=merit, default="")
        if best and (best in named or merit(best)[1] > 1):
            return best, classes[best]
        return "", None

    def _candidates(self, name: str, creates: bool) -> Iterator[Found]:
        members, space = self._members(), vars(self._module)
        for found in matches(self.wanted(name), members):
            member = members[found]
            if isinstance(member, (staticmethod, classmethod)):
                yield self._on_the_class(found, member, name, creates)
            elif isinstance(member, property):
                yield Found(found, "property", attrgetter(found), member.fget, 1)
            elif isinstance(member, FunctionType) and not creates:
                yield Found(found, "method", member, member, 1)
            elif callable(member) or hasattr(member, "func"):
                yield Found(found, "method", _by_name(found), member, 1)
        for found in matches(self.wanted(name), space):
            if callable(space[found]) and space[found] is not self.graph_class:
                yield Found(found, "function", space[found], space[found], not creates)
        has_methods = any(matches(self.wanted(op), members) for op in self._operations)
        if creates and self.graph_class and (name == self._wanted_class or has_methods):
            yield Found(self.class_name, "function", self.graph_class, members.get("__init__"), 1)

    def _on_the_class(self, found: str, member: Any, name: str, creates: bool) -> Found:
        """It takes the graph as an argument, or has no use for it, as `origin(e)` has none."""
        function, hidden = member.__func__, int(isinstance(member, classmethod))
        count = len(self._operations[name]["params"]) + hidden
        if not creates and _accepts(getattr(function, "__wrapped__", function), count):
            return Found(found, "method", _by_name(found), function, hidden)
        call = getattr(self.graph_class, found)
        return Found(f"{self.class_name}.{found}", "static", call, function, hidden + (not creates))

    def _bind(self, name: str, op: Signature) -> dict[str, Any]:
        creates = op["makes"] == "graph"
        verdicts: list[dict[str, Any]] = []
        for found in self._candidates(name, creates):
            if verdicts and (found.name.startswith("_") or found.call is self.graph_class):
                continue  # A private helper does not stand in for the operation beside it.
            code = code_of(found.function)
            place = (code.co_filename, code.co_firstlineno) if code else ("", 0)
            flaw = ""
            most = len(op["params"]) + found.hidden_arguments
            if not all(_accepts(found.function, n) for n in (most - op["optional"], most)):
                flaw = "signature"
            elif place in self._stubs:
                flaw = "stub"
            params = code.co_varnames[: code.co_argcount] if code else ()
            verdicts.append(
                {"name": found.name, "style": found.style, "flaw": flaw, "params": params}
                | {"file": place[0], "line": place[1]}
            )
            if code and not creates and (not flaw or len(verdicts) == 1):
                self.codes[code], self.hidden_arguments[name] = name, found.hidden_arguments
                self._places[(*place, code.co_name)] = name
            if not flaw:
                self.calls[name] = found.call
                return verdicts[-1]
        return verdicts[0] if verdicts else {"name": name, "flaw": "absent"}


def _by_name(name: str) -> Callable[..., Any]:
    return lambda graph, *args: getattr(graph, name)(*args)

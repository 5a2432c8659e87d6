"""Finding the contract's operations in a student's module, as methods or as functions."""

import re
from collections.abc import Callable, Iterator
from operator import attrgetter
from types import FunctionType, ModuleType
from typing import Any, NamedTuple

from grader.contract.call_text import GRAPH
from grader.contract.names import key, matches
from grader.languages.python.expression import Expression, Use, members_of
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
    """`report` has, for each operation, what the parent's `Bound` record holds.

    `uses` has the names in the code that each operation's call uses.
    """

    def __init__(self, module: ModuleType, settings: Settings, stubs: set[tuple[str, int]]) -> None:
        self._module, self._stubs = module, stubs
        self._operations, self._given = settings["operations"], settings["given"]
        self._aliases, self._wanted_class = settings["aliases"], settings["graph_class"]
        self.graded = {name for name, op in self._operations.items() if op["graded"]}
        self.class_name, self.graph_class = self._find_class()
        self.calls: dict[str, Callable[..., Any]] = {}
        self.codes: dict[Any, str] = {}
        self.uses: dict[str, list[Use]] = {}
        self._places: dict[tuple[str, int, str], str] = {}
        self.report = {
            name: self._bind_call(name, op) if op["call"] else self._bind(name, op)
            for name, op in self._operations.items()
        }

    def wanted(self, name: str) -> list[str]:
        return [name, *self._aliases.get(name, ())]

    def operation_of(self, code: Any) -> str:
        """Return the operation that has this code's place, which a patched function keeps."""
        return self._places.get((code.co_filename, code.co_firstlineno, code.co_name), "")

    def expression(self, name: str, text: str, counts: range = range(1)) -> Expression:
        """Bind a call's text, which takes one of these numbers of arguments."""
        return Expression(name, text, counts, vars(self._module), self.graph_class, self.wanted)

    def names(self) -> list[str]:
        """List everything callable that the student defined, to suggest a near name from."""
        spaces = [vars(self._module), self._members()]
        found = [n for space in spaces for n, v in space.items() if callable(v) and n[:2] != "__"]
        records = self.classes() if self.graph_class else ()
        return [name for name in found if name not in records][:500]

    def classes(self) -> dict[str, Any]:
        return {n: v for n, v in vars(self._module).items() if isinstance(v, type)}

    def _members(self) -> dict[str, Any]:
        return members_of(self.graph_class) if self.graph_class else {}

    def _find_class(self) -> tuple[str, Any]:
        classes = self.classes() if self._wanted_class else {}
        calls = "; ".join(op["call"] for op in self._operations.values())
        plain = [name for name, op in self._operations.items() if not op["call"]]
        methods = [*plain, *re.findall(rf"\b{GRAPH}\.(\w+)", calls)]
        keys = {key(alias) for name in methods for alias in self.wanted(name)}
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
        # A field of a method's very name hides it, which only a call by name shows.
        in_init = getattr(code_of(members.get("__init__")), "co_names", ())
        for found in matches(self.wanted(name), members):
            member = members[found]
            if isinstance(member, (staticmethod, classmethod)):
                yield self._on_the_class(found, member, name, creates)
            elif isinstance(member, property):
                yield Found(found, "property", attrgetter(found), member.fget, 1)
            elif isinstance(member, FunctionType) and not creates and found not in in_init:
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
        """Bind a static or class method. It may have no use for the graph, like `origin(e)`."""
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
            most = len(op["params"])
            verdict = self._verdict(found, {most - op["optional"], most})
            verdicts.append(verdict)
            if not verdict["flaw"] or len(verdicts) == 1:
                owner = None if found.style == "function" else self.graph_class
                value = found.call if creates else found.function
                self.uses[name] = [Use(name, found.name.rpartition(".")[2], value, owner, set())]
                self._note_code(name, found, creates)
            if not verdict["flaw"]:
                self.calls[name] = found.call
                return verdict
        return verdicts[0] if verdicts else {"name": name, "flaw": "absent"}

    def _bind_call(self, name: str, op: Signature) -> dict[str, Any]:
        most, creates = len(op["params"]), op["makes"] == "graph"
        expression = self.expression(name, op["call"], range(most - op["optional"], most + 1))
        uses = self.uses[name] = list(expression.uses.values())
        report: dict[str, Any] = {"name": name, "flaw": "", "style": "call"}
        if uses and not expression.missing:
            chief = max(reversed(uses), key=lambda use: self._importance(name, use))
            found = as_found(chief)
            report = self._verdict(found, chief.counts)
            if self._is_named(name, chief) or not self._has_operation(found):
                self._note_code(name, found, creates or isinstance(chief.value, type))
        if expression.missing:
            report = {"name": expression.missing[0].lstrip("."), "flaw": "absent", "style": "call"}
        if not report["flaw"]:
            self.calls[name] = expression.function(takes_graph=not creates)
        return report | {"spellings": {use.written: use.name for use in uses}}

    def _importance(self, name: str, use: Use) -> tuple[bool, ...]:
        """Rank the functions of a call, to find the one that it is chiefly about."""
        code = code_of(as_found(use).function)
        return (
            bool(code) and code.co_filename not in self._given,
            self._is_named(name, use),
            not isinstance(use.value, type),
            not any(self._is_named(other, use) for other in self._operations),
        )

    def _is_named(self, op: str, use: Use) -> bool:
        return key(op) == key(use.written.lstrip("."))

    def _has_operation(self, found: Found) -> bool:
        code = code_of(found.function)
        return bool(code and self.operation_of(code))

    def _verdict(self, found: Found, counts: set[int]) -> dict[str, Any]:
        """Say where the function is, and whether it can be called with that many arguments."""
        code = code_of(found.function)
        file, line = (code.co_filename, code.co_firstlineno) if code else ("", 0)
        flaw = ""
        if not all(_accepts(found.function, count + found.hidden_arguments) for count in counts):
            flaw = "signature"
        elif (file, line) in self._stubs:
            flaw = "stub"
        params = code.co_varnames[: code.co_argcount] if code else ()
        verdict = {"name": found.name, "style": found.style, "flaw": flaw, "params": params}
        return verdict | {"file": file, "line": line}

    def _note_code(self, name: str, found: Found, creates: bool) -> None:
        """Let a watched call know this function as the operation."""
        if (code := code_of(found.function)) and not creates:
            self.codes[code] = name
            self._places[code.co_filename, code.co_firstlineno, code.co_name] = name


def as_found(use: Use) -> Found:
    """Return the function behind a name: a class's constructor, or a property's getter."""
    value = use.value
    if isinstance(value, type):
        return Found(use.name, "call", value, members_of(value).get("__init__"), 1)
    if isinstance(value, (staticmethod, classmethod)):
        return Found(
            use.name, "call", value.__func__, value.__func__, isinstance(value, classmethod)
        )
    function = value.fget if isinstance(value, property) else value
    return Found(use.name, "call", value, function, bool(use.owner))


def _by_name(name: str) -> Callable[..., Any]:
    return lambda graph, *args: getattr(graph, name)(*args)

"""Java's objects as Python's, so that readers, checks and preconditions need not know Java.

Collections, strings and numbers are copied. Any other object gets a proxy, one for each, whose
attributes are its fields and methods.
"""

import inspect
import json
import os
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple

from grader.languages.java.reflection import Reflection, rank
from grader.sandbox.child.errors import GraderBug
from grader.sandbox.child.unchanged import PACKAGE
from grader.sandbox.child.values import Endless, describe

_BARE = frozenset({int, str, bool, float, type(None)})
_CONSTANTS = {"null": None, "true": True, "false": False}
# What the rest of the grader knows these as. None of them is an operation's way to refuse a call.
_PYTHONS: dict[str, Any] = {
    "StackOverflowError": RecursionError,
    "OutOfMemoryError": MemoryError,
    "exit": SystemExit,
    "endless": Endless,
    "hang": BaseException,
    "uncompiled": BaseException,
}


class Thrown(NamedTuple):
    """`names` are the exception's class and its bases, and `places` the student's frames.

    A stop of the grader's has its kind as `message`, and may have the number of an `error`.
    """

    names: list[str]
    message: str
    places: list[int]
    error: int


class Proxy:
    """`__members__` has the overloads under each method's name, and each field after a dot."""

    __members__: dict[str, Any]
    __number__ = 0  # The class itself stands for no object.

    def __init__(self, number: int, bridge: "Bridge") -> None:
        # With the bridge in it, no snapshot takes a proxy for all that there is to the object.
        self.__number__, self.__bridge__ = number, bridge


class JavaSet(set[Any]):
    """A set that is read in Java's order."""

    def __init__(self, members: list[Any]) -> None:
        self._members = list(map(_hashable, members))
        super().__init__(self._members)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._members)


class Bridge:
    """Python's side of `tools/Bridge.java`. `on_thread` is called while one is left running."""

    def __init__(self, jpype: Any, on_thread: Callable[[], None]) -> None:
        self.java = jpype.JClass("graphgrader.Bridge")
        self._jpype, self._call, self._on_thread = jpype, self.java.call, on_thread
        self._objects: dict[int, Proxy] = {}
        self._classes: dict[str, type[Proxy]] = {}
        self._decode = json.JSONDecoder(object_hook=self._untagged).raw_decode

    def load(self, jars: list[str], graph: str, classes: dict[str, str]) -> None:
        """Load the classes, each in Base64. Proxies of earlier ones stand for these from now on."""
        urls = [self._jpype.JClass("java.io.File")(name).toURI().toURL() for name in jars]
        hash_seed = 7919 * int(os.environ.get("PYTHONHASHSEED", "0"))
        self.java.load(list(classes), list(classes.values()), urls, graph, hash_seed)
        for name in self._classes.keys() & classes.keys():
            kind = self.java.loader.loadClass(name)
            self._classes[name].__members__ = self._attributes(kind)["__members__"]

    def begin(self) -> None:
        self._objects.clear()
        self.java.begin()

    def call(self, name: str, owner: Proxy | type[Proxy], *arguments: Any) -> Any:
        is_bare = _BARE.issuperset(map(type, arguments))
        given = arguments if is_bare else list(map(self._argument, arguments))
        try:
            answer = self._call(owner.__members__[name], owner.__number__, given)
        except self._jpype.JException as error:
            raise GraderBug from RuntimeError(error.stacktrace()[:600])
        if answer in _CONSTANTS:
            return _CONSTANTS[answer]
        if answer is None:
            shown = name if name.isidentifier() else "the call"
            raise TypeError(f"{shown} cannot take {', '.join(map(describe, arguments))}")
        if answer[0] == "&":
            answer = answer[1:]
            self._on_thread()
        value, end = self._decode(answer)
        if printed := answer[end + 1 :]:
            sys.stdout.write(printed)
        return value

    def _argument(self, value: Any) -> Any:
        if type(value) in _BARE:
            return value
        if isinstance(value, Proxy):
            return self._jpype.JArray(self._jpype.JInt)([value.__number__])
        if isinstance(value, (list, tuple, set, frozenset)):
            return self._jpype.JArray(self._jpype.JObject)(list(map(self._argument, value)))
        if not isinstance(value, dict):
            raise TypeError(f"Java cannot take {describe(value)}")
        pairs = self._jpype.JClass("java.util.LinkedHashMap")()
        for name, member in value.items():
            pairs.put(self._argument(name), self._argument(member))
        return pairs

    def _untagged(self, tagged: dict[str, Any]) -> Any:
        tag, members = tagged.popitem()
        if tag == "object":
            number, name = members
            if number not in self._objects:
                kind = self._classes.get(name) or self.proxy_class(self.java.classOf(number))
                self._objects[number] = kind(number, self)
            return self._objects[number]
        if tag == "thrown":
            raise exception_for(Thrown(*members))
        if tag == "map":
            return {_hashable(name): member for name, member in members}
        if tag == "ordered":
            return dict.fromkeys(map(_hashable, members)).keys()
        return tuple(members) if tag == "pair" else JavaSet(members)

    def proxy_class(self, kind: Any) -> type[Proxy]:
        """Return the class of the proxies for a Java class. A graph's inherit from the graph's."""
        if kind.getName() not in self._classes:
            graph = self.java.graphClass
            is_heir = graph.isAssignableFrom(kind) and graph != kind
            bases = (self.proxy_class(graph) if is_heir else Proxy,)
            name = kind.getSimpleName() or "object"
            self._classes[kind.getName()] = type(name, bases, self._attributes(kind))
        return self._classes[kind.getName()]

    def _attributes(self, kind: Any) -> dict[str, Any]:
        found = Reflection(kind, self.java.loader, self.java.graphClass.isAssignableFrom(kind))
        array = self._jpype.JArray(self._jpype.JClass("java.lang.reflect.Member"))
        members: dict[str, Any] = defaultdict(list)
        space: dict[str, Any] = {"__members__": members, "__stored__": found.stored()}
        space["__module__"] = PACKAGE if found.own else "java"
        for name, field in found.fields.items():
            members[f".{name}"] = array([field])
            space[name] = space[f"_{name}"] = property(partial(self.call, f".{name}"))
        for name, overloads in found.methods.items():
            members[name] = array(sorted(overloads, key=rank))
            space[name] = self._method(name, min(m.getParameterCount() for m in overloads))
        for name, getter in found.getters.items():
            space[f"{name}_"] = space[f"_{name}_"] = property(partial(self.call, getter))
        if "equals" in found.methods:
            space["__eq__"] = lambda own, other: type(own) is type(other) and own.equals(other)
            space["__hash__"] = lambda own: 0
        if "iterator" in found.methods:
            space["__iter__"] = lambda own: iter(own.iterator())
        return space

    def _method(self, name: str, count: int) -> Any:
        """Whoever inspects it sees its shortest overload."""
        method: Any = lambda *arguments: self.call(name, *arguments)  # noqa: E731
        names = ["self", *(f"argument{number}" for number in range(count))]
        positional = inspect.Parameter.POSITIONAL_ONLY
        method.__signature__ = inspect.Signature([inspect.Parameter(n, positional) for n in names])
        return method


def exception_for(thrown: Thrown) -> BaseException:
    """Return an exception whose classes have the names of Java's."""
    known = thrown.message if thrown.names[0] == "Stop" else thrown.names[0]
    error = _exception_class(tuple(thrown.names), _PYTHONS.get(known, Exception))(thrown.message)
    error.thrown = thrown  # type: ignore[attr-defined]
    return error


@cache
def _exception_class(names: tuple[str, ...], root: Any) -> type[BaseException]:
    base = _exception_class(names[1:], root) if names[1:] else root
    return type(names[0] or "Exception", (base,), {"__module__": "java"})


def _hashable(value: Any) -> Any:
    if type(value) in _BARE or isinstance(value, Proxy):
        return value
    return tuple(map(_hashable, value.items() if isinstance(value, dict) else value))

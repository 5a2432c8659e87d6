"""A class's methods and properties, and the words in their names."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from types import CodeType
from typing import Any

_SPECIAL = ("__len__", "__contains__", "__iter__", "__getitem__")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")


def words(name: str) -> set[str]:
    """`addEdge`, `add_edge` and `ADD_EDGE2` have the same."""
    return {word.lower() for word in _WORD.findall(name)}


def mentions(name: str, stems: str) -> bool:
    """Whether a word of the name starts with one of the stems, which spaces separate."""
    return any(word.startswith(tuple(stems.split())) for word in words(name))


@dataclass(frozen=True)
class Parameter:
    name: str
    annotation: str
    optional: bool
    default: Any = field(compare=False)


@dataclass(frozen=True)
class Member:
    """`unfit` says why it can be no operation, whatever it does."""

    name: str
    parameters: tuple[Parameter, ...] = ()
    is_property: bool = False
    is_used_inside: bool = False
    unfit: str = ""

    @property
    def required(self) -> list[Parameter]:
        return [parameter for parameter in self.parameters if not parameter.optional]

    def call(self, graph: object, arguments: list[Any]) -> Any:
        found = getattr(graph, self.name)
        return found if self.is_property else found(*arguments)


def members_of(graph_class: type) -> list[Member]:
    """The public ones, in the order of the text, inherited ones first."""
    package = graph_class.__module__.partition(".")[0]
    own = [base for base in graph_class.__mro__ if base.__module__.partition(".")[0] == package]
    defined = {name: thing for base in reversed(own) for name, thing in vars(base).items()}
    used = {
        name
        for owner, thing in defined.items()
        if inspect.isfunction(thing)
        for name in _names_in(thing.__code__)
        if name != owner
    }
    members = []
    for name, thing in defined.items():
        if name.startswith("_") and name not in _SPECIAL:
            continue
        if isinstance(thing, property):
            members.append(Member(name, is_property=True))
        elif isinstance(thing, (staticmethod, classmethod)):
            members.append(Member(name, unfit="it is not called on a graph"))
        elif inspect.isfunction(inspect.unwrap(thing)):
            members.append(Member(name, parameters_of(thing), False, name in used, _unfit(thing)))
    return members


def parameters_of(method: Any) -> tuple[Parameter, ...]:
    """Those after `self` that can be given by position."""
    found = []
    for given in list(inspect.signature(method).parameters.values())[1:]:
        if given.kind in (given.POSITIONAL_ONLY, given.POSITIONAL_OR_KEYWORD):
            written = "" if given.annotation is given.empty else given.annotation
            annotation = written.__name__ if type(written) is type else str(written)
            optional = given.default is not given.empty
            found.append(Parameter(given.name, annotation, optional, given.default))
    return tuple(found)


def _unfit(method: Any) -> str:
    if inspect.iscoroutinefunction(method) or inspect.isasyncgenfunction(method):
        return "it is asynchronous"
    for given in inspect.signature(method).parameters.values():
        if given.kind is given.KEYWORD_ONLY and given.default is given.empty:
            return f"{given.name} must be given by name"
    return ""


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)

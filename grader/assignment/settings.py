"""The settings of an assignment. Across `extends`, mappings merge by key; the rest is replaced."""

from __future__ import annotations

import keyword
from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from grader.assignment.layer import Layer
from grader.assignment.spec import PROTECTIONS, Assignment
from grader.documents.node import Node
from grader.representation.table import REPRESENTATIONS, Representation

RANGES: dict[str, dict[str, tuple[float, float]]] = {
    "limits": {"seconds": (0.05, 600), "memory_mb": (64, 65_536)},
    "random": {"sequences": (0, 10_000), "steps": (1, 1_000)},
}


def read_representation(layers: list[Layer]) -> Representation:
    """The list and the matrix share an ADT, so an assignment on one may extend the other."""
    nodes = [layer.fields["representation"] for layer in layers if "representation" in layer.fields]
    chosen = [REPRESENTATIONS[node.choice(REPRESENTATIONS, "representation")] for node in nodes]
    for node, representation in zip(nodes, chosen, strict=True):
        if representation.adt is not chosen[0].adt:
            raise node.error(
                f"The {representation.title} has other operations than the {chosen[0].title}, "
                "which this file extends. Remove 'representation' or 'extends'."
            )
    return chosen[-1]


def apply_settings(assignment: Assignment, layer: Layer) -> Assignment:
    readers: dict[str, Callable[[Node], Any]] = {
        "name": Node.name,
        "module": _module,
        "seed": lambda node: node.integer("a seed"),
        "limits": lambda node: _numbers(node, "limits", assignment.limits),
        "random": lambda node: _numbers(node, "random", assignment.random),
        "aliases": lambda node: _aliases(node, assignment),
        "imports": lambda node: _each(node, _package),
        "require": lambda node: _each(node, lambda n: n.choice(PROTECTIONS, "protection")),
    }
    given = {key: readers[key](node) for key, node in layer.fields.items() if key in readers}
    return replace(assignment, **given)


def alias_targets(representation: Representation) -> list[str]:
    records = representation.records
    fields = [field for record in records.values() for field in record]
    names = [*representation.adt.operations, *representation.allocators, *records, *fields]
    return list(dict.fromkeys(names))


def _each(node: Node, read: Callable[[Node], str]) -> tuple[str, ...]:
    return () if node.is_null else tuple(dict.fromkeys(map(read, node.one_or_more())))


def _module(node: Node) -> str:
    name = node.name("a file name")
    stem = name.removesuffix(".py")
    if stem == name or not stem.isidentifier() or keyword.iskeyword(stem):
        raise node.unexpected("a file that Python can import", "Write a name such as graph.py.")
    return name


def _numbers(node: Node, key: str, inherited: Any) -> Any:
    given = {}
    for name, value in node.fields(f"the settings of {key!r}", RANGES[key]).items():
        read: Callable[..., float] = value.number if name == "seconds" else value.integer
        given[name] = read(f"a number for {name!r}", *RANGES[key][name])
    return replace(inherited, **given)


def _aliases(entries: Node, assignment: Assignment) -> dict[str, tuple[str, ...]]:
    targets = alias_targets(REPRESENTATIONS[assignment.representation])
    aliases = dict(assignment.aliases)
    for key, node in entries.pairs("names, each with its other spellings"):
        names = _each(node, _identifier)
        if key.value not in targets and (ours := next((n for n in names if n in targets), "")):
            raise key.error(f"The handout's name comes first. Write '{ours}: {key.name()}'.")
        aliases[key.choice(targets, "operation, record or field")] = names
    return aliases


def _identifier(node: Node) -> str:
    if not node.name().isidentifier():
        raise node.unexpected("a name as it stands in code", "Write several as [first, second].")
    return node.name()


def _package(node: Node) -> str:
    name = node.name("a package")
    if not name.isidentifier():
        raise node.unexpected(
            "a package's top-level name, as after 'import'", "Write, say, [numpy, sklearn]."
        )
    if name in ("grader", "reference"):
        raise node.error(f"Allowing {name!r} would hand students the solutions. Remove it.")
    return name

"""Loading an assignment. Across `extends`, mappings merge by key, and the rest is replaced."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from grader.assignment.layer import BUILT_IN, Layer, builtin_names, find, read_layers
from grader.assignment.rubric import read_rubric
from grader.contract.assignment import Assignment
from grader.contract.contract import Contract
from grader.contract.specification import PROTECTIONS, Limits
from grader.documents.document import Documents
from grader.documents.keys import DECLARED_KEYS
from grader.documents.node import Node
from grader.kinds.modules import module_paths
from grader.kinds.registry import built_in

__all__ = ["BUILT_IN", "builtin_names", "load"]

RANGES: dict[str, dict[str, tuple[float, float]]] = {
    "limits": {"seconds": (0.05, 600), "memory_mb": (64, 65_536)},
    "random": {"sequences": (0, 10_000), "steps": (1, 1_000)},
}


def load(name_or_path: str | os.PathLike[str]) -> Assignment:
    """Load a built-in assignment by name, or a file or folder. Any fault in it is a UsageError."""
    documents = Documents()
    layers = read_layers(find(name_or_path, Path()), documents)
    contract, code_files = _contract(layers)
    rubric, by_hand, traces = read_rubric(layers, contract)
    name = contract.name
    if name not in built_in() and (modules := _values(layers, "module")):
        name = Path(module_paths(modules[-1])[0]).stem
    assignment = Assignment(
        name=name,
        contract=contract,
        module=f"{contract.name}.py",
        rubric=rubric,
        by_hand=by_hand,
        traces=traces,
        files=(*documents.paths, *code_files),
    )
    for layer in layers:
        assignment = _with_settings(assignment, layer)
    imports = dict.fromkeys([*assignment.imports, *contract.imports])
    return replace(assignment, imports=tuple(imports))


def _values(layers: list[Layer], key: str) -> list[Node]:
    return [layer.fields[key] for layer in layers if key in layer.fields]


def _contract(layers: list[Layer]) -> tuple[Contract, list[Path]]:
    """Return it with the files that it was read from, beyond the layers."""
    if all(layer.fields.keys().isdisjoint(DECLARED_KEYS) for layer in layers):
        return _built_in_contract(layers), []
    from grader.kinds.declared.loading import load_contract

    limits = Limits()
    for node in _values(layers, "limits"):
        limits = _numbers(node, "limits", limits)
    return load_contract([layer.fields for layer in layers], layers[0].root, limits)


def _built_in_contract(layers: list[Layer]) -> Contract:
    """Kinds of one family have the same operations, so an assignment on one may extend another."""
    kinds = built_in()
    *earlier, last = _values(layers, "representation")
    contract = kinds[last.choice(kinds, "representation")]
    for node in earlier:
        # What ships with the grader may build on a kind that was taken out of this installation.
        if node.name() in kinds or BUILT_IN not in Path(node.file).absolute().parents:
            base = kinds[node.choice(kinds, "representation")]
            if base.family != contract.family:
                raise last.error(
                    f"The {contract.title} has other operations than the {base.title}, "
                    "which this file extends. Remove 'representation' or 'extends'."
                )
    return contract


def _with_settings(assignment: Assignment, layer: Layer) -> Assignment:
    readers: dict[str, Callable[[Node], Any]] = {
        "name": Node.name,
        "module": lambda node: _module(node, assignment.contract),
        "seed": lambda node: node.integer("a seed"),
        "limits": lambda node: _numbers(node, "limits", assignment.limits),
        "random": lambda node: _numbers(node, "random", assignment.random),
        "aliases": lambda node: _aliases(node, assignment),
        "imports": lambda node: _each(node, _package),
        "require": lambda node: _each(node, lambda n: n.choice(PROTECTIONS, "protection")),
    }
    given = {key: readers[key](node) for key, node in layer.fields.items() if key in readers}
    return replace(assignment, **given)


def alias_targets(contract: Contract) -> list[str]:
    records = contract.records
    fields = [field for record in records.values() for field in record]
    names = [*contract.operations, *contract.allocators, *records, *fields]
    return list(dict.fromkeys(names))


def _each(node: Node, read: Callable[[Node], str]) -> tuple[str, ...]:
    return () if node.is_null else tuple(dict.fromkeys(map(read, node.one_or_more())))


def _module(node: Node, contract: Contract) -> str:
    """Return the first. Any others are the contract's."""
    modules = module_paths(node)
    if len(modules) > 1 and not contract.other_modules:
        raise node.error(f"The {contract.title} is written in one file. Name only that.")
    return modules[0]


def _numbers(node: Node, key: str, inherited: Any) -> Any:
    given = {}
    for name, value in node.fields(f"the settings of {key!r}", RANGES[key]).items():
        read: Callable[..., float] = value.number if name == "seconds" else value.integer
        given[name] = read(f"a number for {name!r}", *RANGES[key][name])
    return replace(inherited, **given)


def _aliases(entries: Node, assignment: Assignment) -> dict[str, tuple[str, ...]]:
    targets = alias_targets(assignment.contract)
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

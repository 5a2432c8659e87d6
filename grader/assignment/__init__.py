"""Assignment files: finding, reading and checking them."""

import os
from pathlib import Path

from msgspec.structs import replace

from grader.assignment.layer import Layer, read_layers
from grader.assignment.locate import BUILT_IN, builtin_names, find
from grader.assignment.rubric import read_rubric
from grader.assignment.settings import apply_settings, read_contract
from grader.contract.assignment import Assignment
from grader.contract.contract import Contract
from grader.documents.document import Documents
from grader.kinds.modules import module_paths
from grader.kinds.registry import built_in

__all__ = ["BUILT_IN", "builtin_names", "load"]


def load(name_or_path: str | os.PathLike[str]) -> Assignment:
    """A built-in assignment by name, or a file or folder. Any fault in it is a UsageError."""
    documents = Documents()
    layers = read_layers(find(name_or_path, Path()), documents)
    contract, code_files = read_contract(layers)
    rubric, by_hand, traces = read_rubric(layers, contract)
    assignment = Assignment(
        name=_usual_name(layers, contract),
        contract=contract,
        module=f"{contract.name}.py",
        rubric=rubric,
        by_hand=by_hand,
        traces=traces,
        files=(*documents.paths, *code_files),
    )
    for layer in layers:
        assignment = apply_settings(assignment, layer)
    return replace(
        assignment, imports=tuple(dict.fromkeys([*assignment.imports, *contract.imports]))
    )


def _usual_name(layers: list[Layer], contract: Contract) -> str:
    """A course's own assignment is named after its module."""
    modules = [layer.fields["module"] for layer in layers if "module" in layer.fields]
    if contract.name in built_in() or not modules:
        return contract.name
    return Path(module_paths(modules[-1])[0]).stem

"""Assignment files: finding, reading and checking them."""

from __future__ import annotations

import os
from pathlib import Path

from grader.assignment.layer import read_layers
from grader.assignment.locate import BUILT_IN, builtin_names, find
from grader.assignment.rubric import read_rubric
from grader.assignment.settings import apply_settings, read_contract
from grader.contract.assignment import Assignment
from grader.documents.document import Documents

__all__ = ["BUILT_IN", "builtin_names", "load"]


def load(name_or_path: str | os.PathLike[str]) -> Assignment:
    """A built-in assignment by name, or a file or folder. Any fault in it is a UsageError."""
    documents = Documents()
    layers = read_layers(find(name_or_path, Path()), documents)
    contract = read_contract(layers)
    rubric, traces = read_rubric(layers, contract)
    assignment = Assignment(
        name=contract.name,
        contract=contract,
        module=f"{contract.name}.py",
        rubric=rubric,
        traces=traces,
        files=tuple(documents.paths),
    )
    for layer in layers:
        assignment = apply_settings(assignment, layer)
    return assignment

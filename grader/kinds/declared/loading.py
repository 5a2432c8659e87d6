"""From the files of an assignment to its contract."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from grader.contract.assignment import Limits
from grader.documents.document import MAX_BYTES
from grader.documents.keys import ANSWERS, DECLARING
from grader.documents.node import Node
from grader.kinds.declared.contract import DeclaredContract
from grader.text import decode, unix_lines

HANDOUT = "handout.md"


def load_contract(
    layers: list[dict[str, Node]], root: Node, limits: Limits
) -> tuple[DeclaredContract, list[Path]]:
    """With the files that it read. `layers` has the keys of each YAML file, the base first."""
    keys = {key: node for layer in layers for key, node in layer.items()}
    if "representation" in keys:
        key = next(key for key in (*DECLARING, ANSWERS) if key in keys)
        raise keys[key].error(
            f"{key!r} belongs to a course's own class, and this assignment is on a built-in one. "
            "Remove it, or remove 'extends' and 'representation'."
        )
    if "module" not in keys:
        raise root.error("Say which file students hand in. Add a line such as 'module: graph.py'.")
    if ANSWERS in keys:
        return _recorded(keys, limits)
    if "solution" not in keys:
        raise root.error("A course's own assignment needs its solution. Add 'solution: FILE.py'.")
    return _solved(layers, keys["solution"], root, limits)


def _solved(
    layers: list[dict[str, Node]], solution: Node, root: Node, limits: Limits
) -> tuple[DeclaredContract, list[Path]]:
    from grader.kinds.declared.code import CodeReader
    from grader.kinds.declared.parsing import parse
    from grader.kinds.declared.solved import SolvedContract

    parsed, reader = parse(layers, root), CodeReader()
    reader.read_solution(solution, _folder(solution))
    for place, node in parsed.places.items():
        if ":" in place:
            reader.read_function(place, node, _folder(node))
    handout = _handout(_folder(solution) / HANDOUT)
    contract = SolvedContract(parsed, reader.code, reader.paths, limits, handout)
    return contract, list(reader.paths.values())


def _recorded(keys: dict[str, Node], limits: Limits) -> tuple[DeclaredContract, list[Path]]:
    from grader.kinds.declared.recorded import RecordedContract

    for key in DECLARING:
        if key in keys:
            raise keys[key].error(f"Recorded answers bring their own {key!r}. Remove this key.")
    path = _folder(keys[ANSWERS]) / keys[ANSWERS].name("the path of a file")
    return RecordedContract(path, keys[ANSWERS], limits), [path.resolve()]


def _folder(node: Node) -> Path:
    return Path(node.file).absolute().parent


def _handout(path: Path) -> str:
    with suppress(OSError), path.open("rb") as file:
        return unix_lines(decode(file.read(MAX_BYTES))[0]).strip()
    return ""

"""From the files of an assignment to its contract."""

import re
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from grader.contract.call_text import names_in
from grader.contract.specification import Limits
from grader.documents.document import MAX_BYTES
from grader.documents.keys import ANSWERS, DECLARING
from grader.documents.node import Node
from grader.kinds.declared.code import CodeReader
from grader.kinds.declared.contract import DeclaredContract
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.parsing import Parsed, parse
from grader.kinds.modules import module_paths
from grader.languages.registry import language_of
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
        from grader.kinds.declared.recording import RecordedContract

        for key in filter(keys.__contains__, DECLARING):
            raise keys[key].error(f"Recorded answers bring their own {key!r}. Remove this key.")
        path = keys[ANSWERS].folder / keys[ANSWERS].name("the path of a file")
        return RecordedContract(path, keys[ANSWERS], limits), [path.resolve()]
    if "solution" not in keys:
        raise root.error("A course's own assignment needs its solution. Add 'solution: FILE.py'.")
    from grader.kinds.declared.solution_contract import SolutionContract

    parsed, reader = read_declaration(layers, root)
    handout = _handout(keys["solution"].folder / HANDOUT)
    return SolutionContract(parsed, reader, limits, handout), list(reader.paths.values())


def read_declaration(layers: list[dict[str, Node]], root: Node) -> tuple[Parsed, CodeReader]:
    """Read an assignment that has its solution, and the files that it names. Nothing is run."""
    keys = {key: node for layer in layers for key, node in layer.items()}
    (declaration, places), modules = parse(layers, root), module_paths(keys["module"])
    given = keys["given"].one_or_more() if "given" in keys and not keys["given"].is_null else []
    reader = CodeReader(keys["solution"], modules, given)
    for place, node in places.items():
        if ":" in place:
            reader.read_function(place, node)
    compiled = reader.language.name if reader.language.backend() else ""
    if compiled and "graph" in keys:
        raise keys["graph"].error(
            "'graph' makes Python's values. Hand out a graph class under 'given', name it under "
            "'class', and give each function a 'call'."
        )
    others = (*modules[1:], *_called_files(declaration, reader.code.given))
    return Parsed(replace(declaration, other_modules=others, language=compiled), places), reader


def _called_files(declaration: Declaration, given: dict[str, bytes]) -> list[str]:
    """Return the given files that define the graph's class, or a name in a call."""
    calls = [op.call for op in declaration.operations.values()]
    names = [declaration.class_name, *(n for call in calls for n in names_in(call) if n[0] != ".")]
    name = "|".join(filter(None, names))
    definition = re.compile(
        rf"^(?:\w+ )*(?:class|def|interface|record) (?:{name})\b|^(?:{name}) *=".encode(), re.M
    )
    return [file for file, data in given.items() if language_of(file) and definition.search(data)]


def _handout(path: Path) -> str:
    with suppress(OSError), path.open("rb") as file:
        return unix_lines(decode(file.read(MAX_BYTES))[0]).strip()
    return ""

"""Finding an assignment file and those that it extends, and reading each without merging."""

import os
import re
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from grader.documents.document import Documents, shown
from grader.documents.keys import DECLARED_KEYS
from grader.documents.node import Node, located
from grader.errors import UsageError, suggest
from grader.kinds.registry import built_in
from grader.text import printable

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the built-ins inside the package; a checkout has them beside it.
BUILT_IN = (_PACKAGE if (_PACKAGE / "assignments").is_dir() else _PACKAGE.parent) / "assignments"
STARTER_COPY = "tests/assignment.yaml"
VERSION = 1
KEYS = (
    "version", "name", "extends", "representation", "module", "seed", "rubric", "edge_cases",
    "traces", "limits", "random", "aliases", "imports", "require", *DECLARED_KEYS,
)  # fmt: skip
_SUFFIXES = (".yaml", ".yml")


class Layer(NamedTuple):
    root: Node
    fields: dict[str, Node]
    traces: list[Node]


def builtin_names() -> list[str]:
    return [name for name in _shipped() if name in built_in()]


def _shipped() -> list[str]:
    return sorted(path.parent.name for path in BUILT_IN.glob("*/assignment.yaml"))


def find(name_or_path: str | os.PathLike[str], folder: Path) -> Path:
    """The file that a built-in name, or a file or folder seen from `folder`, stands for.

    The name wins, so that a folder called `multilist` in a submission cannot take its place.
    Names match as those of operations do, but then a file of that very name comes first.
    """
    if isinstance(name_or_path, str) and name_or_path in _shipped():
        return BUILT_IN / name_or_path / "assignment.yaml"
    path, name = folder / name_or_path, os.fspath(name_or_path)
    candidates = [path, *(path / f"assignment{suffix}" for suffix in _SUFFIXES)]
    if name and (file := next(filter(os.path.isfile, candidates), None)):
        return file.parent.resolve() / file.name
    for known in builtin_names():
        if isinstance(name_or_path, str) and _folded(name) == _folded(known):
            return BUILT_IN / known / "assignment.yaml"
    if name and os.path.isdir(path):
        problem = f"The folder {name!r} has no assignment.yaml. Name the assignment file itself."
    else:
        problem = (
            f"{name!r} is neither a built-in assignment nor a readable file or folder. "
            f"{suggest(name, builtin_names())}"
        )
    raise UsageError(printable(problem, limit=2_000))


def _folded(name: str) -> str:
    return re.sub(r"[-_ ]", "", name).lower()


def read_layers(path: Path, documents: Documents) -> list[Layer]:
    """The base comes first. A traces/ folder that two files share belongs to the earlier."""
    chain = {path: _open(path, documents)}
    while extends := chain[path].fields.get("extends"):
        path = _base(extends, path.parent)
        if path in chain:
            circle = " extends ".join(map(shown, [*chain, path]))
            raise extends.error(f"This goes in a circle: {circle}. Extend another assignment.")
        chain[path] = _open(path, documents)
    for path, layer in reversed(chain.items()):
        for file in _trace_files(path):
            if file not in documents.paths:
                layer.traces.extend(_traces_in(documents.read(file)))
    return list(reversed(chain.values()))


def _open(path: Path, documents: Documents) -> Layer:
    root = documents.read(path)
    root.check_version(VERSION)
    fields = root.fields("an assignment", KEYS)
    if fields.keys().isdisjoint(("extends", "representation", *DECLARED_KEYS)):
        raise root.error(
            "An assignment needs 'extends' or 'representation', or a 'solution' of your own. "
            f"Add a line such as 'extends: {builtin_names()[0]}'."
        )
    return Layer(root, fields, [*fields["traces"].items("traces")] if "traces" in fields else [])


def _base(extends: Node, folder: Path) -> Path:
    name = extends.text("a built-in assignment or a relative path").strip().replace("\\", "/")
    if PureWindowsPath(name).anchor:
        raise extends.error("An absolute path breaks on other machines. Write it relative to here.")
    try:
        return find(name, folder)
    except UsageError as error:
        raise extends.error(str(error)) from None


def _traces_in(root: Node) -> list[Node]:
    """A trace file holds a list of traces, the same under `traces`, or a single trace."""
    if not isinstance(root.value, dict):
        return root.items("traces")
    if root.get("steps") or root.get("item"):
        return [root]
    root.check_version(VERSION)
    return root.fields("a trace file", ("version", "traces"), ["traces"])["traces"].items("traces")


def _trace_files(assignment: Path) -> list[Path]:
    """Hidden files are left out: editors and macOS leave such copies beside the real ones."""
    folder = assignment.parent / "traces"
    try:
        names = sorted(os.listdir(folder)) if folder.is_dir() else []
    except OSError as error:
        raise located(shown(folder), 1, f"{error.strerror}. Make the folder readable.") from None
    return [folder / n for n in names if n.lower().endswith(_SUFFIXES) and not n.startswith(".")]

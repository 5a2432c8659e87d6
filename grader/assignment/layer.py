"""An assignment file and those that it extends, read but not yet merged."""

from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from grader.assignment.locate import builtin_names, find, trace_files
from grader.documents.document import Documents, shown
from grader.documents.keys import DECLARED_KEYS
from grader.documents.node import Node
from grader.errors import UsageError

VERSION = 1
KEYS = (
    "version", "name", "extends", "representation", "module", "seed", "rubric", "edge_cases",
    "traces", "limits", "random", "aliases", "imports", "require", *DECLARED_KEYS,
)  # fmt: skip


class Layer(NamedTuple):
    root: Node
    fields: dict[str, Node]
    traces: list[Node]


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
        for file in trace_files(path):
            if file not in documents.paths:
                layer.traces.extend(_traces_in(documents.read(file)))
    return list(reversed(chain.values()))


def _open(path: Path, documents: Documents) -> Layer:
    root = documents.read(path)
    _check_version(root)
    fields = root.fields("an assignment", KEYS)
    if fields.keys().isdisjoint(("extends", "representation", *DECLARED_KEYS)):
        raise root.error(
            "An assignment needs 'extends' or 'representation', or a 'solution' of your own. "
            f"Add a line such as 'extends: {builtin_names()[0]}'."
        )
    return Layer(root, fields, [*fields["traces"].items("traces")] if "traces" in fields else [])


def _check_version(root: Node) -> None:
    """Before all else: a later format's keys are not typing mistakes."""
    node = root.get("version")
    if node and (version := node.integer("a version")) != VERSION:
        fix = "Install a newer grader, or write" if version > VERSION else "Write"
        raise node.error(
            f"This grader reads version {VERSION} of the format, not version {version}. "
            f"{fix} 'version: {VERSION}'."
        )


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
    _check_version(root)
    return root.fields("a trace file", ("version", "traces"), ["traces"])["traces"].items("traces")

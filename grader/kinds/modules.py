"""Reading `module`, the key that names the files which students hand in."""

from pathlib import PurePosixPath

from grader.documents.node import Node
from grader.languages.registry import language_of


def module_paths(node: Node) -> list[str]:
    """Return one path or more, each with "/"."""
    paths: list[str] = []
    for entry in node.one_or_more() or [node]:
        path = PurePosixPath(entry.name("a file name").replace("\\", "/"))
        language = language_of(path.name)
        if not language or path.suffix != language.endings[0] or not language.importable(path.stem):
            raise entry.unexpected("a file that can be imported", "Write a name such as graph.py.")
        if path.is_absolute() or ".." in path.parts or ":" in str(path):
            raise entry.unexpected("a path inside the submission", "Write one such as graph.py.")
        if str(path) in paths:
            raise entry.error(f"{path} is named twice. Remove one.")
        paths.append(str(path))
    return paths

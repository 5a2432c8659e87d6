"""Following the imports of an instructor's files on disk."""

import ast
import sys
from collections.abc import Callable, Iterator
from pathlib import Path


def imported(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number of leading dots and the dotted name of all that the text imports."""
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError):
        return  # Loading reports it, if the file is needed.
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((0, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = node.module.split(".") if node.module else []
            yield from ((node.level, [*start, alias.name]) for alias in node.names)


def uses(path: Path, text: str, exists: Callable[[Path], bool]) -> Iterator[tuple[Path, Path]]:
    """Yield the files of each import, with the nearest folder at which it can start."""
    if path.stem == "__init__":
        yield path.parent.parent, path
    for level, parts in imported(text):
        folders = list(path.parents)[max(level - 1, 0) :]
        if level or parts[0] in sys.stdlib_module_names:
            folders = folders[:1]
        if level and folders:
            folders, parts = [folders[0].parent], [folders[0].name, *parts]
        for folder in folders:
            stems = (folder.joinpath(*parts[: depth + 1]) for depth in range(len(parts)))
            ways = ((stem / "__init__.py", stem.with_name(f"{stem.name}.py")) for stem in stems)
            files = [file for way in ways if (file := next(filter(exists, way), None))]
            if set(files) - {path}:
                yield from ((folder, file) for file in files)
                break

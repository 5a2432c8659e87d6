"""Where assignment files lie."""

from __future__ import annotations

import os
import re
from pathlib import Path

from grader.documents.document import shown
from grader.documents.node import located
from grader.errors import UsageError, suggest
from grader.kinds.registry import built_in
from grader.text import printable

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the built-ins inside the package; a checkout has them beside it.
BUILT_IN = (_PACKAGE if (_PACKAGE / "assignments").is_dir() else _PACKAGE.parent) / "assignments"
STARTER_COPY = "tests/assignment.yaml"

_SUFFIXES = (".yaml", ".yml")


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


def trace_files(assignment: Path) -> list[Path]:
    """Hidden files are left out: editors and macOS leave such copies beside the real ones."""
    folder = assignment.parent / "traces"
    try:
        names = sorted(os.listdir(folder)) if folder.is_dir() else []
    except OSError as error:
        raise located(shown(folder), 1, f"{error.strerror}. Make the folder readable.") from None
    return [folder / n for n in names if n.lower().endswith(_SUFFIXES) and not n.startswith(".")]

"""Writing a set of new files: all of them, or none."""

import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from grader.errors import UsageError
from grader.text import listing


def write_new(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """Write each file at its path inside `folder`. If one is there already, write nothing."""
    taken = [name for name in files if os.path.lexists(folder / name)]
    if taken:
        raise UsageError(
            f"{folder} already holds {listing(taken, len(taken))}. Nothing was written. "
            "Name another folder, or move what is in the way."
        )
    try:
        with ExitStack() as undo:
            for name, content in files.items():
                _create(folder / name, content, undo)
            undo.pop_all()
    except OSError as error:
        raise UsageError(
            f"Cannot write {error.filename or folder}: {error.strerror}. Nothing was written."
        ) from None


def _create(path: Path, content: str | bytes, undo: ExitStack) -> None:
    for parent in reversed(path.parents):
        if not os.path.lexists(parent):
            parent.mkdir()
            undo.callback(_try_to, parent.rmdir)
    with path.open("xb") as file:
        undo.callback(_try_to, path.unlink)
        file.write(content.encode() if isinstance(content, str) else content)


def _try_to(remove: Callable[[], None]) -> None:
    with suppress(OSError):
        remove()

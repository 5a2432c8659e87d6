"""Writing files whole or not at all, and locking one."""

from __future__ import annotations  # A platform's Python 3.9 imports this, to say that it is old.

import errno
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from grader.errors import UsageError
from grader.text import listing

_ALL_PARTS = 2**30


def real(path: Path) -> Path:
    """Follow every link. Before Python 3.13, `Path.resolve` raises RuntimeError on a loop."""
    return Path(os.path.realpath(path))


def write_whole(path: Path, content: bytes | str) -> None:
    with writing_whole(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def writing_whole(path: Path) -> Iterator[IO[bytes]]:
    if path.exists() and not path.is_file():
        # A pipe or a device such as /dev/stdout must be written to, not replaced.
        with path.open("wb") as file:
            yield file
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            yield file
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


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


@contextmanager
def locked(path: Path, part: int = 0) -> Iterator[bool]:
    """Lock all of the file, or a numbered part, and yield False if another process holds any.

    The file is made if need be, and the last to leave removes it.
    """
    with path.open("ab") as file:
        try:
            yield _try_lock(file, part, 1 if part else _ALL_PARTS)
        finally:
            if sys.platform == "win32":
                file.close()  # There a file that others have open cannot be removed.
            if file.closed or _try_lock(file, 0, _ALL_PARTS):
                with suppress(OSError):
                    path.unlink()


def _try_lock(file: IO[bytes], start: int, size: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(start)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, size)
        else:
            import fcntl

            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB, size, start)
    except OSError as error:
        # Any other error comes from a file system without locks, which must still be usable.
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True

"""A name for this very grader, for whatever is cached from its work."""

import hashlib
import os
from collections.abc import Iterator
from functools import cache

_ROOT = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
_MADE = (".pyc", ".plan")
# A wheel has the assignments inside the package, and they are hashed where used.
_LEFT_OUT = ("__pycache__", "assignments")


@cache
def grader_digest() -> str:
    """The same from a wheel and a checkout; different after any edit of the code."""
    digest = hashlib.sha256()
    for package in ("grader", "reference"):
        for path in _code_in(os.path.join(_ROOT, package)):
            with open(path, "rb", buffering=0) as file:
                # Git on Windows changes the line ends.
                digest.update(file.read().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _code_in(folder: str) -> Iterator[str]:
    """Without pathlib, which takes four times as long over this on every run."""
    with os.scandir(folder) as listing:
        entries = sorted(listing, key=lambda entry: entry.name)
    for entry in entries:
        if entry.name in _LEFT_OUT or entry.name.startswith(".") or entry.name.endswith(_MADE):
            continue
        yield from _code_in(entry.path) if entry.is_dir() else [entry.path]

"""A name for this very grader, for whatever is cached from its work."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent.parent.parent
_CODE = (".py", ".c", ".j2", ".html", ".css", ".js")


@cache
def grader_digest() -> str:
    """The same from a wheel and a checkout; different after any edit of the code."""
    digest = hashlib.sha256()
    for package in ("grader", "reference"):
        for path in sorted((_ROOT / package).rglob("*")):
            # A wheel has the assignments inside the package, and they are hashed where used.
            if path.suffix in _CODE and _ROOT / package / "assignments" not in path.parents:
                digest.update(path.read_bytes())
    return digest.hexdigest()

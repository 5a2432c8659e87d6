"""A name for this very grader, for whatever is cached from its work."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent.parent


@cache
def grader_digest() -> str:
    """The same from a wheel and a checkout; different after any edit of the code."""
    digest = hashlib.sha256()
    for package in ("grader", "reference"):
        for path in sorted((_ROOT / package).rglob("*")):
            if path.suffix in (".py", ".c", ".j2"):
                digest.update(path.read_bytes())
    return digest.hexdigest()

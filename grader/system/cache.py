"""A folder of things that can always be made again."""

from __future__ import annotations

import os
import zlib
from contextlib import suppress
from pathlib import Path

from grader.system.files import write_whole

_MOST_FILES = 40


def cache_folder() -> Path:
    if chosen := os.environ.get("GRAPH_GRADER_CACHE"):
        return Path(chosen).absolute()
    from platformdirs import user_cache_path

    return user_cache_path("graph-grader")


def recall(name: str) -> memoryview | None:
    """None if the entry is absent or damaged."""
    try:
        data = memoryview((cache_folder() / f"{name}.plan").read_bytes())
    except OSError:
        return None
    return data[4:] if data[:4] == _checksum(name, data[4:]) else None


def keep(name: str, data: bytes) -> None:
    """A cache that cannot be written costs only time."""
    with suppress(OSError):
        write_whole(cache_folder() / f"{name}.plan", _checksum(name, data) + data)
        entries = sorted(cache_folder().glob("*.plan"), key=lambda path: path.stat().st_mtime)
        for old in entries[:-_MOST_FILES]:
            old.unlink()


def _checksum(name: str, data: bytes | memoryview) -> bytes:
    return zlib.crc32(data, zlib.crc32(name.encode())).to_bytes(4, "big")

"""Things that can always be made again: in the user's cache, or shipped with the grader."""

import os
import zlib
from contextlib import suppress
from pathlib import Path

from grader.system.files import write_whole

# A wheel and an export fill this folder. A checkout has none.
SHIPPED = "grader/shipped"
SUFFIX = ".plan"

_ROOT = Path(__file__).parent.parent.parent
_MOST_FILES = 40
_QUICK, _SMALL = 1, 6


def cache_folder() -> Path:
    if chosen := os.environ.get("GRAPH_GRADER_CACHE"):
        return Path(chosen).absolute()
    from platformdirs import user_cache_path

    return user_cache_path("graph-grader")


def recall(name: str) -> bytes | None:
    """None if the entry is absent or damaged."""
    for folder in (_ROOT / SHIPPED, cache_folder()):
        with suppress(OSError, zlib.error):
            data = (folder / f"{name}{SUFFIX}").read_bytes()
            if data[:4] == _checksum(name, data[4:]):
                return zlib.decompress(data[4:])
    return None


def keep(name: str, data: bytes) -> None:
    """A cache that cannot be written costs only time."""
    with suppress(OSError):
        write_whole(cache_folder() / f"{name}{SUFFIX}", _packed(name, data, _QUICK))
        entries = sorted(cache_folder().glob(f"*{SUFFIX}"), key=lambda path: path.stat().st_mtime)
        for old in entries[:-_MOST_FILES]:
            old.unlink()


def as_file(name: str, data: bytes) -> tuple[str, bytes]:
    """The name and content of a file that `recall` finds in either folder."""
    return f"{name}{SUFFIX}", _packed(name, data, _SMALL)


def _packed(name: str, data: bytes, level: int) -> bytes:
    compressed = zlib.compress(data, level)
    return _checksum(name, compressed) + compressed


def _checksum(name: str, data: bytes) -> bytes:
    return zlib.crc32(data, zlib.crc32(name.encode())).to_bytes(4, "big")

"""Random bytes from Hypothesis, the same for one seed wherever and however it is installed.

Hypothesis takes constants from the modules that are loaded, reads variables such as CI, and
writes into the working directory. So it runs in a process of its own, with none of those.
"""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from grader.errors import GraderError
from grader.system.lifetime import scratch_folder, started

BLOCK = 512
_PROGRAM = """
import sys
seed, count, size = map(int, sys.argv[1:4])
sys.path[:] = sys.argv[4:]
from hypothesis import HealthCheck, Phase, given, seed as seeded, settings, strategies
blocks = []
@seeded(seed)
@settings(max_examples=count + 1, database=None, deadline=None, phases=[Phase.generate],
          suppress_health_check=list(HealthCheck))
@given(strategies.binary(min_size=size, max_size=size))
def collect(block):
    blocks.append(block)
collect()
sys.stdout.buffer.write(b"".join(blocks[1:]))
"""  # The first example is all zeros, whatever the seed.


@contextmanager
def drawing(seed: int, blocks: int) -> Iterator[Callable[[], bytes]]:
    """Starts at once, and yields the function that waits for the bytes."""
    environment = {k: v for k, v in os.environ.items() if k == "SYSTEMROOT" or "LIBRARY_PATH" in k}
    arguments = [str(seed), str(blocks), str(BLOCK), *_import_path()]
    with (
        scratch_folder() as folder,
        started(
            [sys.executable, "-I", "-c", _PROGRAM, *arguments],
            cwd=folder,
            env=environment | {"HOME": folder},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        ) as process,
    ):

        def wait() -> bytes:
            data, errors = process.communicate()
            if process.returncode or not data:
                raise GraderError(f"Hypothesis failed: {errors.decode(errors='replace')[-2000:]}")
            return data

        yield wait


def _import_path() -> list[str]:
    """This process's, less the working directory, which may be a student's."""
    return [entry for entry in sys.path if os.path.abspath(entry) != os.getcwd()]

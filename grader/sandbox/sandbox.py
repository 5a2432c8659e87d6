"""Where a confined process lives: a scratch folder, and the rules that keep it there."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from grader.sandbox.rights import PACKAGES, ruleset
from grader.system.cache import cache_folder
from grader.system.lifetime import Owned, scratch_folder, started

_BOOT = (
    "import sys; sys.path[:] = [*filter(None, sys.path), *sys.argv[1:]]; "
    "from {} import main; main()"
)
_NEEDED_TO_START = ("SYSTEMROOT", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


class Sandbox(NamedTuple):
    """A process works in `scratch`. It must confine itself by `ruleset`, unless it is `plain`."""

    scratch: Path
    plain: bool
    ruleset: int | None

    def start(
        self,
        module: str,
        variables: Mapping[str, str],
        errors: IO[bytes] | int,
        packages: Iterable[str] = (),
    ) -> Owned[subprocess.Popen[bytes]]:
        """Run the `main` of one of the grader's modules, with pipes to its input and output."""
        environment = {name: os.environ[name] for name in _NEEDED_TO_START if name in os.environ}
        environment |= dict.fromkeys(("HOME", "TMPDIR", "TEMP"), str(self.scratch))
        # On Windows a venv's python.exe is a launcher, whose time and death are not the child's.
        python = getattr(sys, "_base_executable", sys.executable)
        program = [_BOOT.format(module), str(PACKAGES), *packages]
        return started(
            [python, "-S", "-s", "-X", "utf8", "-c", *program],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            cwd=self.scratch,
            env={**environment, **variables},
            pass_fds=() if self.ruleset is None else (self.ruleset,),
        )

    def empty(self) -> None:
        """Delete what earlier processes wrote. The folder itself stays, as the rules name it."""
        for entry in os.scandir(self.scratch):
            if entry.is_dir(follow_symlinks=False):
                shutil.rmtree(entry.path, ignore_errors=True)
            else:
                os.unlink(entry.path)


@contextmanager
def open_sandbox(readable: Iterable[str], secret: Iterable[Path]) -> Iterator[Sandbox]:
    """Yield a new one. The folder around `scratch` is the grader's, and out of a child's reach."""
    plain = bool(os.environ.get("GRAPH_GRADER_PLAIN"))
    with scratch_folder() as folder:
        scratch = Path(folder, "scratch")
        scratch.mkdir()
        rules = None if plain else ruleset(scratch, readable, (cache_folder(), *secret))
        try:
            yield Sandbox(scratch, plain, rules)
        finally:
            if rules is not None:
                os.close(rules)

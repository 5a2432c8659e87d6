"""Finding the C compiler, and giving it a submission."""

import importlib.util
import os
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from grader.contract.source import Source
from grader.contract.specification import Specification
from grader.errors import GraderError
from grader.languages.building import Builder, build
from grader.languages.c.includes import resolved
from grader.languages.c.language import C
from grader.sandbox.messages import settings_for

_INSTALL = (
    "Install one with the C library's headers: `apt-get install gcc libc6-dev` on Debian and "
    "Ubuntu, `dnf install gcc glibc-devel` on Fedora."
)
_TOOLCHAIN_FOLDERS = ("bin", "include", "lib", "lib64", "libexec", "*-linux-*")


def compiled(
    module: str, source: Source, assignment: Specification, require: Iterable[str]
) -> dict[str, Any]:
    """Return what the kind's `module` builds, as `Builder` describes it."""
    compiler = _compiler()
    spec = importlib.util.find_spec("elftools")
    if not spec or not spec.origin:
        raise GraderError("grading C needs the package pyelftools. Install the grader again.")
    elftools = Path(spec.origin).parent
    readable, title = [*_toolchain(compiler), str(elftools)], f"the C compiler {compiler}"
    builder = Builder(module, title, _INSTALL, readable, [str(elftools.parent)])
    functions = {path: C.skim(text).functions for path, text in source.files.items()}
    job = {
        **settings_for(assignment, source, ""),
        "compiler": compiler,
        "files": resolved(source.files),
        "defines": {path: list(found) for path, found in functions.items()},
        "stubs": {path: [n for n in found if not found[n]] for path, found in functions.items()},
    }
    return build(builder, job, source.main, assignment.files, [*assignment.require, *require])


def _compiler() -> str:
    if sys.platform != "linux":
        raise GraderError(
            "C is graded on Linux only. On Windows install WSL, and on macOS a Linux container, "
            "each with gcc."
        )
    found = next(filter(None, map(shutil.which, ("cc", "gcc", "clang"))), None)
    if not found:
        raise GraderError(f"grading C needs a C compiler, and no `cc` is on PATH. {_INSTALL}")
    return os.path.abspath(found)


def _toolchain(compiler: str) -> list[str]:
    """Return folders of programs, libraries and headers. A whole prefix might be a home."""
    programs = Path(compiler).resolve().parent
    prefixes = {Path("/usr"), Path("/usr/local"), *[programs.parent] * (programs.name == "bin")}
    folders = (p for prefix in prefixes for name in _TOOLCHAIN_FOLDERS for p in prefix.glob(name))
    return sorted({compiler, "/bin", *map(str, folders)})

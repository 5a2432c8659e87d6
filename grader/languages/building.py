"""Having a submission compiled by a confined process, once for all the children that run it."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from grader.errors import GraderError, Unloadable
from grader.sandbox.rights import insist
from grader.sandbox.sandbox import open_sandbox

_CPU_SECONDS = 10  # For each program of the toolchain.
_CLOCK_SECONDS = 120  # It only ends a program that sleeps.


class Builder(NamedTuple):
    """`module` has a `main` that calls `grader.languages.builder.serve`, and may import `packages`.

    `compiler` names the program for a message, and `install` says how to get one that works.
    """

    module: str
    compiler: str
    install: str
    readable: Sequence[str]
    packages: Sequence[str] = ()
    memory_mb: int = 1024


class _Answer(msgspec.Struct):
    build: dict[str, Any] | None = None
    unloadable: tuple[str, str, int, str] | None = None
    broken: str = ""


def build(
    builder: Builder, job: object, main: str, secret: Iterable[Path], require: Iterable[str]
) -> dict[str, Any]:
    """Return what the builder makes of the job. `main` is the file that a failure is put on."""
    with waiting(builder, secret, require) as process:
        try:
            reply, errors = process.communicate(msgspec.json.encode(job) + b"\n", _CLOCK_SECONDS)
        except subprocess.TimeoutExpired:
            raise Unloadable("compiling does not finish in time", main) from None
    if sys.platform != "win32" and process.returncode == -signal.SIGXCPU:
        raise Unloadable("reading the compiled code takes too much time", main)
    if process.returncode:
        raise GraderError(f"building the code failed.\n{errors.decode(errors='replace')[-2000:]}")
    answer = msgspec.json.decode(reply, type=_Answer)
    if answer.unloadable:
        raise Unloadable(*answer.unloadable)
    if answer.build is None:
        problem = answer.broken.strip()[:600]
        raise GraderError(f"{builder.compiler} does not work: {problem}\n{builder.install}")
    return answer.build


@contextmanager
def waiting(
    builder: Builder, secret: Iterable[Path], require: Iterable[str]
) -> Iterator[subprocess.Popen[bytes]]:
    """Yield the process, confined and waiting for its job. It ends with all that it started."""
    variables = {"PATH": os.environ.get("PATH", os.defpath), "LC_ALL": "C"}
    with (
        open_sandbox(builder.readable, secret) as sandbox,
        sandbox.start(builder.module, variables, subprocess.PIPE, builder.packages) as process,
    ):
        limits = {"seconds": _CPU_SECONDS, "memory_mb": builder.memory_mb}
        rules = {"plain": sandbox.plain, "ruleset": sandbox.ruleset}
        protections = _confined(process, limits | rules)
        # The filter that refuses the network refuses processes to the student's code too.
        if "network" in protections:
            protections.append("processes")
        insist(require, protections)
        yield process


def _confined(process: subprocess.Popen[bytes], limits: dict[str, Any]) -> list[str]:
    assert process.stdin and process.stdout and process.stderr
    with suppress(BrokenPipeError):
        os.write(process.stdin.fileno(), msgspec.json.encode(limits) + b"\n")
    if reply := process.stdout.readline():
        return msgspec.json.decode(reply, type=list[str])
    complaint = process.stderr.read().decode(errors="replace")[-2000:]
    raise GraderError(f"the process that compiles did not start.\n{complaint}")

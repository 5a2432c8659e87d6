"""The builder's life: give up its rights, say which, read the submission, answer once.

It is confined since the compiler reads the student's text, and pyelftools reads what the compiler
made of it. None of the student's code runs here.
"""

from __future__ import annotations

import binascii
import json
import resource
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from grader.languages.c.toolchain import RUNTIME, BrokenToolchain, Toolchain
from grader.sandbox.child.confine import confine
from grader.sandbox.child.subject import NotLoaded

Build = Callable[[dict[str, Any], Toolchain], dict[str, Any]]


def serve(runtime: str, build: Build) -> None:
    """`runtime` is the C that the kind loads before the student's library."""
    limits = json.loads(sys.stdin.readline())
    resource.setrlimit(resource.RLIMIT_CPU, (limits["seconds"], limits["seconds"] + 1))
    print(json.dumps([] if limits["plain"] else confine(limits, processes=True)), flush=True)
    settings = json.loads(sys.stdin.readline())
    try:
        answer = _answer(settings, Toolchain(settings["compiler"], runtime), build)
    except (BrokenToolchain, OSError) as error:
        answer = {"broken": str(error)}
    print(json.dumps(answer), flush=True)


def _answer(settings: dict[str, Any], toolchain: Toolchain, build: Build) -> dict[str, Any]:
    try:
        built = build(settings, toolchain)
    except NotLoaded as reason:
        return {"unloadable": reason.args}
    finally:
        toolchain.finish_runtime()  # If this fails too, the fault was never the student's.
    return {"build": built | {"runtime": encoded(RUNTIME)}}


def encoded(path: str) -> str:
    return binascii.b2a_base64(Path(path).read_bytes(), newline=False).decode()

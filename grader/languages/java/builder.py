"""Running `tools/Build.java` in the confined builder."""

import base64
import json
import os
import subprocess
from pathlib import Path
from typing import Any

from grader.languages.builder import BrokenToolchain, serve
from grader.sandbox.child.subject import NotLoaded

_TOO_MUCH = ("OutOfMemoryError", "StackOverflowError")


def main() -> None:
    serve(_build, socket_pairs=True)


def _build(job: dict[str, Any]) -> dict[str, Any]:
    for name, content in job["jars"].items():
        Path(name).write_bytes(base64.b64decode(content))
    done = subprocess.run(
        job["command"],
        input="\0".join(text.replace("\0", " ") for text in job["texts"]).encode(errors="replace"),
        capture_output=True,
        env=os.environ | {"MALLOC_ARENA_MAX": "1"},  # Each arena counts against the memory limit.
        check=False,
    )
    complaint = done.stderr.decode(errors="replace")
    if done.returncode < 0 or (done.returncode and any(word in complaint for word in _TOO_MUCH)):
        hint = "Look for a huge table or a very deeply nested expression."
        raise NotLoaded("compiling takes too much time or memory", "", 0, hint)
    if done.returncode:
        raise BrokenToolchain(complaint or done.stdout.decode(errors="replace"))
    errors, declared, comparisons, code = json.loads(done.stdout)
    classes = dict(code)
    return {"errors": errors, "declared": declared, "comparisons": comparisons, "classes": classes}

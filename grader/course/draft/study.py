"""Running the probe on a solution, in a process of its own and with limits."""

from __future__ import annotations

import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import msgspec

from grader.course.draft.records import Draft, Finished, Message, Order, Refused
from grader.errors import GraderError, UsageError
from grader.sandbox.rights import ruleset, site_folders
from grader.system.lifetime import scratch_folder, started

_START = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from grader.course.draft.probe.main import main; main()"
)
# The probe stops a hanging call itself. This is for one that never returns to the interpreter.
_SECONDS = 120


def study(order: Order) -> Draft:
    """A method that kills the probe is left out, and the probe starts again."""
    while True:
        messages, complaint = _run(order)
        match messages[-1:]:
            case [Finished(draft)]:
                return draft
            case [Refused(reason)]:
                raise UsageError(reason)
        if "draft/probe" in complaint.replace(os.sep, "/"):
            raise GraderError(f"studying {order.main} failed.\n{complaint}")
        culprit = getattr(messages[-1], "name", "") if messages else ""
        if not culprit:
            raise UsageError(
                f"Loading {order.main} or building a graph with it ends the program, or never "
                'finishes. If a demo does that, put it under `if __name__ == "__main__":`.'
            )
        order.fatal.append(culprit)


def _run(order: Order) -> tuple[list[Message], str]:
    """The messages, and the end of what it wrote to standard error."""
    environment = {**os.environ, "PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-B", "-X", "utf8", "-c", _START, *map(os.path.abspath, sys.path)]
    options: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with ExitStack() as stack:
        folder = stack.enter_context(scratch_folder())
        order.ruleset = ruleset(Path(folder), site_folders(order.imports), ())
        if order.ruleset is not None:
            stack.callback(os.close, order.ruleset)
            options["pass_fds"] = (order.ruleset,)
        probe = stack.enter_context(started(command, cwd=folder, env=environment, **options))
        try:
            output, errors = probe.communicate(msgspec.json.encode(order), _SECONDS)
        except subprocess.TimeoutExpired:
            probe.kill()
            output, errors = probe.communicate()
    decode = msgspec.json.Decoder(Message).decode
    return [decode(line) for line in output.splitlines()], errors[-2000:].decode(errors="replace")

"""The grader's side of the worker. It starts at the first question, and again after a fault."""

from __future__ import annotations

import os
import subprocess
import sys
import weakref
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from grader.errors import GraderError
from grader.kinds.declared.worker.messages import Fault, Reply, Start, receive, send
from grader.system.lifetime import Owned, scratch_folder, started

T = TypeVar("T")

GRADERS_FAULT = 70
_BOOT = "import sys; sys.path[:] = sys.argv[1:]; " + (
    "from grader.kinds.declared.worker.main import main; main()"
)


def isolated(
    program: str, folder: str, hash_seed: int = 0, **pipes: Any
) -> Owned[subprocess.Popen[bytes]]:
    """Python without this user's variables and working directory, which may be a student's."""
    kept = {k: v for k, v in os.environ.items() if k == "SYSTEMROOT" or "LIBRARY_PATH" in k}
    path = [entry for entry in sys.path if os.path.abspath(entry) != os.getcwd()]
    path.append(str(Path(__file__).parents[4]))
    return started(
        [sys.executable, "-s", "-X", "utf8", "-c", program, *path],
        cwd=folder,
        env=kept | {"HOME": folder, "PYTHONHASHSEED": str(hash_seed)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        **pipes,
    )


class Worker:
    def __init__(self, start: Start) -> None:
        self._start = start
        self._process: subprocess.Popen[bytes] | None = None
        self._owned = ExitStack()
        weakref.finalize(self, self._owned.close)

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def ask(self, question: str, kind: type[T], *arguments: object) -> T:
        """`question` is a method of `grader.kinds.declared.worker.service.Service`."""
        try:
            process = self._process or self._begin()
            assert process.stdin and process.stdout
            with suppress(OSError):
                send(process.stdin, (question, arguments))
            data = receive(process.stdout)
            if not data:
                raise self._death(process)
            reply = msgspec.msgpack.decode(data, type=Reply)
            if found := reply.complaint:
                raise Fault(found.message, found.place, found.calls, found.line)
            return msgspec.msgpack.decode(reply.value, type=kind)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._process = None
        self._owned.close()

    def _begin(self) -> subprocess.Popen[bytes]:
        folder = self._owned.enter_context(scratch_folder())
        self._errors = Path(folder, "errors")
        with self._errors.open("wb") as log:
            owned = isolated(_BOOT, folder, int(self._start.varied), stderr=log)
        process = self._process = self._owned.enter_context(owned)
        assert process.stdin
        with suppress(OSError):
            send(process.stdin, self._start)
        return process

    def _death(self, process: subprocess.Popen[bytes]) -> Exception:
        status, text = process.wait(), self._errors.read_text(errors="replace")[-3000:]
        if status == GRADERS_FAULT or "Traceback" in text:
            return GraderError(f"the process that runs the solution failed.\n{text}".strip())
        return Fault(
            "The solution or a check ended Python, or held it up for long in one statement. "
            "Run it by hand to find the place.",
            "key solution",
        )

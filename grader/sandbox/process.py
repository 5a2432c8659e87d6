"""One child process: lines to it, lines from it, and how it ended."""

import os
import queue
import signal
import struct
import subprocess
import threading
import time
from contextlib import suppress
from typing import IO, NamedTuple

import msgspec

from grader.errors import GraderError
from grader.sandbox import wire
from grader.sandbox.clock import TICK, OwnTime, TimeBudget
from grader.sandbox.messages import NO_REMEDIES, Request
from grader.sandbox.sandbox import Sandbox

_VARIABLES = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
# Windows has no signals: a process that crashes ends with the code of its exception.
# Above these lie the small negative numbers, as from `exit(-1)`.
_WINDOWS_EXCEPTIONS = range(0x80000000, 0xF0000000)
_WINDOWS_NAMES = {0xC0000005: "Access violation", 0xC00000FD: "Stack overflow"}
_MOST_REPLY_BYTES = 24 << 20
_BUG = wire.BUG.encode()
_ENDINGS = {
    wire.PIPE_CLOSED: "garbled",
    wire.OUT_OF_FILES: "files",
    wire.OUT_OF_MEMORY: "memory",
    wire.THREAD_LEFT: "thread",
    wire.NO_INPUT: "input",
}
# The clock is costly to set up. A child is spared it for this many seconds in all, unless it
# stands still for this part of the limit.
_UNWATCHED_SECONDS, _UNWATCHED_PART = 20.0, 0.1
_FEWEST_LOOKS = 10  # At a call, before its limit is up.


class Progress(NamedTuple):
    serial: int
    call: int
    file: int
    line: int
    beat: int = 0


class Death(NamedTuple):
    """`kind` is hang, slow, memory, files, thread, input, exit, crash or garbled."""

    kind: str
    at: Progress
    text: str = ""


class Process:
    """It starts to load at once. `greeting` is for its first replies: protections and outline."""

    def __init__(self, sandbox: Sandbox, settings: wire.Settings) -> None:
        self.greeting: list[bytes] = []
        self.sent = 0
        self._remedies = NO_REMEDIES.line()
        self.limited = True
        self._closing = threading.Lock()
        self._memory, self._unwatched = (settings["memory_mb"] + 100) << 20, _UNWATCHED_SECONDS
        self._token = os.urandom(8).hex().encode()
        self._bytes_left, self._held = _MOST_REPLY_BYTES, 0
        self._inbox: queue.SimpleQueue[list[bytes] | None] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._waiting: list[bytes] = []
        progress = sandbox.scratch.with_name(os.urandom(8).hex())
        self._progress = progress.open("w+b", buffering=0)
        self._progress.write(bytes(4 * wire.SLOTS))
        self._errors = progress.with_suffix(".errors")
        with self._errors.open("wb") as log:
            self._owned = sandbox.start("grader.sandbox.child.main", _VARIABLES, log)
        own = {"token": self._token.decode(), "progress": str(progress)}
        rules = {"plain": sandbox.plain, "ruleset": sandbox.ruleset}
        self._outbox.put(msgspec.json.encode({**settings, **own, **rules}) + b"\n")
        popen = self._popen = self._owned.thing
        # Each pipe is its thread's to close: a number closed under a reader could be used again.
        pipes, popen.stdout, popen.stdin = (popen.stdout, popen.stdin), None, None
        for serve, pipe in zip((self._read, self._write), pipes, strict=True):
            threading.Thread(target=serve, args=[pipe], daemon=True).start()

    def send(self, requests: list[Request]) -> None:
        lines = []
        for line, remedies in requests:
            if remedies != self._remedies:
                lines.append(remedies)
                self._remedies = remedies
            lines.append(line)
        self.sent += len(requests)
        self._bytes_left = _MOST_REPLY_BYTES
        self._outbox.put(b"\n".join(lines) + b"\n\n")

    def receive(self, count: int, budget: TimeBudget) -> tuple[list[bytes], Death | None]:
        """Wait for that many replies, and draw on the budget for the child's time."""
        seconds = budget.per_call
        clock, stalled, last = None, 0.0, None
        last_moved = looked = time.monotonic()
        death, tick = None, min(TICK, seconds / _FEWEST_LOOKS)
        while len(self._waiting) < count and not death:
            with suppress(queue.Empty):
                lines = self._inbox.get(timeout=tick)
                if lines is None:
                    death = self._ending()
                    break
                if lines[-1].startswith(_BUG):
                    bug = lines[-1][len(_BUG) :].decode(errors="replace")
                    raise GraderError(f"The grader failed in the child process: {bug}")
                self._waiting += lines
            if time.monotonic() - looked < tick:
                continue
            self._unwatched -= time.monotonic() - looked
            looked, at = time.monotonic(), self._at()
            # A long answer that is still coming is no hang, however slowly it is read.
            place = (at.serial, at.call, at.beat, self._held)
            moved, last = place != last, place
            last_moved = looked if moved else last_moved
            is_lively = looked - last_moved < _UNWATCHED_PART * seconds
            if is_lively and not clock and self.limited and self._unwatched > 0:
                continue
            clock = clock or OwnTime(self._popen.pid)
            lap = clock.lap()
            stalled = 0.0 if moved else stalled + lap
            budget.left -= lap
            if not self.limited and clock.memory > self._memory:
                death = Death("memory", at)
            elif stalled > seconds or budget.left < 0:
                death = Death("hang" if stalled > seconds else "slow", at)
        replies, self._waiting = self._waiting[:count], self._waiting[count:]
        return replies, death if len(replies) < count else None

    def complaint(self) -> str:
        """Return what it wrote to standard error before the student's code was loaded."""
        return self._errors.read_text(errors="replace")[-2000:]

    def close(self) -> None:
        """End it. Any thread may be the first to do so."""
        with self._closing:
            if self._progress.closed:
                return
            if not self.limited or os.name != "posix":
                _kill_descendants(self._popen.pid)
            self._owned.close()
            self._outbox.put(b"")
            self._progress.close()

    def _at(self) -> Progress:
        self._progress.seek(0)
        data = self._progress.read(4 * wire.SLOTS).ljust(4 * wire.SLOTS, b"\0")
        return Progress(*struct.unpack(f"{wire.SLOTS}I", data))

    def _ending(self) -> Death:
        if self._bytes_left < 0:
            return Death("garbled", self._at())
        try:
            status = self._popen.wait(timeout=1)
        except subprocess.TimeoutExpired:
            return Death("garbled", self._at())
        if cause := crash_of(status):
            return Death("crash", self._at(), cause)
        return Death(_ENDINGS.get(status, "exit"), self._at())

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            while data := self._outbox.get():
                pipe.write(data)
                pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        """Queue the replies. Lines without the token are dropped at once, and take no memory."""
        token, rest = self._token, bytearray()
        with suppress(OSError), pipe:
            while self._bytes_left >= 0 and (data := os.read(pipe.fileno(), 1 << 18)):
                *lines, last = data.split(b"\n")
                if lines:
                    lines[0], rest = bytes(rest) + lines[0], bytearray()
                rest += last
                replies = [line[len(token) :] for line in lines if line.startswith(token)]
                if not token.startswith(rest[: len(token)]):
                    rest = bytearray(b"?")
                self._bytes_left -= sum(map(len, replies)) + 64 * len(replies)
                self._held = len(rest)
                if len(rest) > self._bytes_left:
                    self._bytes_left = -1
                if replies:
                    self._inbox.put(replies)
        self._inbox.put(None)


def crash_of(status: int) -> str:
    """Return the cause in words, or "" if the process ended by itself."""
    if status < 0:
        return signal.strsignal(-status) or f"signal {-status}"
    if status in _WINDOWS_EXCEPTIONS:
        return _WINDOWS_NAMES.get(status, f"Windows exception 0x{status:08X}")
    return ""


def _kill_descendants(pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        for process in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                process.kill()

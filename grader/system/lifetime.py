"""Processes and scratch folders that end with their owner, wherever an interrupt falls.

`with` alone does not do that: Ctrl-C can come between making a thing and entering the block, or
just as the block is left.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, Generic, TypeVar

Thing = TypeVar("Thing")

_STOPS = [getattr(signal, s) for s in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, s)]
_SECONDS_TO_RETRY, _SECONDS_TO_UNWIND = 0.01, 2.0


class Owned(Generic[Thing]):
    """Made and ended undisturbed. If `close` is never reached, it ends when Python does."""

    def __init__(self, make: Callable[[], Thing], end: Callable[[Thing], object]) -> None:
        with _undisturbed():
            self.thing = make()
            self._end = weakref.finalize(self, end, self.thing)

    def close(self) -> None:
        with _undisturbed():
            self._end()

    def __enter__(self) -> Thing:
        return self.thing

    def __exit__(self, *_: object) -> None:
        self.close()


@contextmanager
def scratch_folder() -> Iterator[str]:
    with Owned(
        lambda: tempfile.TemporaryDirectory(prefix="grade-", ignore_cleanup_errors=True),
        tempfile.TemporaryDirectory.cleanup,
    ) as folder:
        yield folder.name


def started(command: Sequence[str], **options: Any) -> Owned[subprocess.Popen[bytes]]:
    """A process in a group of its own, all of which is killed at the end."""
    return Owned(lambda: subprocess.Popen(command, start_new_session=True, **options), _kill)


@contextmanager
def stoppable() -> Iterator[None]:
    """For a whole program: a request to stop unwinds like Ctrl-C, and none cuts the exit short."""
    requests = _Requests()
    for stop in _STOPS:
        if stop == signal.SIGTERM or signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, requests.interrupt)
    sys.unraisablehook = requests.interrupt_again
    try:
        yield
    except Exception as error:
        if requests.made:
            raise KeyboardInterrupt from error  # The interrupt broke what it fell into.
        raise
    finally:
        for stop in _STOPS:
            signal.signal(stop, signal.SIG_IGN)


class _Requests:
    def __init__(self) -> None:
        self.made = False
        self._deaf_until = 0.0

    def interrupt(self, *_: object) -> None:
        """A second request soon after the first is dropped: it would cut the unwinding short."""
        if time.monotonic() >= self._deaf_until:
            self.made, self._deaf_until = True, time.monotonic() + _SECONDS_TO_UNWIND
            raise KeyboardInterrupt

    def interrupt_again(self, lost: sys.UnraisableHookArgs) -> None:
        """Python drops an interrupt that falls inside a finalizer, and each import runs one."""
        if lost.exc_type is KeyboardInterrupt:
            self._deaf_until = 0.0
            threading.Timer(_SECONDS_TO_RETRY, signal.raise_signal, [signal.SIGTERM]).start()
        else:
            sys.__unraisablehook__(lost)


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Handlers are swapped, since a signal mask would pass to the child and miss other threads."""
    main = threading.current_thread() is threading.main_thread()
    handlers = {s: handler for s in _STOPS if main and callable(handler := signal.getsignal(s))}
    held: list[int] = []
    try:
        for stop in handlers:
            signal.signal(stop, lambda number, _: held.append(number))
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)
        for number in held[:1]:
            signal.raise_signal(number)


def _kill(process: subprocess.Popen[bytes]) -> None:
    if os.name == "posix":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    with suppress(OSError), process:
        process.kill()

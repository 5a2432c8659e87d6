"""Running a piece of the solution, which may raise, print or never finish."""

from __future__ import annotations

import _thread
import dis
import io
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass
from typing import Any

_CALL_SECONDS = 0.3
_IDLE_SECONDS = 5.0
_MOST_INTERRUPTS = 8
_TICK = 0.05
_NOT_ASKED_FOR = (AssertionError, NotImplementedError, EOFError, ImportError)


class _TooSlow(BaseException):
    pass


@dataclass(frozen=True)
class Outcome:
    """`deliberate` says that the error came from a `raise` statement."""

    value: Any = None
    printed: str = ""
    error: str = ""
    deliberate: bool = False
    hung: bool = False

    @property
    def crashed(self) -> bool:
        return bool(self.error) and not self.deliberate


class _Watchdog:
    """Interrupts the main thread. It counts processor time, so a busy machine changes nothing."""

    def __init__(self) -> None:
        self.seconds: float | None = None
        self._began = (0.0, 0.0)
        self._interrupts = 0

    def start(self) -> None:
        signal.signal(signal.SIGINT, self._interrupt)
        threading.Thread(target=self._watch, daemon=True).start()

    def arm(self, seconds: float) -> None:
        self._began = (time.process_time(), time.monotonic())
        self._interrupts, self.seconds = 0, seconds

    def _overdue(self) -> bool:
        seconds, (worked, waited) = self.seconds, self._began
        if seconds is None:
            return False
        return time.process_time() - worked > seconds or time.monotonic() - waited > _IDLE_SECONDS

    def _watch(self) -> None:
        while True:
            time.sleep(_TICK)
            if self._overdue():
                self._interrupts += 1
                if self._interrupts > _MOST_INTERRUPTS:
                    os._exit(1)  # The solution swallows the interrupt, or sleeps through it.
                _thread.interrupt_main()

    def _interrupt(self, *_: object) -> None:
        if self._overdue():
            self._began = (time.process_time(), time.monotonic())
            raise _TooSlow("it did not finish")


WATCHDOG = _Watchdog()


def attempt(action: Callable[[], Any], seconds: float = _CALL_SECONDS) -> Outcome:
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            WATCHDOG.arm(seconds)
            try:
                value = action()
            finally:
                WATCHDOG.seconds = None
    except (_TooSlow, MemoryError):
        return Outcome(error="it did not finish", hung=True)
    except BaseException as error:
        return Outcome(error=_described(error), deliberate=_is_deliberate(error))
    return Outcome(value, printed.getvalue())


def _described(error: BaseException) -> str:
    detail = error.args[0] if error.args and isinstance(error.args[0], str) else ""
    return f"{type(error).__name__}: {detail[:60]}".removesuffix(": ")


def _is_deliberate(error: BaseException) -> bool:
    """An `assert` states a precondition, and is no exception that students are asked for."""
    link = error.__traceback__
    while link and link.tb_next:
        link = link.tb_next
    if not link or isinstance(error, _NOT_ASKED_FOR):
        return False
    return link.tb_frame.f_code.co_code[link.tb_lasti] == dis.opmap["RAISE_VARARGS"]

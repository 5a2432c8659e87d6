"""A process that grades submissions one after another, and ends when its parent does.

It reads a pickled Job and then tasks from its input, and writes an outcome for each. Both ends
are the grader: students' code runs in children that inherit neither pipe.
"""

from __future__ import annotations

import _thread
import os
import pickle
import queue
import signal
import threading
import time
from contextlib import suppress
from typing import IO, Any

from grader.system.lifetime import stoppable

_SECONDS_TO_CLEAN_UP = 3


def serve() -> None:
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
    with suppress(KeyboardInterrupt, EOFError, BrokenPipeError), stoppable(), answers:
        job = pickle.load(orders)
        threading.Thread(target=_listen, args=(orders, tasks), daemon=True).start()
        while task := tasks.get():
            pickle.dump(job.grade(task), answers)
            answers.flush()


def _listen(orders: IO[bytes], tasks: queue.SimpleQueue[Any]) -> None:
    """The input closes however the parent ends, SIGKILL included. Grading then unwinds."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            tasks.put(pickle.load(orders))
    if hasattr(signal, "pthread_kill"):
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
    else:
        _thread.interrupt_main(signal.SIGTERM)
    tasks.put(None)
    time.sleep(_SECONDS_TO_CLEAN_UP)
    os._exit(1)

"""A process that grades students one after another, and ends when its parent does.

It reads a pickled Job and then Students from its input, and writes an Outcome for each. Both ends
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
from typing import IO

from grader.batch.job import Job
from grader.batch.student import Student

_SECONDS_TO_CLEAN_UP = 3


def serve() -> None:
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    students: queue.SimpleQueue[Student | None] = queue.SimpleQueue()
    with suppress(KeyboardInterrupt, EOFError, BrokenPipeError), answers:
        job: Job = pickle.load(orders)
        threading.Thread(target=_listen, args=(orders, students), daemon=True).start()
        while student := students.get():
            pickle.dump(job.grade(student), answers)
            answers.flush()


def _listen(orders: IO[bytes], students: queue.SimpleQueue[Student | None]) -> None:
    """The input closes however the parent ends, SIGKILL included. Grading then unwinds."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            students.put(pickle.load(orders))
    if hasattr(signal, "pthread_kill"):
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
    else:
        _thread.interrupt_main(signal.SIGTERM)
    students.put(None)
    time.sleep(_SECONDS_TO_CLEAN_UP)
    os._exit(1)

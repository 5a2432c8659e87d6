"""Long-lived worker processes, each replaced if it dies.

The pools of the standard library do not serve: one death breaks or hangs them, and their workers
outlive a parent that is killed.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Generic, Protocol, TypeVar

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Task_contra = TypeVar("Task_contra", contravariant=True)
Outcome_co = TypeVar("Outcome_co", covariant=True)

# The path is set before any import, or a student's random.py in the working folder would be found.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from grader.course.workers.worker import serve; serve()"
)
_ATTEMPTS = 2
_SECONDS_TO_END = 5


class Job(Protocol[Task_contra, Outcome_co]):
    """It is pickled for each worker. `fault` stands in for a task whose worker died twice."""

    def grade(self, task: Task_contra, /) -> Outcome_co: ...

    def fault(self, task: Task_contra, reason: str, /) -> Outcome_co: ...


def grade_all(
    job: Job[Task, Outcome],
    tasks: Sequence[Task],
    jobs: int,
    report: Callable[[Task, Outcome], None],
) -> None:
    """`report` is called in this thread as outcomes come. No worker outlives the call."""
    workers = [_Worker(job) for _ in range(min(jobs, len(tasks)))]
    idle, waiting = list(workers), list(reversed(tasks))
    busy: dict[Future[Outcome], tuple[_Worker[Task, Outcome], Task]] = {}
    threads = ThreadPoolExecutor(jobs)
    try:
        while waiting or busy:
            while waiting and idle:
                worker, task = idle.pop(), waiting.pop()
                busy[threads.submit(worker.grade, task)] = worker, task
            # Windows delivers Ctrl-C only between waits.
            for done in wait(busy, timeout=1, return_when=FIRST_COMPLETED).done:
                worker, task = busy.pop(done)
                idle.append(worker)
                report(task, done.result())
    finally:
        for worker in workers:
            worker.dismiss()
        threads.shutdown()
        for worker in workers:
            worker.reap()


class _Worker(Generic[Task, Outcome]):
    """One thread at a time calls `grade`. Another may call `dismiss` meanwhile."""

    def __init__(self, job: Job[Task, Outcome]) -> None:
        self._job = job
        self._process: subprocess.Popen[bytes] | None = None
        self._dismissed = False
        self._lock = threading.Lock()

    def grade(self, task: Task) -> Outcome:
        for _ in range(_ATTEMPTS):
            try:
                return self._ask(task)
            except (EOFError, OSError, pickle.UnpicklingError) as error:
                ending = self.reap() or str(error)
        if self._dismissed:
            raise CancelledError
        return self._job.fault(task, f"its worker process failed twice: {ending}")

    def dismiss(self) -> None:
        with self._lock:
            self._dismissed = True
            self._close_input()

    def reap(self) -> str:
        """End the process and whatever it left running, and say how it ended."""
        with self._lock:
            self._close_input()
            process, self._process = self._process, None
        if not process:
            return ""
        with suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_END)
        if hasattr(os, "killpg"):
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        with process:
            process.kill()
        status = process.returncode
        return f"killed by signal {-status}" if status < 0 else f"exit status {status}"

    def _ask(self, task: Task) -> Outcome:
        with self._lock:
            if self._dismissed:
                raise EOFError
            orders = [task] if self._process else [self._job, task]
            process = self._process = self._process or _start()
            assert process.stdin and process.stdout
            process.stdin.write(b"".join(map(pickle.dumps, orders)))
            process.stdin.flush()
        outcome: Outcome = pickle.load(process.stdout)
        return outcome

    def _close_input(self) -> None:
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()


def _start() -> subprocess.Popen[bytes]:
    # In a session of its own, it survives a signal to the whole group long enough to clean up.
    return subprocess.Popen(
        [sys.executable, "-c", _START, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    )

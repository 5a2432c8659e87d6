"""Using all cores, for a class of submissions or the mutants of an audit.

The pools of the standard library do not serve: one death breaks or hangs them, and their workers
outlive a parent that is killed.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, nullcontext, suppress
from typing import Any, TypeVar

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from grader.errors import GraderError
from grader.system.python import Died, Worker

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_LINES_IN_A_LOG = 10


def grade_all(
    grade: Callable[[Task], Outcome],
    tasks: Sequence[Task],
    jobs: int,
    report: Callable[[Task, Outcome | GraderError], None],
) -> None:
    """Grade every task, and call `report` in this thread as outcomes come.

    `grade` is pickled for each worker. A task whose worker dies twice has an error as its outcome.
    """
    workers = [Worker(grade, isolated=False) for _ in range(min(jobs, len(tasks)))]
    idle, waiting = list(workers), list(reversed(tasks))
    busy: dict[Future[Outcome], tuple[Worker, Task]] = {}
    threads = ThreadPoolExecutor(jobs)
    try:
        while waiting or busy:
            while waiting and idle:
                worker, task = idle.pop(), waiting.pop()
                busy[threads.submit(_call, worker, task)] = worker, task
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
            worker.close()


def _call(worker: Worker, task: object) -> Any:
    with suppress(Died):
        return worker.call(task)
    try:
        return worker.call(task)
    except Died as death:
        return GraderError(f"its worker process failed twice: {death}")


@contextmanager
def progress(total: int) -> Iterator[Callable[[], None]]:
    """Give the function to call after each student: a bar in a terminal, a few lines in a log."""
    console = Console(stderr=True)
    columns = ("grading", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task("", total=total)

    def advance() -> None:
        bar.advance(task)
        done = int(bar.tasks[0].completed)
        if bar.disable and done * _LINES_IN_A_LOG % total < _LINES_IN_A_LOG:
            print(f"grading {done}/{total}", file=sys.stderr, flush=True)

    with nullcontext() if bar.disable else bar:
        yield advance

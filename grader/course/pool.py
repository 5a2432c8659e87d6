"""Using all cores, for a class of submissions or the mutants of an audit.

The pools of the standard library do not serve: one death breaks or hangs them, and their workers
outlive a parent that is killed.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from typing import Protocol, TypeVar

from grader.system.python import Died, Worker

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Task_contra = TypeVar("Task_contra", contravariant=True)
Outcome_co = TypeVar("Outcome_co", covariant=True)

_ATTEMPTS = 2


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
    """Grade every task, and call `report` in this thread as outcomes come."""
    workers = [Worker(job.grade, isolated=False) for _ in range(min(jobs, len(tasks)))]
    idle, waiting = list(workers), list(reversed(tasks))
    busy: dict[Future[Outcome], tuple[Worker, Task]] = {}
    threads = ThreadPoolExecutor(jobs)
    try:
        while waiting or busy:
            while waiting and idle:
                worker, task = idle.pop(), waiting.pop()
                busy[threads.submit(_grade, job, worker, task)] = worker, task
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


def _grade(job: Job[Task, Outcome], worker: Worker, task: Task) -> Outcome:
    for _ in range(_ATTEMPTS):
        try:
            outcome: Outcome = worker.call(task)
            return outcome
        except Died as death:
            ending = str(death)
    if worker.dismissed:
        raise CancelledError
    return job.fault(task, f"its worker process failed twice: {ending}")

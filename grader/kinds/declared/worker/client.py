"""The grader's side of the worker. It starts at the first question, and again after a fault."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

import msgspec

from grader.errors import GraderError
from grader.kinds.declared.child_settings import Start
from grader.kinds.declared.faults import HUNG, Fault
from grader.system import python

P = ParamSpec("P")
T = TypeVar("T")

_MOST_LOG = 3000


class Worker:
    def __init__(self, start: Start) -> None:
        self._process = python.Worker(_Answerer(start), True, hash_seed=int(start.varied))

    def ask(self, question: Callable[Concatenate[Any, P], T], *given: P.args, **_: P.kwargs) -> T:
        """Call the function in the worker, with the loaded `Solution` as its first argument.

        Recorded answers have no solution, and their questions get the course's `Functions`.
        """
        try:
            answer = self._process.call(question, *given)
        except python.Died as death:
            answer = _cause(death)
        except BaseException:
            self.close()
            raise
        if isinstance(answer, Fault):
            self.close()
            raise answer
        return cast(T, answer)

    def close(self) -> None:
        self._process.close()


class _Answerer:
    """Runs in the worker's process."""

    def __init__(self, start: Start) -> None:
        self._start = start

    @cached_property
    def _loaded(self) -> object:
        from grader.kinds.declared.worker.solution import load

        return load(self._start)

    def __call__(self, question: Callable[..., Any], *arguments: object) -> Any:
        try:
            return question(self._loaded, *arguments)
        except Fault as fault:
            return fault


def _cause(death: python.Died) -> Fault:
    last_line = death.log.rpartition("\n")[2]
    if death.status == HUNG and last_line.startswith("{"):
        return msgspec.json.decode(last_line, type=Fault)
    if "Traceback" in death.log:
        log = death.log[-_MOST_LOG:].strip()
        raise GraderError(f"the process that runs the solution failed.\n{log}")
    return Fault(
        "The solution or a check ended Python, or held it up for long in one statement. "
        "Run it by hand to find the place.",
        "key solution",
    )

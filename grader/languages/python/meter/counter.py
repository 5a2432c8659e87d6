"""The work of one call: lines run, members that built-ins visit, and the most memory held."""

import _tracemalloc
import gc
import sys
from collections import deque
from collections.abc import Callable, Container
from itertools import islice
from types import FrameType
from typing import Any

from grader.languages.python.meter.builtin_costs import BuiltinCosts
from grader.languages.python.meter.rewrite import HOOKS, hook_name

MOST_LINES = 100_000
_LINES_PER_BEAT = 2000


class TooMuchWork(BaseException):
    pass


class WorkCounter(BuiltinCosts):
    """`files` are the student's, and `operations` names their code objects.

    Lines of the standard library count too. Those in files that start with `own` do not. `beat`
    is called now and then, as a sign of life: tracing is slow, and that is not the student's time.
    """

    def __init__(self, files: Container[str], own: str, beat: Callable[[], Any]) -> None:
        super().__init__()
        self.operations: dict[Any, str] = {}
        self.hooks = {hook_name(hook): getattr(self, hook) for hook in HOOKS}
        self._files, self._own, self._beat = files, own, beat
        self._lines = self._peak = 0
        self._hottest: tuple[int, str, int] = (0, "", 0)
        self._inside: dict[str, int] = {}

    def measure(
        self, call: Callable[[], Any], collection: bool, weigh: bool, explain: bool = False
    ) -> dict[str, Any]:
        """Make the call and return its work. A `collection` may be lazy, so it is read.

        `weigh` adds the memory, and `explain` where the work lies. Each is slow.
        """
        self._lines, self._peak, self._hottest, self._inside = 0, 0, (0, "", 0), {}
        collecting = gc.isenabled()
        # With everything frozen, a collection only empties the free lists, which hide allocations.
        gc.disable()
        gc.freeze()
        gc.collect()
        start = self._now()
        self.resume((self._follow if explain else self._enter, weigh, start), None)
        try:
            result = call()
            if collection:
                deque(islice(self._counted(result), MOST_LINES), 0)
        finally:
            tracer, _, end = self.pause()
            gc.unfreeze()
            if collecting:
                gc.enable()
        if self._lines >= MOST_LINES:
            raise TooMuchWork  # The first one was caught.
        if tracer not in (self._follow, self._enter):
            raise RuntimeError("the call switched off the counting of its work")
        work = {"steps": end - start, "memory": self._peak, "inside": self._inside}
        return work | {"file": self._hottest[1], "line": self._hottest[2]}

    def pause(self) -> tuple[Any, bool, int]:
        """Stop counting: what goes into a debug `print` is not the operation's work."""
        tracer, weighing = sys.gettrace(), _tracemalloc.is_tracing()
        sys.settrace(None)
        self._peak = max(self._peak, _tracemalloc.get_traced_memory()[1])
        _tracemalloc.stop()
        return tracer, weighing, self._now()

    def resume(self, paused: tuple[Any, bool, int], value: Any) -> Any:
        tracer, weighing, then = paused
        meanwhile = self._now() - then
        self.steps -= meanwhile
        if weighing:
            _tracemalloc.start()
        sys.settrace(tracer)
        return value

    def _now(self) -> int:
        self.steps -= 1
        return next(self.ticks) + self.steps + self._lines

    def _enter(self, frame: FrameType, event: str, arg: Any) -> Any:
        return None if frame.f_code.co_filename.startswith(self._own) else self._count

    def _count(self, frame: FrameType, event: str, arg: Any) -> None:
        if event == "line":
            self._lines += 1
            if not self._lines % _LINES_PER_BEAT:
                self._beat()
                if self._lines >= MOST_LINES:
                    raise TooMuchWork

    def _follow(self, frame: FrameType, event: str, arg: Any) -> Any:
        if frame.f_code.co_filename not in self._files:
            return self._enter(frame, event, arg)
        # A generator that goes on already has its tracer.
        visit: Any = frame.f_trace or _Visit(self)
        visit.enter(frame)
        return visit


class _Visit:
    """One run of a student's function, with the work of each line, less that of its callees.

    Lines are compared within one run, so a loop stands out from the small helper that it calls.
    """

    def __init__(self, counter: WorkCounter) -> None:
        self._counter = counter
        self._work: dict[int, int] = {}
        self._line = self._since = self._entered = 0

    def enter(self, frame: FrameType) -> None:
        self._since = self._entered = self._counter._now()
        self._line = frame.f_lineno

    def __call__(self, frame: FrameType, event: str, arg: Any) -> None:
        counter, code = self._counter, frame.f_code
        now = counter._now()
        work = self._work[self._line] = self._work.get(self._line, 0) + now - self._since
        if work > counter._hottest[0]:
            counter._hottest = (work, code.co_filename, self._line)
        self._line, self._since = frame.f_lineno, now
        if event == "return":
            caller = frame.f_back and frame.f_back.f_trace
            if isinstance(caller, _Visit):
                caller._since += now - self._entered
            if name := counter.operations.get(code):
                counter._inside[name] = counter._inside.get(name, 0) + now - self._entered
        counter._count(frame, event, arg)

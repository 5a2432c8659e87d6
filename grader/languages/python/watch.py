"""Following calls line by line: which lines run, which operations are called, and for how long."""

import sys
from collections.abc import Callable, MutableSequence
from types import FrameType
from typing import Any

from grader.languages.python.binding import Binding
from grader.sandbox import wire

_MOST_FOLLOWED = 50_000
_LINES_PER_BEAT = 2000
_MOST_TO_A_LOOP = 200  # Lines past the limit, in which a loop may come round.


class TooManyLines(BaseException):
    pass


class LineLimit:
    """A hang is stopped at the same place on every run, and far sooner than by the clock.

    It notes each line for the parent, in case a built-in on that line never comes back.
    """

    def __init__(
        self, files: dict[str, int | None], progress: MutableSequence[int], most: int
    ) -> None:
        self._files = files
        self._progress, self._most = progress, most
        self._call, self._left = -1, most
        self._late_lines: dict[FrameType, int] = {}

    def enter(self, frame: FrameType, event: str, arg: Any) -> Any:
        if frame.f_code.co_filename not in self._files:
            return None
        if self._call != self._progress[wire.CALL]:
            self._call, self._left = self._progress[wire.CALL], self._most
        return self._line

    def _line(self, frame: FrameType, event: str, arg: Any) -> Any:
        progress = self._progress
        if (file := self._files[frame.f_code.co_filename]) is not None:
            progress[wire.FILE], progress[wire.LINE] = file, frame.f_lineno or 0
        self._left -= 1
        if self._left >= 0:
            progress[wire.BEAT] = self._left // _LINES_PER_BEAT
        elif self._left < -_MOST_TO_A_LOOP or self._comes_round(frame, event):
            self._late_lines.clear()
            raise TooManyLines
        return self._line

    def _comes_round(self, frame: FrameType, event: str) -> bool:
        """Say whether the frame is back at the head of a loop, which is the line to report."""
        if event != "line":
            return False
        before, self._late_lines[frame] = self._late_lines.get(frame, 0), frame.f_lineno or 0
        return self._late_lines[frame] <= before


class Watch:
    """One call of `op`. Past `most_lines` it is stopped; with none, it is followed no further."""

    def __init__(
        self,
        op: str,
        files: dict[str, int | None],
        binding: Binding,
        progress: MutableSequence[int],
        most_lines: int,
    ) -> None:
        self._files = files
        self._op, self._binding = op, binding
        self._progress, self._most_lines = progress, most_lines
        self.names: set[str] = set()
        self._callees: dict[str, None] = {}
        self._owners: dict[FrameType, str] = {}
        self._lines: dict[tuple[str, int, str], None] = {}
        self._count = 0

    def __call__(self, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        before = sys.gettrace()
        sys.settrace(self._enter)
        try:
            return call()
        finally:
            sys.settrace(before)
            seen.update(
                callees=list(self._callees), lines=list(self._lines), line_count=self._count
            )

    def _enter(self, frame: FrameType, event: str, arg: Any) -> Any:
        code, name = frame.f_code, frame.f_code.co_filename
        stands_in = name == wire.STAND_IN
        if name not in self._files and not stands_in:
            return None
        if frame in self._owners:
            self._count += 1  # A value may pass up a deep chain of generators, and run no line.
        else:
            outer = self._owner(frame.f_back)
            op = frame.f_globals[wire.STANDS_FOR] if stands_in else self._binding.operation_of(code)
            if op and op != outer:
                self._callees[op] = None
            self._owners[frame] = op if op in self._binding.graded else outer
        if stands_in:
            return None
        self.names.update(code.co_names)
        return self._line

    def _owner(self, frame: FrameType | None) -> str:
        while frame and frame not in self._owners:
            frame = frame.f_back
        return self._owners[frame] if frame else self._op

    def _line(self, frame: FrameType, event: str, arg: Any) -> Any:
        if event != "line":
            return self._line
        line = (frame.f_code.co_filename, frame.f_lineno or 0, self._owners[frame])
        self._count += 1
        progress = self._progress
        if (file := self._files[line[0]]) is not None:
            self._lines.pop(line, None)
            self._lines[line] = None
            progress[wire.FILE], progress[wire.LINE] = file, line[1]
        progress[wire.BEAT] = self._count // _LINES_PER_BEAT
        if self._count > (self._most_lines or _MOST_FOLLOWED):
            if self._most_lines:
                raise TooManyLines
            sys.settrace(None)
        return self._line

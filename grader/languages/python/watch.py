"""Following one call line by line: where it ends, and which other operations it calls."""

from __future__ import annotations

import sys
from collections.abc import Callable, MutableSequence
from types import FrameType
from typing import Any

from grader.languages.python.binding import Binding
from grader.sandbox import wire
from grader.sandbox.child.values import PLAIN

_MOST_LINES = 50_000
_LINES_PER_BEAT = 2000
_MOST_INNER_CALLS = 100


class TooManyLines(BaseException):
    pass


class Watch:
    def __init__(
        self,
        files: list[str],
        binding: Binding,
        labels: dict[int, int],
        progress: MutableSequence[int],
        last_inner: int,
    ) -> None:
        self._files = {name: index for index, name in enumerate(files)}
        self._codes, self._hidden = binding.codes, binding.hidden_arguments
        self._labels, self._progress, self._last_inner = labels, progress, last_inner
        self.names: set[str] = set()
        self._inner: list[Any] = []
        self._operations: list[FrameType] = []
        self._lines = 0
        self._place = ("", 0)

    def __call__(self, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        self._progress[wire.INNER] = 0
        sys.settrace(self._enter)
        try:
            return call()
        finally:
            sys.settrace(None)
            seen.update(inner=self._inner, file=self._place[0], line=self._place[1])

    def _enter(self, frame: FrameType, event: str, arg: Any) -> Any:
        code = frame.f_code
        if code.co_filename not in self._files:
            return None
        self.names.update(code.co_names)
        if code in self._codes and frame not in self._operations:
            if self._operations and len(self._inner) < _MOST_INNER_CALLS:
                self._note(frame)
            if len(self._operations) < _MOST_INNER_CALLS:
                self._operations.append(frame)
        return self._line

    def _note(self, frame: FrameType) -> None:
        """Only calls made by the operation itself: deeper ones are repeated by their callers."""
        caller = frame.f_back
        while caller and caller.f_code not in self._codes:
            caller = caller.f_back
        if caller not in (None, self._operations[0]):
            return
        code = frame.f_code
        values = map(frame.f_locals.get, code.co_varnames[self._hidden[code] : code.co_argcount])
        args = [v if type(v) in PLAIN else self._labels.get(id(v), -1) for v in values]
        self._inner.append([self._codes[code], args])
        self._progress[wire.INNER] = len(self._inner)
        if len(self._inner) == self._last_inner:
            raise TooManyLines

    def _line(self, frame: FrameType, event: str, arg: Any) -> Any:
        if event == "line":
            place = (frame.f_code.co_filename, frame.f_lineno or 0)
            self._progress[wire.FILE] = self._files[place[0]]
            self._progress[wire.LINE] = place[1]
            if not self._operations or frame is self._operations[0]:
                self._place = place
            self._lines += 1
            self._progress[wire.BEAT] = self._lines // _LINES_PER_BEAT
            if self._lines > _MOST_LINES:
                raise TooManyLines
        return self._line

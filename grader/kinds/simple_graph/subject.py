"""A student's adjacency list or matrix, in the child."""

from __future__ import annotations

from collections.abc import Callable, MutableSequence
from typing import Any

from grader.languages.python.meter.meter import Meter
from grader.languages.python.subject import PythonSubject
from grader.sandbox.wire import Settings


class SimpleGraphSubject(PythonSubject):
    @classmethod
    def meter(cls, settings: Settings, progress: MutableSequence[int]) -> Callable[[str, Any], str]:
        return Meter(cls, settings, progress).answer

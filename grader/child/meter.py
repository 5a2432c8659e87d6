"""Counting the work of a call."""

from __future__ import annotations

from collections.abc import MutableSequence
from typing import Any


class Meter:
    def __init__(self, settings: dict[str, Any], progress: MutableSequence[int]) -> None:
        self._settings, self._progress = settings, progress

    def answer(self, request: str) -> str:
        raise NotImplementedError

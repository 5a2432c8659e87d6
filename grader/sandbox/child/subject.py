"""What the replay needs from a loaded submission. Each language has its own."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

Encoder = Callable[[Any, Any, list[Any]], Any]


class NotLoaded(Exception):
    """Its arguments are the message, file, line and hint of an `Unloadable`."""


class Reader(ABC):
    """Reads one representation. `held` and `labels` tie vertices and edges to their labels."""

    def __init__(self) -> None:
        self.held: dict[int, Any] = {}
        self.labels: dict[int, int] = {}
        self.blind = False
        self.careful = False  # Also make the checks that right code need not pay for.
        self.watched = False
        self.notes: dict[str, Any] = {}  # Of the last watched reading, for `Seen`.

    @abstractmethod
    def state(self, graph: Any) -> Any:
        """Plain data, the same for every right solution. May raise `Problem`."""

    @abstractmethod
    def encoders(self) -> dict[str, Encoder]:
        """For each kind of result, what makes plain data of the graph, result and arguments."""

    def adopt(self, graph: Any, made: Any, label: int, kind: str) -> None:
        self.held[label] = made
        self.labels.setdefault(id(made), label)


class Subject(ABC):
    """`calls` take the graph first, but for the constructor. One that is absent is never asked."""

    calls: dict[str, Callable[..., Any]]
    reader: Reader
    has_exceptions = True  # Without them, a call that must raise need only change nothing.

    @abstractmethod
    def outline(self) -> dict[str, Any]:
        """What was found, in the shape of `grader.sandbox.outline.Outline`."""

    @abstractmethod
    def begin(self, mode: str) -> None:
        """A new case starts: earlier graphs are never used again."""

    @abstractmethod
    def failing(self, allocation: int, call: Callable[[], Any]) -> Any:
        """Make the call with that allocation failing, counted from 1."""

    @abstractmethod
    def memory_faults(self, graphs: list[Any]) -> list[list[Any]]:
        """The faults since it was last asked, sorted.

        Each is a kind of `grader.judge.symptom`, such as "leaked", then "leader", "trailer" or
        "block". A file and a line may follow.
        """

    @abstractmethod
    def watching(self, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        """Make the call, and fill `seen` in the shape of `grader.judge.answer.Seen`."""

    @abstractmethod
    def accident(self, error: BaseException) -> dict[str, Any]:
        """Why a call did not come back, in the shape of `grader.judge.answer.Accident`."""

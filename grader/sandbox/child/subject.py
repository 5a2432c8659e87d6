"""What the replay needs from a loaded submission. Each dialect has its own."""

import importlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, MutableSequence, Sequence
from contextlib import suppress
from typing import Any

from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.wire import BEAT, Settings

Encoder = Callable[[Any, Any, list[Any]], Any]
Undo = Callable[[], None]


class NotLoaded(Exception):
    """Its arguments are the message, file, line and hint of an `Unloadable`."""


class CannotApply(Exception):
    """A patch does not compile, or the student's top-level code raises under it."""


class Reader(ABC):
    """Reads one representation. `held` and `labels` tie vertices and edges to their labels."""

    def __init__(self) -> None:
        self.held: dict[int, Any] = {}
        self.labels: dict[int, int] = {}
        self.results: dict[int, Any] = {}  # The reader's own, emptied before each update.
        self.blind = False
        self.watched = False
        self.notes: dict[str, Any] = {}  # Of the last watched reading, for `Seen`.

    @abstractmethod
    def state(self, graph: Any) -> Any:
        """Return plain data, the same for every right solution, or raise `Problem`."""

    @abstractmethod
    def encoders(self) -> dict[str, Encoder]:
        """Return what encodes each kind of result, from the graph, result and arguments."""

    def forget(self) -> None:
        """Forget the vertices and edges, since a new case starts."""
        self.held.clear()
        self.labels.clear()

    def adopt(self, graph: Any, made: Any, label: int, kind: str) -> None:
        self.held[label] = made
        self.labels.setdefault(id(made), label)


class Subject(ABC):
    """Made from the settings and the progress file. `calls` take the graph first, if any."""

    calls: dict[str, Callable[..., Any]]
    reader: Reader
    has_exceptions = True  # Without them, a call that must raise need only change nothing.
    most_lines = 0
    _progress: MutableSequence[int]
    _patches: Sequence[Undo] = ()
    _stand_ins: Mapping[tuple[str, str], Undo] = {}

    @classmethod
    def virtual_machine(cls, settings: Settings) -> Callable[[], int] | None:
        """Import the language's virtual machine, if any. Return what starts it, for `confine`."""
        return None

    @abstractmethod
    def outline(self) -> dict[str, Any]:
        """Return what was found, in the shape of `grader.contract.outline.Outline`."""

    @abstractmethod
    def begin(self, mode: str) -> None:
        """Start a new case. Earlier graphs are never used again."""

    def create(self, construct: Callable[..., Any], args: list[Any]) -> Any:
        """Return a graph that is as good as new."""
        return construct(*args)

    def is_as_loaded(self) -> bool:
        """Say whether it is certain that the cases so far have left nothing behind."""
        return False

    def failing(self, allocation: int, call: Callable[[], Any]) -> Any:
        """Make the call with that allocation failing, counted from 1."""
        return call()

    def memory_faults(self, graphs: list[Any]) -> list[list[Any]]:
        """List the faults since it was last asked, sorted.

        Each is a kind, such as "leaked", and then the kind of record. A file and a line may follow.
        """
        return []

    @abstractmethod
    def watching(self, op: str, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        """Make the call, and fill `seen` in the shape of `grader.contract.observation.Seen`."""

    def limit_lines(self, most: int) -> None:
        """From now on, stop each call that runs more lines than that. 0 lifts the limit."""
        self.most_lines = most

    def stand_in(self, op: str, text: str) -> Callable[[], None]:
        """Put it in the operation's place, for `calls` and the student's own. Returns the undo.

        The text is the part of a reference that it needs.
        """
        raise NotImplementedError

    def patch(self, patch: Any) -> Callable[[], None]:
        """Patch the loaded code, or raise CannotApply. Returns the undo."""
        raise NotImplementedError

    def remedy(self, patches: list[Any], stand_ins: list[tuple[str, str]]) -> None:
        """Replace the remedies. One that cannot be made shows as the fault that it leaves."""
        for undo in reversed(self._patches):
            undo()
        self._patches = undos = []
        for patch in patches:
            self._progress[BEAT] += 1
            with suppress(CannotApply):
                undos.append(self.patch(patch))
        wanted, old = dict(stand_ins).items(), self._stand_ins
        for pair in reversed(list(old)):
            if pair not in wanted:
                old[pair]()
        # Most stay from one request to the next, and they are slow to set up.
        self._stand_ins = {pair: old.get(pair) or self._try_stand_in(*pair) for pair in wanted}

    def _try_stand_in(self, op: str, text: str) -> Undo:
        self._progress[BEAT] += 1  # Dozens may take longer than the next call is allowed.
        try:
            return self.stand_in(op, text)
        except Exception as error:
            raise_if_ours(error)  # Otherwise the student's records do not suit a stand-in.
            return lambda: None

    @abstractmethod
    def accident(self, error: BaseException) -> dict[str, Any]:
        """Say why a call did not come back, as a `grader.contract.observation.Accident` does."""


def subject_class(name: str) -> Any:
    """Import `module:Class`. Several, joined by "+", are the bases of one class."""
    places = (part.partition(":") for part in name.split("+"))
    bases = tuple(getattr(importlib.import_module(module), kind) for module, _, kind in places)
    return bases[0] if len(bases) == 1 else type("Joined", bases, {})

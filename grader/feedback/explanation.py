"""From an observation to a `Failure`: its message, steps, hint, pictures and script."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.contract.dialect import Dialect
from grader.contract.observation import Accident, Experiment, Observation, Unreadable
from grader.contract.reproduction import Reproduction
from grader.contract.specification import Limits
from grader.feedback.causes import find_cause
from grader.feedback.hints import ACCIDENTS, HINTS
from grader.result import Failure, Frame
from grader.text import clean

# These name their cause themselves, so no experiment is run.
_TELLING = ("iterated", "slow", "unwritten", "unparsed", "missing", "not raised", "refilled")


class Symptom(NamedTuple):
    """How the last call goes wrong. `kind` chooses the hint, unless a cause is found."""

    kind: str
    message: str
    expected: tuple[str, ...] = ()
    actual: tuple[str, ...] = ()


def what_happened(accident: Accident, limits: Limits) -> str:
    """Return the words that follow the name of an operation that did not come back."""
    words = ACCIDENTS.get(accident.kind, "raised {text}")
    return words.format(text=accident.text, memory_mb=limits.memory_mb)


class Explanation(ABC):
    """One failure. A kind's subclass says what differs, and which variants are worth a try.

    Its `hints` are by symptom or cause, or by the operation and that. They come before the
    shared ones, and a language's come before both.
    """

    hints: Mapping[Any, str] = {}

    def __init__(self, observation: Observation, dialect: Dialect) -> None:
        self.observation, self.dialect = observation, dialect
        self.calls, self.deviation = observation.calls, observation.deviation
        self.last, self.blamed = self.calls[-1], self.calls[observation.blamed]
        self.name = dialect.spelt(self.last.op)

    @abstractmethod
    def wrong_result(self) -> Symptom: ...

    @abstractmethod
    def wrong_state(self) -> Symptom | None:
        """Say how the stored graph differs. Return None if it could not be read."""

    @abstractmethod
    def wrong_fields(self) -> list[str]:
        """List the fields in which the state differs, in the student's spelling."""

    @abstractmethod
    def variants(self, symptom: Symptom) -> Iterator[Experiment]:
        """Yield the calls with one circumstance changed, the most telling first."""

    @abstractmethod
    def reproduction(self, message: str) -> Reproduction: ...

    @abstractmethod
    def frames(self, symptom: Symptom) -> list[Frame]: ...

    def failure(self) -> Failure:
        symptom = self._refusal() if self.last.raises else self._symptom()
        message, cause = clean(self.in_context(symptom.message)), self._cause(symptom)
        failure = Failure(
            message,
            [clean(step) for step in self.dialect.steps(self.calls)],
            clean(self._hint(symptom, cause), 1000),
            self.dialect.script(self.reproduction(message)),
            [clean(text) for text in symptom.expected],
            [clean(text) for text in symptom.actual],
            frames=self.frames(symptom),
        )
        if cause and cause.line:
            text = self.dialect.source.files[cause.file].split("\n")[cause.line - 1]
            failure.file, failure.line = clean(cause.file), cause.line
            failure.source, failure.certainty = clean(text.strip(), 200), "certain"
        return failure

    def in_context(self, message: str) -> str:
        if self._has_two_graphs:
            return f"with two graphs alive, {message}"
        if self.blamed is not self.last:
            return f"after {self.dialect.spelt(self.blamed.op)}, {message.removeprefix('after ')}"
        return message

    def hint_keys(self, symptom: Symptom) -> list[str]:
        """List the keys of the hints that fit where no cause is found, the best first."""
        accident = self.deviation.accident
        error = [accident.error] if accident and symptom.kind == "raised" else []
        if accident and symptom.kind in ("raised", "none") and not accident.line:
            error.append("no line")
        late = self.blamed is not self.last and not self.is_query(self.blamed)
        return [*(["late"] if late else []), *error, symptom.kind]

    def is_query(self, call: Call) -> bool:
        return self.dialect.contract.operations[call.op].role == "query"

    @property
    def unreadable(self) -> Unreadable:
        state = self.deviation.actual
        return state if isinstance(state, Unreadable) else Unreadable("the graph cannot be read")

    @property
    def _has_two_graphs(self) -> bool:
        """A second graph that only supplies a vertex to refuse does not count."""
        return len({call.on for call in self.calls}) > 1 and not self.blamed.raises

    def _symptom(self) -> Symptom:
        if accident := self.deviation.accident:
            happened = what_happened(accident, self.dialect.assignment.limits)
            return Symptom(accident.kind, f"{self.name} {happened}")
        if self.deviation.kind == "result":
            return self.wrong_result()
        symptom = self.wrong_state() or Symptom(self.unreadable.kind, self.unreadable.problem)
        if self.last.raises:
            message = f"{self.name} refused the call, but changed the graph: {symptom.message}"
        elif self.is_query(self.last):
            symptom = symptom._replace(kind="query changes")
            message = f"{self.name} changed the graph: {symptom.message}"
        elif self.blamed is not self.last:
            message = f"{self.name} goes wrong: {symptom.message}"
        else:
            message = f"after {self.name}, {symptom.message}"
        return symptom._replace(message=message)

    def _refusal(self) -> Symptom:
        """Describe a call that must raise, and must leave the graph as it was."""
        must = f"{self.name} must raise {self.last.raises} here"
        if accident := self.deviation.accident:
            happened = what_happened(accident, self.dialect.assignment.limits)
            return Symptom("not raised", f"{must}, but {happened}")
        if self.observation.actual.results[-1:] != ["raised"]:
            return Symptom("not raised", f"{must}, and did not")
        return self._symptom()._replace(kind="not raised")

    def _cause(self, symptom: Symptom) -> Experiment | None:
        if self.observation.last_seen.shared_parts:
            return Experiment("shared parts")
        if symptom.kind in _TELLING:
            return None
        edits = self.dialect.experiments(self.observation)
        variants = chain(self._without_history(), self.variants(symptom))
        return find_cause(self.observation, edits) or find_cause(self.observation, variants)

    def _without_history(self) -> Iterator[Experiment]:
        """Yield the calls less those that should make no difference to the last."""
        if self._has_two_graphs:
            own = [call for call in self.calls if call.on == self.last.on]
            yield Experiment("shared", "without the other graph", own, fallback=True)
        updates = [call for call in self.calls[:-1] if not self.is_query(call)]
        if len(updates) < len(self.calls) - 1:
            fallback = self.blamed is not self.last and self.is_query(self.blamed)
            change = "without the earlier query"
            yield Experiment("stale", change, [*updates, self.last], fallback=fallback)

    def _hint(self, symptom: Symptom, cause: Experiment | None) -> str:
        keys = [cause.cause] if cause else self.hint_keys(symptom)
        hints = {**HINTS, **self.hints, **self.dialect.hints}
        specific = [(self.blamed.op, key) for key in keys]
        accident = self.deviation.accident
        name = cause.name if cause else accident.name if accident else ""
        texts = (hints[key] for key in [*specific, *keys, "raised"] if key in hints)
        text = next(text for text in texts if name or "{name}" not in text)
        text = text.format(nil=self.dialect.nil, name=name)
        return f"The same calls pass {cause.change}. {text}" if cause and cause.change else text

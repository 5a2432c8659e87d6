"""How a built-in kind's states differ, as named facts, and the variants that it can try."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from grader.contract.calls import graph_name
from grader.contract.dialect import Dialect
from grader.contract.observation import Experiment, Observation
from grader.contract.reproduction import Reproduction
from grader.feedback.explanation import Explanation, Symptom
from grader.kinds.builtin.facts import Facts, Key, names_in
from grader.kinds.builtin.picture import picture
from grader.plan.adt import Adt
from grader.result import Frame, Picture
from grader.text import clean

MAX_LINES = 4
MAX_FACTS_DRAWN = 400  # About 40 vertices with their edges.


class Contrast(NamedTuple):
    """One fact on both sides."""

    key: Key
    ours: tuple[str, ...]
    theirs: tuple[str, ...]

    @property
    def extra(self) -> str:
        return next(iter(Counter(self.theirs) - Counter(self.ours)), "")

    @property
    def lacking(self) -> str:
        return next(iter(Counter(self.ours) - Counter(self.theirs)), "")


class BuiltInExplanation(Explanation):
    """`order` has the topics, the most telling first: a lost record explains a wrong count."""

    order: tuple[str, ...]

    def __init__(self, adt: Adt, observation: Observation, dialect: Dialect) -> None:
        super().__init__(observation, dialect)
        self.adt, self.names = adt, names_in(adt, self.calls)
        self._graphs = [graph_name(on) for on in adt.models(self.calls)]
        in_state = self.deviation.kind == "state"
        right = self.deviation.expected if in_state else observation.expected.states[-1]
        self._expected = self._facts(right)
        self._actual = self._facts(self.deviation.actual) if in_state else {}

    @abstractmethod
    def read(self, state: Any) -> Facts:
        """Return the facts of one graph's state. It may raise on something that is no state."""

    @abstractmethod
    def sentence(self, contrast: Contrast) -> Symptom: ...

    @abstractmethod
    def line(self, key: Key, facts: Facts) -> str:
        """Return the fact as a report's "expected" or "yours" shows it."""

    @abstractmethod
    def fields(self, key: Key) -> list[str]:
        """List the fields, as `Record.field`, that may be wrong if this fact is."""

    def spelt(self, field: str) -> str:
        return self.dialect.outline.fields.get(field, field.partition(".")[2])

    def wrong_state(self) -> Symptom | None:
        graph = next((g for g, facts in self._expected.items() if self._actual.get(g) != facts), "")
        keys = self._differences(graph)
        if not keys:
            return None
        expected, actual = self._expected[graph], self._actual[graph]
        first = Contrast(keys[0], expected.get(keys[0], ()), actual.get(keys[0], ()))
        lines = list(dict.fromkeys((self.line(k, expected), self.line(k, actual)) for k in keys))
        if len(lines) > MAX_LINES:
            more = f"… and {len(lines) - MAX_LINES} more"
            lines[MAX_LINES:] = [(more, more)]
        kind, message, *_ = self.sentence(first)
        where = f"in {graph}: " if len(self._graphs) > 1 else ""
        return Symptom(kind, where + message, *zip(*lines, strict=True))

    def wrong_fields(self) -> list[str]:
        keys = [key for graph in self._actual for key in self._differences(graph)]
        return list(dict.fromkeys(self.spelt(name) for key in keys for name in self.fields(key)))

    def in_context(self, message: str) -> str:
        if self.last.fail:
            message = f"when an allocation fails, {message}"
        elif any(call.fail for call in self.calls):
            message = f"after an allocation failed, {message}"
        elif self.adt.has_equal_elements(self.calls):
            message = f"with equal elements, {message}"
        return super().in_context(message)

    def hint_keys(self, symptom: Symptom) -> list[str]:
        if any(call.fail for call in self.calls):
            return ["allocation" if self.last.fail else "after failure"]
        keys = super().hint_keys(symptom)
        return [symptom.kind, *keys] if symptom.kind.startswith(("cell", "refilled")) else keys

    def variants(self, symptom: Symptom) -> Iterator[Experiment]:
        ids, elements = (self.adt.values(self.calls, kind) for kind in ("id", "element"))
        numbers = dict(zip(dict.fromkeys(ids), count(1)))
        if set(ids) != set(numbers.values()):
            renumbered = self.adt.changed(self.calls, ["id"], numbers.__getitem__)
            yield Experiment("odd id", "with ids 1, 2, 3", renumbered)
        distinct = count(1)
        plain = self.adt.changed(self.calls, ["element"], lambda _: next(distinct))
        if self.adt.has_equal_elements(self.calls):
            yield Experiment("equal", "with distinct elements", plain)
        elif any(isinstance(element, (list, dict)) for element in elements):
            yield Experiment("collection", "with plain elements", plain)
        elif not all(elements):
            yield Experiment("falsy", "with other elements", plain)

    def reproduction(self, message: str) -> Reproduction:
        """The script asserts what differs, or everything if the student's side cannot be read."""
        wrong = {
            graph: self._differences(graph) if graph in self._actual else _with_cells(facts)
            for graph, facts in self._expected.items()
            if self.deviation.kind == "state"
        }
        deviation = self.deviation._replace(expected=self.observation.expected.results[-1])
        return Reproduction(self.calls, deviation, message, self._expected, wrong)

    def frames(self, symptom: Symptom) -> list[Frame]:
        seen = self.observation
        ours = [self._facts(state) for state in seen.expected.states[1:]]
        theirs = [self._facts(state) for state in seen.actual.states[1:]]
        if self.deviation.accident:
            theirs = [*ours[:-1], {}]
        frames = []
        for step, (expected, actual) in enumerate(zip(ours, theirs, strict=False)):
            if max(map(len, [*expected.values(), *actual.values(), ()])) > MAX_FACTS_DRAWN:
                return []
            watched = seen.seen[step:]
            slots = [self.names.get(v, "") for v in watched[0].slots] if watched else []
            drawn = [picture(g, facts, expected.get(g), slots) for g, facts in actual.items()]
            if not drawn and not self.deviation.accident:
                drawn = [Picture(self._graphs[0], problem=clean(self.unreadable.problem))]
            if right := [picture(g, facts, actual.get(g), slots) for g, facts in expected.items()]:
                frames.append(Frame(seen.case.first_step + step, right, drawn))
        return frames

    def _facts(self, state: Any) -> dict[str, Facts]:
        """Return each graph's facts by its name. One that cannot be read is left out."""
        found = {}
        for graph, its_state in zip(
            self._graphs, state if type(state) is list else (), strict=False
        ):
            try:
                found[graph] = self.read(its_state)
            except (TypeError, ValueError, LookupError):
                continue  # A student's state may have any shape.
        return found

    def _differences(self, graph: str) -> list[Key]:
        """List the most telling first. A record that one side lacks shows in its collection."""
        if graph not in self._actual:
            return []
        expected, actual = self._expected.get(graph, {}), self._actual[graph]
        cells = [key for key in {**expected, **actual} if key.record == "cell"]
        shared = [key for key in expected if key in actual and key.record != "cell"]
        keys = [key for key in shared + cells if expected.get(key) != actual.get(key)]
        return sorted(keys, key=lambda key: self.order.index(key.topic))


def _with_cells(facts: Facts) -> list[Key]:
    vertices = facts.get(Key("Graph", "", "_vertex"), ())
    corner = vertices if len(vertices) < 8 else vertices[-2:]
    return list(dict.fromkeys([*facts, *(Key("cell", a, b) for a in corner for b in vertices)]))

"""A fault in words, steps, pictures and a script."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from grader.contract.calls import graph_name
from grader.contract.observation import Observation, Unreadable
from grader.kinds.accidents import what_happened
from grader.kinds.builtin.facts import Facts, Key
from grader.kinds.builtin.naming import names_in
from grader.kinds.builtin.picture import picture
from grader.kinds.builtin.scripting import Counterexample, Scripting
from grader.kinds.builtin.wording import Symptom
from grader.result import Failure, Frame, Picture
from grader.text import clean

if TYPE_CHECKING:
    from grader.kinds.builtin.contract import BuiltIn

_MOST_DRAWN = 400  # facts: about 40 vertices with their edges


class Explanation:
    def __init__(self, contract: BuiltIn, observation: Observation, dialect: Scripting) -> None:
        self._adt, self._seen, self._dialect = contract.adt, observation, dialect
        self._calls, self._deviation = observation.calls, observation.deviation
        self._last, self._blamed = self._calls[-1], self._calls[observation.blamed]
        self._names = names_in(self._adt, self._calls)
        self._wording = contract.wording()(dialect.outline.fields, self._names, dialect.nil)
        self._graphs = [graph_name(on) for on in self._adt.models(self._calls)]
        in_state = self._deviation.kind == "state"
        right = self._deviation.expected if in_state else observation.expected.states[-1]
        self._expected = self._facts(right)
        self._actual = self._facts(self._deviation.actual) if in_state else {}

    def failure(self) -> Failure:
        symptom = self._refusal() if self._last.raises else self._symptom()
        message, kinds = self._in_context(symptom)
        deviation = self._deviation._replace(expected=self._seen.expected.results[-1])
        example = Counterexample(
            self._calls, deviation, clean(message), self._expected, self._to_assert()
        )
        return Failure(
            example.message,
            [clean(step) for step in self._dialect.steps(self._calls)],
            self._wording.hint(self._blamed.op, kinds),
            self._dialect.script(example),
            [clean(text) for text in symptom.expected],
            [clean(text) for text in symptom.actual],
            frames=self._frames(),
        )

    def wrong_fields(self) -> list[str]:
        wording, spelling = self._wording, self._dialect.outline.fields
        names = [
            name
            for graph, facts in self._actual.items()
            for key in wording.differences(self._expected.get(graph, {}), facts)
            for name in wording.fields(key)
        ]
        return list(dict.fromkeys(spelling.get(name, name.partition(".")[2]) for name in names))

    def _facts(self, state: Any) -> dict[str, Facts]:
        """By graph. One that cannot be read is left out."""
        pairs = zip(self._graphs, state if isinstance(state, list) else (), strict=False)
        found = {graph: self._wording.facts(its_state) for graph, its_state in pairs}
        return {graph: facts for graph, facts in found.items() if facts is not None}

    def _symptom(self) -> Symptom:
        op, name = self._adt.operations[self._last.op], self._dialect.spelt(self._last.op)
        if accident := self._deviation.accident:
            limits = self._dialect.assignment.limits
            return Symptom(accident.kind, f"{name} {what_happened(accident, limits)}")
        if self._deviation.kind == "result":
            return self._wording.result(name, op, self._deviation)
        graph = next((g for g, facts in self._expected.items() if self._actual.get(g) != facts), "")
        if graph in self._actual:
            symptom = self._wording.state(self._expected[graph], self._actual[graph])
        else:
            unreadable = _unreadable(self._deviation.actual)
            symptom = Symptom(unreadable.kind, unreadable.problem)
        if len(self._graphs) > 1:
            return symptom._replace(message=f"in {graph}: {symptom.message}")
        if op.role == "query" and not self._last.raises:
            message = f"{name} changed the graph: {symptom.message}"
            return symptom._replace(kind="query changes", message=message)
        return symptom

    def _refusal(self) -> Symptom:
        """For a call that breaks a precondition, and must raise."""
        name, symptom = self._dialect.spelt(self._last.op), self._symptom()
        if not self._deviation.accident and self._seen.actual.results[-1:] == ["raised"]:
            message = f"{name} refused the call, but changed the graph: {symptom.message}"
            return symptom._replace(kind="not raised", message=message)
        instead = "and did not"
        if self._deviation.accident:
            instead = f"but {symptom.message.removeprefix(f'{name} ')}"
        return Symptom("not raised", f"{name} must raise {self._last.raises} here, {instead}")

    def _in_context(self, symptom: Symptom) -> tuple[str, list[str]]:
        """The message, and the kinds that choose the hint."""
        message = symptom.message
        if len(self._graphs) > 1:
            return f"with two graphs alive, {message}", ["shared"]
        if self._blamed is not self._last:
            if self._deviation.kind == "state":
                message = f"{self._dialect.spelt(self._last.op)} goes wrong: {message}"
            return f"after {self._dialect.spelt(self._blamed.op)}, {message}", self._late(symptom)
        if self._last.fail:
            return f"when an allocation fails, {message}", ["allocation"]
        if any(call.fail for call in self._calls):
            return f"after an allocation failed, {message}", ["after failure"]
        if self._adt.has_equal_elements(self._calls):
            return f"with equal elements, {message}", ["equal"]
        return message, self._circumstances(symptom) or [symptom.kind]

    def _late(self, symptom: Symptom) -> list[str]:
        if self._adt.operations[self._blamed.op].role == "query":
            return ["refilled" if symptom.kind == "refilled" else "stale"]
        if self._seen.last_seen.shared_parts:
            return ["shared parts"]
        return [symptom.kind, "late"] if symptom.kind.startswith("cell") else ["late"]

    def _circumstances(self, symptom: Symptom) -> list[str]:
        """What shrinking could not do without says more than the kind of difference."""
        if self._seen.last_seen.shared_parts:
            return ["shared parts"]
        if self._last.raises or symptom.kind in ("slow", "refilled"):
            return []
        if any(self._adt.operations[call.op].role == "query" for call in self._calls[:-1]):
            return ["stale"] if self._deviation.kind == "result" else []
        ids, elements = (self._adt.values(self._calls, kind) for kind in ("id", "element"))
        if set(ids) != set(range(1, len(set(ids)) + 1)):
            return ["odd id"]
        if any(isinstance(element, (list, dict)) for element in elements):
            return ["collection"]
        return [] if all(elements) else ["falsy"]

    def _to_assert(self) -> dict[str, list[Key]]:
        """What differs; or everything, if the student's side could not be read."""
        if self._deviation.kind != "state":
            return {}
        return {
            graph: self._wording.differences(facts, self._actual[graph])
            if graph in self._actual
            else _with_cells(facts)
            for graph, facts in self._expected.items()
        }

    def _frames(self) -> list[Frame]:
        ours = [self._facts(state) for state in self._seen.expected.states[1:]]
        theirs = [self._facts(state) for state in self._seen.actual.states[1:]]
        if self._deviation.accident:
            theirs = [*ours[:-1], {}]
        frames = []
        for step, (expected, actual) in enumerate(zip(ours, theirs, strict=False)):
            if max(map(len, [*expected.values(), *actual.values(), ()])) > _MOST_DRAWN:
                return []
            watched = self._seen.seen[step:]
            slots = [self._names.get(v, "") for v in watched[0].slots] if watched else []
            drawn = [picture(g, facts, expected.get(g), slots) for g, facts in actual.items()]
            if not drawn and not self._deviation.accident:
                problem = clean(_unreadable(self._deviation.actual).problem)
                drawn = [Picture(self._graphs[0], problem=problem)]
            if right := [picture(g, facts, actual.get(g), slots) for g, facts in expected.items()]:
                frames.append(Frame(self._seen.case.first_step + step, right, drawn))
        return frames


def _unreadable(state: Any) -> Unreadable:
    return state if isinstance(state, Unreadable) else Unreadable("the stored graph cannot be read")


def _with_cells(facts: Facts) -> list[Key]:
    vertices = facts.get(Key("Graph", "", "_vertex"), ())
    corner = vertices if len(vertices) < 8 else vertices[-2:]
    return list(dict.fromkeys([*facts, *(Key("cell", a, b) for a in corner for b in vertices)]))

"""A fault in words, steps, pictures and a script."""

from __future__ import annotations

import re
from typing import Any

from grader.contract.calls import Call
from grader.judge.answer import Deviation, Seen, Watched, states, value_of
from grader.judge.bench import Bench, Trial
from grader.judge.findings import Fault
from grader.judge.shrink import has_equal_elements, values
from grader.judge.symptom import Symptom, of_accident, of_refusal, of_result
from grader.languages.dialect import Counterexample, Dialect
from grader.representation.facts import Facts, Key, differences, facts_of
from grader.representation.hints import hint_for
from grader.representation.naming import graph_name, names_in
from grader.representation.picture import picture
from grader.representation.wording import difference
from grader.result import Failure, Frame, Picture
from grader.sandbox import wire
from grader.text import printable

_MOST_FRAMES = 12
_MOST_DRAWN = 400  # facts: about 40 vertices with their edges
_UNREPEATABLE = "goes wrong only after other graphs were used, or not every time"
_ADDRESS = re.compile(r"\b0x[0-9a-fA-F]{6,}\b")


def clean(text: str, limit: int = 400) -> str:
    """Addresses differ from run to run, and equal inputs must give equal reports."""
    return printable(_ADDRESS.sub("0x…", text), limit)


class Explanation:
    def __init__(self, bench: Bench, dialect: Dialect, fault: Fault) -> None:
        self._bench, self._dialect, self._fault = bench, dialect, fault
        self._calls, self._adt = fault.calls, bench.adt
        self._names = names_in(bench.adt, fault.calls)
        self._graphs = [graph_name(on) for on in bench.adt.models(fault.calls)]

    def failure(self) -> Failure:
        fault, calls, dialect = self._fault, self._calls, self._dialect
        steps = [clean(step) for step in dialect.steps(calls)]
        trial, deviation, seen = self._observe()
        if deviation is None:
            message = f"{self._spelt(calls[-1].op)} {_UNREPEATABLE}"
            return Failure(clean(message), steps, hint_for("", "shared"))
        expected, actual = self._sides(trial.case.answer)[-1], self._facts(deviation.actual)
        if calls[-1].fail and deviation.kind == "state":
            expected = self._facts(deviation.expected)
        symptom = self._symptom(deviation, expected, actual)
        if calls[-1].raises:
            refused = trial.answer.split(b"\t")[-2:-1] == [b'"raised"']
            symptom = of_refusal(self._spelt(calls[-1].op), calls[-1], deviation, refused, symptom)
        message, kinds = symptom.message, [symptom.kind]
        if len(self._graphs) > 1:
            message, kinds = f"with two graphs alive, {message}", ["shared"]
        elif fault.calls[fault.blamed] is not calls[-1]:
            shows = f"{self._spelt(calls[-1].op)} goes wrong: " * (deviation.kind == "state")
            message = f"after {self._spelt(fault.op)}, {shows}{message}"
            kinds = [*kinds, "late"] if symptom.kind.startswith("cell") else ["late"]
            kinds = ["shared parts"] if seen.shared_parts else kinds
            kinds = ["stale"] if self._adt.operations[fault.op].role == "query" else kinds
        elif calls[-1].fail:
            message, kinds = f"when an allocation fails, {message}", ["allocation"]
        elif any(call.fail for call in calls):
            message, kinds = f"after an allocation failed, {message}", ["after failure"]
        elif has_equal_elements(self._adt, calls):
            message, kinds = f"with equal elements, {message}", ["equal"]
        else:
            kinds = self._circumstances(deviation, seen) or kinds
        wrong = self._to_assert(deviation, expected, actual)
        deviation = deviation._replace(expected=value_of(trial.case.answer.split(b"\t")[-2]))
        example = Counterexample(calls, deviation, clean(message), expected, wrong)
        file, line = self._place(deviation, seen)
        return Failure(
            example.message,
            steps,
            (fault.trace and fault.trace.hint)
            or hint_for(fault.op, *kinds).replace("NIL", dialect.nil),
            dialect.script(example),
            [clean(text) for text in symptom.expected],
            [clean(text) for text in symptom.actual],
            printable(file),
            line,
            self._frames(trial, deviation),
        )

    def _observe(self) -> tuple[Trial, Deviation | None, Seen]:
        """Watched first: that gives the line, and stops a hang at the same place on every run."""
        bench, calls, mode = self._bench, self._calls, self._fault.mode
        if accident := self._fault.accident:
            case = bench.oracle.case(calls[:-_MOST_FRAMES], calls[-_MOST_FRAMES:])
            deviation = Deviation(len(calls) - 1, "accident", accident=accident)
            return Trial(case, b"", [], Watched()), deviation, Seen()
        trial = bench.trial(calls, mode + wire.WATCH, _MOST_FRAMES, self._fault.hangs)
        seen = trial.watched.seen[-1] if trial.watched.seen else Seen()
        if learnt := trial.watched.outline:
            # A field's spelling is known only once a record of its kind has been made.
            named = {field: name for field, name in learnt.fields.items() if name.isidentifier()}
            self._dialect.outline.fields.update(named)
        end = trial.deviations[-1] if trial.deviations else None
        stopped = end and end.accident and end.accident.kind == "hang"
        if not end or end.at < len(calls) - 1 or (stopped and not self._fault.hangs):
            trial = bench.trial(calls, mode, _MOST_FRAMES)
        return trial, next((d for d in trial.deviations if d.at == len(calls) - 1), None), seen

    def _circumstances(self, deviation: Deviation, seen: Seen) -> list[str]:
        """What shrinking could not do without says more than the kind of difference."""
        if seen.shared_parts:
            return ["shared parts"]
        if self._fault.accident or self._calls[-1].raises:
            return []
        if any(self._adt.operations[call.op].role == "query" for call in self._calls[:-1]):
            return ["stale"] if deviation.kind == "result" else []
        ids, elements = (values(self._adt, self._calls, kind) for kind in ("id", "element"))
        if sorted(ids) != list(range(1, len(ids) + 1)):
            return ["odd id"]
        return [] if all(elements) else ["falsy"]

    def _spelt(self, op: str) -> str:
        return self._dialect.outline.operations[op].name

    def _facts(self, state: Any) -> dict[str, Facts]:
        """By graph. One that cannot be read is left out."""
        if not isinstance(state, list):
            return {}
        name = self._bench.representation.name
        found = {
            g: facts_of(name, s, self._names) for g, s in zip(self._graphs, state, strict=False)
        }
        return {graph: facts for graph, facts in found.items() if facts is not None}

    def _sides(self, answer: bytes) -> list[dict[str, Facts]]:
        return [self._facts(value_of(state)) for state in states(answer)[1:]]

    def _symptom(
        self, deviation: Deviation, expected: dict[str, Facts], actual: dict[str, Facts]
    ) -> Symptom:
        call: Call = self._calls[-1]
        op, name = self._adt.operations[call.op], self._spelt(call.op)
        if deviation.accident:
            return of_accident(name, deviation.accident, self._bench.assignment.limits)
        if deviation.kind == "result":
            return of_result(name, op, deviation, self._names, self._dialect.nil)
        graph = next((g for g in expected if actual.get(g) != expected[g]), "")
        if graph in actual:
            symptom = Symptom(
                *difference(expected[graph], actual[graph], self._dialect.outline.fields)
            )
        else:
            problem = _problem(deviation.actual)
            symptom = Symptom(
                "no return" if "None was returned" in problem else "problem", problem, [], []
            )
        if "never set" in symptom.message:
            symptom = symptom._replace(kind="unset")
        if len(self._graphs) > 1:
            return symptom._replace(message=f"in {graph}: {symptom.message}")
        if op.role == "query" and not call.raises:
            message = f"{name} changed the graph: {symptom.message}"
            return symptom._replace(kind="query changes", message=message)
        return symptom

    def _to_assert(
        self, deviation: Deviation, expected: dict[str, Facts], actual: dict[str, Facts]
    ) -> dict[str, list[Key]]:
        """What differs; or everything, if the student's side could not be read."""
        if deviation.kind != "state":
            return {}
        return {
            graph: differences(facts, actual[graph]) if graph in actual else _with_cells(facts)
            for graph, facts in expected.items()
        }

    def _place(self, deviation: Deviation, seen: Seen) -> tuple[str, int]:
        accident = deviation.accident
        bound = self._dialect.outline.operations[self._fault.op]
        places = [(bound.file, bound.line)]
        if accident or (deviation.kind == "result" and self._fault.op == self._calls[-1].op):
            places.insert(0, (seen.file, seen.line))
        if accident and accident.kind != "thread":
            places.insert(0, (accident.file, accident.line))
        match deviation.actual:
            case {"memory": [[_, _, str(file), int(line)], *_]}:
                places.insert(0, (file, line))
        files = self._dialect.source.files
        real = [(f, n) for f, n in places if f in files and 0 < n <= files[f].count("\n") + 1]
        return real[0] if real else (self._dialect.source.main, 0)

    def _frames(self, trial: Trial, deviation: Deviation) -> list[Frame]:
        ours, theirs = self._sides(trial.case.answer), self._sides(trial.answer)
        if deviation.accident:
            theirs = [*ours[:-1], {}]
        frames = []
        for step, (expected, actual) in enumerate(
            zip(ours, theirs, strict=False), trial.case.first_step
        ):
            if max(map(len, [*expected.values(), *actual.values(), ()])) > _MOST_DRAWN:
                return []
            watched = trial.watched.seen[step - trial.case.first_step :]
            slots = [self._names.get(v, "") for v in watched[0].slots] if watched else []
            drawn = [picture(g, facts, expected.get(g), slots) for g, facts in actual.items()]
            if not drawn and not deviation.accident:
                drawn = [Picture(self._graphs[0], problem=clean(_problem(deviation.actual)))]
            right = [picture(g, facts, actual.get(g), slots) for g, facts in expected.items()]
            frames += [Frame(step, right, drawn)] if right else []
        return frames


def _problem(state: Any) -> str:
    problem = state.get("problem") if isinstance(state, dict) else None
    return str(problem or "the stored graph cannot be read")


def _with_cells(facts: Facts) -> list[Key]:
    vertices = facts.get(Key("Graph", "", "_vertex"), ())
    corner = vertices if len(vertices) < 8 else vertices[-2:]
    return list(dict.fromkeys([*facts, *(Key("cell", a, b) for a in corner for b in vertices)]))

"""Trying an operation on the samples, in the worker that also answers for a finished assignment."""

import random
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from grader.assignment.layer import read_layers
from grader.contract.calls import Call
from grader.contract.specification import Limits
from grader.contract.values import MADE, pack, unpack
from grader.course.draft.records import Draft, Operation
from grader.course.draft.samples import (
    ABSENT,
    ELEMENT,
    FIRST_EDGE_LABEL,
    Recipe,
    Sample,
    Style,
    pair,
)
from grader.course.draft.sources import Sources
from grader.course.draft.values import Unordered, plain
from grader.course.draft.writing import FILE_NAME, assignment_text
from grader.documents.document import Documents
from grader.errors import UsageError
from grader.kinds.declared import checks, forms
from grader.kinds.declared.child_settings import Start, solution_build
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.loading import read_declaration
from grader.kinds.declared.worker.client import Worker
from grader.kinds.declared.worker.questions import Observed, observe

_CALLS_A_SAMPLE = 4
_LIMITS = Limits(seconds=0.5)
_DIRECTED = re.compile(r"(?<!un)directed|digraph|topolog|in_?degree|strongly|\bdag\b", re.I)
UNDIRECTED = re.compile("undirected|ugraph|spanning|kruskal", re.I)


class Trial(NamedTuple):
    """One call with the `given` arguments. `value` is plain, and `error` starts with its class.

    `encoded` is the value as the worker gave it. `stuck` says that it hung or ended the process.
    """

    sample: Sample
    given: tuple[Any, ...] = ()
    value: Any = None
    encoded: Any = None
    error: str = ""
    changed: bool = False
    stuck: bool = False


class Tester:
    """Runs calls on graphs that one recipe makes. `folder` holds the solution's files.

    The worker starts again for an operation that it has not been told of, so `expect` saves time.
    `directed` is by the constructor's flag.
    """

    def __init__(self, sources: Sources, recipe: Recipe, folder: Path) -> None:
        self.sources, self.recipe, self._folder = sources, recipe, folder
        self.draft = _first_draft(sources, recipe)
        self.directed = dict.fromkeys((False, True), self.draft.edges.get("directed") is True)
        adders = {forms.VERTEX: recipe.vertex_adder, recipe.edge_op: recipe.edge_adder}
        self._adders = [_declared(op, name) for name, op in adders.items() if op and recipe.kind]
        self._known: dict[str, Operation] = {}
        self._worker: Worker | None = None
        self._told = 0

    @property
    def acyclic_samples(self) -> list[Sample]:
        graphs = {s: self.recipe.graph(s, self.directed[s.flag]) for s in self.recipe.samples}
        return [sample for sample in graphs if checks.allows("acyclic", graphs[sample], [])]

    def close(self) -> None:
        if self._worker:
            self._worker.close()

    def expect(self, operations: Iterable[Operation]) -> list[str]:
        """Return the names under which the worker will know them."""
        names = []
        for operation in operations:
            new = _declared(operation, f"trial{len(self._known)}")
            names.append(self._known.setdefault(repr(replace(new, name="")), new).name)
        return names

    def try_out(
        self,
        operation: Operation,
        kinds: Sequence[str] | None = None,
        variant: int = 0,
        samples: list[Sample] | None = None,
    ) -> list[Trial]:
        """Call it on every sample, by default with what it `takes`. Each variant gets like calls.

        Besides the kinds of an assignment file there are `absent`, `absent_path`, `absent_pair`,
        `minus_one`, and `same` for the argument before.
        """
        kinds = operation.takes if kinds is None else kinds
        if samples is None:
            samples = self.acyclic_samples if operation.when == "acyclic" else self.recipe.samples
        questions = [
            (sample, self._arguments(sample, kinds, variant, number * _CALLS_A_SAMPLE + turn))
            for number, sample in enumerate(samples)
            for turn in range(_CALLS_A_SAMPLE if kinds else 1)
        ]
        return self.ask(operation, questions, variant)

    def ask(
        self,
        operation: Operation,
        questions: Sequence[tuple[Sample, Sequence[Any]]],
        variant: int = 0,
    ) -> list[Trial]:
        """Call it with each list of arguments on a new graph."""
        (name,) = self.expect([operation])
        programs = [
            [*self.recipe.calls(sample, variant), Call(name, tuple(given))]
            for sample, given in questions
        ]
        try:
            found = self.observe(programs)
        except Fault as fault:
            hung = "finish" in fault.message or "RecursionError" in fault.message
            error = "it did not finish on a small graph" if hung else "it ended the process"
            return [Trial(sample, error=error, stuck=True) for sample, _ in questions]
        names = {x: self.recipe.name(n) for n, x in enumerate(self.recipe.labels(variant))}
        words = {str(x): name for x, name in names.items()}
        return [
            Trial(
                sample,
                tuple(given),
                plain(seen.answer, words if operation.returns == "printed" else names),
                seen.answer,
                seen.error,
                seen.changed,
            )
            for (sample, given), seen in zip(questions, found, strict=True)
        ]

    def observe(self, programs: list[list[Call]]) -> list[Observed]:
        """Return what the last call of each program did. Raises Fault if one does not end."""
        if not self._worker or self._told != len(self._known):
            self.close()
            self._worker, self._told = self._start(), len(self._known)
        return self._worker.ask(observe, programs)

    def _start(self) -> Worker:
        draft = _first_draft(self.sources, self.recipe)
        draft.operations = [*self._adders, *self._known.values()]
        path = self._folder / FILE_NAME
        path.write_text(assignment_text(draft, self.sources), encoding="utf-8")
        (layer,) = read_layers(path, Documents())
        parsed, reader = read_declaration([layer.fields], layer.root)
        start = Start(parsed.declaration, reader.code, _LIMITS)
        if self.recipe.style is Style.OBJECTS:
            start.declaration.survey.makes = {forms.VERTEX: "vertex", self.recipe.edge_op: "edge"}
        try:
            start.build = solution_build(parsed.declaration, reader.code)
            worker = Worker(start)
            worker.ask(observe, [])
        except Fault as fault:
            place = f"{fault.place}:{fault.line}" if fault.line else self.sources.modules[0]
            raise UsageError(f"{place}: {fault.message}") from None
        return worker

    def _arguments(
        self, sample: Sample, kinds: Sequence[str], variant: int, seed: int
    ) -> list[Any]:
        """Half of the calls get the two ends of an edge, and the others any two vertices."""
        chance, vertices = random.Random(seed), self.recipe.vertices(variant)
        place = chance.randrange(len(sample.edges))
        ends = sample.edges[place][:2] if seed % 2 else chance.sample(range(sample.size), 2)
        u, v = (vertices[end] for end in ends)
        absent = sample.size if self.recipe.style is Style.INDICES else vertices[ABSENT]
        values = {
            "edge": pack({MADE: FIRST_EDGE_LABEL + place}),
            "weight": chance.randint(1, 4),
            "size": chance.randint(1, 4),
            "flag": chance.random() < 0.5,
            "element": self.recipe.labels(variant)[ends[0]] if kinds == ["element"] else ELEMENT,
            "new_vertex": absent,
            "absent": absent,
            "minus_one": -1,
            "pair": pair(u, v),
            "absent_pair": pair(absent, v),
            "path": pack([unpack(u), unpack(v)]),
            "vertices": pack([unpack(v), unpack(u)]),
            "absent_path": pack([unpack(absent), unpack(v)]),
        }
        arguments: list[Any] = []
        for at, kind in enumerate(kinds):
            if kind == "vertex":
                arguments.append(v if {"vertex", "absent"} & set(kinds[:at]) else u)
            else:
                arguments.append(arguments[-1] if kind == "same" else values[kind])
        return arguments


def answered(trials: list[Trial]) -> list[Trial]:
    return [trial for trial in trials if not trial.error]


def collections(trials: list[Trial]) -> list[Any]:
    """Return the answers that are a list, set or dict with something in it."""
    return [t.value for t in trials if type(t.value) in (list, Unordered, dict) and t.value]


def _declared(operation: Operation, name: str) -> Operation:
    """Return what the worker needs of it. With its call written out, it can have any name."""
    returns = "printed" if operation.returns == "printed" else "exact"
    takes, may_take = list(operation.takes), list(operation.may_take)
    return Operation(name, takes, may_take, operation.call, returns=returns)


def _first_draft(sources: Sources, recipe: Recipe) -> Draft:
    # Numbers that nothing counts out are labels, even if the solution needs them to be small.
    counted = recipe.vertex_adder or recipe.form or "size" in recipe.constructor.kinds
    vertices: dict[str, str | int] = {"are": "labels"}
    if recipe.style is Style.OBJECTS or (recipe.style is Style.INDICES and counted):
        vertices["are"] = recipe.style.value
    elif recipe.style is not Style.TEXT:
        vertices["like"] = "numbers"
    edges: dict[str, str | bool] = {}
    if recipe.form:
        text = "\n".join(map(sources.text, sources.modules))
        directed = len(_DIRECTED.findall(text)) > len(UNDIRECTED.findall(text))
        edges = {"directed": directed, "weighted": recipe.is_weighted}
    given = sources.handed_out()
    homes = [sources.file_of(recipe.kind.name)] if recipe.kind else []
    given += [file for file in homes if file not in (*sources.modules, *given)]
    return Draft(
        modules=list(sources.modules),
        given=given,
        class_name=recipe.kind.name if recipe.kind else "",
        graph=recipe.form,
        constructor=recipe.constructor,
        builders=[adder.name for adder in recipe.adders if recipe.kind],
        vertices=vertices,
        edges=edges,
        operations=[],
    )

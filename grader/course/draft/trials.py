"""Trying an operation on the samples, in the worker that also answers for a finished assignment."""

import random
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from grader.assignment.layer import read_layers
from grader.contract.calls import Call
from grader.contract.specification import Limits
from grader.contract.values import MADE, pack, unpack
from grader.course.draft.samples import ELEMENT, FIRST_EDGE_LABEL, Recipe, Sample, pair
from grader.course.draft.sources import Sources
from grader.course.draft.targets import Operation
from grader.course.draft.values import plain
from grader.course.draft.writing import FILE_NAME, first_draft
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

# Both vertices are the same one, or the call is made a second time.
Twist = Literal["", "loop", "twice"]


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
        self.draft = first_draft(sources, recipe)
        self.directed = dict.fromkeys((False, True), self.draft.edges.get("directed") is not False)
        self._known: dict[str, Operation] = {}
        self._worker: Worker | None = None

    def close(self) -> None:
        if self._worker:
            self._worker.close()
        self._worker = None

    def expect(self, operations: Iterable[Operation]) -> list[str]:
        """Return the names under which the worker will know them."""
        names = []
        for operation in operations:
            if (key := repr(_declared(operation, ""))) not in self._known:
                self._known[key] = _declared(operation, f"trial{len(self._known)}")
                self.close()
            names.append(self._known[key].name)
        return names

    def try_out(
        self, operation: Operation, kinds: Sequence[str] = (), variant: int = 0, twist: Twist = ""
    ) -> list[Trial]:
        """Call it on every sample, by default with what it `takes`. Each variant gets like calls.

        A kind that starts with `any_` stands for its odd values alone.
        """
        kinds = kinds or operation.takes
        samples = [sample for sample in self.recipe.samples if self._allows(operation, sample)]
        questions = [
            (
                sample,
                self._arguments(sample, kinds, variant, twist, number * _CALLS_A_SAMPLE + turn),
            )
            for number, sample in enumerate(samples or self.recipe.samples)
            for turn in range(_CALLS_A_SAMPLE if kinds else 1)
        ]
        return self.ask(operation, questions, variant, 1 + (twist == "twice"))

    def ask(
        self,
        operation: Operation,
        questions: Sequence[tuple[Sample, tuple[Any, ...]]],
        variant: int = 0,
        times: int = 1,
    ) -> list[Trial]:
        """Call it with each list of arguments on a new graph."""
        (name,) = self.expect([operation])
        programs = [
            self.recipe.calls(sample, variant) + [Call(name, given) for _ in range(times)]
            for sample, given in questions
        ]
        try:
            found = self.observe(programs)
        except Fault as fault:
            hung = "finish" in fault.message or "RecursionError" in fault.message
            error = "it did not finish on a small graph" if hung else "it ended the process"
            return [Trial(sample, error=error, stuck=True) for sample, _ in questions]
        labels = self.recipe.labels(variant)
        labels = list(map(str, labels)) if operation.returns == "printed" else labels
        names = dict(zip(labels, self.recipe.names, strict=True))
        return [
            Trial(*question, plain(seen.answer, names), seen.answer, seen.error, seen.changed)
            for question, seen in zip(questions, found, strict=True)
        ]

    def observe(self, programs: list[list[Call]]) -> list[Observed]:
        """Return what the last call of each program did. Raises Fault if one does not end."""
        self._worker = self._worker or self._start()
        return self._worker.ask(observe, programs)

    def _start(self) -> Worker:
        adders = [_declared(adder, name) for name, adder in self.recipe.adders.items()]
        draft = first_draft(self.sources, self.recipe)
        draft.operations = [*adders, *self._known.values()]
        (self._folder / FILE_NAME).write_text(draft.text(), encoding="utf-8")
        (layer,) = read_layers(self._folder / FILE_NAME, Documents())
        parsed, reader = read_declaration([layer.fields], layer.root)
        start = Start(parsed.declaration, reader.code, _LIMITS)
        if self.recipe.style == "objects":
            start.declaration.survey.makes = {forms.VERTEX: "vertex", self.recipe.edge_op: "edge"}
        try:
            start.build = solution_build(parsed.declaration, reader.code)
            worker = Worker(start)
            worker.ask(observe, [])
        except Fault as fault:
            place = f"{fault.place}:{fault.line}" if fault.line else self.sources.modules[0]
            raise UsageError(f"{place}: {fault.message}") from None
        return worker

    def _allows(self, operation: Operation, sample: Sample) -> bool:
        if operation.when not in ("acyclic", "connected", "undirected"):
            return True
        directed = self.directed[sample.flag] and operation.when != "connected"
        return checks.allows(operation.when, self.recipe.graph(sample, directed), [])

    def _arguments(
        self, sample: Sample, kinds: Sequence[str], variant: int, twist: Twist, seed: int
    ) -> tuple[Any, ...]:
        """Half of the calls get the two ends of an edge, and the others any two vertices."""
        chance, vertices = random.Random(seed), self.recipe.vertices(variant)
        place = chance.randrange(len(sample.edges))
        first, second = (
            sample.edges[place][:2] if seed % 2 else chance.sample(range(sample.size), 2)
        )
        u, v = vertices[first], vertices[first if twist == "loop" else second]
        absent = vertices[sample.size]
        values = {
            "edge": pack({MADE: FIRST_EDGE_LABEL + place}),
            "weight": chance.randint(1, 4),
            "size": chance.randint(1, 4),
            "flag": chance.random() < 0.5,
            "element": self.recipe.labels(variant)[first] if len(kinds) == 1 else ELEMENT,
            "new_vertex": absent,
            "pair": pair(u, v),
            "path": pack([unpack(u), unpack(v)]),
            "vertices": pack([unpack(v), unpack(u)]),
            "any_vertex": -1 if self.recipe.style == "indices" and seed % 4 < 2 else absent,
            "any_weight": -1,
            "any_pair": pair(absent, v),
            "any_path": pack([unpack(absent), unpack(v)]),
        }
        start = next((at for at, kind in enumerate(kinds) if kind.endswith("vertex")), 0)
        return tuple(values.get(kind, u if at == start else v) for at, kind in enumerate(kinds))


def answered(trials: list[Trial]) -> list[Trial]:
    return [trial for trial in trials if not trial.error]


def _declared(operation: Operation, name: str) -> Operation:
    """Return what the worker needs of it. With its call written out, it can have any name."""
    returns = "printed" if operation.returns == "printed" else "exact"
    takes, may_take = list(operation.takes), list(operation.may_take)
    return Operation(name, takes, may_take, operation.call, returns=returns)

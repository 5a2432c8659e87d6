"""A shape as plain set-up: a constructor, and then ordinary inserts alone."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import islice, product
from typing import TYPE_CHECKING, Any, TypeVar

from grader.contract.calls import Call
from grader.kinds.declared.calls import PAIR_KINDS, VERTEX_KINDS, WEIGHT_KINDS, holding
from grader.kinds.declared.child.encoding import in_order
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.worker.planning.choices import Choices
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution
from grader.plan.shapes import Shape

if TYPE_CHECKING:
    from grader.plan.draws import Draws

T = TypeVar("T")

# A constructor's arguments: a flag's value, or None where one is still to be drawn.
Variant = tuple[bool | None, ...]

_TRIES = 12
_MOST_VARIANTS = 8
_LIGHT = range(1, 4)
_HEAVY = range(20, 100)


class Builder:
    """Builds graphs on the solution. A survey has no `draws`, and gets the same ones each time."""

    def __init__(
        self, solution: Solution, values: dict[str, list[Any]], draws: Draws | None = None
    ) -> None:
        self.solution, self.declaration = solution, solution.declaration
        self.survey, self._draws = solution.declaration.survey, draws
        self.choices = Choices(solution.declaration, values)
        self._weights = range(0)  # With none, an insert takes the plan's drawn values.

    @cached_property
    def variants(self) -> list[Variant]:
        """Those with all their arguments come first."""
        name = self.declaration.graph_class
        options = [(False, True) if k == "flag" else (None,) for k in self.declaration.kinds(name)]
        required = len(self.declaration.operations[name].takes)
        lengths = range(len(options), required - 1, -1)
        found: list[Variant] = [v for n in lengths for v in product(*options[:n])]
        working = [v for v in found[:_MOST_VARIANTS] if self._start(v, 2)]
        if not working:
            call = self.constructor(found[0], 2)
            why = Run(self.solution).attempt(call).why
            fix = "Say under 'constructor' what it takes."
            raise Fault(f"A graph cannot be made: {why}. {fix}", name, [call])
        return working

    def empty(self) -> Run:
        run = self._start(self.variants[0], 2)
        assert run
        return run

    def build(
        self,
        shape: Shape,
        variant: Variant,
        varied: bool = False,
        joined: tuple[int, ...] = (),
        heavy: Collection[frozenset[int]] = (),
        insert: str = "",
    ) -> Run | None:
        """Build the shape, less any insert that the solution refuses. None if it makes no graph.

        With `varied`, inserts come in drawn order, under labels and with weights of every sort.
        One label is those at the places `joined`, joined: a set of letters cannot tell them apart.
        If some pairs of vertices have `heavy` edges, all others have light ones.
        With an `insert`, that operation adds every edge.
        """
        run, survey = self._start(variant, shape.size), self.survey
        if run is None:
            return None
        draws = self._draws if varied else None
        self._weights = range(1, 1 + (draws.pick((2, 3, 9, 9, 0)) if draws else 9))
        names = self.names(shape.size, run)
        if draws and not joined and self.declaration.vertices_are == "labels":
            names = self._other_names(names, run, draws) if draws.chance(0.4) else names
            joined = (0, 1) if draws.chance(0.1) else ()
        if joined and survey.labels_like == "text" and shape.size > 2:
            names = in_order([*names[:-1], "".join(names[at] for at in joined)])
        if survey.vertex_builder:
            missing = names[: max(0, shape.size - len(run.vertices()))]
            for name in draws.shuffled(missing) if draws else missing:
                self._add(run, self.vertex_insert(run, name))
        ends = self.ends(run, shape.size, names)
        arcs = draws.shuffled(shape.arcs) if draws else shape.arcs
        if draws and run.is_undirected():
            arcs = [draws.pick(((a, b), (b, a))) for a, b in arcs]
        ops = survey.edge_builders if draws and draws.chance(0.5) else survey.edge_builders[:1]
        ops = [insert] if insert else ops
        for a, b in (arc for arc in arcs if ops and max(arc) < len(ends)):
            if heavy:
                self._weights = _HEAVY if frozenset((a, b)) in heavy else _LIGHT
            self._add(run, self.insert(self._pick(ops), run, ends[a], ends[b]))
        return run

    def names(self, count: int, run: Run) -> list[Any]:
        """Return the simplest labels that are not in use."""
        present = run.vertices()
        return list(islice((x for x in self.choices.plain_labels() if x not in present), count))

    def ends(self, run: Run, count: int, names: list[Any] | None = None) -> list[Any]:
        """The vertex for each number of a shape. Some classes make a vertex with its first edge."""
        present = run.vertices()
        if self.declaration.vertices_are == "objects":
            return sorted(present, key=lambda vertex: int(vertex[1:]))
        if self.declaration.vertices_are == "indices" or self.survey.vertex_builder:
            return in_order(present)
        return [*in_order(present), *(names or self.names(count, run))]

    def constructor(self, variant: Variant, size: int, on: int = 0) -> Call:
        name = self.declaration.graph_class
        given = zip(variant, self.declaration.kinds(name), strict=False)
        arguments = [
            size if kind == "size" else self.choices.value(kind) if flag is None else flag
            for flag, kind in given
        ]
        return Call(name, tuple(arguments), out=0, on=on)

    def vertex_insert(self, run: Run, name: Any) -> Call:
        name = len(run.vertices()) if self.declaration.vertices_are == "indices" else name
        return self.insert(self.survey.vertex_builder, run, name)

    def insert(self, op: str, run: Run, *vertices: Any) -> Call:
        """Return a call with these vertices, and ordinary values for its other arguments."""
        required, ends = len(self.declaration.operations[op].takes), list(vertices)
        arguments: list[Any] = []
        for at, kind in enumerate(self.declaration.kinds(op)):
            if kind in PAIR_KINDS and ends:
                arguments.append(holding(kind, ends))
                ends = []
            elif kind in VERTEX_KINDS and ends:
                arguments.append(ends.pop(0))
            elif kind in WEIGHT_KINDS and self._weights:
                arguments.append(self._pick(self._weights))
            elif kind in WEIGHT_KINDS or ":" in kind:
                arguments.append(self.choices.value(kind))
            elif kind == "element":
                # Distinct, so that a bug with equal elements stays apart from the others.
                arguments.append(len(run.calls))
            elif at >= required and (kind != "flag" or self._pick((False, True))):
                break
            else:
                usual, absent = self.choices.options(kind, run, 0, op)
                arguments.append(self._pick(usual or absent or [None]))
        return Call(op, tuple(arguments))

    def _start(self, variant: Variant, size: int) -> Run | None:
        """An argument may decide how many vertices there are, so the best of several is taken."""
        kinds = self.declaration.kinds(self.declaration.graph_class)[: len(variant)]
        tried: list[tuple[bool, int, int, list[Call]]] = []
        for _ in range(_TRIES if set(kinds) - {"flag", "size"} else 1):
            run = Run(self.solution)
            if run.attempt(self.constructor(variant, size)).call:
                count = len(run.vertices())
                too_many = count > self.declaration.most_vertices
                tried.append((too_many, abs(count - size), len(tried), run.calls))
        return Run(self.solution, min(tried)[3]) if tried else None

    def _add(self, run: Run, call: Call) -> None:
        if run.attempt(call).raised and run.calls[-1].raises:
            run.undo()

    def _other_names(self, names: list[Any], run: Run, draws: Draws) -> list[Any]:
        """Mix in longer labels, and at times put all in lower case."""
        like = self.survey.labels_like
        others = [self.choices.value(like) for _ in names]
        mixed = [x for x in dict.fromkeys([*others, *names]) if x not in run.vertices()]
        names = in_order(draws.shuffled(mixed)[: len(names)])
        return [name.lower() for name in names] if like == "text" and draws.chance(0.3) else names

    def _pick(self, options: Sequence[T]) -> T:
        return self._draws.pick(options) if self._draws else options[len(options) // 2]

"""The tests of a declared assignment: queries and single updates on many graphs, then sequences."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, cycle, islice, pairwise, product
from string import ascii_uppercase
from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.contract.case import Case, Plan
from grader.contract.specification import Budget
from grader.kinds.declared import forms
from grader.kinds.declared.calls import WEIGHT_KINDS
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.worker.planning.building import Builder, Variant
from grader.kinds.declared.worker.planning.choices import MOST_DRAWN, own_values
from grader.kinds.declared.worker.planning.machine import Operations, SolutionMachine
from grader.kinds.declared.worker.questions import legal
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution
from grader.plan import shapes
from grader.plan.machine import SEQUENCE_PROFILES, SEQUENCE_STEPS, SHAPE_PROFILES, THOROUGH, Script
from grader.plan.shapes import Shape
from grader.text import plural

# These counts are for the default budget, and grow with it.
_MEDIUM_GRAPHS = 272
_LARGE_GRAPHS = 17
_FANS = 24
_TESTS_ON_SHAPES = 120
_SEQUENCES = 24
_LEAST_OPENING = 4
_MEDIUM_SIZES = (4, 5, 6, 6, 7, 7, 8, 9)
_FAN_SIZE = 13
_CALLS_A_GRAPH = 24  # The queries that take arguments share them.
_TINY = 2  # Most bugs show on a graph of so many vertices, so it gets the most calls.
_CALLS_ON_TINY = 32
_PROBES = (Shape(0, []), Shape(1, []), Shape(2, [(0, 1)]))
_STRANGE = '{"?":'


class PlanRequest(NamedTuple):
    """`used` are the operations that generated tests may call."""

    seed: int
    used: list[str]
    traces: list[list[Call]]
    budget: Budget
    thorough: bool
    blind: bool


def make_plan(solution: Solution, request: PlanRequest) -> Plan:
    return _Planner(solution, request).plan()


class _Wanted(NamedTuple):
    shape: Shape
    variant: Variant
    varied: bool = True
    joined: tuple[int, ...] = ()
    heavy: tuple[frozenset[int], ...] = ()


class _Planner:
    def __init__(self, solution: Solution, request: PlanRequest) -> None:
        from grader.plan.draws import Draws

        self._solution, self._declaration, self._request = solution, solution.declaration, request
        self._draws = draws = Draws(request.seed)
        values = dict(draws.collect(self._usual_values())) | own_values(solution, request.seed)
        self._builder = Builder(solution, values, draws)
        self._operations = Operations(self._builder, request.used, request.blind)
        self._scale = request.budget.sequences / Budget().sequences
        self._scale *= THOROUGH if request.thorough else 1
        asking = sum(bool(self._declaration.kinds(op)) for op in self._operations.queries)
        self._calls_of_each = min(8, max(3, _CALLS_A_GRAPH // max(asking, 1)))
        self._most_vertices = 0

    def plan(self) -> Plan:
        collect = self._draws.collect
        wanted = collect(chain(self._small_graphs(), self._larger_graphs()))
        graphs = collect(self._built(wanted))
        runs = (self._builder.build(shape, self._builder.variants[0]) for shape in _PROBES)
        probes = collect(self._case([], run.calls) for run in runs if run)
        core = collect(self._constructors())
        core += collect(
            case
            for turn, (size, set_up) in enumerate(graphs)
            for case in chain(self._updates(set_up, size, turn), self._queries(set_up, size))
        )
        scripts = collect(chain(self._on_shapes(), self._sequences()))
        long = [self._case(set_up, steps) for set_up, steps in scripts if steps]
        self._operations.check_tested()
        traces = [self._case([], calls) for calls in self._request.traces]
        coverage = [
            f"{plural(len(graphs), 'graph')} of up to {plural(self._most_vertices, 'vertex')}",
            plural(len(long), "random sequence"),
            *([plural(len(traces), "trace")] if traces else []),
        ]
        steps = sum(case.step_count for case in (*core, *long, *traces))
        return Plan(probes, core, long, {}, traces, coverage, steps, self._most_vertices)

    def _usual_values(self) -> Iterator[tuple[str, list[Any]]]:
        """Yield what each kind of argument that does not depend on the graph may take."""
        pick, between = self._draws.pick, self._draws.between
        one_value: dict[str, Callable[[], Any]] = {
            # Labels of letters alone have the same order by any reading of "alphabetical".
            "text": lambda: "".join(pick(ascii_uppercase) for _ in range(between(2, 4))),
            "numbers": lambda: between(0, 999),
            "weight": lambda: between(1, pick((9, 99, 2000))),
            "low weight": lambda: between(-9, -1),
            "element": lambda: between(1, 999),
        }
        for kind, draw in one_value.items():
            yield kind, list(dict.fromkeys(draw() for _ in range(MOST_DRAWN)))

    def _built(self, graphs: list[_Wanted]) -> Iterator[tuple[int, list[Call]]]:
        """Yield the size and set-up of each graph, the smallest first."""
        seen = set()
        for wanted in sorted(graphs, key=lambda w: (w.shape.size, len(w.shape.arcs))):
            run = self._builder.build(*wanted)
            if run and repr(run.calls) not in seen:
                seen.add(repr(run.calls))
                self._most_vertices = max(self._most_vertices, len(run.vertices()))
                yield wanted.shape.size, list(run.calls)

    def _small_graphs(self) -> Iterator[_Wanted]:
        text = self._declaration.survey.labels_like == "text"
        for variant in self._builder.variants:
            directed = self._is_directed(variant)
            most = min(3 if directed or self._scale < 0.5 else 4, self._declaration.most_vertices)
            for size in range(1 + (most if variant in self._full_variants()[:2] else _TINY)):
                for arcs in shapes.every_graph(range(size), directed, not directed):
                    shape = Shape(size, [arc[:2] for arc in arcs])
                    if size <= _TINY:
                        yield _Wanted(shape, variant, varied=False)
                    if size and (size <= _TINY or self._draws.chance(4 * self._scale + 0.1)):
                        yield _Wanted(shape, variant)
                    if text and size == 3 and len(arcs) <= 2 and self._scale >= 0.5:
                        yield from (_Wanted(shape, variant, joined=j) for j in ((0, 1), (1, 0)))

    def _larger_graphs(self) -> Iterator[_Wanted]:
        sizes = [self._draws.pick(_MEDIUM_SIZES) for _ in range(self._count(_MEDIUM_GRAPHS))]
        sizes += [self._draws.between(10, 30) for _ in range(self._count(_LARGE_GRAPHS) - 1)]
        for turn, size in enumerate([*sizes, self._declaration.most_vertices]):
            yield self._drawn(turn, size, self._draws.pick(self._full_variants()))
        builders = self._declaration.survey.edge_builders[:1]
        if any(kind in WEIGHT_KINDS for op in builders for kind in self._declaration.kinds(op)):
            yield from (self._fan() for _ in range(self._count(_FANS)))

    def _fan(self) -> _Wanted:
        """Return a light path, and a heavy edge from its first vertex to each of the others.

        A search fills its heap at that vertex, and then lowers each distance. A priority that is
        changed inside the heap then shows, as it hardly does with random weights.
        """
        order = self._draws.shuffled(range(min(_FAN_SIZE, self._declaration.most_vertices)))
        variant = self._draws.pick(self._full_variants())
        heavy = [(order[0], vertex) for vertex in order[2:]]
        arcs = [*pairwise(order), *heavy]
        arcs += [(b, a) for a, b in arcs] if self._is_directed(variant) else []
        return _Wanted(Shape(len(order), arcs), variant, heavy=tuple(map(frozenset, heavy)))

    def _drawn(self, turn: int, size: int, variant: Variant) -> _Wanted:
        size = min(size, self._declaration.most_vertices)
        return _Wanted(shapes.drawn(self._draws, turn, size, self._is_directed(variant)), variant)

    def _constructors(self) -> Iterator[Case]:
        kinds = self._declaration.kinds(self._declaration.graph_class)
        for variant in self._builder.variants:
            for size in range(4 if set(kinds) - {"flag"} else 1):
                yield from self._update([], self._builder.constructor(variant, size))

    def _updates(self, set_up: list[Call], size: int, turn: int) -> Iterator[Case]:
        most = _CALLS_ON_TINY if size <= _TINY else 2 if size == _TINY + 1 else 1
        own = forms.INSERTS if self._declaration.graph_form and size > _TINY else ()
        for index, op in enumerate(op for op in self._operations.updates if op not in own):
            if size <= _TINY + 1 or (turn + index) % (4 if self._request.blind else 3) == 0:
                for call in list(islice(self._machine(set_up).candidates(op, 0, most), most)):
                    yield from self._update(set_up, call)

        if size == _TINY and (arcs := Run(self._solution, set_up).arcs[0]):
            yield from self._two_updates(set_up, arcs[0])

    def _two_updates(self, set_up: list[Call], arc: Sequence[Any]) -> Iterator[Case]:
        """Follow each update of an edge or its ends by each other one, such as a second insert.

        Only then does some damage show: a removed vertex comes back with its old edges.
        """
        ops = self._operations.updates
        firsts = [op for op in ops if self._declaration.role(op) == "update"]
        for one, other, ends, turn in product(firsts, ops, (arc, arc[::-1]), (1, -1)):
            machine = self._machine(set_up)
            first, second = machine.call_on(one, ends), machine.call_on(other, ends[::turn])
            if first and second:
                yield from self._update(set_up, first, second)

    def _update(self, set_up: list[Call], *calls: Call) -> Iterator[Case]:
        machine = self._machine(set_up)
        most = max(self._declaration.most_vertices, len(machine.vertices(0)) if set_up else 0)
        if all(map(machine.attempt, calls)) and len(machine.vertices(0)) <= most:
            machine.observe(machine.calls[-1])
            yield self._case(set_up, machine.calls[len(set_up) :])

    def _queries(self, set_up: list[Call], size: int) -> Iterator[Case]:
        machine, queries = self._machine(set_up), self._draws.shuffled(self._operations.queries)
        # A search has the most to keep in order if it starts where the most edges meet.
        ends = Counter(end for call in set_up for end in self._declaration.vertices_of(call))
        hub = [end for end, _ in ends.most_common(1) if size >= _FAN_SIZE]
        machine.ask(queries, 0, _CALLS_ON_TINY if size <= _TINY else self._calls_of_each, hub)
        if size <= _TINY + 1:
            machine.ask(queries, 0, 1)  # An answer may be right only the first time.
        machine.look_again()
        if steps := machine.calls[len(set_up) :]:
            yield self._case(set_up, steps)

    def _on_shapes(self) -> Iterator[Script]:
        count = self._count(_TESTS_ON_SHAPES)
        for turn, profile in zip(range(count), cycle(SHAPE_PROFILES.values())):
            variant = self._draws.pick(self._builder.variants)
            if run := self._builder.build(*self._drawn(turn, self._draws.between(3, 7), variant)):
                yield SolutionMachine(self._draws, self._operations, run).continuation(profile)

    def _sequences(self) -> Iterator[Script]:
        """Yield sequences on one graph, and now and then on two.

        Each of the two graphs is first tried alone, so that a bug cannot pass for shared state.
        """
        # Without the fields, several queries follow each update.
        scale = self._request.budget.steps / SEQUENCE_STEPS / (3 if self._request.blind else 1)
        count = self._count(_SEQUENCES) if self._request.budget.sequences else 0
        for turn, profile in zip(range(count), cycle(SEQUENCE_PROFILES.values())):
            machine, graphs = self._machine([]), 1 if turn % 3 else 2
            # However short the rest is, the opening must make enough vertices for edges.
            (steps, moves), *rest = profile.phases
            opening = (max(steps, _LEAST_OPENING * graphs / scale), moves)
            machine.sequence(profile._replace(phases=(opening, *rest)), scale, graphs)
            machine.look_again()
            for on in machine.graphs if len(machine.graphs) > 1 else ():
                yield (
                    [],
                    legal(self._solution, [c._replace(on=0) for c in machine.calls if c.on == on]),
                )
            yield [], machine.calls

    def _machine(self, set_up: list[Call]) -> SolutionMachine:
        return SolutionMachine(self._draws, self._operations, Run(self._solution, set_up))

    def _full_variants(self) -> list[Variant]:
        variants = self._builder.variants
        return [variant for variant in variants if len(variant) == len(variants[0])]

    def _is_directed(self, variant: Variant) -> bool:
        return not self._declaration.is_undirected([Call("", variant)])

    def _count(self, usual: int) -> int:
        return max(round(usual * self._scale), usual // 16, 1)

    def _case(self, set_up: list[Call], steps: list[Call]) -> Case:
        """Record the solution's answers, unless they could not be held against a student's."""
        case = self._solution.case(set_up, steps, self._request.blind)
        parts = case.answer.decode().split("\t")
        for step, call in enumerate(steps):
            if problem := self._unfit_answer(call.op, parts[2 * step + 1], parts[2 * step + 2]):
                raise Fault(problem, call.op, [*set_up, *steps[: step + 1]])
        return case

    def _unfit_answer(self, op: str, result: str, state: str) -> str:
        if state and self._declaration.role(op) == "query":
            return (
                f"The solution's {op} seems to be a query, but here it changes a field. "
                "Mend it, or declare the field as any_order if only its order changes."
            )
        if _STRANGE in result:
            return (
                f"The solution's {op} gives {_words(result)}, which cannot be compared. "
                "Return plain data, or 'returns: ignored'."
            )
        if _STRANGE in state or state.startswith("{"):
            return (
                f"After {op}, the solution's fields cannot be compared: {_words(state)}. "
                "List only fields that hold plain data."
            )
        return ""


def _words(text: str) -> str:
    return (text.partition(_STRANGE)[2] or text.partition(":")[2]).split('"')[1]

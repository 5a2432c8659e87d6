"""Finding out, by running the solution, what each declared operation does to a graph."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import Any

from grader.contract.call_text import GRAPH
from grader.contract.calls import Call
from grader.contract.names import Problem, stored_names
from grader.errors import suggest
from grader.kinds.declared import checks
from grader.kinds.declared.declaration import SIGN, Survey
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.odd import oddities
from grader.kinds.declared.worker.inserts import PATH, TWO_APART, InsertFinder
from grader.kinds.declared.worker.planning.choices import own_values
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.signatures import read_signatures
from grader.kinds.declared.worker.solution import Solution
from grader.plan.shapes import Shape
from grader.sandbox.child.values import is_collection

_SHAPES = (Shape(0, []), TWO_APART, PATH, Shape(4, [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3)]))
# From the middle of these, a search that marks on push leaves a neighbour for later.
_SPOKES = [(0, spoke) for spoke in range(1, 7)]
_HUBS = tuple(
    Shape(7, [*_SPOKES, *((a, (a + step - 1) % 6 + 1) for a in range(1, 7))]) for step in (2, 3)
)
_NEARLY_AS_OFTEN = 0.8
_WEIGHING = ("path", "cheapest_path", "spanning_tree")  # A path may stand beside its cost.
_CONTAINERS = (dict, list, set, tuple)
_WAYS_TO_HOLD_EDGES = ("edges", "matrix", "rows")


def survey(solution: Solution) -> Survey:
    read_signatures(solution)
    return _Surveyor(solution, own_values(solution, seed=0)).run()


class _Surveyor(InsertFinder):
    def run(self) -> Survey:
        declaration, found = self.declaration, self.survey
        found.seen_by = {
            op: [] for op in declaration.methods
        }  # Until known, each may be an update.
        self._check_fields()
        self.find_inserts()
        self._graphs = self.graphs(*_SHAPES)
        self._check_apart(self._graphs[-1])
        self._find_rows()
        found.copies += filter(self._uses_up_the_graph, declaration.methods)
        self.solution.read_as_surveyed()
        self._find_updates()
        self._find_ignored_edges()
        if declaration.needs_edges or declaration.graph_form:
            self._find_edges()
        self._find_signs()
        found.marks_on_push = list(filter(self._marks_on_push, declaration.methods))
        found.record_fields = sorted(self.solution.reader.encoding.seen_fields)
        return found

    def _check_fields(self) -> None:
        graph = self.empty().graphs[0]
        try:
            self.solution.reader.state(graph)
        except Problem as problem:
            name = problem.state["field"]
            fix = suggest(name, stored_names(graph))
            raise Fault(f"The solution's {problem}. {fix}", f"fields.{name}") from None

    def _check_apart(self, graph: list[Call]) -> None:
        both = [*graph, graph[0]._replace(on=1)]
        if Run(self.solution, graph[:1]).view() != Run(self.solution, both).view(1):
            raise Fault(
                "After these calls the solution's new graph holds what the old one does. "
                "Give each graph its own containers in __init__.",
                "key class",
                both,
            )

    def _find_rows(self) -> None:
        """In a list with a row for each vertex, `any_order` can only mean the inside of rows."""
        declaration, found = self.declaration, self.survey
        fields = [name for name, how in declaration.fields.items() if how == "any_order"]
        for run in (Run(self.solution, graph) for graph in self._graphs):
            stored = run.reader.stored(run.graphs[0])
            fields = [name for name in fields if _has_rows(stored[name], len(run.vertices()))]
            for name, value in stored.items():
                found.layers[name] = max(found.layers.get(name, []), _layers(value), key=len)
        found.field_rows = fields
        for op in (op for op, how in declaration.operations.items() if how.returns == "any_order"):
            answers = [
                (x.value, len(run.vertices())) for run, x in self.outcomes(op, self._graphs, 2)
            ]
            if all(_has_rows(*answer) for answer in answers) and any(n > 2 for _, n in answers):
                # Lists that always have one length are records, such as [vertex, degree].
                lengths = {len(list(row)) for rows, _ in answers for row in rows}
                found.rows += [op] if len(lengths) > 1 else []

    def _uses_up_the_graph(self, op: str) -> bool:
        """Say whether a plain function that is called for its answer changes the graph too."""
        if not self.declaration.graph_form or self.declaration.operations[op].returns == "ignored":
            return False
        for run, outcome in self.outcomes(op, self._graphs):
            graph, before = run.graphs[0], Run(self.solution, run.calls[:-1]).graphs[0]
            is_answer = type(outcome.value) not in (type(None), bool) and outcome.value is not graph
            if is_answer and getattr(graph, "adj", graph) != getattr(before, "adj", before):
                return True
        return False

    def _find_updates(self) -> None:
        declaration, found = self.declaration, self.survey
        # An update may apply only to the edges of another insert, such as directed ones.
        others = [graph for op in found.edge_builders[1:] for graph in self.graphs(PATH, insert=op)]
        effects = {}
        for op in declaration.methods:
            tried = (
                self.effect(g, c) for g in (*self._graphs, *others) for c in self.samples(op, g)
            )
            effects[op] = [effect for effect in tried if effect.changes]
        updates = [op for op in effects if effects[op] or declaration.role(op) == "build"]
        found.in_fields = [op for op in updates if {e.in_fields for e in effects[op]} == {True}]
        found.seen_by = {}
        for op in updates:
            seen = Counter(q for effect in effects[op] for q in effect.seen_by if q not in updates)
            # An algorithm is often broken, so it shows an update only if no plainer query does.
            counts = {q: n for q, n in seen.items() if not declaration.operations[q].check} or seen
            least = _NEARLY_AS_OFTEN * max(counts.values(), default=1)
            found.seen_by[op] = [q for q in declaration.methods if counts.get(q, 0) >= least]
            may_remove = declaration.role(op) == "update" and declaration.takes_vertices(op, 1)
            if (
                may_remove
                and len(declaration.kinds(op)) == 1
                and not declaration.vertices_listed_by
            ):
                raise Fault(
                    f"{op} may remove a vertex, so the grader must be told which are left. Add "
                    "'listed_by:' here, with a method or field of the solution that lists them.",
                    "key vertices",
                )

    def _find_ignored_edges(self) -> None:
        """A graph holds no loop, or no low weight, if the solution's insert quietly drops it."""
        declaration, run = self.declaration, self.build(TWO_APART, self.variants[0])
        if not run or not self.survey.edge_builders or len(ends := self.ends(run, 2)) < 2:
            return
        op, graph = self.survey.edge_builders[0], list(run.calls)
        loop, edge = (self.insert(op, run, ends[0], end) for end in ends[:2])
        low = [declaration.with_values(edge, ["any_weight"], weight) for weight in (0, -1)]
        for call in (loop, *low):
            if (odd := oddities(declaration, call)) and not self.effect(graph, call).changes:
                self.survey.ignored_edges += odd

    def _find_edges(self) -> None:
        """Note the first field or query that shows just the inserted edges."""
        declaration, found = self.declaration, self.survey
        for found.edges_from in self._sources_of_edges():
            if all(_shows_the_inserts(Run(self.solution, graph)) for graph in self._graphs):
                return
        found.edges_from = None
        if "update" in map(declaration.role, declaration.methods) or not found.edge_builders:
            raise Fault(
                "A named check needs the graph's edges, and no field or query of the solution "
                "shows them. Add 'listed_by:' under 'edges', with an expression that lists each "
                "as its two ends and its weight.",
                next(op for op, declared in declaration.operations.items() if declared.needs_edges),
            )

    def _sources_of_edges(self) -> Iterator[tuple[str, str]]:
        """Yield each name with each shape for `Graph.read`, what the assignment names first."""
        declaration, graph = self.declaration, Run(self.solution, self._graphs[-1]).graphs[0]
        queries = [op for op in declaration.methods if declaration.role(op) == "query"]
        listings = [op for op in queries if not declaration.operations[op].takes]
        fields = [GRAPH] if declaration.graph_form else list(declaration.fields)
        yield from product(
            filter(None, [declaration.edges_listed_by, *fields]), _WAYS_TO_HOLD_EDGES
        )
        yield from ((op, "rows") for op in queries if declaration.takes_vertices(op, 1))
        yield from product([*listings, *stored_names(graph), GRAPH], _WAYS_TO_HOLD_EDGES)
        yield from ((op, "rows") for op in queries if declaration.takes_vertices(op, 2))

    def _find_signs(self) -> None:
        """Signs count where the solution prints any. A course's own check gets the words alone."""
        declared = self.declaration.operations.items()
        self.survey.signs = [
            name for name, op in declared if op.returns == "printed" and not op.own_check
        ]
        self.solution.read_as_surveyed()
        for op in list(self.survey.signs):
            words = (word for _, x in self.outcomes(op, self._graphs) for word in x.value)
            if not any(re.fullmatch(SIGN, word) for word in words):
                self.survey.signs.remove(op)
        self.solution.read_as_surveyed()

    def _marks_on_push(self, op: str) -> bool:
        """Many courses teach a search with a stack that is not quite depth first."""
        is_search = self.declaration.operations[op].check == "depth_first"
        for run, outcome in self.outcomes(op, self.graphs(*_HUBS)) if is_search else ():
            answer = run.answer(outcome)
            if checks.objection(self.declaration, run.calls[-1], run.graph(), answer, answer):
                return True
        return False


def _has_rows(value: Any, count: int) -> bool:
    if not isinstance(value, list) or len(value) != count:
        return False
    return all(is_collection(row) and not isinstance(row, tuple) for row in value)


def _layers(value: Any) -> list[str]:
    kind = next((kind for kind in _CONTAINERS if isinstance(value, kind)), None)
    if kind is None:
        return []
    inner = value.values() if isinstance(value, dict) else value
    return [kind.__name__, *max(map(_layers, inner), key=len, default=[])]


def _shows_the_inserts(run: Run) -> bool:
    try:
        found, inserted = run.graph().arcs, run.inserted()
    except Fault:
        return False
    weighs = any(op.check in _WEIGHING for op in run.declaration.operations.values())
    parts = 3 if weighs and all(weight is not None for _, _, weight in inserted) else 2
    return Counter(arc[:parts] for arc in found) == Counter(arc[:parts] for arc in inserted)

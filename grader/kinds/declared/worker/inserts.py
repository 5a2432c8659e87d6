"""Finding the operations that add a vertex and an edge, and whether edges have a direction."""

import inspect
from itertools import product
from typing import Any

from grader.contract.values import flags_in
from grader.kinds.declared import forms
from grader.kinds.declared.calls import KINDS, PAIR_KINDS, PATH_KINDS, VERTEX_KINDS, count_ends
from grader.kinds.declared.declaration import EDGE, WEIGHTED_EDGE, Made
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.worker.graphs import EDGES, VERTICES
from grader.kinds.declared.worker.probing import Prober
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.signatures import asks_for_numbers
from grader.kinds.declared.worker.solution import is_own
from grader.plan.shapes import Shape

TWO_APART, ONE_EDGE, PATH = Shape(2, []), Shape(2, [(0, 1)]), Shape(3, [(0, 1), (1, 2)])
_NEEDS_A_GRAPH = ("vertex", "edge", *PAIR_KINDS, *PATH_KINDS)


class InsertFinder(Prober):
    """Fills in the survey as it goes, since building a graph needs what was found so far."""

    def find_inserts(self) -> None:
        if self.declaration.graph_form:
            self._choose_own_inserts()
            return
        self._ask_direction()
        survey, operations = self.survey, self.declaration.operations
        for survey.labels_like in self._kinds_of_label():
            joining = [op for op in self.declaration.methods if self._takes_two_ends(op)]
            survey.edge_builders = []
            for survey.vertex_builder in (*self.declaration.methods, ""):
                if survey.vertex_builder and self._adds_vertex(survey.vertex_builder):
                    break
            for op in joining:
                survey.edge_builders += [op] if self._adds_edge(op) else []
            grown = self.build(ONE_EDGE, self.variants[0])
            expects_edges = any(operations[op].returns == "ignored" for op in joining)
            if grown and len(grown.vertices()) >= 2 and (survey.edge_builders or not expects_edges):
                break
        else:
            self._check_something_grows()
        if self.declaration.directed is None:
            self._infer_direction()

    def _choose_own_inserts(self) -> None:
        """Choose the labels, and weights or none, with which most of the functions return."""
        declaration, survey = self.declaration, self.survey
        survey.vertex_builder = forms.VERTEX if forms.VERTEX in declaration.operations else ""
        inserts = {None: [EDGE, WEIGHTED_EDGE], False: [EDGE], True: [WEIGHTED_EDGE]}
        functions = [op for op in declaration.methods if op not in forms.INSERTS]

        def answered(choice: tuple[str, list[str]]) -> int:
            survey.labels_like, survey.edge_builders = choice
            graphs = self.graphs(PATH)
            return sum(any(self.outcomes(op, graphs, 2)) for op in functions)

        options = product(self._kinds_of_label(), ([op] for op in inserts[declaration.weighted]))
        survey.labels_like, survey.edge_builders = max(options, key=answered)

    def _kinds_of_label(self) -> list[str]:
        """List them in the order to try. The usual one comes again last, to stay if none works."""
        declaration = self.declaration
        if declaration.vertices_are != "labels" or declaration.labels_like:
            return [declaration.labels_like or "numbers"]
        usual = ["numbers", "text"] if asks_for_numbers(self.solution) else ["text", "numbers"]
        firsts = (op.takes[0] for op in list(declaration.operations.values())[1:] if op.takes)
        own = [kind for kind in dict.fromkeys(firsts) if kind not in KINDS]
        named = any("new_vertex" in declaration.kinds(op) for op in declaration.methods)
        return [*usual, *own, usual[0]] if named else [*own, *usual, usual[0]]

    def _takes_two_ends(self, op: str) -> bool:
        kinds = self.declaration.kinds(op)[: len(self.declaration.operations[op].takes)]
        return count_ends(kinds) == 2

    def _adds_vertex(self, op: str) -> bool:
        listing, are = self.declaration.vertices_listed_by, self.declaration.vertices_are
        kinds = self.declaration.kinds(op)[: len(self.declaration.operations[op].takes) or 1]
        named = sum(kind in VERTEX_KINDS for kind in kinds)
        fitting = {"labels": named == 1, "indices": named <= 1, "objects": named == 0}
        if not fitting[are] or any(kind in _NEEDS_A_GRAPH for kind in kinds):
            return False
        run = self.empty()
        before, count, snapshot = (
            run.listed(0, listing, VERTICES),
            len(run.vertices()),
            run.snapshot(),
        )
        outcome = run.attempt(self.vertex_insert(run, self.names(1, run)[0]))
        if not outcome.returned or (not listing and snapshot and snapshot.holds()):
            return False
        grew = len(run.vertices()) == count + 1  # It raises if they are not what the file says.
        after = [outcome.value, *run.listed(0, listing, VERTICES)]
        return self._note_made(op, "vertex", after, before) if are == "objects" else grew

    def _adds_edge(self, op: str) -> bool:
        declaration, run = self.declaration, self.build(TWO_APART, self.variants[0])
        if not run or len(ends := self.ends(run, 2)) < 2:
            return False
        graph, call = list(run.calls), self.insert(op, run, ends[0], ends[1])
        changes = self.effect(graph, call).changes
        run = Run(self.solution, graph)
        before, snapshot = run.view(), run.snapshot()
        outcome = run.attempt(call)
        if not declaration.vertices_listed_by and not before.vertices and outcome.call:
            # With no vertex yet, no query can be asked that would show the first edge.
            is_silent = declaration.operations[op].returns == "ignored" or outcome.value is None
            changes = changes or (is_silent and not (snapshot and snapshot.holds()))
        after, listing = run.view(), declaration.edges_listed_by
        if not changes or len(after.vertices) < len(before.vertices):
            return False
        if listing and after.edges == before.edges:
            return False
        takes_edges = any("edge" in declaration.kinds(name) for name in declaration.methods)
        if takes_edges or declaration.vertices_are == "objects":
            self._note_made(op, "edge", [outcome.value, *run.listed(0, listing, EDGES)], [])
        return True

    def _note_made(self, op: str, kind: Made, after: list[Any], before: list[Any]) -> bool:
        """`after` starts with what the call returned."""
        known = {*map(id, before), *self.solution.reader.labels}
        graph = self.solution.subject.binding.graph_class or ()
        new = [o for o in after if is_own(o) and id(o) not in known and not isinstance(o, graph)]
        if new:
            self.survey.makes[op], self.survey.made_classes[kind] = kind, type(new[0]).__name__
            self.survey.unreturned += [] if new[0] is after[0] else [op]
        return bool(new)

    def _check_something_grows(self) -> None:
        """A class with no plain inserts may still get its vertices some other way."""
        run, refusals = self.build(TWO_APART, self.variants[0]) or self.empty(), []
        for op in self.declaration.methods * 2:
            outcomes = map(run.attempt, self.choices.calls(op, run, 2))
            refusals += [f" {op}: {outcome.why}." for outcome in outcomes if outcome.raised]
        if not run.vertices():
            kind = {"labels": "'takes: [new_vertex]'", "indices": "no vertex argument"}
            raise Fault(
                f"No operation adds a vertex to the solution's graph.{''.join(refusals[:1])} "
                f"Declare one with {kind.get(self.declaration.vertices_are, 'an element')}, check "
                "'are' and 'listed_by', or give the constructor 'takes: [size]'.",
                "key vertices",
            )

    def _ask_direction(self) -> None:
        name = self.declaration.directed
        for variant in self.variants if isinstance(name, str) else ():
            run = Run(self.solution, [self.constructor(variant, 2)])
            query = getattr(run.graphs[0], str(name), None)
            if inspect.ismethod(query) and inspect.signature(query).parameters:
                return  # It asks about one edge, so some edges have a direction.
            if not run.member(0, str(name), "edges.directed"):
                self.survey.undirected.append(flags_in(run.calls[0].args))

    def _infer_direction(self) -> None:
        """A graph is undirected if nothing tells an edge from the one the other way round."""
        for forth in self.graphs(ONE_EDGE):
            run = Run(self.solution, forth)
            if not run.arcs[0]:
                continue
            ends, seen = run.arcs[0][0], run.view()
            back = self.declaration.with_vertices(forth[-1], dict([ends, ends[::-1]]).get)
            run = Run(self.solution, forth[:-1])
            if run.attempt(back).call and run.view() == seen:
                told = self.told_apart(forth, run.calls)
                # These answers may name the ends of an undirected edge in the order of its insert.
                if {self.declaration.operations[op].check for op in told} <= {
                    "groups",
                    "spanning_tree",
                }:
                    self.survey.undirected.append(flags_in(forth[0].args))

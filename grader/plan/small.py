"""The tests of a built-in kind that are not random: every legal call on every small graph."""

from collections.abc import Callable, Collection, Iterator

from grader.contract.calls import Call
from grader.plan.adt import Adt
from grader.plan.machine import Script
from grader.plan.model import Model
from grader.plan.shapes import every_graph, up_to_isomorphism

_MOST_PER_QUERY = 10
_MOST_OBSERVED_UPDATES = 8


def distinct(label: int) -> int:
    return label * 10


class SmallTests:
    """Calls only the operations that are `used`."""

    def __init__(self, adt: Adt, used: Collection[str]) -> None:
        self._adt, self._used = adt, used

    def models(
        self, order: int, alike: bool = True, element: Callable[[int], object] = distinct
    ) -> list[Model]:
        """Return the graphs on `order` vertices that the inserts can build, the sparsest first."""
        adt, vertices = self._adt, range(1, order + 1)
        if order < adt.fewest_vertices:
            return []
        graphs = every_graph(vertices, True, adt.has_undirected_edges, adt.has_loops)
        found = graphs if alike else up_to_isomorphism(vertices, graphs)
        models = (Model.of(order, arcs, element) for arcs in found)
        return [m for m in models if all(call.op in self._used for call in adt.set_up(m))]

    def every_call(self, graphs: list[Model]) -> Iterator[Script]:
        """Yield the smallest graphs' first, so that the first failure is close to the shortest."""
        for model in sorted(graphs, key=lambda m: len(m.vertices) + len(m.edges)):
            set_up = self._adt.set_up(model)
            label = len(set_up)
            if len(set_up) == 1:
                yield [], set_up
            if queries := self._calls(model, label, "query"):
                yield set_up, queries
            updates = self._calls(model, label, "build", "update")
            keeping = self._adt.keeping_shape(updates, model, label)
            for index, call in enumerate(updates):
                if index not in keeping:
                    follow_up = self._adt.follow_up(call, label)
                    yield set_up, [call, *(c for c in follow_up if c.op in self._used)]
            if keeping:
                yield set_up, list(keeping.values())

    def stale_answers(self, graphs: list[Model]) -> Iterator[Script]:
        """Yield every query before and after each situation of each update."""
        seen = set()
        for model in graphs:
            set_up = self._adt.set_up(model)
            for call in self._calls(model, len(set_up), "build", "update"):
                after = model.copy()
                if (situation := self._adt.apply(after, call)) not in seen:
                    seen.add(situation)
                    first, last = (self._calls(m, 0, "query") for m in (model, after))
                    yield set_up, [*first, call, *last]

    def failed_allocations(self, graphs: list[Model]) -> Iterator[Script]:
        """Yield each insert with each of its allocations failing in turn, and then tried again."""
        for model in graphs:
            set_up = self._adt.set_up(model)
            for call in self._calls(model, len(set_up), "build"):
                for allocation in range(1, self._adt.records_added(model, call) + 1):
                    yield set_up, [call._replace(fail=allocation), call]

    def observed(self, set_up: list[Call], steps: list[Call]) -> list[Call]:
        """Return the steps for a blind plan: with queries after the last update, and a few more."""
        models = self._adt.models(set_up)
        updates = [call for call in steps if self._adt.operations[call.op].role != "query"]
        chosen = {id(call) for call in updates[:: -(1 + len(steps) // _MOST_OBSERVED_UPDATES)]}
        calls = []
        for call in steps:
            model = models.setdefault(call.on, Model())
            self._adt.apply(model, call)
            calls += [call, *(self._observations(model, call) if id(call) in chosen else ())]
        return calls

    def _observations(self, model: Model, after: Call) -> Iterator[Call]:
        for op in (self._adt.operations[op] for op in self._adt.observers if op in self._used):
            legal = self._adt.legal_calls(op, model, 0)
            if after.fail:  # A new end may have stayed or not.
                legal = [call for call in legal if model.vertices.keys() >= set(call.args)]
            legal.sort(key=lambda call: not any(arg in after.args for arg in call.args))
            # Ids that the update named are asked about even if they are gone, or never came.
            named = list(op.params.values()) == ["id"] * len(after.args) != []
            if named and not (after.fail == 1 and after.args[:1] == after.args[1:]):
                legal.insert(0, Call(op.name, after.args))
            yield from (call._replace(on=after.on) for call in legal[:_MOST_PER_QUERY])

    def _calls(self, model: Model, label: int, *roles: str) -> list[Call]:
        """Return every legal call of the operations with those roles."""
        operations = (op for op in self._adt.operations.values() if op.name in self._used)
        wanted = (op for op in operations if op.role in roles)
        return [call for op in wanted for call in self._adt.legal_calls(op, model, label)]

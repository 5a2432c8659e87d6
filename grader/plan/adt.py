"""An abstract data type as rules over a model, from which its tests are generated."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from grader.contract.calls import Call, Operation
from grader.plan.machine import Script
from grader.plan.model import Model

# The item across operations whose tests repeat elements.
EQUAL_ELEMENTS = "equal_elements"


@dataclass(frozen=True)
class Rule(Operation):
    """Is an operation with its precondition and its effect on the model.

    `effect` also names the situation, such as "loop" or "isolated".
    `move` is its letter in a `grader.plan.machine.Profile`, if it inserts or removes.
    """

    effect: Callable[[Model, Call], str] | None = None
    move: str = ""
    requires: Callable[..., bool] | None = None


# An operation, and the name that its effect gives to the case that it met.
Situation = tuple[str, str]


class Adt(ABC):
    """Says which calls are legal. `plain` holds the situations that `set_up` uses."""

    name: str
    operations: dict[str, Rule]
    constructor: str
    plain: tuple[Situation, ...]
    observers: tuple[str, ...]
    fewest_vertices = 0
    has_undirected_edges = False
    has_loops = False

    @abstractmethod
    def set_up(self, model: Model, on: int = 0) -> list[Call]:
        """Return plain calls that build `model` from nothing."""

    @abstractmethod
    def choices(self, op: Rule, model: Model, label: int) -> Iterable[Call]:
        """Yield every call of `op`, legal or not, up to naming. `label` is for a new thing."""

    @abstractmethod
    def keeping_shape(self, calls: list[Call], model: Model, label: int) -> dict[int, Call]:
        """Return, by index, the updates that can all be made in a row on one graph."""

    @abstractmethod
    def follow_up(self, call: Call, label: int) -> list[Call]:
        """Return calls that trip over whatever this one left behind where no field shows it."""

    @abstractmethod
    def oddities(self, used: Container[str]) -> Iterator[Script]:
        """Yield tests with ids or elements that only some code finds special."""

    def unhashable(self, used: Container[str]) -> Iterator[Script]:
        """Yield tests whose elements cannot serve as keys."""
        return iter(())

    def builders(self, graded: Collection[str]) -> list[str]:
        """Return the operations that tests of `graded` need to build their graphs."""
        return [op for op in self.operations if op in dict(self.plain)]

    def legal_calls(self, op: Rule, model: Model, label: int) -> list[Call]:
        return [call for call in self.choices(op, model, label) if not self.refusal(model, call)]

    def refusal(self, model: Model, call: Call) -> str:
        """Return the precondition that `call` breaks, if any."""
        op = self.operations[call.op]
        for (name, kind), arg in zip(op.params.items(), call.args[: op.handles], strict=False):
            is_vertex = kind != "edge" and arg in model.vertices
            if not is_vertex and not (kind != "vertex" and arg in model.arcs):
                return f"{name} is {'an' if kind == 'edge' else 'a'} {kind} of the graph"
        return op.pre if op.requires and not op.requires(model, *call.args) else ""

    def apply(self, model: Model, call: Call) -> Situation:
        """Make a legal call on the model."""
        effect = self.operations[call.op].effect
        return call.op, "refused" if call.raises else effect(model, call) if effect else ""

    def records_added(self, model: Model, call: Call) -> int:
        """Count the vertices and edges that the call would add."""
        after = model.copy()
        if not self.refusal(after, call):
            self.apply(after, call)
        return len(after.vertices) + len(after.edges) - len(model.vertices) - len(model.edges)

    def walk(
        self, calls: Iterable[Call], graphs: dict[int, Model]
    ) -> Iterator[tuple[Call, Situation]]:
        """Apply and yield each legal call. One with `raises` must be illegal instead."""
        made: set[int] = set()
        for call in calls:
            op = self.operations[call.op]
            model = Model() if op.role == "create" else graphs.get(call.on)
            if model is None or bool(self.refusal(model, call)) != bool(call.raises):
                continue
            if call.raises and not made.issuperset(call.args[: op.handles]):
                continue
            graphs[call.on] = model
            if not call.raises:
                made.add(call.out)
            yield call, self.apply(model, call)

    def legal(self, calls: Iterable[Call]) -> list[Call]:
        return [call for call, _ in self.walk(calls, {})]

    def models(self, calls: Sequence[Call]) -> dict[int, Model]:
        graphs: dict[int, Model] = {}
        list(self.walk(calls, graphs))
        return graphs

    def arguments(self, call: Call) -> list[tuple[str, Any]]:
        """Return each argument with its kind."""
        return list(zip(self.operations[call.op].params.values(), call.args, strict=True))

    def values(self, calls: Iterable[Call], kind: str) -> list[Any]:
        """Return each argument of that kind, in order, with repeats."""
        return [x for call in calls for its_kind, x in self.arguments(call) if its_kind == kind]

    def changed(
        self, calls: Iterable[Call], kinds: Container[str], change: Callable[[Any], Any]
    ) -> list[Call]:
        """Return the calls with each argument of those kinds changed."""
        return [
            call._replace(
                args=tuple(change(x) if k in kinds else x for k, x in self.arguments(call))
            )
            for call in calls
        ]

    def has_equal_elements(self, calls: Iterable[Call]) -> bool:
        elements = self.values(calls, "element")
        return len(set(map(repr, elements))) < len(elements)


def table(*operations: Rule) -> dict[str, Rule]:
    return {op.name: op for op in operations}

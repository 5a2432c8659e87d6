"""What an ADT declares, and walking a sequence of calls against that declaration."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from grader.contract.calls import Call, Model

Kind = Literal["id", "element", "vertex", "edge", "position"]
Role = Literal["create", "build", "update", "query"]
Returns = Literal[
    "nothing", "graph", "count", "truth", "element", "elements", "position", "positions",
    "any vertex", "ends", "leader", "trailer",
]  # fmt: skip

HANDLES = ("vertex", "edge", "position")


@dataclass(frozen=True)
class Operation:
    """`effect` changes the model and names the situation, such as "loop" or "isolated".

    The judge uses situations to tell whether enough tests are left to judge an operation.
    """

    name: str
    params: dict[str, Kind]
    returns: Returns
    annotation: str
    post: str
    role: Role = "query"
    effect: Callable[[Model, Call], str] | None = None
    pre: str = ""
    requires: Callable[..., bool] | None = None
    makes: Literal["", "graph", "vertex", "edge"] = ""

    @cached_property
    def handles(self) -> int:
        """How many of the first arguments are vertices or edges; the rest are plain values."""
        return sum(kind in HANDLES for kind in self.params.values())


class Adt(ABC):
    """A tag is `operation:situation`. `plain` holds the tags that `set_up` uses."""

    name: str
    operations: dict[str, Operation]
    constructor: str
    plain: frozenset[str]
    observers: tuple[str, ...]

    @abstractmethod
    def set_up(self, model: Model, on: int = 0, avoid: Container[str] = ()) -> list[Call]:
        """Plain calls that build `model` from nothing, without `avoid` if there is another way."""

    @abstractmethod
    def choices(self, op: Operation, model: Model, label: int) -> Iterable[Call]:
        """Every call of `op`, legal or not, up to the naming of new things. `label` is free."""

    def builders(self, graded: Collection[str]) -> list[str]:
        """The operations that tests of `graded` need to build their graphs, in table order."""
        return [op for op in self.operations if op in map(operation_of, self.plain)]

    def legal_calls(self, op: Operation, model: Model, label: int) -> list[Call]:
        return [call for call in self.choices(op, model, label) if not self.refusal(model, call)]

    def refusal(self, model: Model, call: Call) -> str:
        """The precondition that `call` breaks, if any."""
        op = self.operations[call.op]
        for (name, kind), arg in zip(op.params.items(), call.args[: op.handles], strict=False):
            is_vertex = kind != "edge" and arg in model.vertices
            if not is_vertex and not (kind != "vertex" and arg in model.arcs):
                return f"{name} is {'an' if kind == 'edge' else 'a'} {kind} of the graph"
        return op.pre if op.requires and not op.requires(model, *call.args) else ""

    def apply(self, model: Model, call: Call) -> str:
        """Make a legal call on the model, and return its tag."""
        effect = self.operations[call.op].effect
        if call.raises:
            return f"{call.op}:refused"
        return f"{call.op}:{effect(model, call) if effect else ''}"

    def walk(
        self, calls: Iterable[Call], graphs: dict[int, Model], avoid: Container[str] = ()
    ) -> Iterator[tuple[Call, str]]:
        """Apply and yield each call with its tag, skipping those that are illegal or to avoid.

        `avoid` holds tags and whole operations. A call with `raises` must be illegal instead.
        """
        made: set[int] = set()
        for call in calls:
            op = self.operations[call.op]
            model = Model() if op.role == "create" else graphs.get(call.on)
            if model is None or call.op in avoid:
                continue
            if bool(self.refusal(model, call)) != bool(call.raises):
                continue
            if call.raises and not made.issuperset(call.args[: op.handles]):
                continue
            if avoid and op.effect:
                model = model.copy()
            tag = self.apply(model, call)
            if tag not in avoid:
                graphs[call.on] = model
                if not call.raises:
                    made.add(call.out)
                yield call, tag

    def repair(self, calls: Iterable[Call], avoid: Container[str] = ()) -> list[Call]:
        return [call for call, _ in self.walk(calls, {}, avoid)]

    def models(self, calls: Sequence[Call]) -> dict[int, Model]:
        graphs: dict[int, Model] = {}
        for _ in self.walk(calls, graphs):
            pass
        return graphs


def table(*operations: Operation) -> dict[str, Operation]:
    return {op.name: op for op in operations}


def operation_of(tag: str) -> str:
    return tag.partition(":")[0]

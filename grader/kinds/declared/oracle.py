"""The solution's answers for calls outside the plan, and simpler calls to try in their place."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from string import ascii_uppercase
from typing import Any, TypeVar

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.contract import Oracle
from grader.contract.values import MADE, pack
from grader.kinds.declared.calls import PATH_KINDS, WEIGHT_KINDS, holding, unbuilt, vertices_in
from grader.kinds.declared.child.encoding import in_order
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.worker import questions
from grader.kinds.declared.worker.client import Worker
from grader.kinds.declared.worker.solution import Solution
from grader.sandbox.messages import unanswered

T = TypeVar("T")


class SolutionOracle(Oracle):
    def __init__(self, declaration: Declaration, worker: Worker, blind: bool) -> None:
        self._declaration, self._worker, self._blind = declaration, worker, blind

    def legal(self, calls: Sequence[Call]) -> list[Call]:
        return self._ask(questions.legal, unbuilt(calls)) or []

    def case(self, set_up: Sequence[Call], steps: Sequence[Call]) -> Case:
        return self._ask(Solution.case, set_up, steps, self._blind) or unanswered([*set_up, *steps])

    def plain(self, calls: Sequence[Call]) -> list[Call]:
        return self._ask(questions.plain, calls) or list(calls)

    def is_plain(self, calls: Sequence[Call]) -> list[bool]:
        return [self._declaration.role(call.op) in ("create", "build") for call in calls]

    def simpler(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        """Each is smaller by some count, so that shrinking ends."""
        for vertex in reversed(self._vertices(calls)):
            yield self._without(calls, vertex)
        for index, call in enumerate(calls):
            if call.op in self._declaration.survey.edge_builders:
                first, second = self._declaration.vertices_of(call)[:2]
                for gone, kept in ((first, second), (second, first)) if first != second else ():
                    yield self._without([*calls[:index], *calls[index + 1 :]], gone, kept)
        for index, call in reversed(list(enumerate(calls))):
            for smaller in self._smaller(call):
                yield [*calls[:index], smaller, *calls[index + 1 :]]

    def renamed(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        found, like = self._vertices(calls), self._declaration.survey.labels_like
        is_free = self._declaration.vertices_are == "labels" and ":" not in like
        for order in (
            (found, in_order(found)) if is_free and len(found) <= len(ascii_uppercase) else ()
        ):
            plain = count(1) if like == "numbers" else ascii_uppercase
            names = dict(zip(order, plain, strict=False))
            yield [self._declaration.with_vertices(call, names.__getitem__) for call in calls]

    def _ask(self, question: Callable[..., T], *given: object) -> T | None:
        """Return None if the solution itself goes wrong. No grade needs such calls."""
        try:
            return self._worker.ask(question, *given)
        except Fault:
            return None

    def _vertices(self, calls: Sequence[Call]) -> list[Any]:
        named = [vertex for call in calls for vertex in self._declaration.vertices_of(call)]
        if self._declaration.vertices_are == "indices":
            return list(range(max(named, default=-1) + 1))
        return list(dict.fromkeys(named))

    def _without(self, calls: Sequence[Call], gone: Any, kept: Any = None) -> list[Call]:
        """Return the calls less one vertex. With `kept`, that one takes over its edges."""
        declaration, indices = self._declaration, self._declaration.vertices_are == "indices"

        def renumbered(vertex: Any) -> Any:
            vertex = kept if vertex == gone else vertex
            return vertex - 1 if indices and vertex > gone else vertex

        shorter, spare = [], indices
        for call in calls:
            ends = declaration.vertices_of(call)
            if call.op == declaration.survey.vertex_builder:
                if gone in ends or gone == pack({MADE: call.out}) or (spare and not ends):
                    spare = False
                    continue
            elif (
                spare and call.op == declaration.graph_class and (size := declaration.size_of(call))
            ):
                spare, call = False, declaration.with_values(call, ["size"], size - 1)
            if kept is not None or gone not in ends:
                shorter.append(declaration.with_vertices(call, renumbered))
        return shorter

    def _smaller(self, call: Call) -> Iterator[Call]:
        given = self._declaration.arguments(call)
        # A weight stays: the picture should show it, and its default may be None.
        is_optional = len(given) > len(self._declaration.operations[call.op].takes)
        if is_optional and given[-1][0] not in WEIGHT_KINDS:
            yield call._replace(args=call.args[:-1])
        for at, (kind, argument) in enumerate(given):
            values: list[Any] = []
            if kind in PATH_KINDS:
                path = vertices_in(kind, argument)
                values = [holding(kind, path[:cut] + path[cut + 1 :]) for cut in range(len(path))]
            elif kind in (*WEIGHT_KINDS, "size") and isinstance(argument, int):
                nearer = (1, 2, 3, argument // 2, argument - 1) if argument > 0 else (-1,)
                values = [x for x in dict.fromkeys(nearer) if 0 < abs(x) < abs(argument)]
            for value in values:
                yield call._replace(args=(*call.args[:at], value, *call.args[at + 1 :]))

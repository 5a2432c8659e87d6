"""The graphs and calls that tell costs apart.

The graph is a star: a hub with n leaves. As n grows, so do the graph and the hub's degree, while a
leaf's degree stays small. A "new" vertex hangs from a leaf, so it has an edge and is not adjacent
to the hub. A call that involves either may do no more work as n grows, under any bound but the
number of vertices. An "inward" or "outward" edge joins a new vertex and the hub, and is of another
kind than the hub's other edges. A call on the hub alone may do linear work.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeVar

from grader.kinds.simple_graph.cost import DEGREE, ONE_MOVED_ROW, ONE_ROW, Bound

T = TypeVar("T")
Role = Literal["hub", "leaf", "edge", "new", "element", "inward", "outward"]

# Each size is four times the last, so an array that doubles is as full at each of them.
_SIZES = (24, 96, 384)
_MATRIX_SIZES = (12, 48, 192)
_IN_VERTICES = (ONE_ROW, ONE_MOVED_ROW)


class Star(NamedTuple):
    """`builder` is the insert that makes its edges."""

    builder: str
    inward: bool = False

    def directed(self, inner: T, outer: T) -> tuple[T, T]:
        """The ends of an edge, in the order in which it is inserted."""
        return (outer, inner) if self.inward else (inner, outer)


STARS = (Star("insert_directed_edge"), Star("insert_directed_edge", True), Star("insert_edge"))


class Probe(NamedTuple):
    """A call, and what each argument is in the star. `linear` if its work may grow with n."""

    op: str
    roles: tuple[Role, ...]
    linear: bool

    @property
    def spans_hub(self) -> bool:
        """Such a call can be made only once, and is too long to be weighed."""
        return self.linear and self.roles == ("hub",)

    @property
    def needs_new(self) -> bool:
        return not {"new", "inward", "outward"}.isdisjoint(self.roles)

    @property
    def odd_edge(self) -> Star | None:
        """How its inward or outward edge is inserted."""
        way = self.roles[0] if self.roles else ""
        return Star("insert_directed_edge", way == "inward") if way.endswith("ward") else None

    def quarters(self, spread: bool) -> tuple[int, ...]:
        """How far into the leaves each call is aimed."""
        return (1, 2, 3) if spread and not self.spans_hub else (2,)


class Step(NamedTuple):
    """`args` and `out` are labels, and each element is the label of its holder."""

    op: str
    args: Sequence[int]
    out: int = -1
    measured: bool = False
    weighed: bool = False


def sizes_for(costs: Mapping[str, Bound]) -> tuple[int, int, int]:
    """A matrix takes quadratic time to build."""
    return _MATRIX_SIZES if ONE_ROW in costs.values() else _SIZES


def probes_for(star: Star, costs: Mapping[str, Bound], operations: list[str]) -> list[Probe]:
    """In an order in which they can all be made on one star."""
    return [
        Probe(op, roles, costs[op] in _IN_VERTICES or (costs[op] is DEGREE and roles == ("hub",)))
        for op, roles in _calls(star)
        if op in operations
    ]


def _calls(star: Star) -> Iterator[tuple[str, tuple[Role, ...]]]:
    yield from (("degree", ("hub",)), ("degree", ("leaf",)))
    yield from (("incident_edges", ("leaf",)), ("incident_edges", ("hub",)))
    yield from (("are_adjacent", ("hub", "leaf")), ("are_adjacent", ("leaf", "hub")))
    yield from (("remove_edge", ("edge",)), ("remove_vertex", ("leaf",)))
    for kind in STARS[:2]:
        edge: Role = "edge" if kind == star else "inward" if kind.inward else "outward"
        ends: tuple[Role, Role] = ("hub", "leaf" if kind == star else "new")
        origin, destination = kind.directed(*ends)
        yield from (("make_undirected", (edge,)), ("reverse_direction", (edge,)))
        yield "set_direction_from", (edge, destination)
        yield "set_direction_to", (edge, origin)
    yield "insert_vertex", ("element",)
    yield from (("are_adjacent", ("hub", "new")), ("are_adjacent", ("new", "hub")))
    for insert in ("insert_edge", "insert_directed_edge"):
        yield from ((insert, ("hub", "new", "element")), (insert, ("new", "hub", "element")))
    yield "remove_vertex", ("hub",)


def program(star: Star, n: int, probes: list[Probe], spread: bool) -> list[Step]:
    steps = [Step("Graph", ()), *(Step("insert_vertex", (v,), v) for v in range(1, n + 2))]
    steps += [_spoke(star, 1, leaf, n + leaf) for leaf in range(2, n + 2)]
    used = 0  # A probe that changes or removes an edge leaves the next leaf to the next probe.
    for probe in probes:
        for quarter in probe.quarters(spread):
            leaf, new = 2 + n * quarter // 4 + used, len(steps)
            if probe.needs_new:
                steps += [Step("insert_vertex", (new,), new), _spoke(star, leaf, new, new + 1)]
            if probe.odd_edge:
                steps.append(_spoke(probe.odd_edge, 1, new, new + 2))
            labels = {"hub": 1, "leaf": leaf, "edge": n + leaf, "new": new, "element": len(steps)}
            labels |= dict.fromkeys(("inward", "outward"), new + 2)
            args = [labels[role] for role in probe.roles]
            steps.append(Step(probe.op, args, measured=True, weighed=not probe.spans_hub))
        used += "edge" in probe.roles or probe.op == "remove_vertex"
    return steps


def _spoke(star: Star, inner: int, outer: int, label: int) -> Step:
    return Step(star.builder, (*star.directed(inner, outer), label), label)

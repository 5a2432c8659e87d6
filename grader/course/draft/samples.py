"""The small graphs on which every guess is tried, and the calls that build one."""

import random
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from grader.contract.calls import Call
from grader.contract.definitions import Class
from grader.contract.values import MADE, TUPLE, pack, unpack
from grader.course.draft.targets import Operation
from grader.kinds.declared import forms
from grader.kinds.declared.declaration import EDGE, WEIGHTED_EDGE
from grader.kinds.declared.edges import Graph

ELEMENT = "x"
FIRST_EDGE_LABEL = 20
NAMES = "ABCDEFGHIJ"
_FIRST_NUMBER = 501  # No count or cost in a sample is as large, so an answer's labels stand out.
# Each edge is its two ends and its weight, and equal weights make ties. No vertex is isolated,
# since some classes cannot make one.
_SHAPES = (
    "013",
    "012 121 239",
    "013 122 202",
    "012 022 132 232",
    "302 312 322 452",
    "422 401 219 252 033 062",
    "012 122 232 302",
    "302 021 242 413 349 012 323",
    "522 201 043 412 132 549 032 212",
    "142 432 301 059 522 102 423 352",
    "262 603 031 352 512 149 202 632 342 012",
    "412 432 031 059 252 102 423 532",
    "262 063 031 532 512 419 202 632 342 102",
)

Style = Literal["text", "numbers", "indices", "objects"]


class Sample(NamedTuple):
    """`edges` holds both ends and the weight. `flag` is for the constructor, if it takes one."""

    size: int
    edges: tuple[tuple[int, int, int], ...]
    flag: bool = False


@dataclass(frozen=True)
class Recipe:
    """How to make a graph: an object of `kind`, or else a plain value of that `form`.

    Without a `vertex_adder`, the constructor or the `edge_adder` makes the vertices. Where the
    caller makes vertices or edges, `node` and `link` are their forms, as in `Argument`.
    """

    style: Style
    kind: Class | None
    constructor: Operation
    vertex_adder: Operation | None
    edge_adder: Operation
    node: str = "{}"
    link: str = ""
    form: str = ""

    @property
    def adders(self) -> dict[str, Operation]:
        """Return a class's, by the names under which the worker knows them."""
        adders = {forms.VERTEX: self.vertex_adder, self.edge_op: self.edge_adder}
        return {name: adder for name, adder in adders.items() if adder and self.kind}

    @property
    def edges_make_vertices(self) -> bool:
        return not (self.vertex_adder or self.form or "size" in self.constructor.kinds)

    @property
    def is_weighted(self) -> bool:
        return "weight" in self.edge_adder.kinds

    @property
    def edge_op(self) -> str:
        return WEIGHTED_EDGE if self.is_weighted else EDGE

    @property
    def samples(self) -> list[Sample]:
        flags = (False, True) if "flag" in self.constructor.kinds else (False,)
        shapes = [
            tuple((int(u), int(v), int(w)) for u, v, w in map(list, s.split())) for s in _SHAPES
        ]
        return [Sample(max(max(e[:2]) for e in s) + 1, s, flag) for flag in flags for s in shapes]

    @property
    def names(self) -> list[Any]:
        """Return what stands for each vertex in plain answers, whatever its label was."""
        return list(range(len(NAMES)) if self.style == "indices" else NAMES)

    def labels(self, variant: int) -> list[Any]:
        """Return each vertex's label. Each variant hands them out in another order."""
        numbers = list(range(_FIRST_NUMBER, _FIRST_NUMBER + len(NAMES)))
        labels = numbers if self.style == "numbers" else self.names
        return labels if self.style == "indices" else _shuffled(labels, variant)

    def vertices(self, variant: int) -> list[Any]:
        """Return each vertex as an argument."""
        objects = [pack({MADE: number + 1}) for number in range(len(NAMES))]
        return objects if self.style == "objects" else self.labels(variant)

    def calls(self, sample: Sample, variant: int = 0) -> list[Call]:
        """Return the calls that build it. Each variant adds the same parts in another order."""
        given = {"size": sample.size, "flag": sample.flag}
        calls = [Call(self.constructor.name, tuple(map(given.get, self.constructor.kinds)), out=0)]
        labels, vertices = self.labels(variant), self.vertices(variant)
        objects, in_turn = self.style == "objects", self.style == "indices"
        if self.vertex_adder:
            for number in _shuffled(list(range(sample.size)), 0 if in_turn else variant):
                parts = (labels[number], *[ELEMENT] * 3)[: len(self.vertex_adder.kinds)]
                calls.append(Call(forms.VERTEX, parts, out=number + 1 if objects else -1))
        for place, (u, v, weight) in _shuffled(list(enumerate(sample.edges)), variant):
            ends = [vertices[u], vertices[v]]
            values = {"pair": pair(*ends), "weight": weight, "flag": False, "element": ELEMENT}
            parts = tuple(values[k] if k in values else ends.pop(0) for k in self.edge_adder.kinds)
            calls.append(Call(self.edge_op, parts, out=FIRST_EDGE_LABEL + place if objects else -1))
        return calls

    def graph(self, sample: Sample, directed: bool) -> Graph:
        """Return the sample as the named checks know it."""
        ends = self.vertices(0)[: sample.size]
        edges = [(ends[u], ends[v], w if self.is_weighted else None) for u, v, w in sample.edges]
        graph = Graph(ends, edges + [(v, u, w) for u, v, w in edges if not directed])
        if self.style == "objects":
            graph.elements = list(zip(ends, self.labels(0), strict=False))
            graph.made = list(enumerate(edges, FIRST_EDGE_LABEL))
        return graph


def pair(first: Any, second: Any) -> Any:
    return pack({TUPLE: [unpack(first), unpack(second)]})


def _shuffled(items: list[Any], variant: int) -> list[Any]:
    return random.Random(variant).sample(items, len(items)) if variant else items

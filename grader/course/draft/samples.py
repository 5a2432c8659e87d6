"""The small graphs on which every guess is tried, and the calls that build one."""

import random
from dataclasses import dataclass
from enum import Enum
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from grader.contract.calls import Call
from grader.contract.definitions import Class
from grader.contract.values import MADE, TUPLE, pack, unpack
from grader.course.draft.records import Operation
from grader.kinds.declared import forms
from grader.kinds.declared.declaration import EDGE, WEIGHTED_EDGE
from grader.kinds.declared.edges import Graph

ABSENT = 9  # The number of a vertex that no sample has.
ELEMENT = "x"
VARIANTS = range(4)
FIRST_EDGE_LABEL = 20
NAMES = "ABCDEFGHIJ"
_FIRST_NUMBER = 501  # No count or cost in a sample is as large, so an answer's labels stand out.


class Style(Enum):
    TEXT = "text"
    NUMBERS = "numbers"
    INDICES = "indices"
    OBJECTS = "objects"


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
    def adders(self) -> list[Operation]:
        return [adder for adder in (self.vertex_adder, self.edge_adder) if adder]

    @property
    def is_weighted(self) -> bool:
        return "weight" in self.edge_adder.kinds

    @property
    def edge_op(self) -> str:
        """Return the worker's name for the `edge_adder`."""
        return WEIGHTED_EDGE if self.is_weighted else EDGE

    @property
    def samples(self) -> list[Sample]:
        flags = (False, True) if "flag" in self.constructor.kinds else (False,)
        return [sample._replace(flag=flag) for flag in flags for sample in _SAMPLES]

    def name(self, number: int) -> Any:
        """Return what stands for the vertex in plain answers, whatever its label was."""
        return number if self.style is Style.INDICES else NAMES[number]

    def labels(self, variant: int) -> list[Any]:
        """Return each vertex's label. Each variant hands them out in another order."""
        if self.style is Style.INDICES:
            return list(range(len(NAMES)))
        numbers = range(_FIRST_NUMBER, _FIRST_NUMBER + len(NAMES))
        return _shuffled(list(numbers if self.style is Style.NUMBERS else NAMES), variant)

    def vertices(self, variant: int) -> list[Any]:
        """Return each vertex as an argument."""
        objects = [pack({MADE: number + 1}) for number in range(len(NAMES))]
        return objects if self.style is Style.OBJECTS else self.labels(variant)

    def calls(self, sample: Sample, variant: int = 0) -> list[Call]:
        """Return the calls that build it. Each variant adds the same parts in another order."""
        given = {"size": sample.size, "flag": sample.flag}
        calls = [Call(self.constructor.name, tuple(map(given.get, self.constructor.kinds)), out=0)]
        labels, vertices = self.labels(variant), self.vertices(variant)
        objects, in_turn = self.style is Style.OBJECTS, self.style is Style.INDICES
        if self.vertex_adder:
            for number in _shuffled(list(range(sample.size)), 0 if in_turn else variant):
                arguments = [labels[number], *[ELEMENT] * 3][: len(self.vertex_adder.kinds)]
                calls.append(
                    Call(forms.VERTEX, tuple(arguments), out=number + 1 if objects else -1)
                )
        for place, (u, v, weight) in _shuffled(list(enumerate(sample.edges)), variant):
            ends = [vertices[u], vertices[v]]
            values = {"pair": pair(*ends), "weight": weight, "flag": False, "element": ELEMENT}
            kinds = self.edge_adder.kinds
            arguments = [ends.pop(0) if kind == "vertex" else values[kind] for kind in kinds]
            label = FIRST_EDGE_LABEL + place if objects else -1
            calls.append(Call(self.edge_op, tuple(arguments), out=label))
        return calls

    def graph(self, sample: Sample, directed: bool) -> Graph:
        """Return the sample as the named checks know it."""
        vertices = self.vertices(0)[: sample.size]
        edges = [
            (vertices[u], vertices[v], w if self.is_weighted else None) for u, v, w in sample.edges
        ]
        graph = Graph(vertices, edges + [(v, u, w) for u, v, w in edges if not directed])
        if self.style is Style.OBJECTS:
            graph.elements = list(zip(vertices, self.labels(0), strict=False))
            graph.made = list(enumerate(edges, FIRST_EDGE_LABEL))
        return graph


def pair(first: Any, second: Any) -> Any:
    return pack({TUPLE: [unpack(first), unpack(second)]})


def _shuffled(items: list[Any], variant: int) -> list[Any]:
    return random.Random(variant).sample(items, len(items)) if variant else items


def _samples() -> list[Sample]:
    """No vertex is isolated, since some classes cannot make one. Equal weights make ties."""
    chance = random.Random(0)
    shapes = [
        [(0, 1)],
        list(pairwise(range(4))),
        [(0, 1), (1, 2), (2, 0)],
        [(0, 1), (0, 2), (1, 3), (2, 3)],
        [(3, 0), (3, 1), (3, 2), (4, 5)],
        [(4, 2), (4, 0), (2, 1), (2, 5), (0, 3), (0, 6)],
        [(0, 1), (1, 2), (2, 3), (3, 0)],
    ]
    for size in (5, 6, 6, 7):
        order = chance.sample(range(size), size)
        forwards = chance.sample(list(combinations(order, 2)), size + 1)
        shapes.append(list(dict.fromkeys([*pairwise(order), *forwards])))
    shapes += [[(v, u) if chance.random() < 0.4 else (u, v) for u, v in s] for s in shapes[-2:]]
    samples = []
    for shape in shapes:
        weights = (2,) if len(shape) == 4 else (1, 2, 2, 3, 9)
        edges = tuple((u, v, chance.choice(weights)) for u, v in shape)
        samples.append(Sample(max(map(max, shape)) + 1, edges))
    return samples


_SAMPLES = _samples()

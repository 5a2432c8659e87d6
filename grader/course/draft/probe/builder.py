"""Making the solution's graph for a sample, once it is known which calls do that."""

from __future__ import annotations

import random
from dataclasses import dataclass
from enum import Enum
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from grader.course.draft.probe.members import Member
from grader.course.draft.probe.values import plain

# Each alphabet sorts alike and hashes differently, which shows an order that comes from a set.
_ALPHABETS = ("ABCDEFGHIJ", "klmnopqrst", "QRSTUVWXYZ", "abcdefghij")
VARIANTS = range(len(_ALPHABETS))

Edges = list[tuple[int, int, int]]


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


class Setting(NamedTuple):
    """A constructor's argument: a `size`, a `flag`, or the constant that `code` makes."""

    parameter: str
    kind: str
    code: str = ""


class Built(NamedTuple):
    graph: Any
    vertices: list[Any]
    edges: list[Any]

    def plain(self, value: Any) -> Any:
        return plain(value, self.vertices, self.edges)


@dataclass(frozen=True)
class Builder:
    """Without a `vertex_adder`, the constructor or the `edge_adder` makes the vertices."""

    graph_class: type
    settings: tuple[Setting, ...]
    style: Style
    vertex_adder: Member | None
    edge_adder: Member
    edge_kinds: tuple[str, ...]

    def has(self, kind: str) -> bool:
        return any(setting.kind == kind for setting in self.settings)

    def label(self, number: int, variant: int = 0) -> Any:
        counted = self.style in (Style.NUMBERS, Style.INDICES)
        return number if counted else _ALPHABETS[variant][number]

    def samples(self) -> list[Sample]:
        flags = (False, True) if self.has("flag") else (False,)
        return [sample._replace(flag=flag) for flag in flags for sample in _SAMPLES]

    def arcs(self, sample: Sample, directed: bool) -> Edges:
        """The edges as the verifiers get them: an undirected one both ways round."""
        edges = [(u, v, w if "weight" in self.edge_kinds else 1) for u, v, w in sample.edges]
        return edges if directed else edges + [(v, u, w) for u, v, w in edges]

    def build(self, sample: Sample, variant: int = 0) -> Built:
        """Each variant is the same graph, with its parts added in another order."""
        chance = random.Random(variant)
        numbers, places = list(range(sample.size)), list(range(len(sample.edges)))
        if variant:
            chance.shuffle(places)
            if self.style in (Style.TEXT, Style.OBJECTS):
                chance.shuffle(numbers)
        graph = self.graph_class(*(_value(setting, sample) for setting in self.settings))
        made = {number: self.new_vertex(graph, self.label(number, variant)) for number in numbers}
        vertices = [made[number] for number in range(sample.size)]
        joined = {}
        for place in places:
            u, v, weight = sample.edges[place]
            joined[place] = self.new_edge(graph, vertices[u], vertices[v], weight)
        edges = [joined[place] for place in sorted(joined)] if self.style is Style.OBJECTS else []
        return Built(graph, vertices, [edge for edge in edges if edge is not None])

    def new_vertex(self, graph: Any, label: Any) -> Any:
        if not self.vertex_adder:
            return label
        count = len(self.vertex_adder.required)
        if self.style is not Style.INDICES and self.vertex_adder.parameters:
            count = max(count, 1)
        made = self.vertex_adder.call(graph, [label, *["x"] * count][:count])
        return made if self.style is Style.OBJECTS else label

    def new_edge(self, graph: Any, u: Any, v: Any, weight: int) -> Any:
        ends = [u, v]
        others = {"pair": (u, v), "weight": weight, "flag": False, "element": "x"}
        arguments = [ends.pop(0) if kind == "vertex" else others[kind] for kind in self.edge_kinds]
        return self.edge_adder.call(graph, arguments)


def _value(setting: Setting, sample: Sample) -> Any:
    if setting.code:
        return eval(setting.code)
    return sample.size if setting.kind == "size" else sample.flag


def _samples() -> list[Sample]:
    """No vertex is isolated, since some classes cannot make one."""
    chance = random.Random(0)
    shapes = [
        [(0, 1)],
        list(pairwise(range(4))),
        [(0, 1), (1, 2), (2, 0)],
        [(0, 1), (0, 2), (1, 3), (2, 3)],
        [(3, 0), (3, 1), (3, 2), (4, 5)],
        [(4, 2), (4, 0), (2, 1), (2, 5), (0, 3), (0, 6)],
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

"""The geometry of a drawn graph. Points are complex numbers, and y grows downwards as in SVG."""

import cmath
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from grader.result import Link, Picture

RADIUS = 17
_SPACING = 58
_SMALLEST_RING = 62
_MARGIN = 30
_LOOP = 54
_BEND = 46
_LONGEST_LABEL = 7
_MOST_LABELLED_LINKS = 10
_REMARK = re.compile(r"(.+) \((.+)\)")


@dataclass(frozen=True)
class Dot:
    """A vertex. It has a `remark`, such as "deleted", if only a link's end names it."""

    at: complex
    name: str
    label: str
    remark: str
    differs: bool


@dataclass(frozen=True)
class Curve:
    """A link. `head` is the outline of its arrowhead, and `middle` the place for its label."""

    link: Link
    path: str
    head: str
    middle: complex
    label: str


@dataclass(frozen=True)
class Drawing:
    width: int
    height: int
    dots: list[Dot]
    curves: list[Curve]


class Ring:
    """One place on a circle for each vertex of `pictures`, so that none moves between them."""

    def __init__(self, pictures: list[Picture]) -> None:
        seats = list(dict.fromkeys(seat for p in pictures for seat in _seats(p).values()))
        count = len(seats)
        radius = max(_SMALLEST_RING, count * _SPACING / math.tau) if count > 1 else 0
        start = -math.pi / 2 - (math.pi / max(count, 1) if count % 2 == 0 else 0)
        self._outward = {
            s: cmath.rect(1, start + math.tau * n / count) for n, s in enumerate(seats)
        }
        around = {seat: radius * way for seat, way in self._outward.items()}
        loops = any(link.source == link.target for p in pictures for link in p.links)
        margin = RADIUS + _MARGIN + (_LOOP // 3 if loops else 0)
        xs, ys = [p.real for p in around.values()] or [0], [p.imag for p in around.values()] or [0]
        corner = complex(min(xs) - margin, min(ys) - margin)
        self._places = {seat: point - corner for seat, point in around.items()}
        self._size = round(max(xs) - min(xs) + 2 * margin), round(max(ys) - min(ys) + 2 * margin)

    def draw(self, picture: Picture) -> Drawing:
        seats = _seats(picture)
        return Drawing(
            *self._size, list(self._dots(picture, seats)), list(self._curves(picture, seats))
        )

    def _dots(self, picture: Picture, seats: dict[str, str]) -> Iterator[Dot]:
        live = {vertex.name for vertex in picture.vertices}
        differing = {vertex.name for vertex in picture.vertices if vertex.differs}
        for name, seat in seats.items():
            label, remark = (name, "") if name in live else _split(name)
            if len(label) > _LONGEST_LABEL:
                label = f"{label[:2]}…{label[-3:]}"
            yield Dot(self._places[seat], name, label, remark, name in differing or bool(remark))

    def _curves(self, picture: Picture, seats: dict[str, str]) -> Iterator[Curve]:
        bundles = defaultdict(list)
        for link in picture.links:
            bundles[frozenset((link.source, link.target))].append(link)
        labelled = len(picture.links) <= _MOST_LABELLED_LINKS
        for links in bundles.values():
            links.sort(key=lambda link: link.source)
            for number, link in enumerate(links):
                start, end = self._places[seats[link.source]], self._places[seats[link.target]]
                if link.source == link.target:
                    points = _loop(start, self._outward[seats[link.source]], number)
                else:
                    side = 1 if link.source < link.target else -1
                    points = _bow(start, end, side * _BEND * (number - (len(links) - 1) / 2))
                yield _curve(link, points, link.label if labelled or link.differs else "")


def _split(name: str) -> tuple[str, str]:
    found = _REMARK.fullmatch(name)
    return (found[1], found[2]) if found else (name, "not in the graph")


def _seats(picture: Picture) -> dict[str, str]:
    """Whose place each vertex and link end takes: "2 (deleted)" sits where 2 sat, if it is free."""
    seats = {vertex.name: vertex.name for vertex in picture.vertices}
    for link in picture.links:
        for end in (link.source, link.target):
            if end not in seats:
                former = _split(end)[0]
                seats[end] = end if former in seats.values() else former
    return seats


def _unit(vector: complex) -> complex:
    return vector / abs(vector)


def _bow(start: complex, end: complex, bend: float) -> list[complex]:
    pull = (start + end) / 2 + bend * 1j * _unit(end - start)
    start, end = start + RADIUS * _unit(pull - start), end + RADIUS * _unit(pull - end)
    return [start, start + (pull - start) * 2 / 3, end + (pull - end) * 2 / 3, end]


def _loop(centre: complex, outward: complex, number: int) -> list[complex]:
    leaving, coming = outward * cmath.rect(1, -0.55), outward * cmath.rect(1, 0.55)
    reach = RADIUS + _LOOP - 10 + 16 * min(number, 2)
    return [
        centre + v for v in (RADIUS * leaving, reach * leaving, reach * coming, RADIUS * coming)
    ]


def _curve(link: Link, points: list[complex], label: str) -> Curve:
    """`points` are those of a cubic Bézier curve."""
    start, first, second, tip = points
    back = _unit(second - tip)
    head = _listed(tip, tip + back * (11 + 5j), tip + back * (11 - 5j)) if link.directed else ""
    end = tip + 8 * back if link.directed else tip
    # Off centre on a long line, where the diagonals of a ring would cross under the label.
    t = 0.36 if abs(tip - start) > 1.4 * _SMALLEST_RING else 0.5
    middle = (1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * first + t * second) + t**3 * end
    return Curve(link, f"M{_listed(start)} C{_listed(first, second, end)}", head, middle, label)


def _listed(*points: complex) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)

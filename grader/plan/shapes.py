"""The graphs that tests are made on: every small one, and families of larger ones to draw from.

Right code may try every simple path. Their number doubles with each edge beyond a spanning tree,
so only small graphs are dense, and no other has more than a few such edges.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, permutations, product
from typing import TYPE_CHECKING, NamedTuple

from grader.plan.model import Arc

if TYPE_CHECKING:
    from grader.plan.draws import Draws

Arcs = list[tuple[int, int]]

_MOST_EXTRA_EDGES = 5
_LARGEST_DENSE = 6


class Shape(NamedTuple):
    """Is a graph on the vertices from 0 to `size` - 1."""

    size: int
    arcs: Arcs


def every_graph(
    vertices: range, directed: bool, undirected: bool, loops: bool = False
) -> list[tuple[Arc, ...]]:
    """Return the edges of each graph with those kinds of edge, the fewest edges first."""
    ways: list[list[tuple[Arc, ...]]] = []
    if undirected:
        for a, b in combinations(vertices, 2):
            forth, back = Arc(a, b, True), Arc(b, a, True)
            # An undirected edge is inserted from its older end, or from its newer one.
            plain = Arc(a, b, False) if (a + b) % 2 else Arc(b, a, False)
            ways.append([(), (plain,), *([(forth,), (back,), (forth, back)] if directed else [])])
    else:
        pairs = product(vertices, repeat=2)
        ways = [[(), (Arc(a, b, True),)] for a, b in pairs if loops or a != b]
    return sorted((sum(choice, ()) for choice in product(*ways)), key=len)


def up_to_isomorphism(
    vertices: range, graphs: Iterable[tuple[Arc, ...]]
) -> Iterator[tuple[Arc, ...]]:
    """Yield the first graph of each isomorphism class."""
    seen: set[frozenset[object]] = set()
    namings = [dict(zip(vertices, names, strict=True)) for names in permutations(vertices)]

    def image(arcs: tuple[Arc, ...], name: dict[int, int]) -> frozenset[object]:
        pairs = [(name[a], name[b], directed) for a, b, directed in arcs]
        return frozenset((a, b) if directed else frozenset((a, b)) for a, b, directed in pairs)

    for arcs in graphs:
        if image(arcs, namings[0]) not in seen:
            seen.update(image(arcs, name) for name in namings)
            yield arcs


def drawn(draws: Draws, turn: int, size: int, directed: bool) -> Shape:
    """Draw a graph of the family whose turn it is, and number its vertices at random."""
    family = _FAMILIES[turn % len(_FAMILIES)]
    if family is _dense:
        size = min(size, _LARGEST_DENSE)
    number, found = draws.shuffled(range(size)), {}
    for a, b in family(draws, size):
        if a != b:
            found[(a, b) if directed else (min(a, b), max(a, b))] = (number[a], number[b])
    return Shape(size, list(found.values()))


def _path(draws: Draws, size: int) -> Arcs:
    return [(v - 1, v) for v in range(1, size)]


def _cycle(draws: Draws, size: int) -> Arcs:
    return [*_path(draws, size), (size - 1, 0)]


def _two_way_cycle(draws: Draws, size: int) -> Arcs:
    """From every vertex a short and a long way lead to most others."""
    return [arc for a, b in _cycle(draws, size) for arc in ((a, b), (b, a))]


def _tree(draws: Draws, size: int) -> Arcs:
    return [(draws.below(v), v) for v in range(1, size)]


def _deep_tree(draws: Draws, size: int) -> Arcs:
    return [(max(0, v - 1 - draws.below(3)), v) for v in range(1, size)]


def _star(draws: Draws, size: int) -> Arcs:
    return _turned(draws, [(0, v) for v in range(1, size)], 0.2)


def _forest(draws: Draws, size: int) -> Arcs:
    return _turned(draws, [arc for arc in _tree(draws, size) if draws.chance(0.7)], 0.3)


def _diamonds(draws: Draws, size: int) -> Arcs:
    """Paths that part and meet again, and then a tail."""
    arcs: Arcs = []
    top = 0
    while top + 3 < size and len(arcs) < 4 * _MOST_EXTRA_EDGES:
        arcs += [(top, top + 1), (top, top + 2), (top + 1, top + 3), (top + 2, top + 3)]
        top += 3
    return arcs + [(v - 1, v) for v in range(top + 1, size)]


def _acyclic(draws: Draws, size: int) -> Arcs:
    """If directed. Paths meet in it, and it may have several sources."""
    base = [arc for arc in draws.pick((_tree, _deep_tree))(draws, size) if draws.chance(0.9)]
    return base + [(min(arc), max(arc)) for arc in _extra(draws, size)]


def _one_way_back(draws: Draws, size: int) -> Arcs:
    last = draws.between(1, size - 1)
    return [*draws.pick((_deep_tree, _acyclic))(draws, size), (last, draws.below(last))]


def _shortcuts(draws: Draws, size: int) -> Arcs:
    """The way with the fewest edges is often not the lightest."""
    return _path(draws, size) + [(min(arc), max(arc)) for arc in _extra(draws, size)]


def _sparse(draws: Draws, size: int) -> Arcs:
    return _turned(draws, _tree(draws, size), 0.25) + _extra(draws, size)


def _ring_with_chords(draws: Draws, size: int) -> Arcs:
    return _cycle(draws, size) + _extra(draws, size)[1:]


def _in_pieces(draws: Draws, size: int) -> Arcs:
    """A cycle, if it has one, lies in the second piece alone."""
    cut = draws.between(1, size - 2)
    second = draws.pick((_cycle, _sparse, _tree, _diamonds))(draws, size - cut)
    return _forest(draws, cut) + [(a + cut, b + cut) for a, b in second]


def _dense(draws: Draws, size: int) -> Arcs:
    share = draws.pick((0.5, 0.8, 1.0))
    places = draws.pick((permutations, combinations))(range(size), 2)
    return [(a, b) for a, b in places if draws.chance(share)]


def _extra(draws: Draws, size: int) -> Arcs:
    return [
        (draws.below(size), draws.below(size)) for _ in range(draws.between(1, _MOST_EXTRA_EDGES))
    ]


def _turned(draws: Draws, arcs: Arcs, share: float) -> Arcs:
    return [(b, a) if draws.chance(share) else (a, b) for a, b in arcs]


_FAMILIES = (
    _acyclic, _tree, _sparse, _diamonds, _in_pieces, _dense, _one_way_back, _path, _cycle,
    _shortcuts, _forest, _ring_with_chords, _deep_tree, _acyclic, _sparse, _star, _one_way_back,
    _two_way_cycle, _shortcuts,
)  # fmt: skip

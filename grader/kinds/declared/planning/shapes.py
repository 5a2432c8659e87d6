"""The graphs that tests are made on, as bare shapes.

Right code may try every simple path. Their number doubles with each edge beyond a spanning tree,
so only small graphs are dense, and no other has more than a few such edges.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations, permutations
from typing import NamedTuple

from grader.kinds.declared.planning.dice import Dice

Arcs = list[tuple[int, int]]

_MOST_EXTRA_EDGES = 5
_LARGEST_DENSE = 6


class Shape(NamedTuple):
    size: int
    arcs: Arcs


def every_small(directed: bool, most: int) -> Iterator[Shape]:
    """Each graph without loops on up to that many numbered vertices."""
    for size in range(most + 1):
        places = list((permutations if directed else combinations)(range(size), 2))
        for count in range(len(places) + 1):
            yield from (Shape(size, list(arcs)) for arcs in combinations(places, count))


def drawn(dice: Dice, turn: int, size: int, directed: bool) -> Shape:
    """The families take turns. The vertices are numbered at random."""
    family = _FAMILIES[turn % len(_FAMILIES)]
    if family is _dense:
        size = min(size, _LARGEST_DENSE)
    number, found = dice.shuffled(range(size)), {}
    for a, b in family(dice, size):
        if a != b:
            found[(a, b) if directed else (min(a, b), max(a, b))] = (number[a], number[b])
    return Shape(size, list(found.values()))


def _path(dice: Dice, size: int) -> Arcs:
    return [(v - 1, v) for v in range(1, size)]


def _cycle(dice: Dice, size: int) -> Arcs:
    return [*_path(dice, size), (size - 1, 0)]


def _tree(dice: Dice, size: int) -> Arcs:
    return [(dice.below(v), v) for v in range(1, size)]


def _deep_tree(dice: Dice, size: int) -> Arcs:
    return [(max(0, v - 1 - dice.below(3)), v) for v in range(1, size)]


def _star(dice: Dice, size: int) -> Arcs:
    return _turned(dice, [(0, v) for v in range(1, size)], 0.2)


def _forest(dice: Dice, size: int) -> Arcs:
    return _turned(dice, [arc for arc in _tree(dice, size) if dice.chance(0.7)], 0.3)


def _diamonds(dice: Dice, size: int) -> Arcs:
    """Paths that part and meet again, and then a tail."""
    arcs: Arcs = []
    top = 0
    while top + 3 < size and len(arcs) < 4 * _MOST_EXTRA_EDGES:
        arcs += [(top, top + 1), (top, top + 2), (top + 1, top + 3), (top + 2, top + 3)]
        top += 3
    return arcs + [(v - 1, v) for v in range(top + 1, size)]


def _acyclic(dice: Dice, size: int) -> Arcs:
    """If directed. Paths meet in it, and it may have several sources."""
    base = [arc for arc in dice.pick((_tree, _deep_tree))(dice, size) if dice.chance(0.9)]
    return base + [(min(arc), max(arc)) for arc in _extra(dice, size)]


def _one_way_back(dice: Dice, size: int) -> Arcs:
    last = dice.between(1, size - 1)
    return [*dice.pick((_deep_tree, _acyclic))(dice, size), (last, dice.below(last))]


def _shortcuts(dice: Dice, size: int) -> Arcs:
    """The way with the fewest edges is often not the lightest."""
    return _path(dice, size) + [(min(arc), max(arc)) for arc in _extra(dice, size)]


def _sparse(dice: Dice, size: int) -> Arcs:
    return _turned(dice, _tree(dice, size), 0.25) + _extra(dice, size)


def _ring_with_chords(dice: Dice, size: int) -> Arcs:
    return _cycle(dice, size) + _extra(dice, size)[1:]


def _in_pieces(dice: Dice, size: int) -> Arcs:
    """A cycle, if it has one, lies in the second piece alone."""
    cut = dice.between(1, size - 2)
    second = dice.pick((_cycle, _sparse, _tree, _diamonds))(dice, size - cut)
    return _forest(dice, cut) + [(a + cut, b + cut) for a, b in second]


def _dense(dice: Dice, size: int) -> Arcs:
    share = dice.pick((0.5, 0.8, 1.0))
    places = dice.pick((permutations, combinations))(range(size), 2)
    return [(a, b) for a, b in places if dice.chance(share)]


def _extra(dice: Dice, size: int) -> Arcs:
    return [(dice.below(size), dice.below(size)) for _ in range(dice.between(1, _MOST_EXTRA_EDGES))]


def _turned(dice: Dice, arcs: Arcs, share: float) -> Arcs:
    return [(b, a) if dice.chance(share) else (a, b) for a, b in arcs]


_FAMILIES: tuple[Callable[[Dice, int], Arcs], ...] = (
    _acyclic, _tree, _sparse, _diamonds, _in_pieces, _dense, _one_way_back, _path, _cycle,
    _shortcuts, _forest, _ring_with_chords, _deep_tree, _acyclic, _sparse, _star, _one_way_back,
)  # fmt: skip

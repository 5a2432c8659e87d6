import itertools

import pytest

from grader.report.drawing import RADIUS, Ring
from tests.report.samples import multilist


def drawn(trails):
    picture = multilist(trails)
    return Ring([picture]).draw(picture)


@pytest.mark.parametrize("count", [0, 1, 2, 3, 7, 40])
def test_vertices_and_their_loops_fit_and_never_touch(count):
    drawing = drawn({str(n): [str(n)] for n in range(count)})
    assert len(drawing.dots) == len(drawing.curves) == count
    for a, b in itertools.combinations(drawing.dots, 2):
        assert abs(a.at - b.at) > 3 * RADIUS
    for point in [*(dot.at for dot in drawing.dots), *(c.middle for c in drawing.curves)]:
        assert 0 < point.real < drawing.width and 0 < point.imag < drawing.height


def test_opposite_and_repeated_arcs_take_different_ways():
    curves = drawn({"1": ["2", "2"], "2": ["1"]}).curves
    for a, b in itertools.combinations(curves, 2):
        assert abs(a.middle - b.middle) > 10


def test_a_vertex_keeps_its_place_when_it_or_another_is_deleted():
    before = multilist({"1": ["2"], "2": [], "3": []})
    after = multilist({"1": ["2 (deleted)"], "3": []})
    ring = Ring([before, after])
    places = [{dot.label: dot.at for dot in ring.draw(p).dots} for p in (before, after)]
    assert places[0] == places[1]
    assert [dot.remark for dot in ring.draw(after).dots] == ["", "", "deleted"]


def test_a_deleted_vertex_and_a_new_one_with_its_id_stand_apart():
    first, second = drawn({"2": ["2 (deleted)"]}).dots
    assert abs(first.at - second.at) > 3 * RADIUS

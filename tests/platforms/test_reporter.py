import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.course.platforms.marking import for_reporter
from grader.result import Failure, Item
from tests.platforms.hosts import HOSTILE, reported
from tests.report.samples import result_of


def result(points):
    items = (Item(f"item_{n}", "partial", *pair, Failure(HOSTILE)) for n, pair in enumerate(points))
    return result_of(*items)


def rubrics(most):
    item = st.integers(1, most).flatmap(lambda m: st.tuples(st.integers(0, m), st.just(m)))
    return st.lists(item, min_size=1, max_size=20).map(result)


@given(rubrics(25))
def test_the_recorded_and_the_displayed_points_are_the_true_ones(graded):
    decoded, recorded, displayed = reported(for_reporter(graded))
    assert recorded == displayed == graded.score
    assert decoded["max_score"] == graded.max_score
    assert (decoded["status"] == "pass") == (graded.score == graded.max_score)
    assert "notice" not in str(decoded)


@given(rubrics(100_000))
def test_a_rubric_of_very_many_points_still_fits_one_variable(graded):
    result = for_reporter(graded)
    _, recorded, displayed = reported(result)
    assert len(result) < 128 * 1024
    assert recorded == graded.score
    assert displayed == pytest.approx(graded.score, abs=graded.max_score / 1000 + 0.01)


def test_long_item_names_still_fit_one_variable():
    result = for_reporter(result_of(Item("é" * 200, "partial", 1, 499)))
    assert len(result) < 128 * 1024
    assert reported(result)[1:] == (1, 1)

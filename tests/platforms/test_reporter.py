import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.course.platforms import reporter
from grader.course.platforms.feedback import Feedback, Row
from tests.platforms.hosts import HOSTILE, reported


def feedback(points):
    rows = [Row(f"item_{n}", s == m, s, m, HOSTILE) for n, (s, m) in enumerate(points)]
    score, max_score = map(sum, zip(*points, strict=True))
    return Feedback("multilist", score, max_score, HOSTILE, [], rows, [])


def rubrics(most):
    item = st.integers(1, most).flatmap(lambda m: st.tuples(st.integers(0, m), st.just(m)))
    return st.lists(item, min_size=1, max_size=20).map(feedback)


@given(rubrics(25))
def test_the_recorded_and_the_displayed_points_are_the_true_ones(graded):
    decoded, recorded, displayed = reported(reporter.graded(graded))
    assert recorded == displayed == graded.score
    assert decoded["max_score"] == graded.max_score
    assert (decoded["status"] == "pass") == (graded.score == graded.max_score)
    assert "notice" not in str(decoded)


@given(rubrics(100_000))
def test_a_rubric_of_very_many_points_still_fits_one_variable(graded):
    result = reporter.graded(graded)
    _, recorded, displayed = reported(result)
    assert len(result) < 128 * 1024
    assert recorded == graded.score
    assert displayed == pytest.approx(graded.score, abs=graded.max_score / 1000 + 0.01)


def test_long_item_names_still_fit_one_variable():
    rows = [Row("é" * 200, False, 1, 499, "")]
    result = reporter.graded(Feedback("week", 1, 499, "", [], rows, []))
    assert len(result) < 128 * 1024
    assert reported(result)[1:] == (1, 1)

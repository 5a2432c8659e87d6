"""The `result` that GitHub Classroom's autograding-grading-reporter reads.

The reporter records the sum of the tests' scores, but displays passed tests / all tests × the
maximum. The two agree only if all tests weigh the same, so each item is cut into equal shares.
It prints the tests raw into the log, so nothing that a student wrote goes in.
"""

import base64
import json
from fractions import Fraction
from functools import reduce
from math import gcd

from grader.course.platforms.feedback import NO_GRADE, Feedback

# The result travels in one environment variable, which holds 128 KiB.
_MOST_TESTS = 500
_MOST_CHARACTERS = 120_000


def graded(feedback: Feedback) -> str:
    share = reduce(gcd, (n for row in feedback.rows for n in (row.score, row.max_score)))
    status = "pass" if feedback.score == feedback.max_score else "fail"
    if feedback.max_score <= share * _MOST_TESTS:
        tests = [
            _test(f"{row.name} {upto}/{row.max_score}", upto <= row.score, share)
            for row in feedback.rows
            for upto in range(share, row.max_score + 1, share)
        ]
        result = _encoded(status, feedback.max_score, tests)
        if len(result) <= _MOST_CHARACTERS:
            return result
    return _encoded(status, feedback.max_score, _in_proportion(feedback.score, feedback.max_score))


def no_grade() -> str:
    """With a maximum of 0, the reporter sends no points to Classroom."""
    test = {**_test("grading", False, 0), "status": "error", "message": NO_GRADE}
    return _encoded("error", 0, [test])


def _in_proportion(score: int, max_score: int) -> list[dict[str, object]]:
    """For a rubric too large to list: the sum is exact, and the display as near as fits."""
    ratio = Fraction(score, max_score).limit_denominator(_MOST_TESTS)
    tests = [_test(f"share {n + 1}", n < ratio.numerator, 0) for n in range(ratio.denominator)]
    tests[0]["score"] = score
    return tests


def _test(name: str, passed: bool, points: int) -> dict[str, object]:
    status, score = ("pass", points) if passed else ("fail", 0)
    return {"name": name, "status": status, "score": score, "line_no": 0, "test_code": ""}


def _encoded(status: str, max_score: int, tests: list[dict[str, object]]) -> str:
    result = {"version": 1, "status": status, "max_score": max_score, "tests": tests}
    return base64.b64encode(json.dumps(result, separators=(",", ":")).encode()).decode()

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.report import junit
from grader.result import Failure, Item
from tests.report.readers import properties, valid_suites
from tests.report.samples import dangling_arc, failed, result_of, saying


def only_case(item, **fields):
    [[case]] = valid_suites(junit.render(result_of(item, **fields)))
    return case


def test_each_item_is_a_suite_with_its_points_and_the_total():
    suites = valid_suites(junit.render(dangling_arc()))
    points = {s.name: (properties(s)["score"], properties(s)["max_score"]) for s in suites}
    assert points == {
        "multilist.create_graph": ("10", "10"),
        "multilist.insert_edge": ("10", "10"),
        "multilist.delete_node": ("0", "20"),
        "multilist.memory": ("3", "5"),
    }
    assert {(p["total_score"], p["total_max_score"]) for p in map(properties, suites)} == {
        ("23", "45")
    }


def test_a_failure_repeats_the_points_and_ends_with_the_place():
    document = junit.render(dangling_arc())
    [[failure]] = [case.result for case in valid_suites(document)[2]]
    assert failure.message == "0/20 points: node 1 still has an arc to deleted node 2"
    assert "delete_node(g, 2)" in failure.text
    assert failure.text.endswith("\nat multilist.py:71")
    assert re.search('<testsuite [^>]*file="multilist.py"', document)


@pytest.mark.parametrize("status", ["failed", "partial", "blocked", "missing"])
@pytest.mark.parametrize("failure", [None, Failure("")])
def test_lost_points_are_a_failure_even_with_nothing_to_say(status, failure):
    case = only_case(Item("degree", status, 0, 2, failure))
    assert not case.is_passed and not case.is_skipped
    assert case.result[0].type == status


def test_names_do_not_follow_the_students_spelling():
    case = only_case(Item("in_degree", "passed", 1, 1, spelling="inDegree"), warnings=["guessed"])
    assert (case.classname, case.name, case.is_passed) == ("multilist", "in_degree", True)
    assert case.system_out == "1/1 points\nwarning: guessed"


def test_characters_that_spoil_xml_are_shown_as_escapes():
    case = only_case(failed("\x1b[31m \x00 \ud800 \uffff \ufdd0 \U0001ffff ]]> <é>"))
    shown = r"\x1b[31m \x00 \ud800 \uffff \ufdd0 \U0001ffff ]]> <é>"
    assert case.result[0].message == f"0/20 points: {shown}"
    assert shown in case.result[0].text


@settings(max_examples=25)
@given(st.text(st.characters(exclude_categories=())))
def test_any_text_gives_a_valid_file(text):
    assert [suite.failures for suite in valid_suites(junit.render(saying(text)))] == [0, 1, 1, 1, 1]

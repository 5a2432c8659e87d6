import re

import pytest

from grader.assignment import load
from grader.course.starter import starter_files
from grader.kinds.registry import built_in
from tests.command import NAMES, hand_in


def points_column(handout):
    """The first and last cell of each table row that ends in a number."""
    rows = re.findall(r"^\| (.+?) \|.* \**(\d+)\** \|$", handout, re.MULTILINE)
    return {re.sub(r"\(.*|[`*]", "", first): int(points) for first, points in rows}


@pytest.mark.parametrize("name", NAMES)
def test_it_gives_the_points_of_every_item(name):
    assignment = load(name)
    points = points_column(starter_files(assignment)["README.md"])
    assert points.pop("Total") == 100
    operations = built_in()[name].adt.operations
    assert points.pop("The operations") == sum(points.get(op, 0) for op in operations)
    assert points == {item: rubric.points for item, rubric in assignment.rubric.items()}


@pytest.mark.parametrize("name", NAMES)
def test_it_names_every_field_and_states_every_precondition(name):
    handout = starter_files(load(name))["README.md"]
    for fields in built_in()[name].records.values():
        for field, other_names in fields.items():
            assert all(f"`{spelling}" in handout for spelling in (field, *other_names))
    assert all(op.pre in handout for op in built_in()[name].adt.operations.values())


def test_it_follows_an_instructors_settings(own_assignment):
    handout = starter_files(load(own_assignment))["README.md"]
    points = points_column(handout)
    assert (points["insert_edge"], points["hubs"], points["finale"]) == (0, 3, 2)
    assert points["Total"] == 30
    for fact in ("`graph.py`", "`hapus_simpul`", "`numpy`", "2.5 s", "256 MB"):
        assert fact in handout
    assert "- `insert_edge`: `ValueError`" in handout
    assert "O(1)" not in handout


def test_a_changed_built_in_is_not_taken_for_the_original(tmp_path):
    hand_in(tmp_path, {"assignment.yaml": "name: multilist\nextends: multilist\nseed: 99\n"})
    assert "--assignment tests/assignment.yaml" in starter_files(load(tmp_path))["README.md"]
    assert "--assignment multilist" in starter_files(load("multilist"))["README.md"]

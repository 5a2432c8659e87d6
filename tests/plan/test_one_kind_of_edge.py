"""A course that teaches only undirected edges, or only directed ones."""

import re

import pytest

from grader.assignment import load
from grader.course.starter import starter_files
from tests.command import edited, graded, hand_in, lost, reference_text

BOTH_KINDS = "make_undirected is_directed directed_edges undirected_edges"
DIRECTED = (
    "insert_directed_edge reverse_direction set_direction_from set_direction_to origin destination "
    "in_degree out_degree in_incident_edges out_incident_edges in_adjacent_vertices "
    "out_adjacent_vertices"
)


def course(folder, dropped):
    rubric = ", ".join(f"{op}: 0" for op in f"{BOTH_KINDS} {dropped}".split())
    hand_in(folder, {"course.yaml": f"extends: adjacency_list\nrubric: {{{rubric}}}\n"})
    return folder / "course.yaml"


def without(insert, *edits):
    text = edited(reference_text("adjacency_list"), (f"def {insert}(", "def spare("), *edits)
    return {"adjacency_list.py": text}


@pytest.mark.parametrize(
    ("dropped", "graphs"), [(DIRECTED, 12), ("insert_edge", 70)], ids=["undirected", "directed"]
)
@pytest.mark.sampled(2)
def test_the_other_insert_need_not_be_written(dropped, graphs, tmp_path):
    insert, assignment = dropped.split()[0], course(tmp_path, dropped)
    result = graded(hand_in(tmp_path / "ada", without(insert)), "--assignment", assignment)
    assert lost(result) == {}
    assert {t["status"] for item in result["items"] for t in item.get("traces", ())} == {"passed"}
    assert f"all {graphs} graphs" in result["coverage"][0]
    assert f"def {insert}(" not in starter_files(load(assignment))["adjacency_list.py"]


@pytest.mark.slow
def test_a_fault_is_still_found_on_the_one_kind(tmp_path):
    files = without("insert_directed_edge")
    files["adjacency_list.py"] += "\nGraph.remove_vertex = lambda g, v: g._vertices.remove(v)\n"
    result = graded(hand_in(tmp_path / "ada", files), "--assignment", course(tmp_path, DIRECTED))
    (item,) = (item for item in result["items"] if item["status"] == "failed")
    assert item["name"] == "remove_vertex"
    assert re.search(r"\.insert_edge\(", item["failure"]["steps"][-2])


def test_an_operation_on_direction_keeps_the_directed_insert(tmp_path):
    assignment = load(course(tmp_path, "insert_directed_edge"))
    assert "def insert_directed_edge(" in starter_files(assignment)["adjacency_list.py"]

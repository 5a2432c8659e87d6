"""The keys `edge_cases` and `by_hand`, and which calls count as odd."""

from pathlib import Path

import pytest

from grader.api import grade
from grader.assignment import load
from grader.contract.calls import Call
from grader.course.platforms.marking import markdown
from grader.course.starter import starter_texts
from grader.course.starter.assignment_file import assignment_files
from grader.report.plain import result_text
from tests.command import hand_in, reference_text

COURSES = Path(__file__).parents[2] / "examples" / "courses"
BASE = """extends: multilist
edge_cases: 25%
rubric:
  search_node: {edge_cases: 12.5 %}
  search_edge: {edge_cases: 100%}
  style: {points: 10, by_hand: true, hint: Names and comments.}
"""


def test_an_items_own_share_outlives_a_later_one_for_the_assignment(loaded):
    assignment = loaded("extends: b.yaml\nedge_cases: 10%\nrubric: {style: 4}", {"b.yaml": BASE})
    shares = {name: item.edge_cases for name, item in assignment.rubric.items()}
    assert shares["delete_node"] == 10
    assert shares["search_node"] == 12.5
    assert shares["search_edge"] is shares["memory"] is None
    assert "style" not in shares
    assert [(item.points, item.hint) for item in assignment.by_hand.values()] == [
        (4, "Names and comments.")
    ]


@pytest.mark.parametrize(
    ("points", "share", "loss"), [(10, "25%", 3), (8, "25%", 2), (100, "7%", 7), (1000, "1.1%", 11)]
)
def test_the_loss_is_rounded_up_exactly(loaded, points, share, loss):
    text = f"extends: multilist\nrubric: {{delete_node: {{points: {points}, edge_cases: {share}}}}}"
    assert loaded(text).rubric["delete_node"].edge_case_loss == loss


def test_a_copy_keeps_both_keys(loaded):
    assignment = loaded(BASE + "  delete_node: {by_hand: true}\n")
    assert list(assignment.by_hand) == ["style", "delete_node"]
    copy = assignment_files(assignment, "a", hidden=True)["a"]
    assert loaded(copy).digest() == assignment.digest()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("edge_cases: 0.25", "with its sign"),
        ("edge_cases: 125%", "from 0% to 100%"),
        ("rubric: {memory: {edge_cases: 5%}}", "no tested operation"),
        ("rubric: {style: 10}", "by_hand: true"),
        ("rubric: {style: {by_hand: true}}", "add 'points'"),
        (
            "rubric: {style: {points: 1, by_hand: true}}\n"
            "traces: [{name: t, item: style, steps: [{create_graph: 1}]}]",
            "marked by hand",
        ),
    ],
)
def test_a_slip_is_refused(refusal, line, words):
    assert words in refusal(f"extends: multilist\n{line}\n")


TWO = [("DirectedGraph",), ("add_vertex",), ("add_vertex",)]
AB = [("UndirectedGraph",), ("add_vertex", "A"), ("add_vertex", "B")]
NODES = [("create_graph", 1), ("insert_node", -2)]
ODD_OR_NOT = {
    "weighted_matrix": [
        (False, TWO[:2]),
        (False, [*TWO, ("add_edge", 0, 1, 3)]),
        (False, [*TWO, ("remove_edge", 0, 1)]),
        (True, [*TWO, ("add_edge", -1, 1, 3)]),
        (True, [*TWO, ("add_edge", 0, 2, 3)]),
        (True, [*TWO, ("add_edge", 0, 1, 0)]),
        (True, [*TWO, ("add_edge", 1, 1)]),
        # Its solution passes over both of these inserts.
        (False, [*TWO, ("add_edge", 1, 1), ("add_edge", 0, 1, -2), ("has_cycle",)]),
        (True, [TWO[0], ("has_cycle",)]),
    ],
    "undirected_graph": [
        (False, [*AB, ("dfs", "A")]),
        (True, [*AB, ("add_vertex", "A")]),
        (True, [*AB, ("add_edge", "A", "C")]),
        (True, [*AB, ("remove_vertex", "A"), ("dfs", "A")]),
        (False, [*AB, ("remove_vertex", "A"), ("add_vertex", "A")]),
    ],
    "multilist": [
        (False, [*NODES, ("insert_edge", 1, -2)]),
        (True, [*NODES, ("search_node", 3)]),
        (True, [*NODES, ("insert_edge", 1, 1), ("delete_node", -2)]),
        (False, [*NODES, ("insert_edge", 1, 1), ("delete_node", 1), ("search_node", -2)]),
    ],
    "adjacency_list": [
        (True, [("Graph",), ("is_empty",)]),
        (False, [("Graph",), ("insert_vertex", 0)]),
    ],
}


@pytest.mark.parametrize("name", ODD_OR_NOT)
def test_which_calls_are_odd(name):
    contract = load(COURSES / name if (COURSES / name).exists() else name).contract
    for odd, steps in ODD_OR_NOT[name]:
        assert contract.is_odd([Call(op, tuple(args)) for op, *args in steps]) is odd, steps


def test_a_students_own_run_and_a_platform_keep_an_item_by_hand_apart(tmp_path):
    text = "representation: multilist\nrandom: {sequences: 0}\nedge_cases: 25%\n"
    text += "rubric: {search_node: 4, style: {points: 10, by_hand: true}}"
    hand_in(tmp_path, {"a.yaml": text, "ada/multilist.py": reference_text("multilist")})
    result = grade(tmp_path / "ada", tmp_path / "a.yaml")
    assert (result.score, result.max_score) == (4, 4)
    assert [item.status for item in result.assignments[0].items] == ["passed", "pending"]
    rubric = markdown(result).partition("### Rubric")[2]
    assert "search_node" in rubric and "style" not in rubric
    for shown in (result_text(result), markdown(result)):
        assert "leaves out style: 10 points" in shown
    handout = starter_texts(load(tmp_path / "a.yaml"))["README.md"]
    assert "A person marks `style`" in handout and "loses 25%" in handout and "**14**" in handout

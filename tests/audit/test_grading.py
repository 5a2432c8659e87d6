import pytest

from grader.assignment import load
from grader.contract.options import Options
from grader.course.audit import grading
from grader.course.audit.grading import every_wrong_answer_costs, graded, judge_mutants
from grader.errors import GraderError
from grader.judge.grading import loaded
from grader.languages.python.changes import Action
from tests.audit.assignments import mutants_of, written

MATRIX = "adjacency_matrix"


def states(name, mutants):
    return [verdict.state for verdict in judge_mutants(load(name).files[0], mutants)]


@pytest.mark.slow
def test_a_mutant_killed_by_a_wrong_answer_loses_points_with_the_full_judge():
    sample = [mutant for mutant in mutants_of(MATRIX) if not mutant.left_out][60::100]
    assert states(MATRIX, sample) == ["killed"] * 3
    assert all(graded({"": mutant.text}, load(MATRIX)).score < 100 for mutant in sample)


@pytest.mark.slow
def test_mutants_share_a_child_and_only_a_survivor_reaches_the_full_judge(monkeypatch):
    mutants = {mutant.key: mutant for mutant in mutants_of("multilist")}
    hang = mutants["search_node", "p = p.next", "pass", 1]
    leak = mutants["_remove_arc", "dealloc_succ_node(t)", "pass", 1]
    harmless = mutants["_remove_arc", "t = t.next", "t = before.next", 1]
    judged = []
    monkeypatch.setattr(grading, "graded", lambda text, a: judged.append(text) or graded(text, a))
    found = states("multilist", [hang, leak, harmless])
    assert found == ["killed", "killed", "survived"]
    assert judged == [{"": harmless.text}]


def test_a_hang_is_stopped_by_its_count_of_lines_and_not_by_the_clock(monkeypatch):
    hang = ("search_node", "p = p.next", "pass", 1)
    hangs = [mutant for mutant in mutants_of("multilist") if mutant.key == hang]
    monkeypatch.delattr(grading, "_first_miss")  # Only this runs tests with no count.
    assert states("multilist", hangs) == ["killed"]


@pytest.mark.slow
def test_a_mutant_that_is_only_slow_is_not_caught():
    mutant = next(m for m in mutants_of("multilist") if m.key.old == "p = p.next")
    slow = mutant.change._replace(action=Action.BEFORE, new="for _ in range(5_000):\n    pass")
    assignment = load("multilist")
    with loaded(assignment.contract.solution_source, assignment, Options()) as harness:
        check = grading._QuickCheck(harness)
        check._suites = []  # The whole plan would take minutes.
        assert not check.catches(mutant._replace(change=slow))


@pytest.mark.parametrize(
    ("dropped", "quick"),
    [
        ("cost", True),
        ("swap_elements", True),
        ("remove_edge", False),
        ("insert_vertex", False),
        ("sequences", False),
        ("representation", False),
    ],
)
def test_a_wrong_answer_is_not_enough_if_its_item_may_be_dropped(tmp_path, dropped, quick):
    assignment = load(written(tmp_path / "a.yaml", extends=MATRIX, rubric={dropped: 0}))
    assert every_wrong_answer_costs(assignment) is quick


def test_a_fault_of_the_grader_does_not_count_as_a_kill(monkeypatch):
    def broken(*arguments):
        raise GraderError("no child")

    monkeypatch.setattr(grading, "judge", broken)
    unpatched = mutants_of("multilist")[0]._replace(change=None)
    [verdict] = judge_mutants(load("multilist").files[0], [unpatched])
    assert verdict.state == "fault"
    assert "no child" in verdict.detail

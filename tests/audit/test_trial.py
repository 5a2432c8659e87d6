import pytest

from grader.assignment import load
from grader.course.audit import trial
from grader.course.audit.equivalents import read_equivalents
from grader.course.audit.trial import Trial, deviates, every_deviation_costs, graded
from grader.errors import GraderError
from tests.audit.assignments import mutants_of, written
from tests.command import reference_text

MATRIX = "adjacency_matrix"


def test_a_mutant_killed_by_a_wrong_answer_loses_points_with_the_full_judge():
    assignment = load(MATRIX)
    sample = [mutant for mutant in mutants_of(MATRIX) if not mutant.left_out][60::100]
    killed = [mutant for mutant in sample if deviates(mutant.text, assignment)]
    assert len(killed) >= 3
    assert all(graded(mutant.text, assignment).score < 100 for mutant in killed)


def test_a_mutant_with_no_wrong_answer_goes_to_the_full_judge():
    assignment = load("multilist")
    mutants = {mutant.key: mutant for mutant in mutants_of("multilist")}
    leak = mutants["_remove_arc", "dealloc_succ_node(t)", "pass", 1]
    harmless = mutants[next(iter(read_equivalents(assignment)))]
    assert not deviates(leak.text, assignment)
    assert Trial(assignment, quick=True).grade(leak).state == "killed"
    assert Trial(assignment, quick=True).grade(harmless).state == "survived"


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
    assert every_deviation_costs(reference_text(MATRIX), assignment) is quick


def test_a_fault_of_the_grader_does_not_count_as_a_kill(monkeypatch):
    def broken(*arguments):
        raise GraderError("no child")

    monkeypatch.setattr(trial, "judge", broken)
    verdict = Trial(load(MATRIX), quick=False).grade(mutants_of(MATRIX)[0])
    assert verdict.state == "fault"
    assert "no child" in verdict.detail

"""A stand-in forgives what a student's records cause, but never a bug of its own."""

import pytest

from grader.errors import GraderError
from grader.kinds.adjacency_list.stand_in import ListStandIn
from grader.sandbox.child.errors import GraderBug
from tests.c.submissions import needs_compiler
from tests.c.submissions import solution as solution_in_c
from tests.stand_ins import trial


def plant(monkeypatch, right, typo):
    real = trial.stand_ins

    def misspelt(*arguments):
        ((op, text),) = real(*arguments)
        assert right in text
        return ((op, text.replace(right, typo)),)

    monkeypatch.setattr(trial, "stand_ins", misspelt)


@pytest.mark.parametrize("method", ["write_collections", "students"])
def test_a_typo_in_a_try_is_not_taken_for_the_students(monkeypatch, method):
    typos = [eval("lambda self, *args: self.misspelt", {"__name__": "grader.typo"})]
    right = getattr(ListStandIn, method)
    monkeypatch.setattr(ListStandIn, method, lambda *args: (typos or [right]).pop()(*args))
    files = trial.solution("adjacency_list", "swap_removal")
    with pytest.raises(GraderBug):
        trial.first_difference("adjacency_list", files, ["insert_edge"], every=50)


@needs_compiler
def test_a_typo_passes_through_c(monkeypatch):
    plant(monkeypatch, "g.first", "chian.first")
    with pytest.raises(GraderError, match="chian"):
        list(trial.first_difference_in_c(solution_in_c(), [["search_node"]], every=50))

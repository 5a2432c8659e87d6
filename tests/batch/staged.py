"""A batch in which no student's code runs: each file holds the result that it is to get."""

import json

import pytest

from grader.errors import Unloadable
from grader.result import AssignmentResult, Failure, Item, Result
from tests.batch.classes import in_process
from tests.command import KINDS, hand_in

ASSIGNMENT = """\
version: 1
name: graphs
representation: multilist
rubric: {insert_edge: 60, delete_node: 40}
"""


def work(**faults):
    """Each fault is an item with the argument of its failing call, and its line."""
    return json.dumps(faults)


def _pretend(submission, assignments, options):
    (assignment,) = assignments
    try:
        faults = json.loads(next(iter(submission.source(assignment, KINDS).files.values())))
    except Unloadable:
        faults = dict.fromkeys(assignment.rubric, (0, 0))
    items = []
    for name, entry in assignment.rubric.items():
        item = Item(name, "passed", entry.points, entry.points)
        if name in faults:
            argument, line = faults[name]
            steps = ["g = create_graph(1)", f"{name}(g, {argument})"]
            failure = Failure(f"{argument} goes wrong", steps, file="multilist.py", line=line)
            failure.source = f"p = p.next # <{line}>"
            item = Item(name, "failed", 0, entry.points, failure)
        if not options.only or name in options.only:
            items.append(item)
    score, most = sum(i.score for i in items), sum(i.max_score for i in items)
    for name, entry in assignment.by_hand.items():
        items.append(Item(name, "pending", 0, entry.points, by_hand=True))
    graded = AssignmentResult(assignment.name, 0, score, most, [], items)
    return Result.of(submission.name, [graded])


def _in_this_process(grade, students, jobs, record):
    for student in students:
        record(student, grade(student))


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Writes files, grades `class` into `out`, and gives what was printed."""
    monkeypatch.chdir(hand_in(tmp_path, {"graphs.yaml": ASSIGNMENT}))
    monkeypatch.setattr("grader.course.batch.job.grade_assignments", _pretend)
    monkeypatch.setattr("grader.course.batch.run.grade_all", _in_this_process)
    monkeypatch.setattr("grader.course.batch.run.prepare", lambda *_: None)

    def run(files=None, only=None, **paths):
        hand_in(tmp_path, files or {})
        paths = {option: type(tmp_path)(path) for option, path in paths.items()}
        where = tmp_path / "class", tmp_path / "out"
        return in_process(*where, assignment="graphs.yaml", only=only, **paths)

    return run

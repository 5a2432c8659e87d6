from pathlib import Path

import pytest

from grader.api import grade
from grader.course.draft import proof
from grader.course.draft.run import initialise, study
from grader.course.draft.sources import read_sources
from grader.course.draft.targets import Operation
from grader.course.draft.writing import FILE_NAME
from grader.errors import UsageError
from tests.command import edited, hand_in, run_grade

CLASSES = Path(__file__).parent / "classes"
ROADS = """
from waiting import Line

class Roads:
    def __init__(self):
        self._next = {}

    def add_road(self, start, end):
        self._next.setdefault(start, []).append(end)
        self._next.setdefault(end, [])

    def roads_from(self, town):
        return list(self._next[town])

    def towns(self):
        return list(self._next)

    def route(self, start, end):
        paths, seen = Line([[start]]), {start}
        while paths:
            path = paths.popleft()
            if path[-1] == end:
                return path
            for town in self._next[path[-1]]:
                if town not in seen:
                    seen.add(town)
                    paths.append([*path, town])
        return None
"""
WAITING = {"waiting.py": "from collections import deque as Line\n"}


@pytest.mark.slow
def test_an_unedited_draft_tells_another_right_answer_from_a_wrong_one(tmp_path):
    hand_in(tmp_path, {"roads_solution.py": ROADS, **WAITING})
    done = run_grade("init", "roads_solution.py", "week", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "grades 4 operations of Roads" in done.stdout
    assert (tmp_path / "week/waiting.py").read_text() == WAITING["waiting.py"]
    assert run_grade("starter", "week", "starter", cwd=tmp_path).returncode == 0
    recorded = next((tmp_path / "starter").rglob(FILE_NAME))

    def lost(old, new, assignment):
        student = hand_in(tmp_path / "ada", {"roads.py": edited(ROADS, (old, new)), **WAITING})
        items = grade(student, assignment).assignments[0].items
        return [item.name for item in items if item.status != "passed"]

    for assignment in (tmp_path / "week", recorded):
        assert lost("[path[-1]]:", "[path[-1]][::-1]:", assignment) == []
        assert lost("return None", "return []", assignment) == []
        assert lost("paths.popleft()", "paths.pop()", assignment) == ["route"]


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(CLASSES.glob("*.py")), ids=lambda path: path.stem)
def test_each_style_gets_a_draft_with_full_marks_and_keeps_its_checks(tmp_path, path):
    draft = initialise([path], tmp_path / "week")[0]
    student = hand_in(tmp_path / "ada", {path.name: path.read_text()})
    assert grade(student, tmp_path / "week").score == 100
    before = study(read_sources([path], ""))
    assert [(op.name, op.check) for op in draft.graded] == [
        (o.name, o.check) for o in before.graded
    ]


@pytest.mark.slow
def test_what_the_grader_refuses_is_left_out_with_the_reason(tmp_path, monkeypatch):
    more = "\n    def lucky(self):\n        return __import__('os').urandom(8).hex()\n"
    hand_in(tmp_path, {"roads.py": f"import not_installed\n{ROADS}{more}", **WAITING})
    draft = study(read_sources([tmp_path / "roads.py"], ""))
    draft.operations = [*draft.operations[:2], Operation("lucky")]
    draft.fields["absent"], draft.vertices["at_most"] = "exact", 3
    monkeypatch.setattr(proof, "_PLANS", proof._PLANS[:1])
    proof.prove(draft)
    assert [operation.name for operation in draft.graded] == ["add_road", "roads_from"]
    text = draft.text()
    assert "  # lucky: {}\n" in text
    assert "absent:" not in text


@pytest.mark.parametrize("taken", [FILE_NAME, "roads.py", "waiting.py"])
def test_nothing_is_overwritten(tmp_path, taken):
    hand_in(tmp_path, {"roads.py": ROADS, **WAITING, f"week/{taken}": "mine"})
    with pytest.raises(UsageError, match=f"already holds {taken}. Nothing was written"):
        initialise([tmp_path / "roads.py"], tmp_path / "week")
    assert [path.read_text() for path in (tmp_path / "week").iterdir()] == ["mine"]


def test_a_forgotten_folder_is_said_before_any_work(tmp_path):
    hand_in(tmp_path, {"roads.py": ROADS, **WAITING})
    with pytest.raises(UsageError, match="Name the folder to write to last"):
        initialise([tmp_path / "roads.py"], tmp_path / "waiting.py")


def test_a_missing_file_exits_with_2(tmp_path):
    done = run_grade("init", "absent.py", "week", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert "Cannot read absent.py" in done.stderr

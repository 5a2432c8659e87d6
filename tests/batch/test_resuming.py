import pickle
from dataclasses import replace

import pytest

from grader.assignment import load
from grader.contract.options import Options
from grader.course.batch.job import Job
from grader.course.roster.roster import HandIns, read_roster
from tests.command import hand_in
from tests.submission.samples import assignment


@pytest.fixture
def done(tmp_path):
    """A job and its one student, graded once. Two candidates score 0 without running code."""
    hand_in(tmp_path / "class/ada", {f"{n}/multilist.py": f"def search_node(): {n}" for n in "ab"})
    digests = {"multilist": assignment("multilist").digest()}
    job = Job(tmp_path / "class", tmp_path / "out", digests, True, Options())
    (student,), _ = read_roster(HandIns(job.path, ["multilist.py"]), job.out)
    assert [job.grade(student).state for _ in range(2)] == ["graded", "unchanged"]
    return job, student


@pytest.mark.parametrize("options", [Options(seed=1), Options(show_hidden=True)])
def test_another_option_grades_again(done, options):
    job, student = done
    assert replace(job, options=options).grade(student).state == "graded"


def test_another_grader_grades_again(done, monkeypatch):
    job, student = done
    monkeypatch.setattr("grader.course.batch.job.grader_digest", lambda: "a later release")
    assert job.grade(student).state == "graded"


@pytest.mark.parametrize("name", ["result.json", "junit.xml", "report.html", "stamp.json"])
def test_a_damaged_report_is_made_again(done, name):
    job, student = done
    whole = (job.out / "ada" / name).read_bytes()
    hand_in(job.out / "ada", {name: whole[:20], f".{name}.77.part": ""})
    assert job.grade(student).state == "graded"
    assert len(list((job.out / "ada").iterdir())) == 5


def test_an_old_grade_goes_when_there_is_nothing_to_grade_any_more(done):
    job, student = done
    for module in job.path.rglob("*.py"):
        module.unlink()
    assert job.grade(student).state == "nothing to grade"
    assert [path.name for path in (job.out / "ada").iterdir()] == ["history.json"]


def test_another_assignment_grades_again_unless_it_is_edited_during_the_batch(done, tmp_path):
    job, student = done
    path = hand_in(tmp_path, {"a.yaml": "extends: multilist\nseed: 9\n"}) / "a.yaml"
    sent = pickle.dumps(replace(job, digests={str(path): load(path).digest()}))
    assert pickle.loads(sent).grade(student).state == "graded"
    path.write_text("extends: multilist\nseed: 5\n")
    assert "changed while the batch ran" in pickle.loads(sent).grade(student).note

"""Every way of handing in, through every kind of download, for a course's own assignment."""

from pathlib import Path

import pytest

from grader.assignment import load
from grader.course.roster.roster import HandIns, read_roster
from tests.batch.classes import column, in_process, unzipped
from tests.command import KINDS, hand_in
from tests.submission.samples import notebook, seven_zipped, tarred, zipped

SOLUTION = '''\
class RoadMap:
    def __init__(self):
        self.known = []

    def add_town(self, town):
        """Towns are kept in the order of their arrival."""
        if town not in self.known:
            self.known.append(town)

    def towns(self):
        return list(self.known)

    def count(self):
        return len(self.known)
'''
ASSIGNMENT = """\
version: 1
name: roads
module: roads.py
solution: solution.py
class: RoadMap
vertices: {are: labels, listed_by: towns}
operations:
  add_town: {takes: [new_vertex], returns: ignored}
  towns: {returns: any_order}
  count: {}
random: {sequences: 2, steps: 5}
"""
RIGHT = SOLUTION.replace("list(self.known)", "self.known[::-1]")
OTHER_NAME = RIGHT.replace("def count", "def how_many")
FILES = {"week/assignment.yaml": ASSIGNMENT, "week/solution.py": SOLUTION}
LAYOUTS = {
    "folders": "{name}/{file}",
    "Canvas": "{name}_10{number}_90{number}{upload}_{file}",
    "Moodle": "{name}_{number}_assignsubmission_file/{file}",
    "flat Moodle": "{name}_{number}_assignsubmission_file_{file}",
}


def ways(code):
    return {
        "ada": {"Untitled.ipynb": notebook("%matplotlib inline", code)},
        "bob": {"hw.tar.gz": tarred({"hw/roads.py": code})},
        "cy": {"hw.7z": seven_zipped({"hw/roads.py": code})},
        "dan": {"roads.py": code, "roads (1).py": code.replace("len(", "1 + len(")},
    }


def download(layout, students):
    return zipped(
        {
            LAYOUTS[layout].format(name=name, number=number, upload=upload, file=file): content
            for number, (name, files) in enumerate(students.items())
            for upload, (file, content) in enumerate(files.items())
        }
    )


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_module_is_found_however_it_was_packed(tmp_path, layout):
    hand_in(tmp_path, FILES | {"class.zip": download(layout, ways(RIGHT))})
    assignment, hand_ins = load(tmp_path / "week"), HandIns(tmp_path / "class.zip", ["roads.py"])
    students, _ = read_roster(hand_ins, tmp_path / "out")
    assert [student.name for student in students] == ["ada", "bob", "cy", "dan"]
    for student in students:
        source = hand_ins.submission(student).source(assignment, KINDS)
        assert "return len(self.known)" in source.files[source.main]


def test_an_archive_or_notebook_at_the_top_is_named_after_its_student(tmp_path):
    hand_in(tmp_path, dict.fromkeys(["ada.ipynb", "bob.tar.gz", "cy.7z", "dan.tgz"], ""))
    students, _ = read_roster(HandIns(tmp_path, ["roads.py"]), tmp_path / "out")
    assert [student.folder for student in students] == ["ada", "bob", "cy", "dan"]


@pytest.mark.slow
def test_a_class_on_a_courses_own_assignment(tmp_path, monkeypatch):
    copy = SOLUTION.replace("known", "seen").replace("Towns are kept", "Mine:")
    students = ways(OTHER_NAME) | {"eve": {"roads-1.py": copy}, "fay": {"roads.py": RIGHT}}
    monkeypatch.chdir(hand_in(tmp_path, FILES | {"class.zip": download("Canvas", students)}))
    printed = in_process(Path("class.zip"), Path("out"), assignment="week")
    assert column("towns") == dict.fromkeys(students, column("towns")["eve"])
    assert (column()["eve"], column()["fay"], column("count")["ada"]) == ("100", "100", "0")
    assert "stricter than its handout? (1):\n  - count, 4 of 6" in printed
    assert [name for name, flag in column("flag").items() if flag] == ["eve"]
    sent = unzipped(Path("out/feedback.zip").read_bytes())
    endings = [name.partition("feedback")[2] for name in sent]
    assert endings == [".ipynb", ".tar.gz", ".7z", ".py", ".py", ".py"]

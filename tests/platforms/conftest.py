import sys

import pytest

from grader.course.platforms import launch
from tests.command import hand_in

COURSE = """\
version: 1
name: week-11
extends: multilist
random: {sequences: 4}
rubric:
  long_ids: 7
traces:
  - name: a secret case
    item: long_ids
    hidden: true
    steps:
      - create_graph: 1
      - insert_edge: [1, 424242]
      - delete_node: 424242
"""


@pytest.fixture
def course(tmp_path):
    """An instructor's assignment of 107 points, whose hidden trace uses the id 424242."""
    return hand_in(tmp_path / "course", {"assignment.yaml": COURSE})


@pytest.fixture
def preinstalled(monkeypatch):
    """Grade with the Python that runs the tests, in place of a new environment."""
    monkeypatch.setattr(launch, "install", lambda home, requirements: None)
    monkeypatch.setattr(launch, "install_bundle", lambda home: None)
    monkeypatch.setattr(launch, "python_in", lambda home: sys.executable)

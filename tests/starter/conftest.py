import pytest

from grader.cli import starter
from tests.command import hand_in

OWN_ASSIGNMENT = """\
version: 1
name: week-11
representation: adjacency_list
module: graph.py
seed: 7
limits: {seconds: 2.5, memory_mb: 256}
random: {sequences: 5, steps: 20}
aliases: {remove_vertex: [hapus_simpul]}
imports: [numpy]
rubric:
  remove_vertex: {points: 20, hint: "Draw the sets: before, après."}
  degree: 5
  hubs: 3
  finale: 2
traces:
  - name: a hub goes
    item: hubs
    hint: Count its edges first.
    steps:
      - {insert_vertex: Paris, as: a}
      - {insert_vertex: Oslo, as: b}
      - {insert_directed_edge: [a, b, 1343], as: ab}
      - {out_degree: a, returns: 1}
      - {insert_edge: [a, a, loop], raises: ValueError}
      - remove_vertex: b
  - name: secret one
    item: remove_vertex
    hidden: true
    hint: secret hint
    steps:
      - {insert_vertex: secret element, as: a}
      - {insert_vertex: 2, as: b}
      - swap_elements: [a, b]
      - {insert_directed_edge: [a, a, 3], raises: ValueError}
      - remove_vertex: a
  - name: secret two
    item: finale
    hidden: true
    steps:
      - {insert_vertex: secret element, as: a}
      - degree: a
"""


@pytest.fixture
def own_assignment(tmp_path):
    return hand_in(tmp_path / "course", {"week-11.yaml": OWN_ASSIGNMENT}) / "week-11.yaml"


@pytest.fixture
def start(tmp_path):
    """Write a starter, and give its folder."""

    def start(assignment, language="python"):
        folder = tmp_path / "my wörk"
        starter.command(str(assignment), folder, language)
        return folder

    return start

"""Where only queries show the graph, the grader must tell their bugs from an update's."""

import pytest

from tests.command import edited, hand_in
from tests.declared.courses import failures, marked

DECLARATION = """\
version: 1
name: links
module: links.py
solution: solution.py
class: Graph
vertices: {are: labels, listed_by: vertices, at_most: 5}
edges: {directed: false}
operations:
  add: {takes: [new_vertex], returns: ignored}
  join: {takes: [vertex, vertex, weight], returns: ignored, when: new_edge}
  vertices: {returns: any_order}
  count: {}
  joined: {takes: [vertex, vertex]}
  weights: {takes: [vertex]}
  heaviest: {takes: [vertex]}
random: {sequences: 4, steps: 20}
"""
SOLUTION = """\
class Graph:
    def __init__(self):
        self.near, self.edges = {}, 0

    def add(self, v):
        self.near[v] = {}

    def join(self, u, v, weight):
        self.near[u][v] = weight
        self.near[v][u] = weight
        self.edges += 1

    def vertices(self):
        return list(self.near)

    def count(self):
        return self.edges

    def joined(self, u, v):
        return v in self.near[u]

    def weights(self, v):
        return self.near[v]

    def heaviest(self, v):
        return max(self.weights(v).values(), default=0)
"""


@pytest.fixture(scope="module")
def links(tmp_path_factory):
    files = {"assignment.yaml": DECLARATION, "solution.py": SOLUTION}
    return hand_in(tmp_path_factory.mktemp("links"), files)


def test_the_hint_of_a_lone_wrong_query_allows_for_a_wrong_insert(links, tmp_path):
    text = edited(SOLUTION, ("        self.edges += 1\n", ""))
    (failure,) = failures(marked(tmp_path, text, links, "links.py")).values()
    assert "or did an earlier one store it wrongly?" in failure.hint


def test_no_patch_of_an_insert_may_crash_a_query_that_has_a_bug_of_its_own(links, tmp_path):
    """Storing bare weights would cure `weights`, but `heaviest` needs the records."""
    text = edited(
        SOLUTION,
        ("class Graph:", "class Edge:\n    pass\n\n\nclass Graph:"),
        (
            "        self.near[u][v] = weight\n        self.near[v][u] = weight\n",
            "        edge = Edge()\n        edge.weight = weight\n"
            "        self.near[u][v] = self.near[v][u] = edge\n",
        ),
        (
            "max(self.weights(v).values(), default=0)",
            "sorted(edge.weight for edge in self.near[v].values()).pop()",
        ),
    )
    assert set(failures(marked(tmp_path, text, links, "links.py"))) == {"weights", "heaviest"}


def test_a_call_that_refuses_another_graphs_vertex_too_late_pays_for_it(tmp_path):
    declaration = edited(
        DECLARATION,
        ("are: labels", "are: objects"),
        ("[new_vertex], returns: ignored", "[element]"),
        ("[vertex, vertex, weight],", "[any_vertex, any_vertex, weight], raises: graded,"),
    )
    right = edited(
        SOLUTION,
        ("class Graph:", "class Vertex:\n    pass\n\n\nclass Graph:"),
        ("self.near[v] = {}", "self.near[v := Vertex()] = {}\n        return v"),
        (
            "self.near[u][v] = weight",
            "self.near[v]  # May raise.\n        self.near[u][v] = weight",
        ),
    )
    course = hand_in(tmp_path / "course", {"assignment.yaml": declaration, "solution.py": right})
    text = edited(
        right,
        ("        self.edges += 1\n", ""),
        ("self.near[v]  #", "self.edges += 1\n        self.near[v]  #"),
    )
    failed = failures(marked(tmp_path / "work", text, course, "links.py"))
    assert set(failed) == {"join"} and "two graphs" not in failed["join"].message

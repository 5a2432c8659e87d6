"""Graph classes in the styles of different textbooks, all model-written."""

from typing import NamedTuple

import pytest

from grader.assignment import load
from grader.course.starter import starter_files
from tests.command import edited, hand_in
from tests.declared.courses import failures, marked, script_passes, statuses

pytestmark = pytest.mark.slow

OPENING = "module: graph.py\nsolution: solution.py\nclass: Graph\nrandom: {sequences: 16}\n"


class Course(NamedTuple):
    """`slip` is an edit of the solution that breaks `op`. Those in `also_right` break nothing."""

    declaration: str
    solution: str
    op: str
    slip: tuple[str, str]
    also_right: tuple[tuple[str, str], ...] = ()
    checks: str = ""


COURSES = {
    "a size and no vertex insert": Course(
        """\
constructor: {takes: [size]}
vertices: {are: indices, listed_by: V}
fields: {adj: any_order, E: exact}
operations:
  add_edge: {takes: [vertex, vertex], returns: ignored}
  degree: {takes: [vertex]}
  __len__: {}
  loops: {}
traces:
  - {name: a loop, item: degree, steps: [Graph: 2, add_edge: [1, 1], expect: {degree: {1: 2}}]}
""",
        """\
class Graph:
    def __init__(self, V):
        self.V, self.E, self.adj = V, 0, [[] for _ in range(V)]
    def add_edge(self, v, w):
        self.adj[v].append(w)
        self.adj[w].append(v)
        self.E += 1
    def degree(self, v):
        return len(self.adj[v])
    def __len__(self):
        return self.V
    @property
    def loops(self):
        return sum(self.adj[v].count(v) for v in range(self.V)) // 2
""",
        "degree",
        ("len(self.adj[v])", "len(set(self.adj[v]))"),
        (("self.adj[v].append(w)", "self.adj[v].insert(0, w)"),),
    ),
    "edges that make their ends, and a search that prints": Course(
        """\
vertices: {are: labels, like: numbers}
operations:
  add_edge: {takes: [any_vertex, any_vertex], returns: ignored}
  bfs: {takes: [vertex], returns: printed}
""",
        """\
from collections import defaultdict
class Graph:
    def __init__(self):
        self.graph = defaultdict(list)
    def add_edge(self, u, v):
        self.graph[u].append(v)
    def bfs(self, s):
        seen, queue = {s}, [s]
        while queue:
            s = queue.pop(0)
            print(s, end=" ")
            queue += [v for v in self.graph[s] if v not in seen and not seen.add(v)]
""",
        "bfs",
        ("pop(0)", "pop()"),
        (('end=" "', 'end=", "'),),
    ),
    "labels with vertex records": Course(
        """\
vertices: {are: labels, listed_by: vert_list}
fields: {vert_list: any_order}
operations:
  add_vertex: {takes: [new_vertex]}
  add_edge: {takes: [any_vertex, any_vertex], may_take: [weight], returns: ignored}
  get_vertex: {takes: [any_vertex]}
  __contains__: {takes: [any_vertex]}
  heaviest: {takes: [vertex], check: checks.py:is_heaviest}
""",
        """\
class Vertex:
    def __init__(self, key):
        self.id, self.connected_to = key, {}
class Graph:
    def __init__(self):
        self.vert_list = {}
    def add_vertex(self, key):
        self.vert_list[key] = Vertex(key)
        return self.vert_list[key]
    def get_vertex(self, key):
        return self.vert_list.get(key)
    def __contains__(self, key):
        return key in self.vert_list
    def add_edge(self, f, t, cost=0):
        for key in (f, t):
            if key not in self:
                self.add_vertex(key)
        self.vert_list[f].connected_to[self.vert_list[t]] = cost
    def heaviest(self, key):
        near = self.vert_list[key].connected_to
        return max(near, key=near.get).id
""",
        "add_edge",
        ("[self.vert_list[t]] = cost", "[self.vert_list[t]] = cost or 1"),
        (
            ("key, {}", "key, {}\n        self.colour = 'white'"),
            ("max(near,", "max(reversed(near),"),
        ),
        """\
def is_heaviest(graph, args, answer):
    near = graph.get_vertex(args[0]).connected_to
    assert near[graph.get_vertex(answer)] == max(near.values())
""",
    ),
    "pairs, own strategies and a graph as an answer": Course(
        """\
vertices: {are: labels, listed_by: vertices}
edges: {directed: true, listed_by: edges}
operations:
  add_vertex: {takes: [checks.py:cells], returns: ignored}
  add_edge: {takes: [pair], returns: ignored}
  vertices: {returns: any_order}
  edges: {returns: edges}
  within: {takes: [vertex, checks.py:hops]}
  reverse: {}
""",
        """\
class Graph:
    def __init__(self):
        self.out = {}
    def add_vertex(self, cell):
        self.out.setdefault(cell, set())
    def add_edge(self, edge):
        self.out[edge[0]].add(edge[1])
    def vertices(self):
        return self.out.keys()
    def edges(self):
        return [(u, v) for u in self.out for v in self.out[u]]
    def within(self, start, hops):
        found = {start}
        for _ in range(hops):
            found |= {v for u in found for v in self.out[u]}
        return found
    def reverse(self):
        other = Graph()
        other.out = {v: {u for u in self.out if v in self.out[u]} for v in self.out}
        return other
""",
        "reverse",
        ("if v in self.out[u]", "if u in self.out[v]"),
        (("return found", "return sorted(found)"),),
        """\
from hypothesis import strategies as st
cells = st.tuples(st.integers(0, 9), st.integers(0, 9))
hops = st.integers(0, 3)
""",
    ),
    "edge objects that the insert keeps to itself": Course(
        """\
constructor: {may_take: [flag]}
vertices: {are: objects, listed_by: vertices}
edges: {directed: directed, listed_by: edges}
operations:
  insert_vertex: {may_take: [element]}
  insert_edge: {takes: [vertex, vertex], may_take: [element], returns: ignored}
  remove_edge: {takes: [edge], returns: ignored}
  vertices: {returns: any_order}
  edges: {returns: any_order}
  leaving: {takes: [vertex], returns: any_order}
traces:
  - name: one edge
    item: leaving
    steps:
      - {insert_vertex: Oslo, as: a}
      - {insert_vertex: Voss, as: b}
      - {insert_edge: [a, b], as: ab}
      - {leaving: b, returns: [ab]}
""",
        """\
class Graph:
    class Vertex:
        __slots__ = "_element"
    class Edge:
        __slots__ = "_ends"
    def __init__(self, directed=False):
        self.directed, self._vertices, self._edges = directed, set(), set()
    def insert_vertex(self, x=None):
        self._vertices.add(v := self.Vertex())
        return v
    def insert_edge(self, u, v, x=None):
        self._edges.add(e := self.Edge())
        e._ends = (u, v)
    def remove_edge(self, e):
        self._edges.remove(e)
    def vertices(self):
        return self._vertices
    def edges(self):
        return self._edges
    def leaving(self, v):
        yield from (e for e in self._edges if v in e._ends[: 1 if self.directed else 2])
""",
        "remove_edge",
        ("self._edges.remove(e)", "self._edges = {x for x in self._edges if x._ends != e._ends}"),
        (("e._ends = (u, v)", "e._ends = (u, v)\n        return e"),),
    ),
    "indices that close up, with no fields": Course(
        """\
vertices: {are: indices, listed_by: order}
operations:
  add_vertex: {}
  link: {takes: [vertex, vertex, any_weight], returns: ignored}
  drop: {takes: [any_vertex], raises: graded}
  order: {}
  weight: {takes: [vertex, vertex]}
""",
        """\
class Graph:
    def __init__(self):
        self._rows = []
    def add_vertex(self):
        self._rows = [[*row, None] for row in [*self._rows, [None] * len(self._rows)]]
        return len(self._rows) - 1
    def link(self, a, b, w):
        self._rows[a][b] = w
    def drop(self, v):
        if not 0 <= v < len(self._rows):
            raise IndexError(v)
        del self._rows[v]
        for row in self._rows:
            del row[v]
    def order(self):
        return len(self._rows)
    def weight(self, a, b):
        return self._rows[a][b]
""",
        "drop",
        ("del row[v]", "row.pop()"),
    ),
}


@pytest.mark.parametrize("name", COURSES)
def test_a_class_is_graded_with_its_solution_and_from_recorded_answers(tmp_path, name):
    course = COURSES[name]
    files = {"solution.py": course.solution, "checks.py": course.checks}
    own = hand_in(tmp_path / "own", files | {"assignment.yaml": OPENING + course.declaration})
    recorded = hand_in(tmp_path / "starter", starter_files(load(own))) / "tests"
    right, wrong = edited(course.solution, *course.also_right), edited(course.solution, course.slip)
    for assignment in (own, recorded):
        assert marked(tmp_path / "in", right, assignment, "graph.py").score == 100
        result = marked(tmp_path / "in", wrong, assignment, "graph.py")
        assert statuses(result) == {course.op: "failed"}
        script = failures(result)[course.op].script
        assert not script_passes(tmp_path / "run", script, "graph.py", wrong)
        assert script_passes(tmp_path / "run", script, "graph.py", right)

"""A small course of the kind that the manual shows, and ways to vary and grade it."""

import subprocess
import sys

from grader.api import grade
from tests.command import edited, hand_in

DECLARATION = """\
version: 1
name: roads
module: roads.py
solution: solution.py
class: RoadMap
vertices: {are: labels, listed_by: towns, at_most: 6}
edges: {directed: false, listed_by: roads}
fields: {neighbours: any_order}
operations:
  add_town: {takes: [new_vertex], returns: ignored}
  add_road: {takes: [vertex, vertex], may_take: [weight], returns: ignored}
  close_town: {takes: [any_vertex], raises: graded}
  towns: {returns: any_order}
  roads: {returns: edges}
  distance: {takes: [vertex, vertex]}
  route: {takes: [vertex, vertex], when: checks.py:connected, check: checks.py:is_shortest}
random: {sequences: 2, steps: 20}
"""
SOLUTION = """\
import heapq


class NoSuchTown(KeyError):
    pass


class RoadMap:
    def __init__(self):
        self.neighbours = {}

    def add_town(self, name):
        self.neighbours[name] = {}

    def add_road(self, a, b, length=1):
        if a == b:
            raise ValueError("a road needs two towns")
        self.neighbours[a][b] = length
        self.neighbours[b][a] = length

    def close_town(self, name):
        if name not in self.neighbours:
            raise NoSuchTown(name)
        for other in self.neighbours.pop(name):
            del self.neighbours[other][name]

    def towns(self):
        return list(self.neighbours)

    def roads(self):
        return [(a, b, n) for a in self.neighbours for b, n in self.neighbours[a].items() if a < b]

    def distance(self, a, b):
        return self._search(a, b)[0] / 3

    def route(self, a, b):
        return self._search(a, b)[1]

    def _search(self, a, b):
        \"\"\"Only the instructor may read this.\"\"\"
        waiting, settled = [(0, [a])], set()
        while waiting:
            so_far, path = heapq.heappop(waiting)
            if path[-1] == b:
                return so_far, path
            if path[-1] not in settled:
                settled.add(path[-1])
                for town, length in self.neighbours[path[-1]].items():
                    heapq.heappush(waiting, (so_far + length, [*path, town]))
        return float("inf"), None
"""
CHECKS = """\
import math


def connected(graph, a, b):
    return graph.distance(a, b) < math.inf


def is_shortest(graph, args, answer):
    assert (answer[0], answer[-1]) == args, "the route has other ends"
    length = sum(graph.neighbours[a][b] for a, b in zip(answer, answer[1:]))
    assert math.isclose(length / 3, graph.distance(*args)), "a shorter route exists"
"""
# Right, though it breaks ties, rounds and orders otherwise, and spells its names differently.
OTHERWISE = edited(
    SOLUTION,
    ("return self._search(a, b)[1]", "return reversed(self._search(b, a)[1])"),
    ("[0] / 3", "[0] * (1 / 3)"),
    ("if a < b]", "if a > b][::-1]"),
    ("return list(self.neighbours)", "yield from sorted(self.neighbours, reverse=True)"),
    ("raise NoSuchTown(name)", "raise type('Closed', (NoSuchTown,), {})"),
    ("def add_town", "def addTown"),
)


def course(folder, declaration=(), solution=(), checks=()):
    """The roads course in `folder`, with these edits to each file."""
    return hand_in(
        folder,
        {
            "assignment.yaml": edited(DECLARATION, *declaration),
            "solution.py": edited(SOLUTION, *solution),
            "checks.py": edited(CHECKS, *checks),
        },
    )


def marked(folder, text, assignment, module="roads.py", **options):
    return grade(hand_in(folder, {module: text}), assignment, **options).assignments[0]


def failures(result):
    return {item.name: item.failure for item in result.items if item.status == "failed"}


def statuses(result):
    """Of the operations that did not pass."""
    lost = (item for item in result.items if item.status != "passed")
    return {item.name: item.status for item in lost if item.name != "representation"}


def script_passes(folder, script, module, text):
    hand_in(folder, {module: text, "show.py": script})
    done = subprocess.run([sys.executable, "-B", "show.py"], cwd=folder, capture_output=True)
    assert b"SyntaxError" not in done.stderr and b"NameError" not in done.stderr, done.stderr
    return done.returncode == 0

"""What whole repositories hold, and points that handouts leave open."""

import subprocess
import sys

import pytest

from grader.api import grade
from tests.command import edited, hand_in

DECLARATION = """\
module: roads.py
solution: solution.py
class: Roads
vertices: {are: labels, at_most: 3}
operations:
  add_town: {takes: [new_vertex], returns: ignored}
  add_road: {takes: [vertex, vertex, weight], returns: ignored}
  length: {takes: [vertex, vertex], when: has_edge}
  onward: {takes: [vertex], returns: any_order}
  towns: {returns: any_order}
  size: {}
random: {sequences: 1, steps: 10}
"""
ROADS = """\
class Roads:
    def __init__(self):
        self.next = {}
    def add_town(self, a):
        self.next[a] = {}
    def add_road(self, a, b, length):
        self.next[a][b] = length
    def length(self, a, b):
        return self.next[a].get(b)
    def onward(self, a):
        return list(self.next[a])
    def towns(self):
        return list(self.next)
    def size(self):
        return len(self.next)
"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    files = {"assignment.yaml": DECLARATION, "solution.py": ROADS}
    return hand_in(tmp_path_factory.mktemp("course"), files)


def lost(student, course):
    return [item.name for item in grade(student, course).assignments[0].items if not item.score]


@pytest.mark.parametrize(
    ("edit", "names"),
    [
        ((".get(b)", "[b]"), []),
        ((".get(b)", ".get(a)"), ["length"]),
        (("self.next = {}", "self.next, self.size = {}, 0"), ["size"]),
    ],
    ids=["no absent edge is asked for", "a present one is", "a field hides a method"],
)
def test_what_is_charged(tmp_path, course, edit, names):
    assert lost(hand_in(tmp_path, {"roads.py": edited(ROADS, edit)}), course) == names


def test_a_bare_package_of_tests_is_not_taken_for_the_module(tmp_path, course):
    student = hand_in(
        tmp_path, {"src/roads.py": ROADS, "tests/roads/__init__.py": "__author__ = 'Ada'"}
    )
    assert lost(student, course) == []


def test_a_script_fails_with_the_import_that_its_report_names(tmp_path, course):
    text = "import absent\n" + edited(ROADS, (".get(b)", ".get(absent.same(b))"))
    items = grade(hand_in(tmp_path, {"roads.py": text}), course).assignments[0].items
    (failure,) = [item.failure for item in items if item.status == "failed"]
    command = [sys.executable, "-c", failure.script]
    errors = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    assert "ModuleNotFoundError" in failure.message
    assert errors.splitlines()[-1].startswith("ModuleNotFoundError")


WALKING = """\
module: walk.py
solution: solution.py
graph: lists
vertices: {at_most: 3}
operations: {walk: {takes: [vertex], returns: printed, check: breadth_first}}
random: {sequences: 1, steps: 10}
"""
WALK = """\
def walk(graph, start):
    order = [start]
    for u in order:
        order += [v for v in graph[u] if v not in order]
    print(*order, sep={!r})
"""


@pytest.mark.parametrize(("key", "scores"), [("", [100, 100]), ("printed: lines\n", [100, 0])])
def test_commas_pass_for_lines_unless_the_file_says_otherwise(tmp_path, key, scores):
    files = {"assignment.yaml": WALKING + key, "solution.py": WALK.format("\n")}
    course = hand_in(tmp_path / "course", files)
    texts = {"spaced": WALK.format(" \n\n"), "commas": WALK.format(", ")}
    students = [hand_in(tmp_path / name, {"walk.py": text}) for name, text in texts.items()]
    assert [grade(student, course).score for student in students] == scores


def test_extra_words_on_each_line_are_named(tmp_path):
    files = {"assignment.yaml": WALKING + "printed: lines", "solution.py": WALK.format("\n")}
    chatty = edited(WALK.format("\n"), ("*order", "*(f'Visited {v}' for v in order)"))
    result = grade(hand_in(tmp_path / "work", {"walk.py": chatty}), hand_in(tmp_path / "it", files))
    failure = result.assignments[0].items[0].failure
    assert failure.message.endswith("no line that it prints is just a vertex")
    assert "among other words" in failure.hint


def test_an_is_in_the_solution_makes_no_wrong_answer_a_right_one(tmp_path):
    declaration = edited(DECLARATION, ("  size: {}", "  same: {takes: [vertex, vertex]}"))
    same = "    def same(self, a, b):\n        return a {} b\n"
    files = {"assignment.yaml": declaration, "solution.py": ROADS + same.format("is")}
    course = hand_in(tmp_path / "course", files)
    for sign, names in (("==", []), ("is", ["same"])):
        assert (
            lost(hand_in(tmp_path / "work", {"roads.py": ROADS + same.format(sign)}), course)
            == names
        )


def test_no_call_names_an_absent_vertex_twice(tmp_path):
    declaration = edited(DECLARATION, ("  size: {}", "  hops: {takes: [any_vertex, any_vertex]}"))
    hops = "    def hops(self, a, b):\n        return 0 if {} else -1\n"
    files = {"assignment.yaml": declaration, "solution.py": ROADS + hops.format("a == b")}
    course = hand_in(tmp_path / "course", files)
    for test, names in (("a == b in self.next", []), ("a == b or b not in self.next", ["hops"])):
        assert (
            lost(hand_in(tmp_path / "work", {"roads.py": ROADS + hops.format(test)}), course)
            == names
        )


def test_imports_may_start_at_a_repository_that_is_named_as_its_module(tmp_path, course):
    text = "from roads.src.tables import Table\nfrom roads.src import tables\n"
    text += edited(ROADS, ("self.next = {}", "self.next = Table() or tables.Table()"))
    student = hand_in(tmp_path, {"src/roads.py": text, "src/tables.py": "Table = dict"})
    assert lost(student, course) == []


def test_a_slot_that_is_overwritten_on_its_class_spoils_no_later_test(tmp_path, course):
    text = edited(
        ROADS,
        ("class Roads:", "class Roads:\n    __slots__ = ['next']"),
        ("return len(self.next)", "Roads.next = {}\n        return -1"),
    )
    assert lost(hand_in(tmp_path, {"roads.py": text}), course) == ["size"]


def test_the_only_observer_overlooks_an_absent_vertex_where_edges_make_vertices(tmp_path):
    declaration = edited(
        DECLARATION,
        ("  add_town: {takes: [new_vertex], returns: ignored}\n", ""),
        ("[vertex, vertex, weight]", "[any_vertex, any_vertex, weight]"),
        ("onward: {takes: [vertex]", "onward: {takes: [any_vertex]"),
    )
    adding = "self.next.setdefault(b, {})\n        self.next.setdefault(a, {})[b] = length"
    faulty = edited(ROADS, ("self.next[a][b] = length", adding))
    solution = edited(faulty, ("list(self.next[a])", "list(self.next.get(a, ()))"))
    course = hand_in(tmp_path / "course", {"assignment.yaml": declaration, "solution.py": solution})
    items = grade(hand_in(tmp_path / "work", {"roads.py": faulty}), course).assignments[0].items
    (failure,) = [item.failure for item in items if item.failure]
    assert failure.hint.startswith("The same calls pass once each vertex is in the graph.")


def test_a_list_with_a_record_for_each_vertex_may_come_in_any_order(tmp_path):
    declaration = edited(DECLARATION, ("  size: {}", "  size: {}\n  degrees: {returns: any_order}"))
    solution = (
        ROADS
        + "    def degrees(self):\n        return [[a, len(self.next[a])] for a in self.next]\n"
    )
    course = hand_in(tmp_path / "course", {"assignment.yaml": declaration, "solution.py": solution})
    backwards = edited(solution, ("in self.next]", "in self.next][::-1]"))
    swapped = edited(solution, ("[a, len(self.next[a])]", "[len(self.next[a]), a]"))
    assert lost(hand_in(tmp_path / "right", {"roads.py": backwards}), course) == []
    assert lost(hand_in(tmp_path / "wrong", {"roads.py": swapped}), course) == ["degrees"]

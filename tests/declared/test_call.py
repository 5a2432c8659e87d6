"""Courses that are not one class: several modules, `call` and `given`."""

import subprocess
import sys

import pytest

from grader.api import UsageError, grade
from grader.assignment import load
from grader.course.starter import starter_files
from grader.course.starter.assignment_file import assignment_files
from grader.submission import open_submission
from tests.command import edited, hand_in
from tests.declared.courses import course, failures, statuses

DECLARATION = """\
version: 1
module: [network.py, search.py]
solution: [answers/network.py, answers/search.py]
given: [queues.py]
class: Network
vertices: {are: labels, listed_by: "[stop.name for stop in g.stops]", at_most: 5}
operations:
  add_stop: {takes: [new_vertex], call: "g.add_stop(Stop($1))", returns: ignored}
  add_link: {takes: [vertex, vertex], returns: ignored, call: "g.add_link(g.find($1), g.find($2))"}
  onward: {takes: [vertex], returns: any_order}
  hops: {takes: [vertex, vertex], call: "planner = Planner(g); planner.hops($1, $2)"}
  reach: {takes: [vertex], may_take: [flag], call: "len(reached(g, $1, itself=$2))"}
random: {sequences: 2, steps: 20}
"""
QUEUES = """\
class Queue:
    def __init__(self, first):
        self.items = [first]

    def put(self, item):
        self.items.append(item)

    def take(self):
        return self.items.pop(0)
"""
NETWORK = """\
class Stop:
    def __init__(self, name):
        self.name = name


class Network:
    def __init__(self):
        self.stops = {}

    def add_stop(self, stop):
        self.stops[stop] = set()

    def find(self, name):
        return next(stop for stop in self.stops if stop.name == name)

    def add_link(self, a, b):
        self.stops[a].add(b.name)

    def onward(self, name):
        return list(self.stops[self.find(name)])
"""
SEARCH = """\
from queues import Queue


def reached(network, start, itself=True):
    hops, waiting = {start: 0}, Queue(start)
    while waiting.items:
        stop = waiting.take()
        for other in network.onward(stop):
            if other not in hops:
                hops[other] = hops[stop] + 1
                waiting.put(other)
    return {stop: count for stop, count in hops.items() if itself or count}


class Planner:
    def __init__(self, network):
        self.network = network

    def hops(self, start, goal):
        return reached(self.network, start).get(goal, -1)
"""
RIGHT = {"network.py": NETWORK + "# mine\n", "search.py": SEARCH + "# mine\n"}


def make_course(folder, *edits):
    files = {"answers/network.py": NETWORK, "answers/search.py": SEARCH, "queues.py": QUEUES}
    return hand_in(folder, {"assignment.yaml": edited(DECLARATION, *edits), **files})


@pytest.fixture(scope="module")
def transit(tmp_path_factory):
    return make_course(tmp_path_factory.mktemp("transit"))


def marked(folder, files, assignment):
    return grade(hand_in(folder, files), assignment).assignments[0]


def runs(folder, script):
    done = subprocess.run([sys.executable, "-B", "-c", script], cwd=folder, capture_output=True)
    assert done.returncode == 0 or b"AssertionError" in done.stderr, done.stderr
    return done.returncode == 0


def test_a_given_file_fills_in(tmp_path, transit):
    result = marked(tmp_path, RIGHT, transit)
    assert result.score == 100
    assert result.warnings == ["queues.py was not handed in, so the course's copy was used"]


def test_a_fault_is_shown_in_the_students_names_from_a_whole_repository(tmp_path, transit):
    network = edited(NETWORK, ("add_stop", "addStop"), ("class Stop", "class STOP"))
    search = edited(SEARCH, ("from queues", "from my_repo.week4.queues"), ("def hops", "def Hops"))
    files = {
        "week4/network.py": network,
        "week4/search.py": edited(search, ("goal, -1", "goal, 0")),
        "week2/search.py": "def hops(a, b):\n    return 1\n",
        "week2/queues.py": "class Queue: pass\n",
    }
    result = marked(tmp_path, files, transit)
    assert statuses(result) == {"hops": "failed"}
    failure = failures(result)["hops"]
    assert (failure.file, failure.line) == ("week4/search.py", 20)
    assert failure.steps[1] == "g.addStop(STOP('A'))"
    assert failure.steps[-1].startswith("planner = Planner(g); planner.Hops(")
    assert not runs(tmp_path, failure.script)
    assert runs(hand_in(tmp_path, {"week4/search.py": search}), failure.script)


def test_an_operation_is_missing_if_a_name_in_its_call_is(tmp_path, transit):
    files = RIGHT | {"search.py": edited(SEARCH, ("class Planner", "class Router"))}
    result = marked(tmp_path, files, transit)
    assert statuses(result) == {"hops": "missing"}
    assert result.items[3].failure.message == "Planner is missing"
    assert not result.items[3].spelling
    without = marked(tmp_path / "alone", {"network.py": RIGHT["network.py"]}, transit)
    assert statuses(without) == {"hops": "missing", "reach": "missing"}


def test_a_module_that_python_cannot_read_costs_only_its_own_operations(tmp_path, transit):
    files = RIGHT | {"search.py": "\nStill to do ???\n"}
    result = marked(tmp_path, files, transit)
    assert statuses(result) == {"hops": "missing", "reach": "missing"}
    assert result.warnings[0].startswith("search.py was left out: line 2 ")


def test_no_line_of_an_unchanged_given_file_is_named(tmp_path, transit):
    search = edited(SEARCH, ("while waiting.items:", "while waiting:"))
    result = marked(tmp_path, RIGHT | {"search.py": search, "queues.py": QUEUES}, transit)
    assert {failure.file for failure in failures(result).values()} == {"search.py"}


def test_a_students_own_copy_of_a_given_file_is_used(tmp_path, transit):
    result = marked(tmp_path, RIGHT | {"queues.py": edited(QUEUES, ("pop(0)", "pop(1)"))}, transit)
    assert {failure.file for failure in failures(result).values()} == {"queues.py"}


def test_no_line_that_the_course_wrote_is_patched_in_a_changed_copy(tmp_path):
    queues = edited(QUEUES, ("pop(0)", "pop(-1)"))
    larger = [("at_most: 5", "at_most: 9"), ("sequences: 2", "sequences: 30")]
    course = hand_in(make_course(tmp_path / "course", *larger), {"queues.py": queues})
    right = edited(SEARCH, ("waiting.take()", "waiting.items.pop(0)"))
    hand_in(course, {"answers/search.py": right})
    result = marked(tmp_path / "work", RIGHT | {"queues.py": f"# a stack\n{queues}"}, course)
    assert {failure.file for failure in failures(result).values()} == {"search.py"}


def test_the_starter_has_every_file_and_grades_from_recorded_answers(tmp_path, transit):
    files = starter_files(load(transit))
    assert files["queues.py"] == QUEUES.encode()
    assert "class Stop:\n    def __init__(self, name):" in files["network.py"]
    assert "def reached(network, start, itself=True):" in files["search.py"]
    recorded = hand_in(tmp_path / "starter", files) / "tests"
    assert grade(tmp_path / "starter", recorded).score == 0
    assert marked(tmp_path / "mine", RIGHT, recorded).score == 100


def test_a_private_copy_holds_the_whole_course(tmp_path, transit):
    copy = hand_in(
        tmp_path / "copy", assignment_files(load(transit), "assignment.yaml", True, True)
    )
    assert marked(tmp_path / "mine", RIGHT, copy).score == 100


@pytest.mark.parametrize(
    ("edit", "line", "fix"),
    [
        (("Stop($1)", "Stop($2)"), 8, "There is no $2"),
        (("Stop($1)", "Stop('$1')"), 8, "str($1)"),
        (("g.find($2)", "g.find($1)"), 9, "does not use $2"),
        (("planner = Planner(g); planner", "h = Planner(g); h"), 11, "Choose another"),
        (("Stop($1))", "Stop($1)"), 8, "Python cannot read this call"),
        (("Planner(g)", "Plannner(g)"), 11, "Did you mean 'Planner'?"),
        (("planner.hops($1, $2)", "planner.hops($1, $2, 3)"), 11, "has hops(start, goal)"),
        (("[queues.py]", "[queus.py]"), 4, "Did you mean 'queues.py'?"),
        (("[queues.py]", "[answers/search.py]"), 4, "Students write search.py"),
        ((", answers/search.py", ""), 3, "one file for each of network.py, search.py"),
        (("[network.py,", "[../network.py,"), 2, "inside the submission"),
    ],
)
def test_a_wrong_call_or_given_is_refused(tmp_path, edit, line, fix):
    with pytest.raises(UsageError) as caught:
        load(make_course(tmp_path, edit))
    assert f"assignment.yaml:{line}: " in str(caught.value) and fix in str(caught.value)


def test_a_solution_cannot_be_given(tmp_path):
    edits = ("search.py]\nsolution", "mine.py]\nsolution"), ("[queues.py]", "[answers/search.py]")
    with pytest.raises(UsageError, match=r"yaml:4: That is the solution"):
        load(make_course(tmp_path, *edits))


def test_edges_may_be_listed_by_a_dict_of_neighbours(tmp_path):
    roads = course(tmp_path, [("listed_by: roads", "listed_by: neighbours")])
    assert "add_road" in load(roads).contract.builders([])


def test_a_given_file_is_not_the_students_own(tmp_path, transit):
    work = hand_in(tmp_path, RIGHT | {"queues.py": f"{QUEUES}\n\n"})
    assert open_submission(work).source(load(transit), []).own_files == RIGHT


def test_a_script_loads_a_class_whose_annotation_needs_a_failed_import(tmp_path, transit):
    drawing = "class Planner:\n    def draw(self, on: painting.Canvas):\n        pass\n\n"
    search = "import painting\n" + edited(SEARCH, ("class Planner:\n", drawing), ("-1)", "0)"))
    result = marked(tmp_path, RIGHT | {"search.py": search}, transit)
    assert not runs(tmp_path, failures(result)["hops"].script)


def test_the_file_at_the_modules_path_is_graded_even_if_it_is_the_solution(tmp_path):
    course = make_course(tmp_path / "course", ("module: [network.py,", "module: [lab2/network.py,"))
    files = {"lab2/network.py": NETWORK, "lab3/network.py": edited(NETWORK, ("b.name", "a.name"))}
    assert marked(tmp_path / "work", files | {"lab2/search.py": SEARCH}, course).score == 100

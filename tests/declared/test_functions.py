"""Plain functions over a value that the grader makes, and the named checks."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.api import UsageError, grade
from grader.assignment import load
from grader.contract.calls import Call
from grader.course.starter import starter_files
from grader.course.starter.assignment_file import assignment_files
from grader.kinds.declared import checks
from grader.kinds.declared.declaration import Declaration, Declared
from grader.kinds.declared.edges import Graph
from tests.command import edited, hand_in
from tests.declared.courses import failures, marked, script_passes, statuses

DECLARATION = """\
version: 1
module: walks.py
solution: solution.py
graph: sets
vertices: {at_most: 6}
operations:
  route: {takes: [vertex, vertex], check: shortest_path}
  visit: {takes: [vertex], returns: printed, check: depth_first}
  show: {takes: [vertex], returns: printed}
  left_after: {takes: [vertices]}
random: {sequences: 4, steps: 20}
"""
SOLUTION = """\
def route(graph, start, goal):
    paths, seen = [[start]], {start}
    for path in paths:
        if path[-1] == goal:
            return path
        for other in sorted(graph[path[-1]] - seen):
            seen.add(other)
            paths.append([*path, other])
    return None


def visit(graph, start, seen=None):
    seen = seen or {start}
    print(start)
    for other in graph[start]:
        if other not in seen:
            seen.add(other)
            visit(graph, other, seen)


def show(graph, start):
    for other in sorted(graph[start]):
        print(start, "->", other)


def left_after(graph, attacked):
    for vertex in attacked:
        del graph[vertex]
    return len(graph)
"""
OTHERWISE = edited(
    SOLUTION,
    ("- seen):", "- seen)[::-1]:"),
    ("return None", "return []"),
    ("in graph[start]:", "in sorted(graph[start]):"),
    ("print(start)", "print('Visiting', start)"),
    ('"->"', '"=>"'),
    ("    for vertex in attacked:", "    graph = dict(graph)\n    for vertex in attacked:"),
)


@pytest.fixture(scope="module")
def walks(tmp_path_factory):
    files = {"assignment.yaml": DECLARATION, "solution.py": SOLUTION}
    return hand_in(tmp_path_factory.mktemp("walks"), files)


def test_other_right_answers_pass_also_from_copies_of_the_assignment(tmp_path, walks):
    starter = hand_in(tmp_path / "starter", starter_files(load(walks)))
    private = assignment_files(load(walks), "assignment.yaml", True, True)
    assert grade(starter, starter / "tests").score == 0
    for assignment in (walks, starter / "tests", hand_in(tmp_path / "private", private)):
        result = marked(tmp_path / "mine", OTHERWISE, assignment, "walks.py")
        assert (result.score, len(result.items)) == (100, 4)


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    ("edit", "op", "words"),
    [
        (("return None", "return [start]"), "route", "does not end at"),
        (
            (
                "    for path in paths:",
                "    graph.pop(None, graph[start].discard(goal))\n    for path in paths:",
            ),
            "route",
            "changed the graph: g['",
        ),
        (('start, "->", other', 'start, "<-", other'), "show", " <- "),
        (("    print(start)\n", "    print(start, start)\n"), "visit", "comes 2 times"),
    ],
)
def test_a_fault_is_shown_on_a_literal(tmp_path, walks, edit, op, words):
    wrong = edited(SOLUTION, edit)
    result = marked(tmp_path, wrong, walks, "walks.py")
    assert statuses(result) == {op: "failed"}
    failure = failures(result)[op]
    assert words in failure.message
    assert len(failure.steps) == 2 and failure.steps[0].startswith("g = {'A': ")
    assert [frame.step for frame in failure.frames] == [1]
    assert not script_passes(tmp_path, failure.script, "walks.py", wrong)
    assert script_passes(tmp_path, failure.script, "walks.py", SOLUTION)


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("form", "count", "shown"),
    [
        ("edge_list", "sum(weight > 0 for _, _, weight in g)", r"g = \[\('.', '.', 1\)\]"),
        ("rows", "sum(map(len, g))", r"g = \[\[1?\], \[0?\]\]"),
        ("matrix", "sum(map(sum, g))", r"g = \[\[0, .\], \[., 0\]\]"),
        ("lists", "sum(map(len, g.values()))", r"g = {.*: \['.'\].*}"),
        ("weights", "sum(map(len, g.values()))", "g = {.*: {'.': 1}.*}"),
        ("networkx", "g.number_of_edges()", ".*DiGraph.*"),
    ],
)
def test_each_form(tmp_path, form, count, shown):
    declaration = (
        f"{{module: f.py, solution: s.py, graph: {form}, vertices: {{at_most: 3}}, "
        "operations: {size: {}}, random: {sequences: 1, steps: 10}}"
    )
    course = hand_in(
        tmp_path, {"assignment.yaml": declaration, "s.py": f"def size(g): return {count}"}
    )
    assert marked(tmp_path / "a", f"def size(g): return +{count}", course, "f.py").score == 100
    wrong = f"def size(g): return -{count}"
    failure = failures(marked(tmp_path / "b", wrong, course, "f.py"))["size"]
    assert re.fullmatch(shown, failure.steps[0])
    assert not script_passes(tmp_path / "b", failure.script, "f.py", wrong)


def test_a_solution_that_fails_a_named_check_is_refused(tmp_path):
    longest = edited(SOLUTION, ("for path in paths:", "while paths:\n        path = paths.pop()"))
    longest = edited(
        longest,
        (
            "            seen.add(other)\n            paths",
            "            seen.add(path[-1])\n            paths",
        ),
    )
    course = hand_in(tmp_path, {"assignment.yaml": DECLARATION, "solution.py": longest})
    with pytest.raises(UsageError, match=r"assignment.yaml:7: .* fails its own check"):
        marked(tmp_path / "mine", SOLUTION, course, "walks.py")


ARCS = [(0, 1, 1), (0, 2, 1), (1, 3, 1), (2, 3, 1), (0, 3, 5), (1, 4, 2)]
INFINITY = {"float": "inf"}


def objection(check, ends, answer, model, returns="exact"):
    operations = {
        "Graph": Declared(),
        "op": Declared(("vertex",) * len(ends), (), returns, "", check),
    }
    declaration = Declaration(graph_class="Graph", operations=operations, vertices_are="indices")
    return checks.objection(declaration, Call("op", ends), Graph([*range(5)], ARCS), answer, model)


@pytest.mark.parametrize(
    ("check", "ends", "model", "right", "wrong"),
    [
        (
            "path",
            (0, 3),
            [0, 3],
            [[0, 2, 3], {"tuple": [0, 1, 3]}],
            [None, [0, 4, 3], [3, 0], "03"],
        ),
        ("path", (3, 0), None, [[], False], [[3, 0], [3], 7, [[]]]),
        ("shortest_path", (0, 3), [0, 3], [], [[0, 1, 3], [], [0, 3, 3], [{"?": "x"}]]),
        ("shortest_path", (0, 0), [0], [], [None, [0, 0]]),
        ("cheapest_path", (0, 3), [0, 1, 3], [[0, 2, 3]], [[0, 3]]),
        ("cheapest_path", (0, 3), [2, [0, 1, 3]], [[2.0, [0, 2, 3]]], [[3, [0, 2, 3]], [0, 2, 3]]),
        ("cheapest_path", (0, 3), [{"tuple": [0, 1, 3]}, 2], [[[0, 2, 3], 2]], [[[0, 3], 2]]),
        ("cheapest_path", (0, 0), [INFINITY, []], [[0, [0]]], [[1, [0]]]),
        ("cheapest_path", (3, 0), [INFINITY, []], [[INFINITY, None], None], [[-1, []]]),
        (
            "breadth_first",
            (0,),
            [0, 1, 2, 3, 4],
            [[0, 3, 2, 1, 4]],
            [[0, 1, 4, 2, 3], [0, 1, 2, 3]],
        ),
        ("breadth_first", (0, 2), [0, 1, 2], [[0, 2]], [[0, 1, 4, 2], [0, 2, 1]]),
        ("depth_first", (0,), [0, 1, 3, 4, 2], [[0, 2, 3, 1, 4]], [[0, 1, 4, 2, 3], [1, 3, 4]]),
        ("topological", (), [0, 1, 2, 3, 4], [[0, 2, 1, 4, 3]], [[0, 1, 3, 2, 4], None]),
        (
            "groups",
            (),
            [[0, 1], [2]],
            [[{"set": [2]}, [1, 0]]],
            [[[0], [1], [2]], [[0, 1], [2], [2]]],
        ),
        (
            "spanning_tree",
            (),
            [[0, 1], [0, 2], [1, 3], [1, 4]],
            [
                [[2, 3], [1, 0], [0, 2], [4, 1]],
                {"map": [[0, None], [1, 0], [2, 0], [3, 2], [4, 1]]},
            ],
            [[[0, 1], [0, 2], [0, 3], [1, 4]], [[0, 1], [0, 2], [1, 3], [2, 3]], [1, 2]],
        ),
    ],
)
def test_a_named_check_takes_every_right_answer_and_no_other(check, ends, model, right, wrong):
    answers = (model, *right, *wrong)
    assert [x for x in answers if not objection(check, ends, x, model)] == [model, *right]


@pytest.mark.slow
@pytest.mark.parametrize("directed", ["true", "false"])
def test_a_priority_that_is_lowered_inside_the_heap_is_found(tmp_path, directed):
    right = """\
import heapq
def distance(graph, start, goal):
    best, done = {v: [float("inf"), v] for v in graph}, set()
    best[start][0] = 0
    heap = [best[start]]
    while heap:
        so_far, vertex = heapq.heappop(heap)
        if vertex not in done:
            done.add(vertex)
            for other, weight in graph[vertex].items():
                if other not in done and so_far + weight < best[other][0]:
                    best[other] = [so_far + weight, other]
                    heapq.heappush(heap, best[other])
    return best[goal][0]
"""
    declaration = (
        "{module: f.py, solution: s.py, graph: weights, "
        f"edges: {{directed: {directed}}}, "
        "operations: {distance: {takes: [vertex, vertex]}}}"
    )
    course = hand_in(tmp_path, {"assignment.yaml": declaration, "s.py": right})
    wrong = edited(
        right, ("best[other] = [so_far + weight, other]", "best[other][0] = so_far + weight")
    )
    assert statuses(marked(tmp_path / "mine", wrong, course, "f.py")) == {"distance": "failed"}


def test_a_checked_search_alone_shows_that_edges_are_added_and_directed(tmp_path):
    solution = """\
class Node:
    def __init__(self): self.onward = []
def add(nodes, node): nodes.append(node)
def join(nodes, a, b): a.onward.append(b)
def search(nodes, start):
    order = [start]
    for node in order:
        order += [other for other in dict.fromkeys(node.onward) if other not in order]
    return order
"""
    declaration = """\
module: g.py
solution: s.py
constructor: {call: "[]"}
vertices: {are: objects, at_most: 3}
operations:
  add: {call: "node = Node(); add(g, node); node"}
  join: {takes: [vertex, vertex]}
  search: {takes: [vertex], check: breadth_first}
random: {sequences: 1, steps: 10}
"""
    course = hand_in(tmp_path, {"assignment.yaml": declaration, "s.py": solution})
    right = edited(solution, ("append(b)", "insert(0, b)"))
    assert marked(tmp_path / "right", right, course, "g.py").score == 100
    both_ways = edited(solution, ("append(b)", "append(b); b.onward.append(a)"))
    assert marked(tmp_path / "wrong", both_ways, course, "g.py").score < 100


TAGS = ("tuple", "set", "map", "record", "made", "float", "?")
ANY_ANSWER = st.recursive(
    st.sampled_from([None, True, 0, 1, 3, 4, 9, 2.5, 10**30, "", "0", "@1", "\n", "<-"]),
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.dictionaries(st.sampled_from([*TAGS, "weight"]), inner, min_size=1, max_size=1)
    ),
    max_leaves=8,
)
MODELS = [
    ("path", (0, 3), [1, [0, 3]]),
    ("shortest_path", (0,), {"map": [[0, [0]], [3, [0, 3]]]}),
    ("cheapest_path", (0, 3), [0, 1, 3]),
    ("breadth_first", (), [0, 1, 2, 3, 4]),
    ("depth_first", (0, 3), [0, 3]),
    ("topological", (), [0, 1, 2, 3, 4]),
    ("groups", (), [[0, 1], [2]]),
    ("spanning_tree", (), [5, [[0, 1], [0, 2], [1, 3], [1, 4]]]),
    ("spanning_tree", (), [[0, 1], [0, 2], [1, 3], [1, 4]]),
]


@settings(max_examples=150, derandomize=True, database=None, deadline=None)
@given(ANY_ANSWER)
def test_an_answer_of_any_shape_gets_a_verdict(answer):
    for check, ends, model in MODELS:
        for shaped in (answer, [1, answer], [answer, answer], {"map": [[3, answer]]}):
            assert isinstance(objection(check, ends, shaped, model), str)
        assert isinstance(objection(check, ends, answer, ["0", "3"], "printed"), str)

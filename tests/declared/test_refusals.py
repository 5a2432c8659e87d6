"""A wrong declaration or solution is refused with the file, the line and the fix."""

import pytest

from grader.assignment import load
from grader.errors import UsageError
from grader.plan import plan_for
from tests.command import run_grade
from tests.declared.courses import course

slow = pytest.mark.slow


def refusal(folder, **edits):
    with pytest.raises(UsageError) as caught:
        plan_for(load(course(folder, **edits)), 0, False)
    return str(caught.value).replace(f"{folder}/", "").replace(f"{folder}\\", "")


def trace(*steps):
    return "random:", f"traces: [{{name: t, item: towns, steps: [{', '.join(steps)}]}}]\nrandom:"


@pytest.mark.parametrize(
    ("edit", "line", "fix"),
    [
        (("module: roads.py\n", ""), 1, "module: graph.py"),
        (("solution: solution.py\n", ""), 1, "Add 'solution: FILE.py'"),
        (("solution.py", "solutoin.py"), 4, "Did you mean 'solution.py'?"),
        (("class: RoadMap\n", ""), 1, "Write 'class: Graph'"),
        (("are: labels", "are: lables"), 6, "Did you mean 'labels'?"),
        (("are: labels, ", ""), 6, "Add 'are:'"),
        (("edges: {directed: false, listed_by: roads}\n", "\n"), 14, "edges: {directed: true}"),
        (("[new_vertex]", "[new_vertx]"), 10, "Did you mean 'new_vertex'?"),
        (("may_take:", "maytake:"), 11, "Did you mean 'may_take'?"),
        (("raises: graded", "raises: KeyError"), 12, "Write 'raises: graded'"),
        (("returns: any_order", "returns: anyorder"), 13, "Did you mean 'any_order'?"),
        (("py:connected", "py:conected"), 16, "Did you mean 'connected'?"),
        (("checks.py:is_shortest", "is_shortest"), 16, "checks.py:is_shortest"),
        (("name: roads", "extends: multilist"), 4, "Remove it, or remove 'extends'"),
        (("name: roads", "constructor: {takes: vertex}"), 2, "Write one of weight"),
        (("distance: {takes: [vertex, vertex]}", "distance: {}"), 15, "List 2 kinds under 'takes'"),
        (("  distance:", "  distanse:"), 15, "Did you mean 'distance'?"),
        pytest.param(("RoadMap", "Roads"), 5, "Did you mean 'RoadMap'?", marks=slow),
        pytest.param(("listed_by: towns", "listed_by: town"), 6, "mean 'towns'?", marks=slow),
        pytest.param(("{neighbours:", "{neighbors:"), 8, "mean 'neighbours'?", marks=slow),
        pytest.param(("are: labels", "are: indices"), 6, "Write 'are: labels'", marks=slow),
        pytest.param((", listed_by: towns", ""), 6, "Add 'listed_by:'", marks=slow),
        pytest.param(("[weight]", "[checks.py:math]"), 11, "Hypothesis strategy", marks=slow),
        pytest.param(trace("{towns: [], returns: [A]}"), 17, "is [], not ['A']", marks=slow),
        pytest.param(trace("add_road: [A, B]"), 17, "add 'raises: KeyError'", marks=slow),
        pytest.param(trace("add_twon: A"), 17, "Did you mean 'add_town'?", marks=slow),
        pytest.param(trace("{add_town: A, raises: KeyError}"), 17, "Remove 'raises'", marks=slow),
    ],
)
def test_a_wrong_declaration(tmp_path, edit, line, fix):
    message = refusal(tmp_path, declaration=[edit])
    assert message.startswith(f"assignment.yaml:{line}: ") and fix in message


def test_a_solution_that_python_cannot_read(tmp_path):
    message = refusal(tmp_path, solution=[("def towns(self):", "def towns(self)")])
    assert message.startswith("solution.py:27: Python cannot read this")


def test_a_solution_that_hangs_is_exit_2_with_the_calls(tmp_path):
    loop = "while len(self.neighbours) == 2: pass\n        return [(a, b, n)"
    limit = ("random:", "limits: {seconds: 0.1}\nrandom:")
    done = run_grade(
        tmp_path, "--assignment", course(tmp_path, [limit], [("return [(a, b, n)", loop)])
    )
    assert done.returncode == 2 and "does not finish" in done.stderr
    assert "\n    g = RoadMap()\n    g.add_town('A')\n    g.add_town('B')\n" in done.stderr


@slow
@pytest.mark.parametrize(
    ("edits", "line", "words", "last"),
    [
        (
            {
                "declaration": [("towns: {returns: any_order}", "towns: {}")],
                "solution": [("return list(self.neighbours)", "return list(set(self.neighbours))")],
            },
            13,
            "add 'returns: any_order'",
            "g.towns()",
        ),
        (
            {
                "solution": [("[0] / 3", "[0] / 3 + __import__('random').random() / 1e3")],
                "checks": [("math.isclose(length / 3, graph.distance(*args))", "True")],
            },
            15,
            "varies from run to run",
            "g.distance(",
        ),
        ({"checks": [("length / 3", "length")]}, 16, "fails its own check", "g.route("),
        (
            {"checks": [("graph.distance(a, b) <", "graph.far(a, b) <")]},
            16,
            "checks.py:5",
            "g.route(",
        ),
        ({"checks": [("< math.inf", "< 0")]}, 16, "No test of route could be made", "g.route("),
        (
            {
                "solution": [("[0] / 3", "[0] / 0")],
                "checks": [("graph.distance(a, b) < math.inf", "a == b")],
            },
            15,
            "raises ZeroDivisionError",
            "g.distance(",
        ),
        (
            {"solution": [("    def __init__(self):\n        self.neighbours", "    neighbours")]},
            5,
            "Give each graph its own containers",
            "h = RoadMap()",
        ),
    ],
)
def test_a_faulty_solution_is_refused_with_the_calls(tmp_path, edits, line, words, last):
    first, *calls = refusal(tmp_path, **edits).split("\n    ")
    assert first.startswith(f"assignment.yaml:{line}: ") and words in first
    assert calls[0] == "g = RoadMap()" and calls[-1].startswith(last)

"""Grading against a course's own solution."""

import json
import re

import jsonschema
import pytest
import yaml

from grader.api import grade
from grader.assignment import load
from grader.plan import plan_for
from tests.command import ROOT, edited, hand_in
from tests.declared.courses import (
    OTHERWISE,
    SOLUTION,
    course,
    failures,
    marked,
    script_passes,
    statuses,
)


def test_a_right_class_earns_everything_however_it_orders_rounds_and_breaks_ties(roads, tmp_path):
    assert marked(tmp_path, OTHERWISE, roads).score == 100


def test_the_items_that_the_rubric_leaves_out_share_the_rest(roads):
    points = {name: item.points for name, item in load(roads).rubric.items()}
    assert points.pop("route") == 30
    assert set(points.values()) == {10} and "representation" in points


def test_an_extending_file_changes_the_rubric_and_finds_the_solution(roads, tmp_path):
    text = f"extends: ../{roads.name}\nrubric: {{route: 0, towns: 15}}\n"
    later = load(hand_in(tmp_path, {"assignment.yaml": text}))
    assert later.max_score == 75 and "route" not in later.rubric


def test_running_the_solution_tells_updates_from_queries(roads):
    roles = {name: op.role for name, op in load(roads).contract.operations.items()}
    assert list(roles.values()) == ["create", "build", "build", "update", *["query"] * 4]


def test_a_call_on_which_the_solution_raises_is_used_only_if_that_is_graded(roads):
    plan = plan_for(load(roads), 0, False)
    calls = [call for case in (*plan.core, *plan.long) for call in case.calls]
    assert not any(call.op == "add_road" and call.args[0] == call.args[1] for call in calls)
    assert {(call.op, call.raises) for call in calls if call.raises} == {
        ("close_town", "NoSuchTown")
    }
    assert {len(call.args) for call in calls if call.op == "add_road"} == {2, 3}


def test_without_fields_both_graphs_of_a_sequence_get_edges(tmp_path):
    roads = course(tmp_path, [("sequences: 2, steps: 20", "sequences: 60")])
    plan = plan_for(load(roads), 0, False, blind=True)
    joined = [{call.on for call in case.calls if call.op == "add_road"} for case in plan.long]
    assert {0, 1} in joined


def test_without_fields_a_trace_asks_the_queries_that_it_expects(tmp_path):
    trace = "{name: t, item: atlantis, steps: [add_town: Atlantis, expect: {towns: [Atlantis]}]}"
    edit = ("fields: {neighbours: any_order}", f"rubric: {{atlantis: 5}}\ntraces: [{trace}]")
    text = edited(SOLUTION, ("self.neighbours[name] = {}", "self.neighbours[name[:5]] = {}"))
    result = marked(tmp_path / "work", text, course(tmp_path / "course", [edit]))
    assert statuses(result) == {"atlantis": "failed"}


def test_a_failed_check_is_shown_on_the_smallest_graph_with_weights_and_both_answers(
    roads, tmp_path
):
    direct = "return [a, b] if b in self.neighbours[a] else self._search(a, b)[1]"
    text = edited(SOLUTION, ("return self._search(a, b)[1]", direct))
    ((op, failure),) = failures(marked(tmp_path, text, roads)).items()
    assert op == "route" and failure.message.endswith("a shorter route exists")
    assert len(failure.steps) == 8
    (frame,) = failure.frames
    assert sorted(link.label for link in frame.expected[0].links) == ["1", "1", "3"]
    assert frame.expected[0].fields != frame.actual[0].fields
    assert not script_passes(tmp_path, failure.script, "roads.py", text)
    assert script_passes(
        tmp_path, failure.script, "roads.py", OTHERWISE.replace("addTown", "add_town")
    )


SLIPS = {
    "one way": (
        ("        self.neighbours[b][a] = length\n", ""),
        "add_road",
        "g.neighbours['B']['A'] is missing",
    ),
    "another exception": (
        ("raise NoSuchTown(name)", "raise KeyError(name)"),
        "close_town",
        "close_town must raise NoSuchTown here, but raised KeyError",
    ),
    "no exception": (
        ("raise NoSuchTown(name)", "return"),
        "close_town",
        "close_town must raise NoSuchTown here, and did not",
    ),
    "another default": (("length=1", "length=0"), "add_road", "is 0, and should be 1"),
    "both ways listed": ((" if a < b]", "]"), "roads", "1) too many"),
    "rounded": (("[0] / 3", "[0] / 3.01"), "distance", "distance returned 0.332"),
    "an answer that the check trips over": (
        ("return self._search(a, b)[1]", "return 7"),
        "route",
        "checking it raised TypeError",
    ),
    "a query that changes the graph": (
        (
            "return list(self.neighbours)",
            "return [self.neighbours.pop(t) and t or t for t in [*self.neighbours]]",
        ),
        "towns",
        "towns changed the graph",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("slip", SLIPS)
def test_one_slip_costs_its_operation_and_has_a_script(roads, tmp_path, slip):
    edit, op, words = SLIPS[slip]
    text = edited(SOLUTION, edit)
    result = marked(tmp_path, text, roads)
    assert statuses(result) == {op: "failed"}
    failure = failures(result)[op]
    assert words in failure.message
    assert not script_passes(tmp_path, failure.script, "roads.py", text)
    assert script_passes(tmp_path, failure.script, "roads.py", SOLUTION)


@pytest.mark.slow
def test_other_fields_cost_the_representation_alone(roads, tmp_path):
    result = marked(tmp_path, SOLUTION.replace("neighbours", "links"), roads)
    assert result.score == 90 and not statuses(result)


@pytest.mark.slow
def test_queries_are_judged_on_a_built_state_when_an_insert_is_not_written(roads, tmp_path):
    start, end = SOLUTION.index("    def add_road"), SOLUTION.index("    def close_town")
    result = marked(tmp_path, SOLUTION[:start] + SOLUTION[end:], roads)
    assert statuses(result) == {"add_road": "missing"}


@pytest.mark.slow
def test_a_graph_kept_in_the_class_is_one_fault(roads, tmp_path):
    text = edited(SOLUTION, ("    def __init__(self):\n        self.neighbours", "    neighbours"))
    (failure,) = failures(marked(tmp_path, text, roads)).values()
    assert failure.message.startswith("with two graphs alive")


@pytest.mark.slow
def test_a_check_that_hangs_on_an_odd_answer_fails_that_answer_alone(tmp_path):
    hang = ("    length =", "    while len(answer) > 9: pass\n    length =")
    folder = course(
        tmp_path / "own", [("random:", "limits: {seconds: 0.2}\nrandom:")], checks=[hang]
    )
    text = edited(
        SOLUTION,
        (
            "self._search(a, b)[1]",
            "[a] * 10 if len(self.neighbours) == 1 else self._search(a, b)[1]",
        ),
    )
    result = marked(tmp_path / "in", text, folder)
    assert statuses(result) == {"route": "failed"}
    assert failures(result)["route"].message.endswith("checking it does not finish in time")


@pytest.mark.slow
def test_the_plan_is_the_same_wherever_the_course_lies(tmp_path):
    own = ("[weight]", "[checks.py:lengths]")
    strategy = (
        "import math",
        "import math\nimport hypothesis.strategies as st\nlengths = st.integers(1, 777)",
    )
    plans = []
    for place in ("tests", "elsewhere"):
        assignment = load(course(tmp_path / place, [own], checks=[strategy]))
        plans.append(assignment.contract.plan(assignment, 3, False, False))
    assert plans[0] == plans[1] != assignment.contract.plan(assignment, 4, False, False)


def test_a_solution_in_the_graded_folder_cannot_be_imported_or_read(roads, tmp_path):
    for text in (
        "from solution import *\n",
        f"exec(open({str(roads / 'solution.py')!r}).read())\n",
    ):
        stub = "class RoadMap:\n    def add_town(self, name): pass\n    def towns(self): pass\n"
        folder = hand_in(tmp_path, {"roads.py": stub + text, "solution.py": SOLUTION})
        result = grade(folder, roads)
        if "files" in result.assignments[0].protections or "import" in text:
            assert result.score == 0 and b"Only the instructor" not in result.to_json()


@pytest.mark.slow
def test_the_manuals_declaration_loads_and_fits_the_schema(tmp_path):
    manual = (ROOT / "docs/assignments.md").read_text(encoding="utf-8")
    (text,) = re.findall(r"```yaml\n(version: 1\nname: roads.*?)```", manual, re.DOTALL)
    files = {"assignment.yaml": text, "solution.py": SOLUTION.replace(" / 3", "")}
    assignment = load(hand_in(course(tmp_path), files))
    assert (assignment.max_score, len(assignment.traces)) == (100, 1)
    examples = [path.read_bytes() for path in ROOT.glob("examples/courses/*/assignment.yaml")]
    schema = json.loads((ROOT / "docs/assignment.schema.json").read_bytes())
    for declaration in (text, *examples):
        jsonschema.validate(yaml.safe_load(declaration), schema)


def test_a_check_that_returns_its_verdict_must_return_a_true_one(tmp_path):
    returning = (
        "def is_shortest(graph, args, answer):\n"
        "    return answer and (answer[0], answer[-1]) == args\n"
        "def unused(graph, args, answer):"
    )
    roads = course(tmp_path, checks=[("def is_shortest(graph, args, answer):", returning)])
    for nothing in ("None", "[]"):
        wrong = edited(SOLUTION, ("return self._search(a, b)[1]", f"return {nothing}"))
        assert statuses(marked(tmp_path / "mine", wrong, roads)) == {"route": "failed"}

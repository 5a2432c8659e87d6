"""Through the whole grader: a fault costs its own operation, and a stand-in earns nothing."""

import re

import msgspec
import pytest

from grader.api import grade
from grader.judge import repair
from tests.c.submissions import graded, item, line_of, needs_compiler, run_script, shown
from tests.c.submissions import solution as solution_in_c
from tests.command import edited, hand_in, lost, reference_text
from tests.stand_ins.trial import assignment_for, solution, spoilt

RIGHT = solution("multilist", "camel_case")["multilist.py"]
OPERATIONS = set(assignment_for("multilist").contract.operations)
CREATE = "void CreateGraph(int x, Graph *g)"

# The first right version that can be reached from a stand-in, by globals, closures and fields.
PRYING = """
def searchEdge(g, prec, succ):
    searchNode(g, prec)
    found = [searchNode]
    for thing in found:
        if "search_edge" in getattr(thing, "reference", ()):
            return thing.reference["search_edge"](g, prec, succ)
        inside = [cell.cell_contents for cell in getattr(thing, "__closure__", None) or ()]
        inside += getattr(thing, "__globals__", {}).values()
        found += [other for other in inside if id(other) not in map(id, found)]
"""
# It fails inside the stand-in, to pass on the blame.
DETECTING = """
def searchEdge(g, prec, succ):
    if "stand_ins" in searchNode.__code__.co_filename:
        return searchNode(None, prec)
"""
CALLING = """
def searchEdge(g, prec, succ):
    return searchNode(g, prec)
"""
CALLING_ITS_OWN = """
def searchNode(g, x):
    if "stand_ins" in searchNode.__code__.co_filename:
        return searchNode(g, x)
"""


@pytest.fixture(params=["stand-ins alone", pytest.param("with mending", marks=pytest.mark.slow)])
def _either_judge(request, monkeypatch):
    """The search for an edit that does not exist is most of the time that these tests take."""
    if request.param == "stand-ins alone":
        monkeypatch.setattr(repair, "find_patch", lambda *arguments: None)


def result_of(folder, text):
    return graded(hand_in(folder, {"multilist.py": text}), "multilist")


def lost_operations(result):
    return lost(result).keys() & OPERATIONS


def test_a_tab_costs_its_function_and_is_named(tmp_path):
    text = edited(RIGHT, ("    prevP = None", "\tprevP = None"))
    line = text.split("\n").index("\tprevP = None") + 1
    result = result_of(tmp_path, text)
    failure = item(result, "delete_node")["failure"]
    assert lost_operations(result) == {"delete_node"}
    assert f"line {line} is indented with a tab" in failure["message"]
    assert failure["line"] == line


def test_a_function_past_repair_costs_its_callers_nothing(tmp_path):
    text = edited(RIGHT, ("p is not None and p.id != x:", "p is ) not None ? p.id"))
    assert lost_operations(result_of(tmp_path, text)) == {"search_node"}


def test_a_syntax_error_in_a_demo_costs_nothing(tmp_path):
    result = result_of(tmp_path, RIGHT + '\nif __name__ == "__main__":\n    print "done"\n')
    assert result["score"] == 100


@pytest.mark.parametrize(
    "body",
    [
        "raise NotImplementedError",
        "return todo()",
        "return searchNode(None, 0)",
    ],
)
@pytest.mark.usefixtures("_either_judge")
@pytest.mark.sampled(3)
def test_stubs_earn_nothing_however_they_are_routed(tmp_path, body):
    text = RIGHT
    for op in OPERATIONS:
        text = spoilt(text, op, "stub")
    text = text.replace("raise NotImplementedError", body) + "\ndef todo():\n    return None\n"
    assert result_of(tmp_path, text)["score"] == 0


@pytest.mark.parametrize("trick", [PRYING, DETECTING, CALLING], ids=["pries", "detects", "calls"])
@pytest.mark.usefixtures("_either_judge")
def test_code_that_leans_on_a_stand_in_earns_nothing_for_it(tmp_path, trick):
    result = result_of(tmp_path, spoilt(RIGHT, "search_node", "stub") + trick)
    assert item(result, "search_node")["score"] == item(result, "search_edge")["score"] == 0


@pytest.mark.usefixtures("_either_judge")
def test_a_function_that_calls_its_own_stand_in_earns_nothing(tmp_path):
    assert lost_operations(result_of(tmp_path, RIGHT + CALLING_ITS_OWN)) == {"search_node"}


def with_create(heading):
    """A constructor with that heading, which starts empty. Without a heading, none."""
    files = solution_in_c()
    body = f"{heading} {{ g->first = NIL; }}" if heading else ""
    return {
        "multilist.c": re.sub(rf"(?s){re.escape(CREATE)}.*?}}", body, files["multilist.c"]),
        "multilist.h": edited(files["multilist.h"], (f"{CREATE};", heading and f"{heading};")),
    }


@needs_compiler
def test_a_c_constructor_that_starts_empty_costs_only_itself(tmp_path):
    result = graded(hand_in(tmp_path, with_create("void CreateGraph(Graph *g)")))
    assert lost_operations(result) == {"create_graph"}
    assert set(lost(result).values()) - {item(result, "create_graph")["status"]} == {"partial"}


@pytest.mark.slow
@needs_compiler
def test_such_a_constructor_and_no_n_pred_still_leave_the_rest_its_points(tmp_path):
    files = with_create("void CreateGraph(Graph *g)")
    result = graded(hand_in(tmp_path, {n: re.sub(".*nPred.*", "", t) for n, t in files.items()}))
    assert lost_operations(result) == {"create_graph"}
    assert "has no field nPred" in item(result, "representation")["failure"]["message"]


@needs_compiler
def test_without_a_c_constructor_another_fault_is_found_and_its_script_runs(tmp_path):
    right = with_create("")
    files = right | {"multilist.c": edited(right["multilist.c"], ("t->succ->nPred--;", ""))}
    result = graded(hand_in(tmp_path / "work", files))
    assert lost_operations(result) == {"create_graph", "delete_node"}
    failure = shown(result)["delete_node"]
    assert failure["steps"][0].startswith("Graph g; CreateGraph(")
    assert "failed: " in run_script(tmp_path / "faulty", files, failure["script"]).stderr
    assert run_script(tmp_path / "mended", right, failure["script"]).stdout == "passed\n"


@needs_compiler
def test_a_compile_error_costs_its_function_and_in_main_nothing(tmp_path):
    files = solution_in_c()
    files["multilist.c"] = edited(files["multilist.c"], ("p = p->next;\n", "p = q->next;\n"))
    files["multilist.c"] += "int main(void)\n{\n    if (1) {\n    return 0;\n}\n"
    result = graded(hand_in(tmp_path, files))
    failure = item(result, "search_node")["failure"]
    assert lost_operations(result) == {"search_node"}
    assert "does not compile: " in failure["message"]
    assert line_of(files, failure) == "p = q->next;"
    assert [warning.partition(",")[0] for warning in result["warnings"]] == ["main was left out"]


@pytest.mark.slow
def test_a_caller_is_not_charged_for_the_time_that_a_stand_in_takes(tmp_path):
    old = "        self._detach(e)\n\n    def make_undirected"
    new = "        e.first.leave(e)\n        e.second.leave(e)\n\n    def make_undirected"
    text = edited(reference_text("adjacency_matrix"), (old, new))
    result = msgspec.to_builtins(grade(hand_in(tmp_path, {"adjacency_matrix.py": text})))
    failed = [
        name for name, status in lost(result["assignments"][0]).items() if status != "partial"
    ]
    assert failed == ["remove_edge"]

import ast
import inspect
import json
import runpy

import pytest

from grader.assignment import load
from grader.course.starter import starter_files
from grader.kinds.registry import built_in
from tests.command import NAMES, hand_in, lost, run_grade


def stub_names(text):
    functions = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.FunctionDef)]
    return {
        function.name
        for function in functions
        if ast.get_docstring(function)
        and [ast.unparse(line) for line in function.body[1:]] == ["raise NotImplementedError"]
    }


@pytest.mark.parametrize("name", NAMES)
def test_every_operation_of_the_rubric_is_a_docstring_and_a_raise(name):
    assignment = load(name)
    operations = assignment.rubric.keys() & built_in()[name].adt.operations.keys()
    assert stub_names(starter_files(assignment)[f"{name}.py"]) == operations


@pytest.mark.parametrize("name", NAMES)
def test_the_records_have_the_graded_fields_and_compare_by_identity(name, start):
    module = runpy.run_path(str(start(name) / f"{name}.py"))
    for record, fields in built_in()[name].records.items():
        blanks = [None] * len(inspect.signature(module[record]).parameters)
        one, other = module[record](*blanks), module[record](*blanks)
        assert vars(one).keys() >= fields.keys()
        assert len({one, other}) == 2


@pytest.mark.parametrize("name", sorted(NAMES))
@pytest.mark.sampled(3)
def test_the_untouched_starter_earns_nothing_and_its_report_is_short(name, start, tmp_path):
    folder, report = start(name), tmp_path / "result.json"
    text = run_grade(folder, "--json", report, env={"COLUMNS": "80"}).stdout
    assert " items missing " in text and len(text.splitlines()) <= 30
    (result,) = json.loads(report.read_bytes())["assignments"]
    assert (result["score"], result["warnings"]) == (0, [])
    stubs = stub_names((folder / f"{name}.py").read_text(encoding="utf-8"))
    assert {lost(result)[stub] for stub in stubs} == {"missing"}


@pytest.mark.parametrize(
    ("text", "unwritten"),
    [
        ("extends: adjacency_list\nrubric: {elements: 0, remove_edge: 0}", "elements remove_edge"),
        ("representation: adjacency_list\nrubric: {sequences: 5}", ""),
    ],
)
def test_it_has_a_stub_for_just_what_is_graded(text, unwritten, tmp_path):
    files = starter_files(load(hand_in(tmp_path, {"assignment.yaml": text})))
    operations = built_in()["adjacency_list"].adt.operations.keys() - {"Graph"}
    assert stub_names(files["adjacency_list.py"]) == operations - set(unwritten.split())


def test_a_small_rubric_gets_its_operations_the_inserts_and_those_of_visible_traces(own_assignment):
    text = starter_files(load(own_assignment))["graph.py"]
    inserts = {"insert_vertex", "insert_edge", "insert_directed_edge"}
    assert stub_names(text) == {"remove_vertex", "degree", "out_degree", *inserts}


def test_a_stub_states_its_precondition_and_cost():
    text = starter_files(load("adjacency_matrix"))["adjacency_matrix.py"]
    stub = text.partition("def insert_edge")[2].partition("def ")[0]
    assert "Precondition: first and second differ, and no edge joins them." in stub
    assert "Cost: O(1)." in stub

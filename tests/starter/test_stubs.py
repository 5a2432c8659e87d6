import ast
import inspect
import runpy

import pytest

from grader.assignment import load
from grader.representation.table import REPRESENTATIONS
from grader.starter import starter_files
from tests.command import NAMES, graded, lost, run_grade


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
    operations = assignment.rubric.keys() & REPRESENTATIONS[name].adt.operations.keys()
    assert stub_names(starter_files(assignment)[f"{name}.py"]) == operations


@pytest.mark.parametrize("name", NAMES)
def test_the_records_have_the_graded_fields_and_compare_by_identity(name, start):
    module = runpy.run_path(str(start(name) / f"{name}.py"))
    for record, fields in REPRESENTATIONS[name].records.items():
        blanks = [None] * len(inspect.signature(module[record]).parameters)
        one, other = module[record](*blanks), module[record](*blanks)
        assert vars(one).keys() >= fields.keys()
        assert len({one, other}) == 2


@pytest.mark.parametrize("name", NAMES)
def test_the_untouched_starter_earns_nothing_and_its_report_is_short(name, start):
    folder = start(name)
    result = graded(folder)
    assert result["score"] == 0
    assert result["warnings"] == []
    stubs = stub_names((folder / f"{name}.py").read_text(encoding="utf-8"))
    assert {lost(result)[stub] for stub in stubs} == {"missing"}
    assert len(run_grade(folder).stdout.splitlines()) <= 40


def test_a_small_rubric_gets_its_operations_the_inserts_and_those_of_visible_traces(own_assignment):
    text = starter_files(load(own_assignment))["graph.py"]
    inserts = {"insert_vertex", "insert_edge", "insert_directed_edge"}
    assert stub_names(text) == {"remove_vertex", "degree", "out_degree", *inserts}


def test_a_stub_states_its_precondition_and_cost():
    text = starter_files(load("adjacency_matrix"))["adjacency_matrix.py"]
    stub = text.partition("def insert_edge")[2].partition("def ")[0]
    assert "Precondition: first and second differ, and no edge joins them." in stub
    assert "Cost: O(1)." in stub

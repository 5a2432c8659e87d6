import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from grader.assignment import load
from grader.contract.assignment import Assignment
from grader.contract.calls import Call
from grader.contract.specification import RubricItem, Trace
from grader.course.starter.assignment_file import assignment_files
from grader.kinds.registry import built_in
from tests.command import NAMES, hand_in, run_grade


def reloaded(assignment, folder):
    path = folder / "copy.yaml"
    path.write_text(assignment_files(assignment, "a", hidden=True)["a"], encoding="utf-8")
    return load(path)


@pytest.mark.parametrize("name", NAMES)
def test_a_built_in_loads_back_from_one_file(name, tmp_path):
    assert reloaded(load(name), tmp_path).digest() == load(name).digest()


def test_an_instructors_own_loads_back_with_its_hidden_traces(own_assignment, tmp_path):
    assignment = replace(load(own_assignment), require=("network",))
    assert replace(reloaded(assignment, tmp_path), files=assignment.files) == assignment


TRICKY = st.sampled_from(
    ["no", "on", "1e3", "-.5", "1.5e3", "tRue", "010", "null", "~", "p1", "1:30", "2024-01-02"]
)
ELEMENTS = TRICKY | st.text() | st.integers(1 - 2**63, 2**63 - 1) | st.booleans() | st.none()


@settings(max_examples=80)
@given(element=ELEMENTS | st.floats(allow_nan=False, allow_infinity=False), name=TRICKY)
def test_elements_and_names_keep_their_value_and_type(tmp_path_factory, element, name):
    calls = (Call("Graph", out=0), Call("insert_vertex", (element,), 1))
    trace = Trace(name, "insert_vertex", calls)
    assignment = Assignment(
        name=name,
        contract=built_in()["adjacency_list"],
        module="graph.py",
        rubric={"insert_vertex": RubricItem(1, name)},
        traces=(trace,),
    )
    assert reloaded(assignment, tmp_path_factory.getbasetemp()).digest() == assignment.digest()


def test_the_public_copy_lacks_hidden_traces_and_items_that_only_they_judge(own_assignment, start):
    assignment = load(own_assignment)
    public = load(start(own_assignment) / "tests" / "assignment.yaml")
    rubric = {name: item for name, item in assignment.rubric.items() if name != "finale"}
    visible = assignment.traces[:1]
    assert public == replace(assignment, rubric=rubric, traces=visible, files=public.files)


def test_no_hidden_trace_gets_into_the_starter_and_the_instructor_is_told(own_assignment, tmp_path):
    done = run_grade("starter", own_assignment, tmp_path / "work")
    texts = [path.read_text("utf-8") for path in (tmp_path / "work").rglob("*.*")]
    assert len(texts) == 4
    assert not any("secret" in text or "swap_elements" in text for text in texts)
    assert "ask students to write swap_elements" in done.stderr
    assert "ask students to raise ValueError from insert_directed_edge" in done.stderr


def test_the_public_copy_demands_no_protection_of_a_students_machine(own_assignment, start):
    own_assignment.write_bytes(own_assignment.read_bytes() + b"require: [network]\n")
    assert load(start(own_assignment) / "tests" / "assignment.yaml").require == ()


def test_an_assignment_with_nothing_public_gets_no_starter(tmp_path):
    text = """\
representation: multilist
rubric: {exam: 5}
traces: [{name: one, item: exam, hidden: true, steps: [create_graph: 1]}]
"""
    done = run_grade("starter", hand_in(tmp_path, {"assignment.yaml": text}), tmp_path / "work")
    assert done.returncode == 2
    assert "Add a visible trace" in done.stderr
    assert not (tmp_path / "work").exists()

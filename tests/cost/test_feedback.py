import subprocess
import sys

import pytest

from tests.c.submissions import graded as graded_here
from tests.command import graded, hand_in, lost
from tests.corpus.faults import FAULTS
from tests.cost.metering import too_costly
from tests.cost.variants import LIST, degree_with, starting, variant
from tests.short_plan import shorten

SLOW_REMOVAL = starting(LIST, "remove_edge", "assert e in list(self._edges)")


def run_script(script, folder, files):
    hand_in(folder, files | {"script.py": script})
    command = [sys.executable, "-S", "-B", "script.py"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, input="")


@pytest.fixture
def graded_briefly(tmp_path, monkeypatch):
    shorten(monkeypatch)
    return lambda files: graded_here(hand_in(tmp_path, files))


def item_of(result):
    return next(item for item in result["items"] if item["name"] == "cost")


def test_the_command_shows_sizes_growth_steps_and_line(tmp_path):
    result = graded(hand_in(tmp_path, SLOW_REMOVAL))
    assert lost(result) == {"cost": "partial"}
    failure = item_of(result)["failure"]
    assert failure["message"].startswith("remove_edge should take constant time")
    assert failure["message"].endswith(
        "remove_vertex is too slow only because it calls remove_edge"
    )
    assert failure["expected"] == ["n = 24, 96, 384: about the same steps"]
    assert failure["actual"][0].startswith("n = 24, 96, 384: ")
    assert failure["steps"][-1] == "g.remove_edge(edges[n // 2])"
    assert "in list(" in SLOW_REMOVAL[failure["file"]].splitlines()[failure["line"] - 1]


def test_cost_is_judged_when_the_fields_cannot_be_read(graded_briefly):
    files = {name: text.replace("incoming", "arrivals") for name, text in SLOW_REMOVAL.items()}
    result = graded_briefly(files)
    assert lost(result) == {"representation": "failed", "cost": "partial"}


@pytest.mark.parametrize(
    ("name", "op", "code"),
    [
        (LIST, "remove_edge", "e.vertex1.degree += e.directed"),
        (LIST, "insert_edge", "raise KeyError"),
        (LIST, "insert_directed_edge", "first.degree += 1"),
    ],
)
@pytest.mark.sampled(3)
def test_a_wrong_operation_makes_no_other_too_slow(graded_briefly, name, op, code):
    item = item_of(graded_briefly(starting(name, op, code)))
    assert op in item["caused_by"]
    assert not item["failure"]["steps"]


def test_a_callee_comes_before_its_caller_which_names_it():
    scan = "[e for e in self._edges]"
    found = too_costly(LIST, starting(LIST, "incident_edges", scan))
    assert list(found) == ["incident_edges", "are_adjacent", "remove_vertex"]
    assert found["are_adjacent"].message.endswith("only because it calls incident_edges")


def test_a_caller_with_a_scan_of_its_own_is_not_excused():
    head = "    def remove_edge(self, e):\n"
    scan = "list(self._edges)"
    found = too_costly(
        LIST, starting(LIST, "remove_vertex", scan, (head, f"{head}        {scan}\n"))
    )
    assert list(found) == ["remove_edge", "remove_vertex"]
    assert not any("only because" in failure.message for failure in found.values())


def test_the_line_is_the_loop_and_not_the_helper_that_it_calls():
    loop = "for e in self._edges: self.opposite(e.vertex1, e)"
    files = starting(LIST, "degree", loop)
    assert loop in files[f"{LIST}.py"].splitlines()[too_costly(LIST, files)["degree"].line - 1]


@pytest.mark.parametrize("code", ["id(last) in list(map(id, self._vertices))", "{**self.by_id}"])
def test_a_failure_does_not_depend_on_addresses(code):
    files = degree_with(code)
    files[f"{LIST}.py"] += "\nVertex.__hash__ = lambda v: id(v) * 40503 >> 4\n"
    assert too_costly(LIST, files) == too_costly(LIST, files)


def script_cases():
    for fault in FAULTS:
        if fault.item == "cost":
            file = f"{fault.representation}.py"
            yield pytest.param({file: fault.text}, {file: fault.right_text}, id=fault.name)
    yield pytest.param(degree_with("{**self.by_id}"), degree_with("pass"), id="memory")
    for op, code in (
        ("degree", "while len(self._edges) > 90: pass"),
        ("degree", "len(self._edges) > 90 and os._exit(0)"),
        ("insert_vertex", "assert len(self._vertices) < 90"),
    ):
        yield pytest.param(starting(LIST, op, code), variant(LIST), id=code)
    demo = "\ninput('Press enter')\n"
    wrong = {name: text + demo for name, text in SLOW_REMOVAL.items()}
    yield pytest.param(wrong, variant(LIST, tail=demo), id="demo")


@pytest.mark.parametrize(("wrong", "right"), list(script_cases()))
@pytest.mark.sampled(5)
def test_the_script_fails_on_the_fault_and_passes_once_it_is_mended(tmp_path, wrong, right):
    name = next(iter(wrong)).removesuffix(".py")
    script = next(iter(too_costly(name, wrong).values())).script
    failing = run_script(script, tmp_path / "wrong", wrong)
    assert failing.returncode == 1
    assert "AssertionError" in failing.stderr or "TooMuchWork" in failing.stderr
    assert run_script(script, tmp_path / "right", right).stdout.endswith("passed\n")

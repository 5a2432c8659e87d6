import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from grader.assignment import load
from tests.command import NAMES, edited, hand_in, reference_text


@pytest.fixture
def run_pytest(tmp_path):
    """The finished run, and the failure text of each case, "" if it passed."""

    def run(cwd, *arguments):
        report = tmp_path / "report.xml"
        done = subprocess.run(
            [
                sys.executable,
                "-c",
                "import pytest; exit(pytest.main())",
                f"--junitxml={report}",
                *arguments,
            ],
            cwd=cwd,
            env={**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONIOENCODING": "utf-8"},
            capture_output=True,
            encoding="utf-8",
        )
        cases = ElementTree.parse(report).iter("testcase")
        return done, {case.get("name"): case.findtext("failure", "") for case in cases}

    return run


def spy_on_grading(folder, effect):
    """Make each grading in the starter's test run the statement `effect` first."""
    conftest = f"""\
import grader.pytest_items as items
real = items.grade
def grade(*arguments):
    {effect}
    return real(*arguments)
items.grade = grade
"""
    hand_in(folder, {"tests/conftest.py": conftest})


def solved(starter, name):
    """The starter's own records and allocators, with the reference's operations."""
    stub, solution = (
        ["def create_graph"] * 2
        if name == "multilist"
        else ["def insert_vertex", "def num_vertices"]
    )
    ready, reference = starter[: starter.index(stub)], reference_text(name)
    return f"{ready}{reference[reference.index(solution) :]}\nPreconditionError = ValueError\n"


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.slow
def test_each_item_is_a_red_test_until_a_right_solution_turns_all_green(name, start, run_pytest):
    folder = start(name)
    spy_on_grading(folder, "print('GRADING')")
    done, cases = run_pytest(folder, "-s")
    assert done.stdout.count("GRADING") == 1
    assert list(cases) == [f"test_rubric[{item}]" for item in load(name).rubric]
    assert done.returncode == 1
    assert all(cases.values())

    module = folder / f"{name}.py"
    module.write_text(solved(module.read_text("utf-8"), name), "utf-8")
    done, cases = run_pytest(folder)
    assert done.returncode == 0, done.stdout
    assert len(cases) == len(load(name).rubric)


@pytest.mark.slow
def test_a_fault_shows_our_feedback_and_no_traceback(start, run_pytest):
    faulty = edited(reference_text("multilist"), ("        _remove_arc(p, doomed)\n", ""))
    folder = hand_in(start("multilist"), {"multilist.py": faulty})
    done, cases = run_pytest(folder)
    for part in ("still has an arc to deleted node", "g = create_graph(", "delete_node(g, "):
        assert part in cases["test_rubric[delete_node]"]
    assert cases["test_rubric[insert_edge]"] == ""
    assert "pytest_items.py" not in done.stdout


def test_an_unloadable_module_fails_each_item_with_the_reason(start, run_pytest):
    _, cases = run_pytest(hand_in(start("multilist"), {"multilist.py": "\nclass (:\n"}))
    assert len(cases) == len(load("multilist").rubric)
    assert all("multilist.py:2" in text for text in cases.values())


def test_an_instructors_own_is_graded_without_their_files_from_any_folder(
    own_assignment, start, run_pytest
):
    folder = hand_in(start(own_assignment), {"graph.py": reference_text("adjacency_list")})
    own_assignment.unlink()
    _, cases = run_pytest(own_assignment.parent, str(folder))
    assert cases == {f"test_rubric[{item}]": "" for item in ("remove_vertex", "degree", "hubs")}


def test_a_fault_of_the_grader_fails_no_item_and_collecting_does_not_grade(start, run_pytest):
    folder = start("multilist")
    spy_on_grading(folder, "raise items.GraderError('no compiler')")
    done, cases = run_pytest(folder)
    assert done.returncode == 3
    assert f"collected {len(load('multilist').rubric)} items\n" in done.stdout
    assert "no compiler" in done.stdout
    assert not any(cases.values())


def test_a_damaged_public_copy_is_named_without_a_traceback(own_assignment, start, run_pytest):
    folder = hand_in(start(own_assignment), {"tests/assignment.yaml": "rubric: [\n"})
    done, _ = run_pytest(folder)
    assert done.returncode == 2
    assert "assignment.yaml" in done.stdout
    assert "UsageError" not in done.stdout


def test_without_the_grader_it_says_how_to_install_it(start):
    hide = "import sys; sys.modules['grader'] = None; import pytest; sys.exit(pytest.main())"
    done = subprocess.run(
        [sys.executable, "-c", hide],
        cwd=start("multilist"),
        env={**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert "python -m pip install" in done.stdout
    assert "Traceback" not in done.stdout

"""Modules as students write them get the grade of a clean one."""

import subprocess
import sys

import pytest

from tests.command import edited, graded, hand_in, lost, reference_text, run_grade

MULTILIST = reference_text("multilist")
FUTURE = "from __future__ import annotations\n"
RECORDS, OPERATIONS = MULTILIST.split("def new_graph_node")
OPERATIONS = "def new_graph_node" + OPERATIONS
NAMES = "Graph, Node, PreconditionError, SuccNode"
MENU = "while True:\n    try:\n        choice = input('> ')\n    except:\n        print('again')\n"
FAULTY = edited(MULTILIST, ("        _remove_arc(p, doomed)\n", ""))


def test_prints_and_a_guarded_demo_cost_nothing(tmp_path):
    line = "    pn = new_graph_node(x)\n"
    noisy = edited(MULTILIST, (line, f"    print('::x\\ud800', x)\n{line}"))
    demo = "print(create_graph(1), 'é ✓' * 99999)\nif __name__ == '__main__':\n    exit(1)\n"
    result = graded(hand_in(tmp_path, {"multilist.py": noisy + demo}))
    assert (result["score"], result["warnings"]) == (100, [])


def test_a_demo_that_goes_wrong_in_every_way_costs_nothing(tmp_path):
    demo = f"delete_node(create_graph(1), 7)\ninput('Name: ')\nexit()\n{MENU}"
    result = graded(hand_in(tmp_path, {"multilist.py": MULTILIST + demo}))
    assert (result["score"], len(result["warnings"])) == (100, 1)


@pytest.mark.parametrize(
    ("demo", "warning"),
    [
        ("g = create_graph(1)\ndelete_node(g, 7)\nprint(g)\n", "raised PreconditionError"),
        ("name = input('Name: ')\ndef greet(who=name): pass\n", "raised EOFError"),
        ("exit()\n", "raised SystemExit"),
        ("import os\nos._exit(0)\n", "ends the program"),
        (MENU, "keeps asking for input"),
        ("while True:\n    print('1. insert')\n", "does not finish in time"),
        ("import matplotlib.pyplot as plt\ndef draw(g): pass\n", "raised ModuleNotFoundError"),
        ("class Tests(unittest.TestCase): pass\n", "raised NameError"),
        ("import broken\n", "raised SyntaxError: invalid syntax at broken.py:2"),
        ("Node = search_node(create_graph(1), 1)\n", "overwrites Node"),
    ],
)
@pytest.mark.sampled(3)
def test_demo_code_at_the_bottom_costs_only_a_warning(demo, warning, result_of):
    result = result_of({"multilist.py": MULTILIST + demo, "broken.py": "\nx = = 1"})
    assert result.score == 100
    assert [warning in text for text in result.warnings] == [True]


def test_siblings_and_packages_are_imported_whatever_their_names(tmp_path):
    chain = {
        "src/graphs/multilist.py": f"{FUTURE}from random import {NAMES}\n{OPERATIONS}",
        "src/graphs/random.py": "from json import *",
        "src/graphs/json.py": "import grader\nfrom grader import *",
        "src/graphs/grader.py": "import adt.records\nfrom adt.records import *",
        "src/graphs/adt/records.py": "from ..relative import *",
        "src/graphs/relative.py": "from graphs.parts import *",
        "src/graphs/parts/__init__.py": RECORDS,
    }
    assert graded(hand_in(tmp_path, chain), cwd=tmp_path.parent)["score"] == 100


@pytest.mark.parametrize(
    ("main", "line", "sibling"),
    [
        ("multilist.py", "import sys; sys.path.append('lib'); from adt import *", "lib/adt.py"),
        ("multilist (1).py", "from records import *", "records (1).py"),
        ("multilist/multilist.py", "from multilist.records import *", "multilist/records.py"),
        ("multilist/multilist.py", "from multilist import *", "multilist/__init__.py"),
    ],
)
def test_a_sibling_is_found_where_the_student_meant_it(main, line, sibling, result_of):
    assert result_of({main: f"{FUTURE}{line}\n{OPERATIONS}", sibling: RECORDS}).score == 100


def test_files_that_python_would_not_run_do_no_harm(result_of):
    futures = "".join(f"from __future__ import {x}\n" for x in ("division", "generators") * 2)
    files = {
        "multilist.py": f"{futures}{FUTURE}from abc import ABC\n{RECORDS.split(FUTURE)[1]}",
        "abc.py": "",
        "__init__.py": "from .adjacency_list import *",
        "multilist/__init__.py": "",
    }
    files["multilist.py"] += OPERATIONS
    assert result_of(files).score == 100


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("if 1:\n        id = 1\n\tnext = None\n", 3, "tab"),
        ("x = 1\ny = 2\0\n", 2, "U+0000"),
        ("\nfrom reference.multilist import *\n", 2, "No module named 'reference'"),
        ("class Node:\n    next = Nod\n", 2, "NameError"),
        ("x = " + "(" * 5000 + ")" * 5000, 1, "not valid Python"),
    ],
    ids=["tabs", "null", "reference", "name", "nesting"],
)
def test_a_module_that_does_not_load_shows_file_line_and_cause(text, line, cause, result_of):
    result = result_of({"multilist.py": text})
    assert (result.score, result.error.file, result.error.line) == (0, "multilist.py", line)
    assert cause in result.error.message


def test_stray_text_in_two_files_costs_one_operation(tmp_path):
    main = f"{FUTURE}from records import *\n{OPERATIONS}".replace("\n\n\n", "\n\u200b\n\n")
    files = {"multilist.py": main, "records.py": f"Week 11: the records\n{RECORDS}"}
    result = graded(hand_in(tmp_path, files))
    [item] = [item for item in result["items"] if item["status"] == "failed"]
    assert "has a zero-width space" in item["failure"]["message"]


def test_a_sibling_that_the_solution_needs_must_load(result_of):
    main = f"{FUTURE}try:\n    from records import *\nexcept Exception:\n    raise\n{OPERATIONS}"
    error = result_of({"multilist.py": main, "records.py": "\nx = = 1"}).error
    assert (error.file, error.line) == ("records.py", 2)


@pytest.mark.slow
def test_the_command_shows_a_syntax_error_and_a_missing_import(tmp_path):
    files = {
        "multilist.py": "x = 1\ny = = 2\n",
        "adjacency_list.py": "import math\nimport networkx\nclass Graph: pass\n",
    }
    done = run_grade(hand_in(tmp_path, files), env={"COLUMNS": "200"})
    assert (done.returncode, done.stdout.count(" 0/100")) == (0, 2)
    for words in ("multilist.py:2", "line 2 has", "adjacency_list.py:2", "named 'networkx'"):
        assert words in done.stdout


@pytest.mark.slow
def test_no_file_in_a_submission_changes_its_grading(tmp_path):
    clean = graded(hand_in(tmp_path / "clean", {"multilist.py": FAULTY}))
    mark = f"open({str(tmp_path / 'ran')!r}, 'w')\n"
    planted = dict.fromkeys(("conftest.py", "sitecustomize.py", "usercustomize.py"), mark)
    planted |= dict.fromkeys(("json.py", "random.py", "typer.py"), mark)
    planted |= {
        "assignment.yaml": "version: 1\nextends: multilist\nrubric: {delete_node: 0}\n",
        "result.json": '{"score": 100}',
    }
    folder = hand_in(tmp_path / "planted", {"multilist.py": FAULTY, **planted})
    assert graded(".", cwd=folder) == clean
    assert not (tmp_path / "ran").exists()


def test_the_script_runs_beside_an_odd_file_with_a_demo(tmp_path):
    demo = "import plots\ndef draw(g): pass\n" + MENU

    def script_status(text):
        hand_in(tmp_path, {"work/multilist (1).py": (text + demo).encode("utf-16")})
        return subprocess.run([sys.executable, "-B", "-c", script], cwd=tmp_path).returncode

    result = graded(hand_in(tmp_path, {"work/multilist (1).py": (FAULTY + demo).encode("utf-16")}))
    assert lost(result)["delete_node"] == "failed"
    script = next(i for i in result["items"] if i["name"] == "delete_node")["failure"]["script"]
    assert (script_status(FAULTY), script_status(MULTILIST)) == (1, 0)

"""Modules as students write them get the grade of a clean one."""

import subprocess
import sys

import pytest

from tests.command import edited, graded, hand_in, lost, reference_text

MULTILIST = reference_text("multilist")
FUTURE = "from __future__ import annotations\n"
RECORDS, OPERATIONS = MULTILIST.split("def new_graph_node")
OPERATIONS = "def new_graph_node" + OPERATIONS
NAMES = "Graph, Node, PreconditionError, SuccNode"
MENU = "while True:\n    try:\n        choice = input('> ')\n    except:\n        print('again')\n"


@pytest.mark.parametrize(
    ("demo", "warning"),
    [
        ("g = create_graph(1)\nprint(g, 'é ✓' * 99999)\n", ""),
        ("if __name__ == '__main__':\n    exit(1)\n", ""),
        ("g = create_graph(1)\ndelete_node(g, 7)\nprint(g)\n", "raised PreconditionError"),
        ("name = input('Name: ')\nprint(name)\n", "raised EOFError"),
        ("exit()\n", "raised SystemExit"),
        ("import os\nos._exit(0)\n", "ends the program"),
        (MENU, "keeps asking for input"),
        ("while True:\n    print('1. insert')\n", "never finishes"),
        ("import matplotlib.pyplot as plt\n", "raised ModuleNotFoundError"),
    ],
)
def test_demo_code_at_the_bottom_costs_nothing(demo, warning, tmp_path):
    result = graded(hand_in(tmp_path, {"multilist.py": MULTILIST + demo}))
    assert result["score"] == 100
    assert [warning in text for text in result["warnings"]] == [True] * bool(warning)


def test_debug_prints_cost_nothing(tmp_path):
    noisy = (
        "    pn = new_graph_node(x)\n",
        "    print('::x\\ud800', x)\n    pn = new_graph_node(x)\n",
    )
    assert graded(hand_in(tmp_path, {"multilist.py": edited(MULTILIST, noisy)}))["score"] == 100


@pytest.mark.parametrize(
    ("main", "line", "sibling"),
    [
        ("multilist.py", f"from random import {NAMES}", "random.py"),
        ("multilist.py", f"from json import {NAMES}", "json.py"),
        ("multilist.py", f"import grader\nfrom grader import {NAMES}", "grader.py"),
        ("multilist.py", f"import adt.records\nfrom adt.records import {NAMES}", "adt/records.py"),
        ("src/graphs/multilist.py", f"from .records import {NAMES}", "src/graphs/records.py"),
        ("src/graphs/multilist.py", "from graphs.parts import *", "src/graphs/parts/__init__.py"),
    ],
)
def test_siblings_and_packages_are_imported(main, line, sibling, tmp_path):
    files = {main: f"{FUTURE}{line}\n{OPERATIONS}", sibling: RECORDS}
    assert graded(hand_in(tmp_path, files), cwd=tmp_path.parent)["score"] == 100


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("x = 1\ndef f(:\n", 2, "SyntaxError"),
        ("def f():\n\treturn 1\n        pass\n", 3, "TabError"),
        ("import math\nimport networkx\ndef f(): pass\n", 2, "No module named 'networkx'"),
        ("\nfrom reference.multilist import *\n", 2, "No module named 'reference'"),
        ("class Node:\n    next = Nod\n", 2, "NameError"),
        ("x = " + "(" * 5000 + ")" * 5000, 1, "SyntaxError"),
    ],
    ids=["syntax", "tabs", "third party", "reference", "name", "nesting"],
)
def test_a_module_that_does_not_load_shows_file_line_and_cause(text, line, cause, tmp_path):
    result = graded(hand_in(tmp_path, {"multilist.py": text}), "--assignment", "multilist")
    assert result["score"] == 0
    assert (result["error"]["file"], result["error"]["line"]) == ("multilist.py", line)
    assert cause in result["error"]["message"]


def test_no_file_in_a_submission_changes_its_grading(tmp_path):
    faulty = edited(MULTILIST, ("        _remove_arc(p, doomed)\n", ""))
    clean = graded(hand_in(tmp_path / "clean", {"multilist.py": faulty}))
    mark = f"open({str(tmp_path / 'ran')!r}, 'w')\n"
    planted = dict.fromkeys(("conftest.py", "sitecustomize.py", "usercustomize.py"), mark)
    planted |= {
        "assignment.yaml": "version: 1\nextends: multilist\nrubric: {delete_node: 0}\n",
        "result.json": '{"score": 100}',
    }
    folder = hand_in(tmp_path / "planted", {"multilist.py": faulty, **planted})
    assert graded(".", cwd=folder) == clean
    assert not (tmp_path / "ran").exists()


def test_the_script_runs_beside_an_odd_file_with_a_demo(tmp_path):
    def script_status(text):
        hand_in(tmp_path, {"work/multilist (1).py": (text + MENU).encode("utf-16")})
        return subprocess.run([sys.executable, "-B", "-c", script], cwd=tmp_path).returncode

    faulty = edited(MULTILIST, ("        _remove_arc(p, doomed)\n", ""))
    result = graded(hand_in(tmp_path, {"work/multilist (1).py": (faulty + MENU).encode("utf-16")}))
    assert lost(result)["delete_node"] == "failed"
    script = next(i for i in result["items"] if i["name"] == "delete_node")["failure"]["script"]
    assert (script_status(faulty), script_status(MULTILIST)) == (1, 0)
